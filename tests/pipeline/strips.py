"""Decodes strips as a GPU does, and measures them, sharing no code with the tools."""

import subprocess

import numpy as np
import ply


def draw(indices):
    triangles, run = [], []
    for index in indices.tolist():
        run = [] if index == -1 else run
        if index != -1:
            run.append(index)
        if len(set(run[-3:])) == 3:
            a, b, c = run[-3:]
            triangles.append((a, b, c) if len(run) % 2 else (b, a, c))
    return np.array(triangles)


def read(path):
    """The one row of indices, and its triangles."""
    (indices,) = ply.read(path)["tristrips"]["vertex_indices"]
    return indices, draw(indices)


def make(elements, *options):
    """Runs pc-strip, leaving in.ply and out.ply, and reads the result."""
    ply.write("in.ply", elements)
    subprocess.run(["pc-strip", "in.ply", "-o", "out.ply", *options], check=True)
    return read("out.ply")


def flat(points):
    return np.column_stack([points, np.zeros(len(points))])


def normals(points, triangles):
    """Each as long as its triangle's area."""
    a, b, c = points[triangles.T]
    return np.cross(b - a, c - a) / 2


def symmetry(points, triangles):
    edges = np.linalg.norm(points[triangles] - points[np.roll(triangles, 1, 1)], axis=2)
    return edges.min(1) / edges.max(1)


def in_order(triangles):
    """A form in which meshes with the same triangles and windings are equal."""
    rows = np.asarray(triangles).tolist()
    return sorted(min((a, b, c), (b, c, a), (c, a, b)) for a, b, c in rows)


def grid_faces(width, height, closed=False):
    """Triangles over points in rows of `width`; a torus if closed."""
    x, y = np.mgrid[: width - (not closed), : height - (not closed)].reshape(2, -1)
    a, b, c, d = ((y + j) % height * width + (x + i) % width for j in (0, 1) for i in (0, 1))
    return np.vstack([np.column_stack([a, b, d]), np.column_stack([a, d, c])]).astype("i4")


def missed_rays(points, triangles, rays):
    """How many rays from the origin leave through the front of no triangle."""
    a, b, c = points[triangles.T]
    walls = [np.cross(p, q) for p, q in ((a, b), (b, c), (c, a))]
    return sum(not np.all([wall @ ray >= 0 for wall in walls], axis=0).any() for ray in rays)
