"""Evaluates a stream's patches for the tests, sharing no code with the tools."""

import numpy as np
import ply


def basis(knots, x, order=0, degree=3):
    """The B-splines' derivatives of that order, a row for each x, by Cox and de Boor's recurrence."""
    if degree == 0:
        span = np.clip(np.searchsorted(knots, x, "right") - 1, 3, len(knots) - 5)
        return np.eye(len(knots) - 1)[span]
    supports = knots[degree:] - knots[:-degree]
    lower = basis(knots, x, max(order - 1, 0), degree - 1) / np.where(supports > 0, supports, 1)
    if order:
        return degree * (lower[:, :-1] - lower[:, 1:])
    x = x[:, None]
    return (x - knots[:-degree - 1]) * lower[:, :-1] + (knots[degree + 1:] - x) * lower[:, 1:]


class Patch:
    def __init__(self, s, t, net):
        self.s, self.t, self.net = s, t, net
        self.low, self.high = np.array([s[0], t[0]]), np.array([s[-1], t[-1]])

    def holds(self, st):
        return ((self.low <= st) & (st <= self.high)).all(1)

    def at(self, st, ds=0, dt=0):
        rows = np.einsum("ni,jik->njk", basis(self.s, st[:, 0], ds), self.net, optimize=True)
        return np.einsum("nj,njk->nk", basis(self.t, st[:, 1], dt), rows)

    def on_grid(self, ds=0, dt=0, size=80):
        s, t = (np.linspace(k[0], k[-1], 2 * size + 1)[1::2] for k in (self.s, self.t))
        return np.einsum("ai,bj,jik->bak", basis(self.s, s, ds), basis(self.t, t, dt), self.net,
                         optimize=True)


class Surface:
    def __init__(self, path):
        self.stream = stream = ply.read(path)
        self.points, self.st = ply.table(stream, "xyz"), ply.table(stream, "st")
        self.distance = stream["vertex"]["distance"]
        self.diagonal = np.linalg.norm(np.ptp(self.points, axis=0))
        knots, net = stream["knot"]["value"], np.column_stack([stream["control"][a] for a in "xyz"])
        self.patches = []
        for n, m in zip(stream["patch"]["columns"], stream["patch"]["rows"]):
            s, t, knots = np.split(knots, [n + 4, n + m + 8])
            self.patches.append(Patch(s, t, net[:n * m].reshape(m, n, 3)))
            net = net[n * m:]

    def at(self, st, ds=0, dt=0):
        result = np.full((len(st), 3), np.nan)
        for patch in self.patches:
            result[patch.holds(st)] = patch.at(st[patch.holds(st)], ds, dt)
        return result

    def samples(self, size=80):
        return np.vstack([patch.on_grid(size=size).reshape(-1, 3) for patch in self.patches])

    def check_feet(self):
        """Every point is `distance` from the surface at its s,t."""
        found = np.linalg.norm(self.at(self.st) - self.points, axis=1)
        assert np.abs(found - self.distance).max() < 1e-9 * self.diagonal

    def widest_seam(self):
        """The largest gap between two patches, over the diagonal."""
        share, widest = np.linspace(0, 1, 41)[:, None], 0
        for a in self.patches:
            corners = [a.low, [a.high[0], a.low[1]], a.high, [a.low[0], a.high[1]], a.low]
            st = np.vstack([p + share * np.subtract(q, p) for p, q in zip(corners, corners[1:])])
            for b in self.patches:
                if b is not a and (on := b.holds(st)).any():
                    widest = max(widest, np.abs(a.at(st[on]) - b.at(st[on])).max())
        return widest / self.diagonal

    def is_fold_free(self):
        for patch in self.patches:
            n = np.cross(patch.on_grid(1, 0), patch.on_grid(0, 1))
            if min((n[1:] * n[:-1]).sum(2).min(), (n[:, 1:] * n[:, :-1]).sum(2).min()) <= 0:
                return False
        return True

    def median_bending(self):
        """Of the sum of the squared principal curvatures."""
        d = {(i, j): self.patches[0].on_grid(i, j) for i in range(3) for j in range(3 - i)}
        normal = np.cross(d[1, 0], d[0, 1])
        normal /= np.linalg.norm(normal, axis=2, keepdims=True)
        tangents = np.stack([d[1, 0], d[0, 1]], 2)
        second = np.einsum("ijbak,bak->baij", [[d[2, 0], d[1, 1]], [d[1, 1], d[0, 2]]], normal)
        shape = np.linalg.solve(tangents @ tangents.swapaxes(2, 3), second)
        return np.median(np.einsum("baij,baji->ba", shape, shape))
