"""Geometry for the tests of the meshing stages, sharing no code with the tools."""

import numpy as np
from ply import cloud, read, table, write

random = np.random.default_rng(1)
norm = np.linalg.norm


def points(path):
    return table(read(path), "xyz")


def parameters(path):
    return table(read(path), "st")


def faces(path):
    return read(path)["face"]["vertex_indices"]


def save(path, *arguments, **columns):
    write(path, cloud(*arguments, **columns))


def editable(path):
    return {name: {key: column.copy() for key, column in element.items()}
            for name, element in read(path).items()}


def by_point(stream, name="target"):
    """A column of the links, as one array for each point."""
    return np.split(stream["link"][name], np.cumsum(stream["vertex"]["degree"])[:-1])


def loop(stream, part=0):
    """The rows of a part's outer loop, in order."""
    vertex = stream["vertex"]
    rows = np.flatnonzero((vertex["rank"] >= 0) & (vertex["part"] == part))
    return rows[np.argsort(vertex["rank"][rows])]


def triangles(corners):
    """Oriented triangles as a set, whichever corner comes first."""
    return {tuple(t[t.index(min(t)):] + t[:t.index(min(t))]) for t in np.asarray(corners).tolist()}


def border(corners):
    edges = {(t[i], t[i - 2]) for t in corners.tolist() for i in range(3)}
    return np.array([edge for edge in edges if edge[::-1] not in edges])


def area_vectors(at, corners):
    return np.cross(at[corners[:, 1]] - at[corners[:, 0]], at[corners[:, 2]] - at[corners[:, 0]]) / 2


def signed_areas(flat, corners):
    return area_vectors(np.c_[flat[:, :2], np.zeros(len(flat))], corners)[:, 2]


def volume(path):
    """Positive if the triangles face away from the origin."""
    at, corners = points(path), faces(path)
    return (area_vectors(at, corners) * at[corners[:, 0]]).sum() / 3


def edge_lengths(at, corners):
    return norm(at[corners] - at[np.roll(corners, 1, 1)], axis=2)


def rotation():
    matrix = np.linalg.qr(random.normal(size=(3, 3)))[0]
    return matrix * np.linalg.det(matrix)


def is_delaunay(flat, corners):
    """No site lies inside any triangle's circumcircle, by brute force."""
    a, b, c = (flat[corners[:, i]] for i in range(3))
    sides = np.stack([b - a, c - a], 1)
    centres = np.linalg.solve(2 * sides, (sides**2).sum(2)[..., None])[..., 0]
    nearest = norm(flat - (a + centres)[:, None], axis=2).min(1)
    return (nearest >= norm(centres, axis=1) * (1 - 1e-9)).all()


def f_score(path, true_path, samples=1500):
    """The harmonic mean of the shares of each mesh's area that lie near the other: within a quarter
    of the size of the true triangles there."""

    def gaps(source, target):
        (at, corners), (other, others) = source, target
        areas = norm(area_vectors(at, corners), axis=1)
        chosen = random.choice(len(corners), samples, p=areas / areas.sum())
        probes = (at[corners[chosen]] * random.dirichlet([1, 1, 1], samples)[..., None]).sum(1)
        centres = other[others].mean(1)
        squares, found = (centres**2).sum(1), []
        for probe in probes:
            near = np.argpartition(squares - 2 * centres @ probe, 16)[:16]
            a = other[others[near]]
            side, offset = np.roll(a, -1, 1) - a, probe - a
            normal = np.cross(side[:, 0], side[:, 1])
            inside = (np.cross(side, offset) * normal[:, None]).sum(2).min(1) > 0
            height = abs((offset[:, 0] * normal).sum(1)) / (norm(normal, axis=1) + 1e-300)
            along = ((offset * side).sum(2) / ((side**2).sum(2) + 1e-300)).clip(0, 1)
            distance = np.where(inside, height, norm(offset - along[..., None] * side, axis=2).min(1))
            found.append((distance.min(), near[distance.argmin()]))
        return np.array([gap for gap, _ in found]), chosen, np.array([hit for _, hit in found])

    mesh, truth = (points(path), faces(path)), (points(true_path), faces(true_path))
    tolerance = edge_lengths(*truth).mean(1) / 4
    distances, _, hit = gaps(mesh, truth)
    precision = (distances < tolerance[hit]).mean()
    distances, chosen, _ = gaps(truth, mesh)
    recall = (distances < tolerance[chosen]).mean()
    print("precision", precision, "recall", recall)
    return 2 * precision * recall / (precision + recall)
