"""Small streams with known geometry, for the tests of pc-write and pc-plot."""

import numpy as np
import ply

UTM = np.array([512345.0, 5412345.0, 300.0])


def grid(n=9, hole=False):
    """The unit square's s, t and triangles; the hole is the middle quarter."""
    s, t = (a.ravel() for a in np.meshgrid(np.linspace(0, 1, n), np.linspace(0, 1, n)))
    low = np.array([j * n + i for j in range(n - 1) for i in range(n - 1)])
    if hole:
        middle = np.c_[s[low], t[low]] + 0.5 / (n - 1)
        low = low[abs(middle - 0.5).max(1) > 0.25]
    return s, t, np.r_[np.c_[low, low + 1, low + n + 1], np.c_[low, low + n + 1, low + n]]


def surface(s, t):
    return 100 * np.c_[s, t, 0.8 * s * (1 - s) + 0.3 * s * t**3]


def mesh(offset=0.0):
    """A curved sheet with colours, normals and s, t."""
    s, t, faces = grid()
    random = np.random.default_rng(1)
    normals = random.normal(size=(3, len(s)))
    colours = random.integers(0, 256, (3, len(s)), np.uint8)
    return ply.cloud(surface(s, t) / 3 + offset, faces, s=s, t=t,
                     **dict(zip(["red", "green", "blue"], colours)),
                     **dict(zip(["nx", "ny", "nz"], normals / np.linalg.norm(normals, axis=0))))


def pattern():
    """A 100 mm square with a 50 mm hole, rolled into a half cylinder, as pc-flatten leaves it."""
    s, t, faces = grid(hole=True)
    points = 100 * np.c_[np.cos(np.pi * s) / np.pi, t, np.sin(np.pi * s) / np.pi]
    return ply.cloud(points, faces, s=100 * s, t=100 * t, distortion=0 * s)


def curves(lift=0.0):
    """A closed circle of 12 points, and an open line of 3."""
    angle = np.arange(12) * np.pi / 6
    points = np.r_[np.c_[10 * np.cos(angle), 10 * np.sin(angle), lift * np.cos(2 * angle)],
                   [[20, 0, 0], [30, 5, 0], [40, 0, 0]]]
    edges = {"vertex1": np.r_[0:12, 12, 13], "vertex2": np.r_[1:12, 0, 13, 14]}
    return ply.cloud(points, part=np.repeat([0, 1], [12, 3])) | {"edge": edges}


def strips():
    """Two rows of a flat grid, the first a strip of odd length."""
    s, t, _ = grid(3)
    indices = [[3, 0, 4, 1, 5, -1, 6, 3, 7, 4, 8, 5]]
    return ply.cloud(np.c_[s, t, 0 * s]) | {"tristrips": {"vertex_indices": indices}}


def powers(knots):
    """The B-spline coefficients of 1, u, u^2 and u^3, by blossoming."""
    a, b, c = knots[1:-3], knots[2:-2], knots[3:-1]
    return np.ones(len(a)), (a + b + c) / 3, (a * b + b * c + c * a) / 3, a * b * c


def patches():
    """Exactly `surface`, as five patches with T-junctions on all sides, and points on it."""
    rows, knots, controls = [], [], []
    for k, (s0, s1, t0, t1) in enumerate([(0, 0.75, 0, 0.25), (0.75, 1, 0, 0.75), (0.25, 1, 0.75, 1),
                                          (0, 0.25, 0.25, 1), (0.25, 0.75, 0.25, 0.75)]):
        u = np.r_[[s0] * 3, np.linspace(s0, s1, 2 + k), [s1] * 3]
        v = np.r_[[t0] * 3, np.linspace(t0, t1, 4), [t1] * 3]
        s, t = powers(u), powers(v)
        height = 0.8 * np.outer(t[0], s[1] - s[2]) + 0.3 * np.outer(t[3], s[1])
        controls.append(100 * np.c_[np.outer(t[0], s[1]).ravel(), np.outer(t[1], s[0]).ravel(),
                                    height.ravel()])
        rows.append((0, len(u) - 4, len(v) - 4))
        knots += [u, v]
    s, t, _ = grid(41)
    return ply.cloud(surface(s, t), s=s, t=t, distance=s * t) | {
        "patch": dict(zip(["part", "columns", "rows"], np.array(rows).T)),
        "knot": {"value": np.concatenate(knots)},
        "control": dict(zip("xyz", np.concatenate(controls).T))}


def save(*names):
    """Writes NAME.ply for each."""
    special = {"utm": lambda: mesh(UTM), "wavy": lambda: curves(3)}
    for name in names:
        ply.write(name + ".ply", (special.get(name) or globals()[name])())
