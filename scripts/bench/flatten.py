"""pc-flatten beside CGAL's as-rigid-as-possible map (ARAP), on the same meshes."""

import json
import os
import shlex
from pathlib import Path

from frame import ROOT, Bench

SHAPES = ["scroll", "dome"]  # one unrolls, and one is far from it

# CGAL factors a matrix in each of up to 50 iterations, which takes minutes at this size.
CGAL_MOST_POINTS = 100_000

COLUMNS = ["s", "MB", "flipped", "length error %"]
HEADER = ["mesh", "points", *COLUMNS, *(f"CGAL {column}" for column in COLUMNS)]


def read_figures(bench: Bench, path: str) -> dict[str, float]:
    figures: dict[str, float] = json.loads(bench.shell(f"pc-stat --json {path}"))
    return figures


def race(bench: Bench, name: str) -> list[object]:
    """A row of the table for mesh.ply."""
    points = read_figures(bench, "mesh.ply")["points"]
    jobs = {"ours.ply": "pc-flatten -q mesh.ply -o ours.ply"}
    if points <= CGAL_MOST_POINTS:
        jobs["cgal.ply"] = f"{bench.peer('cgal_arap')} mesh.ply cgal.ply"
    row: list[object] = [name, points]
    for path, cost in bench.compare(jobs).items():
        figures = read_figures(bench, path)
        row += [cost.seconds, cost.megabytes, figures["flipped"], 100.0 * figures["length_error"]]
    return row + [None] * (len(HEADER) - len(row))


def race_on_sample(bench: Bench, shape: str, size: int) -> list[object]:
    bench.shell(f"pc-mesh -q {bench.sample(size, shape)} -o mesh.ply")
    return race(bench, shape)


def race_on_scan(bench: Bench, path: Path) -> list[object]:
    """By way of OFF, because CGAL takes only triangles."""
    bench.shell(f"pc-read -q {shlex.quote(str(path))} | pc-write -f off | pc-read -o mesh.ply")
    return race(bench, path.stem)


def run(bench: Bench) -> None:
    rows = [race_on_sample(bench, shape, size) for size in bench.sizes for shape in SHAPES]
    bench.table("Meshes that pc-mesh made of random samples", HEADER, rows)
    if data := os.environ.get("PC_DATA"):
        scans = sorted((ROOT / data / "patches").iterdir())
        bench.table("Scans, with their own faces", HEADER, [race_on_scan(bench, s) for s in scans])
