"""Runs the benchmark suites, for `make bench`.

A suite is a file NAME.py in this folder that defines `run(bench: Bench) -> None`; the first line of
its docstring is its title. Its commands run in an empty folder, with the build on their PATH.
Tables go to standard output as Markdown, and progress to standard error.
"""

import argparse
import importlib
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from threading import Event, Thread

ROOT = Path(__file__).resolve().parents[2]

# Often enough to see a pipeline's stages overlap, and seldom enough to cost them no time.
POLL_SECONDS = 0.05


@dataclass(frozen=True)
class Cost:
    seconds: float  # by the clock
    cpu: float  # seconds of all threads and processes
    peak: float  # the most bytes resident at once, in all of the command's processes

    @property
    def megabytes(self) -> float:
        return self.peak / 1e6


def resident_bytes(process: int) -> int:
    """Of a process and its descendants. One that has just ended counts as nothing."""
    try:
        pages = int(Path(f"/proc/{process}/statm").read_text().split()[1])
        children = Path(f"/proc/{process}/task/{process}/children").read_text().split()
    except (OSError, IndexError):
        return 0
    return pages * os.sysconf("SC_PAGE_SIZE") + sum(resident_bytes(int(c)) for c in children)


def measure(command: str) -> Cost:
    """GNU time knows the exact peak of the largest process, and polling sees them together."""
    totals, done = [0], Event()

    def watch(process: int) -> None:
        while not done.wait(POLL_SECONDS):
            totals.append(resident_bytes(process))

    with tempfile.NamedTemporaryFile("r") as usage:
        timer = ["/usr/bin/time", "-f", "%U %S %M", "-o", usage.name]
        start = time.perf_counter()
        child = subprocess.Popen(
            [*timer, "bash", "-o", "pipefail", "-c", command], stdout=subprocess.DEVNULL
        )
        Thread(target=watch, args=[child.pid], daemon=True).start()
        status = child.wait()
        seconds = time.perf_counter() - start
        done.set()
        if status != 0:
            raise subprocess.CalledProcessError(status, command)
        user, system, kibibytes = map(float, usage.read().split())
    return Cost(seconds, user + system, max(1024 * kibibytes, *totals))


def format_cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:,.0f}" if abs(value) >= 100 else f"{value:#.3g}"
    if isinstance(value, int):
        return f"{value:,}"
    return "-" if value is None else str(value)


@dataclass(frozen=True)
class Bench:
    build: Path
    sizes: Sequence[int]  # numbers of points, ascending
    runs: int

    def shell(self, command: str) -> str:
        """Runs a command without timing it, and returns its output."""
        return subprocess.check_output(["bash", "-o", "pipefail", "-c", command], text=True)

    def sample(self, size: int, shape: str = "dome", sampling: str = "random") -> str:
        """The name of a binary PLY file of shuffled points from pc-sample."""
        name = f"{shape}-{sampling}-{size}.ply"
        if not Path(name).exists():
            self.shell(f"pc-sample --shape {shape} --sampling {sampling} -n {size} -o {name}")
        return name

    def peer(self, name: str) -> str:
        """Builds NAME.cpp of this folder, and returns the command that runs it."""
        target = os.path.relpath(self.build, ROOT)
        make = ["make", "-s", "-C", str(ROOT), f"BUILD={target}", f"{target}/bench/{name}"]
        subprocess.run(make, check=True, env=os.environ | {"MAKEFLAGS": ""})
        return name

    def compare(self, commands: Mapping[str, str]) -> dict[str, Cost]:
        """Each shell command's median cost. They take turns, in order, so that a change in the
        machine's speed falls on all alike."""
        costs: dict[str, list[Cost]] = {name: [] for name in commands}
        for run in range(self.runs):
            for name, command in commands.items():
                print(f"bench: run {run + 1} of {self.runs}: {command}", file=sys.stderr)
                costs[name].append(measure(command))
        return {
            name: Cost(
                statistics.median(cost.seconds for cost in runs),
                statistics.median(cost.cpu for cost in runs),
                statistics.median(cost.peak for cost in runs),
            )
            for name, runs in costs.items()
        }

    def table(self, title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
        """Prints floats to three digits, and None as a dash."""
        cells = [list(header), *([format_cell(value) for value in row] for row in rows)]
        widths = [max(2, *map(len, column)) for column in zip(*cells, strict=True)]
        cells.insert(1, ["-" * (width - 1) + ":" for width in widths])
        print(f"\n{title}\n")
        for row in cells:
            print("|", " | ".join(map(str.rjust, row, widths)), "|", flush=True)


def memory_bytes() -> int:
    return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")


def describe_machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    processor = model[1] if model else os.uname().machine
    return f"{processor}, {len(os.sched_getaffinity(0))} cores, {memory_bytes() / 1e9:.0f} GB"


def run_suite(bench: Bench, name: str) -> bool:
    suite = importlib.import_module(name)
    print(f"\n## {name}: {(suite.__doc__ or name).splitlines()[0]}", flush=True)
    # The build's folder is on a disk, where a temporary folder may be in memory.
    with tempfile.TemporaryDirectory(prefix="bench-", dir=bench.build) as folder:
        os.chdir(folder)
        try:
            suite.run(bench)
        except subprocess.CalledProcessError as error:
            print(f"bench: {name}: {error}", file=sys.stderr)
            return False
        finally:
            os.chdir(ROOT)
    return True


def main() -> int:
    parser = argparse.ArgumentParser(description="Runs benchmark suites; see `make bench`.")
    parser.add_argument("--build", type=Path, default=ROOT / "build")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--sizes", type=int, nargs="+", default=[100_000, 1_000_000])
    parser.add_argument("suites", nargs="+")
    options = parser.parse_args()
    if min(options.runs, *options.sizes) < 1:
        parser.error("runs and sizes must be at least 1")

    bench = Bench(options.build.resolve(), sorted(set(options.sizes)), options.runs)
    os.environ["PATH"] = f"{bench.build}/bin:{bench.build}/bench:{os.environ['PATH']}"
    print(f"{describe_machine()}. Medians of {bench.runs} runs, made side by side.")
    finished = [run_suite(bench, name) for name in options.suites]
    return 0 if all(finished) else 1


if __name__ == "__main__":
    sys.exit(main())
