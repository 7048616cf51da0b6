"""pc-mesh on the shuffled dome, binary PLY to binary PLY, beside CGAL's advancing front."""

from itertools import pairwise
from pathlib import Path

import numpy as np
from frame import Bench, Cost

STAGES = ["pc-neigh", "pc-boundary", "pc-weights", "pc-solve", "pc-delaunay"]
SAMPLINGS = ["grid", "lines", "duplicates"]

# At ten million points, each of CGAL's runs takes many minutes and about 17 GB.
CGAL_MOST_POINTS = 3_000_000

Results = dict[int, dict[str, Cost]]


def with_duplicates(bench: Bench, size: int) -> str:
    """A dome of `size` shuffled rows, in which every point stands twice."""
    half = size // 2
    header, end, body = Path(bench.sample(half)).read_bytes().partition(b"end_header\n")
    points = np.frombuffer(body, "<f8").reshape(half, 3)
    rows = np.random.default_rng(1).permutation(2 * half) % half
    header = header.replace(b"element vertex %d" % half, b"element vertex %d" % len(rows))
    name = f"duplicates-{size}.ply"
    Path(name).write_bytes(header + end + points[rows].tobytes())
    return name


def commands(bench: Bench, size: int) -> dict[str, str]:
    dome = bench.sample(size)
    jobs = {"pc-mesh": f"pc-mesh -q {dome} -o mesh.ply"}
    if size <= CGAL_MOST_POINTS:
        jobs["CGAL"] = f"{bench.peer('cgal_front')} {dome} cgal.ply"
    files = [dome, *(f"{stage}.ply" for stage in STAGES)]
    for stage, (source, target) in zip(STAGES, pairwise(files)):
        jobs[stage] = f"{stage} -q {source} -o {target}"
    for sampling in "grid", "lines":
        jobs[sampling] = f"pc-mesh -q {bench.sample(size, 'dome', sampling)} -o mesh.ply"
    jobs["duplicates"] = f"pc-mesh -q {with_duplicates(bench, size)} -o mesh.ply"
    return jobs


def print_race(bench: Bench, results: Results) -> None:
    rows: list[list[object]] = []
    for size, costs in results.items():
        ours, peer = costs["pc-mesh"], costs.get("CGAL")
        rows.append([size, ours.seconds, ours.megabytes, None, None, None])
        if peer:
            rows[-1][3:] = peer.seconds, peer.megabytes, peer.seconds / ours.seconds
    header = ["points", "pc-mesh s", "pc-mesh MB", "CGAL s", "CGAL MB", "times as fast"]
    bench.table("The whole job", header, rows)


def print_stages(bench: Bench, results: Results) -> None:
    rows = [
        [size, stage, costs[stage].seconds, costs[stage].cpu, costs[stage].peak / size]
        for size, costs in results.items()
        for stage in STAGES
    ]
    header = ["points", "stage", "s", "CPU s", "peak bytes a point"]
    bench.table("Each stage alone, from file to file", header, rows)


def print_growth(bench: Bench, results: Results) -> None:
    names = ["pc-mesh", *STAGES]
    rows = [
        [small, large, *(results[large][n].seconds / results[small][n].seconds for n in names)]
        for small, large in pairwise(results)
    ]
    if rows:
        bench.table("Growth in time from size to size", ["from", "to", *names], rows)


def print_samplings(bench: Bench, results: Results) -> None:
    rows = [
        [size, name, costs[name].seconds, costs[name].seconds / costs["pc-mesh"].seconds]
        for size, costs in results.items()
        for name in SAMPLINGS
    ]
    header = ["points", "sampling", "s", "times the random dome's"]
    bench.table("A regular grid, scan lines, and 50% duplicates", header, rows)


def run(bench: Bench) -> None:
    results = {size: bench.compare(commands(bench, size)) for size in bench.sizes}
    for report in print_race, print_stages, print_growth, print_samplings:
        report(bench, results)
