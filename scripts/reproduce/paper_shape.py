"""Floater 1997: shape-preserving parameterization

His points are not to be had. A dome with an overhang stands in for his salt dome, and a real face
joins it. He judges by eye, so the measures are ours. Our meshes are Delaunay in space to begin
with, so unlike his they gain nothing from retriangulation.
"""

import numpy as np
from lab import Lab, beside, save

# The boundary's spacing and the weights of each of his parameterizations.
METHODS = {"uniform": ("uniform", "uniform"), "least squares": ("chord", "reciprocal"),
           "shape-preserving": ("chord", "shape")}
GRID = 40


def weighed(mesh: str, method: str, domain: str = "square") -> str:
    spacing, weights = METHODS[method]
    return (f"pc-neigh --method mesh {mesh} | pc-boundary --domain {domain} --spacing {spacing}"
            f" | pc-weights --method {weights}")


def bending(lab: Lab, command: str) -> float:
    """Edge lengths times the angles across them, over the root of the area: waves add to it."""
    points, faces = lab.mesh(command)
    normals = np.cross(*(points[faces[:, corner]] - points[faces[:, 0]] for corner in (1, 2)))
    doubled_areas = np.linalg.norm(normals, axis=1)
    edges = np.sort(np.stack([faces, np.roll(faces, 1, axis=1)], axis=2).reshape(-1, 2), axis=1)
    order = np.lexsort(edges.T)
    shared = (edges[order[1:]] == edges[order[:-1]]).all(axis=1)
    first, second = order[:-1][shared], order[1:][shared]
    left, right = normals[first // 3], normals[second // 3]
    angles = np.arctan2(np.linalg.norm(np.cross(left, right), axis=1), (left * right).sum(axis=1))
    lengths = np.linalg.norm(points[edges[first, 0]] - points[edges[first, 1]], axis=1)
    return float(lengths @ angles / np.sqrt(doubled_areas.sum() / 2))


def draw_small_example(lab: Lab) -> None:
    """27 points, of which 8 are on the boundary."""
    random = np.random.default_rng(1)
    radii = np.concatenate([np.ones(8), 0.8 * np.sqrt(random.random(19))])
    turns = np.concatenate([(np.arange(8) + 0.4 * random.random(8)) / 8, random.random(19)])
    points = radii[:, None] * np.column_stack([np.cos(2 * np.pi * turns), np.sin(2 * np.pi * turns)])
    lab.shell(f"pc-delaunay --plain {save('small', points)} -o small.ply")
    print()
    lab.draw("6", "27 points*", "cat small.ply")
    for figure, method, domain in [("7", "uniform", "circle"), ("8", "uniform", "square"),
                                   ("9", "shape-preserving", "square")]:
        solved = f"{weighed('small.ply', method, domain)} | pc-solve"
        lab.draw(figure, f"{method}, in the {domain}", solved, "--view st")


def compare_surfaces(lab: Lab, label: str, points: str) -> list[str]:
    """Returns the streams with the four surfaces."""
    stem = points.split(".")[0]
    lab.shell(f"pc-mesh {points} -o {stem}-mesh.ply")
    solved = {method: f"{weighed(f'{stem}-mesh.ply', method)} | pc-solve" for method in METHODS}
    solved["retriangulated"] = f"{solved['shape-preserving']} | pc-delaunay --plain"
    verdicts = ["oscillates", "smoother, but oscillates", "clearly smoother", "somewhat smoother yet"]
    rows, files = [], []
    for (method, command), verdict in zip(solved.items(), verdicts):
        files.append(f"{stem}-{method.replace(' ', '-')}.ply")
        lab.shell(f"{command} -o {files[-1]}")
        found = lab.figures(f"cat {files[-1]}")
        rows.append([method, beside(found["flipped"], 0), found["angle_error"], found["symmetry"],
                     bending(lab, fitted(files[-1])), verdict])
    header = ["parameters", "flipped", "angle error", "triangle symmetry", "bending", "the paper's surface"]
    lab.table(f"Figures 11 to 19, on {label}: the {GRID} x {GRID} spline over each", header, rows)
    return files


def fitted(solved: str) -> str:
    return f"pc-fit --method clough-tocher --grid {GRID} {solved}"


def draw_surfaces(lab: Lab, files: list[str]) -> None:
    print()
    lab.draw("10", "the dome's mesh*", "cat dome-mesh.ply")
    for figure, file in zip(range(11, 19, 2), files):
        method = file.removeprefix("dome-").removesuffix(".ply")
        lab.draw(str(figure), f"{method} parameters", f"cat {file}", "--view st")
        lab.draw(str(figure + 1), "the spline over them", fitted(file))
    lab.draw("19", "the retriangulated mesh", f"cat {files[-1]}")


def print_iterations(lab: Lab) -> None:
    lab.shell("pc-sample -n 25000 | pc-mesh -o large.ply")
    lab.shell(f"{weighed('large.ply', 'shape-preserving')} -o weighed.ply")
    iterations, _ = lab.solve("weighed.ply", "/dev/null")
    lab.table("Section 7: Bi-CGSTAB, here to a residual of 1e-13", ["data", "points", "iterations"],
              [["dome*", 25000, beside(iterations, "a few hundred")]])


def run(lab: Lab) -> None:
    draw_small_example(lab)
    lab.shell("pc-sample --shape dome -n 1000 -o dome.ply")
    draw_surfaces(lab, compare_surfaces(lab, "a dome* of 1000 points", "dome.ply"))
    if head := lab.scan("patches/face.obj"):
        lab.shell(f"pc-clean -n 1000 {head} -o head.ply")
        compare_surfaces(lab, "1000 points of a real face*", "head.ply")
    print_iterations(lab)
