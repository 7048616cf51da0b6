"""Jenke, Hast and Seipel: onion peeling

Ours are means of 10 draws. The paper's strips for 1600 and 3200 points are misprinted; those shown
follow from its other rows. Its two methods differ in their triangles, but every triangulation of
the same points has equally many.
"""

from typing import Any

import numpy as np
from lab import Lab, beside, save

DRAWS = 10
FIGURE_POINTS = 400
METHODS = {"onion": "pc-strip", "Delaunay": "pc-delaunay --plain"}

# Points: triangles, strips, Delaunay's triangles, triangles a strip, vertices a triangle.
TABLE_1 = {
    100: (189, 9, 187, "21", "1.095"),
    200: (380, 17, 380, "22.35", "1.089"),
    400: (786, 26, 783, "30.23", "1.066"),
    800: (1590, 40, 1583, "39.75", "1.050"),
    1600: (3187, 67, 3179, "47.57", "1.042"),
    3200: (6389, 104, 6377, "61.43", "1.033"),
}
SYMMETRY = {("uniform", "onion"): "0.310", ("uniform", "Delaunay"): "0.517",
            ("normal", "onion"): "0.314", ("normal", "Delaunay"): "0.513"}


def draw_points(kind: str, size: int, seed: int = 0) -> str:
    random = np.random.default_rng(seed)
    points = random.random((size, 2)) if kind == "uniform" else random.standard_normal((size, 2))
    return save(kind, points)


def means(lab: Lab, method: str, kind: str, size: int) -> dict[str, Any]:
    found = [lab.figures(f"{METHODS[method]} {draw_points(kind, size, seed)}") for seed in range(DRAWS)]
    return {name: np.mean([each[name] for each in found], axis=0) for name in found[0]}


def print_table(lab: Lab) -> None:
    rows = []
    for size, published in TABLE_1.items():
        onion, delaunay = (means(lab, method, "uniform", size) for method in METHODS)
        ours = [onion["triangles"], onion["strips"], delaunay["triangles"],
                onion["triangles_per_strip"], onion["vertices_per_triangle"]]
        cells = map(beside, ours, published, [".0f", ".1f", ".0f", ".2f", ".3f"])
        rows.append([size, *cells, f"{onion['indices_per_triangle']:.3f}"])
    header = ["points", "triangles", "strips", "Delaunay's", "triangles a strip",
              "vertices a triangle", "with a GPU's swaps"]
    lab.table("Table 1: uniform points~", header, rows)


def print_symmetry(lab: Lab) -> None:
    rows = []
    for (kind, method), published in SYMMETRY.items():
        found = means(lab, method, kind, FIGURE_POINTS)
        shares = 100 * found["symmetry_histogram"] / found["triangles"]
        rows.append([f"{kind}~", method, beside(found["symmetry"], published, ".3f"),
                     " ".join(f"{share:2.0f}" for share in shares)])
    header = ["points", "method", "mean", "percent in each tenth"]
    lab.table(f"Figure 6: the triangles' symmetry, for {FIGURE_POINTS} points", header, rows)


def draw_figures(lab: Lab) -> None:
    print()
    meshes = {f"{method} on {kind} points": f"{METHODS[method]} {draw_points(kind, FIGURE_POINTS)}"
              for kind, method in SYMMETRY}
    for letter, (subject, mesh) in zip("abcd", meshes.items()):
        lab.draw(f"6{letter}", subject, mesh, "--histogram symmetry --range 0,1")
    for figure, (subject, mesh) in zip(["7a", "7b", "8a", "8b"], meshes.items()):
        lab.draw(figure, subject, mesh)
    lab.draw("9a", "a dome* in an octree of 4 levels", "pc-sample -n 35000 | pc-strip --octree 4")
    if bunny := lab.scan("patches/bunny.ply"):
        lab.draw("9b", "the bunny~ in the same", f"pc-strip --octree 4 {bunny}")


def run(lab: Lab) -> None:
    print_table(lab)
    print_symmetry(lab)
    draw_figures(lab)
