# shellcheck shell=bash
# For the tests of the five meshing stages.

# Five tools that spin while they wait would waste most of the time.
export OMP_WAIT_POLICY=passive

# py STATEMENTS: runs them with numpy and everything in stages.py.
py() {
    python -c "from stages import *
$1"
}

# The rest of the default pipeline after pc-boundary; and after pc-neigh, with pc-boundary's arguments.
solved() {
    pc-weights | pc-solve
}

meshed() {
    pc-boundary "$@" | solved | pc-delaunay
}

# shows FILE CONDITION: an awk condition on the figures of pc-stat, as in 'loops == 1 && used > 0.9'.
shows() {
    local figures name settings=()
    figures=$(pc-stat "$1") || return
    while read -r name; do
        [[ $'\n'$figures =~ $'\n'$name\ ([^$'\n']+) ]] || { echo "$1 has no $name" && return 1; }
        settings+=(-v "$name=${BASH_REMATCH[1]}")
    done < <(grep -oE '\b[a-z][a-z_]+' <<<"$2" | sort -u)
    echo "expected of $1: $2; found ${settings[*]}"
    awk "${settings[@]}" "BEGIN { exit !($2) }"
}

# is_sheet FILE LOOPS [CONDITION]: one oriented piece through all points, flat in s and t.
is_sheet() {
    shows "$1" "used == 1 && parts == 1 && loops == $2 && genus == 0 && bad_edges + pinched == 0 &&
        flipped == 0 && ${3:-1}"
}

is_watertight() {
    shows "$1" "parts == 1 && border_edges + bad_edges == 0 && genus == 0 && ${2:-1}"
}
