"""pc-curve: growth with size, the exact order, and the public outlines."""

import io
import os
from pathlib import Path

import numpy as np
from frame import Bench
from numpy.typing import NDArray

SHAPES = ["helix", "spiral", "knot", "curve-5d"]
EXACT_SIZE = 20_000
SEEDS = 10
NEAR_PLACES = 3  # a step is near if its points are at most this far apart in the true order


def column(bench: Bench, name: str, stream: str) -> NDArray[np.float64]:
    return np.loadtxt(io.StringIO(bench.shell(f"pc-write -f xyz --columns {name} {stream}")))


def strides(places: NDArray[np.float64], is_closed: bool) -> NDArray[np.float64]:
    """For each step from row to row, how far apart its points are in the true order."""
    apart: NDArray[np.float64] = np.abs(places - np.roll(places, 1))
    return np.minimum(apart, len(places) - apart) if is_closed else apart[1:]


def wrong_steps(bench: Bench, stream: str, is_closed: bool) -> int:
    """In an ordered sample with its true parameters. Points that coincide may come either way, and
    a curve that is split, or wrongly open or closed, has a wrong step for that."""
    places = np.unique(column(bench, "u", stream), return_inverse=True)[1].astype(float)
    figures = dict(line.split(" ", 1) for line in bench.shell(f"pc-stat {stream}").splitlines())
    missing = abs(len(places) - 1 + is_closed - int(figures["edges"]))
    return int((strides(places, is_closed) > 1).sum()) + missing


def print_growth(bench: Bench) -> None:
    for size in bench.sizes:
        bench.shell(f"pc-sample --shape helix -n {size} --parameters -o helix-{size}.ply")
    jobs = {str(size): f"pc-curve helix-{size}.ply -o ordered-{size}.ply" for size in bench.sizes}
    costs = list(bench.compare(jobs).values())
    rows = [
        [
            size,
            cost.seconds,
            cost.seconds / costs[0].seconds,
            cost.cpu,
            cost.megabytes,
            wrong_steps(bench, f"ordered-{size}.ply", is_closed=False),
        ]
        for size, cost in zip(bench.sizes, costs, strict=True)
    ]
    header = ["points", "s", "times the first", "CPU s", "MB", "wrong steps"]
    bench.table("A shuffled, randomly spaced helix, from file to file", header, rows)


def print_exactness(bench: Bench) -> None:
    size, rows = min(EXACT_SIZE, bench.sizes[0]), []
    for shape in SHAPES:
        exact = 0
        for seed in range(1, SEEDS + 1):
            sample = f"pc-sample --shape {shape} -n {size} --seed {seed} --parameters"
            bench.shell(f"{sample} | pc-curve -q -o ordered.ply")
            exact += wrong_steps(bench, "ordered.ply", is_closed=shape == "knot") == 0
        rows.append([shape, SEEDS, exact])
    bench.table(f"{size:,} shuffled, randomly spaced points", ["shape", "samples", "exact"], rows)


def print_outlines(bench: Bench, folder: Path) -> None:
    rows: list[list[object]] = []
    shares = []
    for path in sorted(folder.glob("*.txt")):
        points = np.loadtxt(path)
        shuffle = np.random.default_rng(1).permutation(len(points))
        np.savetxt("outline.xyz", points[shuffle])
        bench.shell("pc-curve -q outline.xyz -o ordered.ply")
        places = shuffle[column(bench, "row", "ordered.ply").astype(int)].astype(float)
        shares.append(100 * float(np.mean(strides(places, is_closed=True) <= NEAR_PLACES)))
        rows.append([path.stem, len(points), shares[-1]])
    rows.append(["mean", None, float(np.mean(shares))])
    header = ["outline", "points", f"% of steps within {NEAR_PLACES} places"]
    bench.table("Public outlines, shuffled", header, rows)


def run(bench: Bench) -> None:
    print_growth(bench)
    print_exactness(bench)
    if data := os.environ.get("PC_DATA"):
        print_outlines(bench, Path(data) / "curves")
