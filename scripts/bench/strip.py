"""pc-strip: growth with size, and mesh strips beside meshoptimizer."""

import ctypes
import json
import os
from pathlib import Path
from typing import Any

import numpy as np
from frame import Bench
from numpy.typing import NDArray

SCANS = ["patches/bunny.ply", "patches/face.obj", "closed/horse.ply"]

Points = NDArray[np.float64]


def planar_set(kind: str, size: int) -> Points:
    random = np.random.default_rng(1)
    if kind == "uniform":
        return random.random((size, 2))
    if kind == "normal":
        return random.standard_normal((size, 2))
    index = random.permutation(size)
    if kind == "circle":
        angle = 2 * np.pi * index / size
        return np.column_stack([np.cos(angle), np.sin(angle)])
    x, y = np.divmod(index, round(size**0.5))
    cosine, sine = (1.0, 0.0) if kind == "grid" else (0.8, 0.6)
    return np.column_stack([cosine * x - sine * y, sine * x + cosine * y])


def write_points(name: str, points: Points) -> str:
    header = f"ply\nformat binary_little_endian 1.0\nelement vertex {len(points)}\n"
    header += "property double x\nproperty double y\nend_header\n"
    Path(name).write_bytes(header.encode() + points.astype("<f8").tobytes())
    return name


def figures(bench: Bench, command: str) -> Any:
    return json.loads(bench.shell(f"{command} | pc-stat --json"))


def print_growth(bench: Bench) -> None:
    jobs: dict[str, dict[int, str]] = {}
    for size in bench.sizes:
        for kind in "uniform", "normal", "grid", "turned grid", "circle":
            name = write_points(f"{kind.replace(' ', '-')}-{size}.ply", planar_set(kind, size))
            jobs.setdefault(f"onion, {kind}", {})[size] = f"pc-strip {name}"
        bench.shell(f"pc-delaunay --plain uniform-{size}.ply -o mesh-{size}.ply")
        jobs.setdefault("mesh, uniform", {})[size] = f"pc-strip --method mesh mesh-{size}.ply"
        jobs.setdefault("octree 6, dome", {})[size] = f"pc-strip --octree 6 {bench.sample(size)}"
    rows = []
    for name, commands in jobs.items():
        costs = list(bench.compare({str(size): job for size, job in commands.items()}).values())
        growth = costs[-1].seconds / costs[-2].seconds if len(costs) > 1 else None
        rows.append([name, *(cost.seconds for cost in costs), growth, costs[-1].megabytes])
    header = ["job", *(f"{size:,} s" for size in bench.sizes), "last step, times", "MB"]
    bench.table("Time by the number of points", header, rows)


def meshoptimizer_cost(bench: Bench, mesh: str) -> float:
    """Indices a triangle, with restarts, after the reordering that it advises for strips."""
    lines = bench.shell(f"pc-write --format obj {mesh}").splitlines()
    faces = [line.split()[1:] for line in lines if line.startswith("f ")]
    corners = np.array([int(word.split("/")[0]) - 1 for face in faces for word in face], np.uint32)
    ordered, strips = np.empty_like(corners), np.empty(2 * len(corners), np.uint32)
    sizes = ctypes.c_size_t(len(corners)), ctypes.c_size_t(int(corners.max()) + 1)
    library = ctypes.CDLL("libmeshoptimizer.so")
    library.meshopt_optimizeVertexCacheStrip(ordered.ctypes, corners.ctypes, *sizes)
    length: int = library.meshopt_stripify(strips.ctypes, ordered.ctypes, *sizes, ctypes.c_uint(-1))
    return length / len(faces)


def print_meshes(bench: Bench) -> None:
    sources = {"uniform": f"pc-delaunay --plain uniform-{bench.sizes[0]}.ply"}
    if data := os.environ.get("PC_DATA"):
        present = [scan for scan in SCANS if Path(data, scan).exists()]
        sources |= {scan: f'pc-read "$PC_DATA"/{scan}' for scan in present}
    rows = []
    for name, source in sources.items():
        bench.shell(f"{source} -o mesh.ply")
        ours = figures(bench, "pc-strip --method mesh mesh.ply")
        costs = ours["indices_per_triangle"], meshoptimizer_cost(bench, "mesh.ply")
        rows.append([name, ours["triangles"], *(f"{cost:.3f}" for cost in costs)])
    header = ["mesh", "triangles", "pc-strip", "meshoptimizer"]
    bench.table("Indices a triangle, with restarts (scans need an absolute PC_DATA)", header, rows)


def run(bench: Bench) -> None:
    print_growth(bench)
    print_meshes(bench)
