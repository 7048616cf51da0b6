#!/usr/bin/env bats
# What every tool's command line has in common.
load common

@test "every tool has --help and --version, and refuses an unknown option" {
    for tool in "$ROOT"/cmd/pc-*; do
        tool=$(basename "$tool")
        "$tool" --help | grep "^usage: $tool"
        "$tool" --version | grep "^$tool [0-9]"
        refuses 2 "^$tool: unknown option --nonsense" "$tool --nonsense"
        refuses 2 'from 1 to 1024, not "0"' "$tool --threads 0"
    done
}
