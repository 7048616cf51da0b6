"""Redoes the papers' tables and figures, for `make reproduce`.

A paper is a file paper_NAME.py in this folder that defines `run(lab: Lab) -> None`; its docstring
heads its report. Its commands run in BUILD/reproduce/NAME, which keeps the pictures, the data, and
the commands themselves. Reports go to standard output as Markdown.
"""

import argparse
import importlib
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from frame import Bench
from numpy.typing import NDArray

PAPERS = ["meshless", "shape", "curves", "dbs", "onion"]
KEY = """Each cell with two values has ours, then the paper's in brackets.
* marks other data than the paper's, so that only the order of magnitude compares.
~ marks the paper's model in another version, or its distribution in other draws."""

Array = NDArray[np.float64]


@dataclass(frozen=True)
class Lab(Bench):
    data: Path | None  # the folder of real scans
    picture_size: str | None

    def attempt(self, command: str) -> subprocess.CompletedProcess[str]:
        """Runs a command whose messages or failure are a result."""
        with open("commands.txt", "a") as log:
            print(command, file=log)
        shell = ["bash", "-o", "pipefail", "-c", command]
        return subprocess.run(shell, capture_output=True, text=True, check=False)

    def shell(self, command: str) -> str:
        result = self.attempt(command)
        result.check_returncode()
        return result.stdout

    def timed(self, command: str) -> tuple[str, float]:
        """A command's messages, and its CPU time in seconds."""
        before = sum(os.times()[2:4])
        result = self.attempt(command)
        result.check_returncode()
        return result.stderr, sum(os.times()[2:4]) - before

    def solve(self, weighed: str, solved: str) -> tuple[str, float]:
        """Solves by Bi-CGSTAB, as the papers do. Returns the iterations of s and t, and the time."""
        notes, seconds = self.timed(f"pc-solve -v --threads 1 --solver bicgstab {weighed} -o {solved}")
        return "/".join(re.findall(r"[st]: (\d+) iterations", notes)), seconds

    def figures(self, command: str) -> Any:
        """What pc-stat finds in a command's output."""
        return json.loads(self.shell(f"{command} | pc-stat --json"))

    def columns(self, command: str, names: str) -> Array:
        """Some of the columns of the points in a command's output."""
        text = self.shell(f"{command} | pc-write --format xyz --columns {names}")
        return np.loadtxt(text.splitlines(), ndmin=2)

    def mesh(self, command: str) -> tuple[Array, NDArray[np.int64]]:
        """The points and triangles of a command's output, or those that follow its patches."""
        rows = [line.split() for line in self.shell(f"{command} | pc-write -f obj").splitlines()]
        points = [row[1:4] for row in rows if row[:1] == ["v"]]
        faces = [[word.split("/")[0] for word in row[1:]] for row in rows if row[:1] == ["f"]]
        return np.array(points, np.float64), np.array(faces, np.int64) - 1

    def scan(self, path: str) -> str | None:
        """Writes the bare points that a real scan's faces use, and returns that file's name."""
        if not self.data or not (self.data / path).exists():
            print(f"\nLeft out: {path}, which is not in a folder that PC_DATA names.")
            return None
        points, faces = self.mesh(f'pc-read -q "$PC_DATA"/{path}')
        return save(Path(path).stem, points[np.unique(faces)])

    def even_sample(self, shape: str, size: int, name: str) -> str:
        """Points that are spread as evenly as a scanner's."""
        self.shell(f"pc-sample --shape {shape} -n {8 * size} | pc-clean -n {size} -o {name}.ply")
        return f"{name}.ply"

    def draw(self, figure: str, subject: str, command: str, options: str = "") -> None:
        name = f"figure-{figure}.png"
        size = f"--size {shlex.quote(self.picture_size)}" if self.picture_size else ""
        self.shell(" ".join(filter(None, [command, "| pc-plot", options, size, "-o", name])))
        print(f"- Figure {figure}, {subject}: {os.path.relpath(name, self.build.parent)}", flush=True)


def save(name: str, points: Array) -> str:
    np.savetxt(f"{name}.xyz", points, "%.17g")
    return f"{name}.xyz"


def beside(ours: object, published: object, form: str = "") -> str:
    """One cell: our value, and the paper's as it was printed."""
    return f"{ours:{form}}" + ("" if published is None else f" ({published})")


def run_paper(lab: Lab, name: str) -> bool:
    paper = importlib.import_module(f"paper_{name}")
    print(f"\n## {(paper.__doc__ or name).strip()}", flush=True)
    folder = lab.build / "reproduce" / name
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    os.chdir(folder)
    try:
        paper.run(lab)
    except subprocess.CalledProcessError as error:
        print(f"reproduce: {name}: `{error.cmd[-1]}` failed: {error.stderr}", file=sys.stderr)
        return False
    return True


def main() -> int:
    parser = argparse.ArgumentParser(prog="reproduce", description=__doc__)
    parser.add_argument("--picture-size", metavar="W,H")
    parser.add_argument("build", type=Path)
    parser.add_argument("papers", nargs="*")
    options = parser.parse_args()
    if not set(options.papers) <= set(PAPERS):
        parser.error(f"ONLY takes {' '.join(PAPERS)}")
    data = Path(os.environ["PC_DATA"]).resolve() if os.environ.get("PC_DATA") else None
    if data and not data.is_dir():
        parser.error(f"PC_DATA names {data}, which is no folder")

    lab = Lab(options.build.resolve(), [], 1, data, options.picture_size)
    os.environ |= {"PATH": f"{lab.build}/bin:{os.environ['PATH']}", "PC_DATA": str(data)}
    print(KEY)
    finished = [run_paper(lab, name) for name in options.papers or PAPERS]
    print(f"\nThe pictures, the data and each paper's commands.txt are in {lab.build}/reproduce.")
    return 0 if all(finished) else 1


if __name__ == "__main__":
    sys.exit(main())
