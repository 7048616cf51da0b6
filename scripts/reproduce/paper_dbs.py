"""Azariadis and Sapidis 2007: recursive dynamic base surfaces

Their shoe last is not to be had; a generated one of the same size stands in, whose errors follow
from the swellings that we gave it. They give no size for the other models, so ours aim at the same
share of the diagonal as the last, within the published number of levels.
"""

import numpy as np
from lab import Lab, beside, save

LAST_POINTS = 10000  # the paper does not say
TOLERANCE = 0.1  # millimetres
HOLE_RADIUS = 20  # millimetres

# Figure, file, and the paper's levels and seconds.
SCANS = {"bunny~": ("7a", "patches/bunny.ply", 4, 117), "horse~": ("7b", "closed/horse.ply", 3, None),
         "face* (head)": ("8", "patches/face.obj", None, None)}
VALIDATION = {"the triangles": "--view 3d --show edges", "the same, shaded": "--view 3d --show mesh",
              "their flat pattern": "--show edges", "its distortion": "--colour distortion",
              "dots by that pattern": "--texture dots"}


def pinned(points: str) -> str:
    return f"pc-neigh {points} | pc-boundary --domain square"


def print_last(lab: Lab, last: str) -> None:
    points = lab.columns(f"cat {last}", "x,y,z")
    from_centre = np.linalg.norm((points - np.median(points, axis=0))[:, [0, 2]], axis=1)
    trimmed = save("trimmed", points[from_centre > HOLE_RADIUS])
    jobs = [("one patch", last, "--levels 0", "one", 1, 0.341, None),
            ("recursive", last, f"--tolerance {TOLERANCE}", "many", 16, 0.1, 24),
            ("with a hole", trimmed, f"--tolerance {TOLERANCE}", "holed", None, 0.1, None)]
    rows = []
    for label, file, options, result, patches, error, published_seconds in jobs:
        _, seconds = lab.timed(f"{pinned(file)} | pc-dbs {options} -o {result}.ply")
        found = lab.figures(f"cat {result}.ply")
        rows.append([label, beside(found["patches"], patches), beside(found["error_mean"], error, ".3f"),
                     found["error_max"], beside(seconds, published_seconds, ".1f")])
    header = ["last*", "patches", "mean error, mm", "largest", "CPU s (in 2007)"]
    lab.table("Sections 2 and 7: the shoe last, 246 x 38 x 102 mm", header, rows)
    print()
    lab.draw("1a", "the points and their boundary", pinned(last))
    lab.draw("1b", "the error of one patch", "cat one.ply", "--show points --colour distance")
    lab.draw("2", "the recursive patches", "cat many.ply")
    lab.draw("4", "the first split", f"{pinned(last)} | pc-dbs --levels 1")
    lab.draw("9a", "the points with a hole", f"cat {trimmed}")
    lab.draw("9b", "their patches", "cat holed.ply")


def print_smoothing(lab: Lab, last: str) -> None:
    rows = []
    for gamma in 0, 0.1, 0.5:
        lab.shell(f"{pinned(last)} | pc-dbs --levels 0 --gamma {gamma} --text -o gamma.ply")
        with open("gamma.ply") as stream:
            lines = stream.read().splitlines()
        count = next(int(line.split()[2]) for line in lines if line.startswith("element control"))
        side = round(count**0.5)
        steps = np.diff(np.loadtxt(lines[-count:]).reshape(side, side, 3), axis=1)
        steps /= np.linalg.norm(steps, axis=2, keepdims=True)
        bends = np.diff(steps, axis=1)
        roughness = np.linalg.norm(np.diff(bends, axis=1), axis=2).mean()
        rows.append([f"{gamma:g}", roughness, lab.figures("cat gamma.ply")["error_mean"]])
    title = "Figure 5: the control rows of one patch on the last*. The paper's are much smoother at 0.5"
    lab.table(title, ["gamma", "mean change of discrete curvature", "mean error, mm"], rows)


def validate(lab: Lab, label: str, fit: str, figure: int, published: str | None) -> None:
    """Triangulates the patches' parameters, flattens that mesh, and lays dots on it."""
    lab.shell(f"pc-delaunay {fit} | pc-flatten -o flat-{fit}")
    found = lab.figures(f"cat flat-{fit}")
    changes = [f"{100 * found[f'length_error{which}']:.2f}" for which in ("", "_p99", "_max")]
    lab.table(f"Figure {figure}: change of edge lengths in the flat pattern, percent",
              ["data", "mean", "99th percentile", "largest"],
              [[label, *changes[:2], beside(changes[2], published)]])
    print()
    for letter, (subject, options) in zip("abcde", VALIDATION.items()):
        lab.draw(f"{figure}{letter}", subject, f"cat flat-{fit}", options)


def print_scans(lab: Lab) -> None:
    rows, fits = [], {}
    for label, (figure, path, levels, published_seconds) in SCANS.items():
        if points := lab.scan(path):
            fits[figure] = label, f"{points.split('.')[0]}.ply"
            options = f"--levels {levels}" if levels else ""
            _, seconds = lab.timed(
                f"{pinned(points)} | pc-weights | pc-solve | pc-dbs {options} -o {fits[figure][1]}")
            found = lab.figures(f"cat {fits[figure][1]}")
            error = found["error_mean"] / found["diagonal"]
            rows.append([label, levels, found["patches"], f"{error:.1e}",
                         beside(seconds, published_seconds, ".1f")])
    if rows:
        header = ["data", "levels, as published", "patches", "mean error / diagonal", "CPU s (in 2007)"]
        lab.table("Figures 7 and 8: real scans. The last's 0.1 mm is 3.7e-4 of its diagonal", header, rows)
        print()
    for figure, (label, fit) in fits.items():
        lab.draw(figure, f"the patches of the {label}", f"cat {fit}")
    if "8" in fits:
        validate(lab, *fits["8"], 8, None)


def run(lab: Lab) -> None:
    last = lab.even_sample("last", LAST_POINTS, "last")
    print_last(lab, last)
    print_smoothing(lab, last)
    validate(lab, "last*", "many.ply", 6, "0.3")
    print_scans(lab)
