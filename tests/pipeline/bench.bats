#!/usr/bin/env bats
# The benchmark's frame, on suites that are written here.
load common

needs_time() {
    [ -x /usr/bin/time ] || skip "GNU time is installed only for the benchmark"
}

run_suite() {
    cat >trial.py
    PYTHONPATH=$PWD python "$ROOT/scripts/bench/frame.py" --build . --runs 2 --sizes 50 -- trial
}

@test "commands take turns, their memory is seen, and their folder is removed" {
    needs_time
    run_suite >report <<'END'
"""A trial."""
def run(bench):
    hog = "/usr/bin/python3 -c 'bytearray(b\"x\") * 50_000_000'"
    costs = bench.compare({"small": "echo a >>log", "large": f"echo b >>log; {hog}"})
    assert bench.shell("cat log").split() == list("abab")
    assert costs["small"].megabytes < 20 and 50 < costs["large"].megabytes < 100
    assert "points 50\n" in bench.shell(f"pc-stat {bench.sample(bench.sizes[0])}")
    bench.table("Title", ["n", "s", "peer"], [[1000, 0.5, None]])
END
    grep -Fx '## trial: A trial.' report
    grep -Fx '| 1,000 | 0.500 |    - |' report
    [ "$(echo *)" = "report trial.py" ]
}

@test "a command that fails is not timed, even inside a pipe" {
    needs_time
    run -1 run_suite <<<'def run(bench): bench.compare({"job": "false | cat"})'
    [[ $output == *"'false | cat' returned non-zero"* ]]
}
