# shellcheck shell=bash
# For the tests that work on the streams of specimens.py.

specimens() {
    python -c 'import specimens, sys; specimens.save(*sys.argv[1:])' "$@"
}

# Runs the Python on standard input, with the modules that all checks use.
check() {
    python -c "import numpy as np, ply, specimens
$(cat)"
}
