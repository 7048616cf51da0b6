# shellcheck shell=bash
# What the wrappers share. The build copies it into each, in place of its `source` line.
#
# A wrapper sets `summary` and `own_help`, defines own_option, calls parse_options, adds its stages
# between `pc-read` and `pc-write` with `stage`, and calls run_pipeline.
set -uo pipefail

tool=${0##*/}
# The tools beside this script come first, wherever it is installed or linked from.
script=$0
[[ $script == /* && ! -L $script ]] || script=$(readlink -f "$script")
PATH=${script%/*}:$PATH
# By default an idle thread spins for milliseconds, on a core that the next stage or job needs.
[ -n "${OMP_WAIT_POLICY:-}" ] || export GOMP_SPINCOUNT=${GOMP_SPINCOUNT:-3000}

input=() output='' format='' dry_run=''
every_stage=() columns=() decimal=() write_options=() last_stage=()
pipeline=''

usage_error() {
    echo "$tool: $1; see $tool --help" >&2
    [ ! -p /dev/stdout ] || [ -n "$output" ] || echo "pc-failed 2 $tool"
    exit 2
}

show_help() {
    cat <<END
usage: $tool [options] [FILE...]
${summary:?}

${own_help:?}
  -c, --columns LIST    the columns of text input, as for pc-read
  --decimal point|comma
                        the decimal mark of text input, as for pc-read
  -u, --units UNIT      the input's unit, as for pc-write
  -f, --format NAME     the output's format (default: by the extension of -o, else ply)
  -n, --dry-run         print the pipeline instead of running it
  -o, --output FILE     write FILE, whole or not at all
  --text                write ASCII instead of binary
  --threads N           use N threads (default: one for each core)
  -q, --quiet           show no warnings and no progress
  -v, --verbose         report each step and its time
  -h, --help            show this help
  --version             show the version

See $tool(1).
END
}

# Takes an option that has a value. Returns 1 if it is not one of those.
valued_option() {
    case $1 in
    -o | --output | -f | --format | -c | --columns | --decimal | -u | --units | --threads) ;;
    *) return 1 ;;
    esac
    [ $# -ge 2 ] || usage_error "$1 needs a value"
    case $1 in
    -o | --output) output=$2 ;;
    -f | --format) format=$2 ;;
    -c | --columns) columns=(--columns "$2") ;;
    --decimal) decimal=(--decimal "$2") ;;
    -u | --units) write_options+=(--units "$2") ;;
    --threads)
        [[ $2 =~ ^[1-9][0-9]{0,3}$ && $2 -le 1024 ]] ||
            usage_error "--threads takes a whole number from 1 to 1024, not \"$2\""
        every_stage+=(--threads "$2")
        ;;
    esac
}

check_inputs() {
    local i
    [[ ${#input[@]} -gt 0 || -n $dry_run || ! -t 0 ]] ||
        usage_error "no input: name a file, or pipe one in"
    # A last name that is no file was most likely meant for the output.
    [[ ${#input[@]} -le 1 || -n $output$dry_run || ${input[-1]} == - || -e ${input[-1]} ]] ||
        usage_error "there is no input \"${input[-1]}\"; name an output file with -o"
    for i in "${!input[@]}"; do
        [[ ${input[i]} != -?* ]] || input[i]=./${input[i]}
    done
}

# own_option NAME [VALUE] returns how many arguments it took.
parse_options() {
    while [ $# -gt 0 ]; do
        case $1 in
        --) input+=("${@:2}") && break ;;
        --*=*) set -- "${1%%=*}" "${1#*=}" "${@:2}" && continue ;;
        -[ofcu]?*) set -- "${1:0:2}" "${1:2}" "${@:2}" && continue ;;
        -h | --help) show_help && exit ;;
        --version) pc-read --version | sed "s/^pc-read/$tool/" && exit ;;
        -n | --dry-run) dry_run=yes ;;
        --text) last_stage+=(--text) ;;
        -q | --quiet) every_stage+=(-q) ;;
        -v | --verbose) every_stage+=(-v) ;;
        -?*)
            if valued_option "$@"; then
                shift
            else
                own_option "$@" && usage_error "unknown option $1"
                shift $(($? - 1))
            fi
            ;;
        *) input+=("$1") ;;
        esac
        shift
    done
    check_inputs
    [ -z "$output" ] || last_stage+=(-o "$output")
    [ -z "$format" ] || write_options+=(--format "$format")
}

# Appends words to the pipeline's text, quoted so that they stay words.
append() {
    local word
    for word; do
        [[ $word =~ ^[[:alnum:]_./,:=+-]+$ ]] || word="'${word//\'/\'\\\'\'}'"
        pipeline+=${pipeline:+ }$word
    done
}

stage() {
    [ -n "$pipeline" ] ||
        append pc-read "${every_stage[@]}" "${columns[@]}" "${decimal[@]}" "${input[@]}"
    pipeline+=' |'
    append "$1" "${every_stage[@]}" "${@:2}"
}

# From a raw scan to points that are ready for pc-sheet. An exact scan goes through as it is.
smoothing_stages() {
    stage pc-smooth --thin
}

# The name that --format or the extension of -o gives, in lower case; or nothing.
output_format() {
    local name=$format
    [[ -n $name || ${output##*/} != ?*.* ]] || name=${output##*.}
    echo "${name,,}"
}

# Ends the stages, waits until they have removed their unfinished files, and dies of the signal.
# `kill %%` would reach none once the first has finished. Without /proc, they end when this does.
stop_stages() {
    local stages=()
    trap '' HUP INT QUIT TERM
    { read -ra stages </proc/$$/task/$$/children; } 2>/dev/null
    if [ ${#stages[@]} -gt 0 ]; then
        kill "${stages[@]}" 2>/dev/null
        wait 2>/dev/null
    fi
    trap - "$1"
    kill -s "$1" $$
    exit $((128 + $(kill -l "$1"))) # bash ignores QUIT
}

# The stages run in the background, since the shell takes no signal while it waits for a command.
execute() {
    local signal
    for signal in HUP INT QUIT TERM; do
        # shellcheck disable=SC2064 # the name is meant to be expanded now
        trap "stop_stages $signal" $signal
    done
    export PC_PARENT=$$
    eval "<&0 $1 &"
    wait $! # "%%" names no job once a quick one has finished
}

# Tells the later stages what to call their input. pc-read would call standard input the same.
name_input() {
    local name
    for name in "${input[@]:--}"; do
        [ "$name" != - ] || return 0
    done
    export PC_INPUT_NAME=${input[0]}
    [ ${#input[@]} -eq 1 ] || PC_INPUT_NAME+=" (and $((${#input[@]} - 1)) more)"
}

# PLY needs no pc-write, and so stays a stream that later stages can take up.
run_pipeline() {
    if [[ -n $output || ${#write_options[@]} -gt 0 ]]; then
        pc-write --check "${write_options[@]}" "${last_stage[@]}" </dev/null || exit
    fi
    if [[ -n $format || (${output##*/} == ?*.* && ${output,,} != *.ply) ]]; then
        stage pc-write "${write_options[@]}"
    fi
    append "${last_stage[@]}"
    if [ -n "$dry_run" ]; then
        echo "$pipeline"
    else
        name_input
        execute "$pipeline"
    fi
}
