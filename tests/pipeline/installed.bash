# shellcheck shell=bash
# For the tests of the build's targets, and of what they install. Nothing is compiled again.

# project ARGUMENT...: runs make in the project, on the build under test.
project() {
    make -s -C "$ROOT" BUILD="$(realpath --relative-to="$ROOT" "${PC_BUILD:-$ROOT/build}")" "$@"
}

# Installs under $PREFIX, once for a file of tests, and lets pkg-config find the library there.
install_for_file() {
    export PREFIX=$BATS_FILE_TMPDIR/prefix
    export PKG_CONFIG_PATH=$PREFIX/lib/pkgconfig
    project install
}

# is_disc MESH POINTS: the mesh is one sound sheet through all the points, with one outline.
is_disc() {
    local figure
    pc-stat "$1" >disc.stat
    for figure in "points $2" "used 1" "parts 1" "loops 1" "genus 0" "bad_edges 0" "flipped 0"; do
        grep -x "$figure" disc.stat || return
    done
}
