"""Makes curves whose order is known, and reads back what became of it."""

import os
import subprocess

import numpy as np
import ply

AXES = ["x", "y", "z"] + [f"x{axis}" for axis in range(4, 17)]
os.environ["OMP_NUM_THREADS"] = "1"  # on inputs this small, more threads only wait for each other
random = np.random.default_rng(1)


def scatter(count):
    """Random parameters from 0 to 1, in order."""
    return np.sort(random.random(count))


def circle(turns, radius=1):
    return radius * np.column_stack([np.cos(2 * np.pi * turns), np.sin(2 * np.pi * turns)])


def shell(command):
    """Runs a pipeline that must succeed, and returns its warnings."""
    done = subprocess.run(["bash", "-o", "pipefail", "-c", command], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stderr


def sample(options):
    """The points of pc-sample, in their true order."""
    shell(f"pc-sample --parameters {options} -o sample.ply")
    stream = ply.read("sample.ply")
    axes = [axis for axis in AXES if axis in stream["vertex"]]
    return ply.table(stream, axes)[np.argsort(stream["vertex"]["u"])]


class Ordered:
    """Points in their true order, shuffled into in.xyz and put through a pipeline. ENDS in it stands
    for the rows of the first and last point."""

    def __init__(self, points, pipeline="pc-curve in.xyz"):
        self.count = len(points)
        shuffle = random.permutation(self.count)
        rows = np.argsort(shuffle)
        self.input = np.asarray(points, float)[shuffle]
        np.savetxt("in.xyz", self.input, "%.17g")
        self.warnings = shell(pipeline.replace("ENDS", f"{rows[0]},{rows[-1]}") + " -o out.ply")
        stream = ply.read("out.ply")
        self.vertex, edge = stream["vertex"], stream["edge"]
        assert (np.sort(self.vertex["row"]) == np.arange(self.count)).all()
        axes = AXES[: self.input.shape[1]]
        assert (ply.table(stream, axes) == self.input[self.vertex["row"]]).all()

        self.places = shuffle[self.vertex["row"]]  # of each output row, in the true order
        self.edges = self.places[np.column_stack([edge["vertex1"], edge["vertex2"]])]
        apart = abs(self.edges[:, 0] - self.edges[:, 1])
        self.strides = np.minimum(apart, self.count - apart)
        parts = self.vertex["part"]
        self.closed = [self.vertex["closed"][parts == part].all() for part in range(parts.max() + 1)]

    def joins(self):
        return set(map(tuple, np.sort(self.edges).tolist()))

    def is_exact(self, closed=False):
        return self.closed == [closed] and self.joins() == chain(0, self.count, closed)

    def is_guaranteed(self):
        return not self.vertex["gap"].any() and not self.vertex["fold"].any()


def chain(start, end, closed=False):
    """The true edges of the points from start up to end."""
    return {(i, i + 1) for i in range(start, end - 1)} | ({(start, end - 1)} if closed else set())


def stages(neigh="--method knn", boundary="--curve", weights=""):
    return (f"pc-neigh -q {neigh} in.xyz | pc-boundary {boundary} | pc-weights {weights} | "
            "pc-solve | pc-order")
