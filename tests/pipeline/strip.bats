#!/usr/bin/env bats
load common

# Runs the Python on standard input, with the helpers at hand.
check() {
    python -c "import numpy as np, ply, strips
random = np.random.default_rng(1)
$(cat)"
}

@test "a grid far from the origin gives 2n - 2 - h triangles that face up and fill it" {
    check <<'END'
grid = random.permutation(np.mgrid[:31, :20].reshape(2, -1).T)
points = strips.flat(grid * 0.25 + [500000, 5000000])
indices, triangles = strips.make(ply.cloud(np.vstack([points, points[:50]])))
assert len(triangles) == 2 * 620 - 2 - 98 and triangles.max() == 619
assert (strips.normals(points, triangles)[:, 2] == 0.25**2 / 2).all()
assert (indices == -1).sum() + 1 == 10
END
}

@test "random points give the paper's strip counts and symmetry" {
    check <<'END'
for count, layers, runs in (400, 26, 10), (3200, 104, 2):
    sets = [strips.flat(random.random((count, 2))) for _ in range(runs)]
    results = [strips.make(ply.cloud(points)) for points in sets]
    assert abs(np.mean([(indices == -1).sum() + 1 for indices, _ in results]) / layers - 1) < 0.05
    if count == 400:
        scores = [strips.symmetry(p, triangles).mean() for p, (_, triangles) in zip(sets, results)]
        assert abs(np.mean(scores) - 0.31) < 0.015
END
}

@test "the order of the rows does not change the strips" {
    check <<'END'
points, order = strips.flat(random.normal(size=(500, 2))), random.permutation(500)
plain, shuffled = strips.make(ply.cloud(points))[0], strips.make(ply.cloud(points[order]))[0]
assert (np.where(shuffled < 0, -1, order[shuffled]) == plain).all()
END
}

@test "s and t are peeled part by part, without strays, and other columns pass" {
    check <<'END'
part = random.integers(-1, 2, 600).astype("i4")
part[:8] = [0, 0, 0, 0, 1, 1, 1, 1]
st = random.random((600, 2))
st[:8] = 2 * [[0, 0], [1, 0], [1, 1], [0, 1]]
st[:, 0] += 2 * (part == 1)
points, red = random.random((600, 3)), random.integers(0, 255, 600).astype("u1")
_, triangles = strips.make(ply.cloud(points, part=part, s=st[:, 0], t=st[:, 1], red=red))
assert set(triangles.flat) == set(np.flatnonzero(part >= 0))
assert len(triangles) == 2 * (part >= 0).sum() - 2 * (2 + 4)
areas = strips.normals(strips.flat(st), triangles)[:, 2]
assert areas.min() > 0 and abs(areas.sum() - 2) < 1e-12
result = ply.read("out.ply")
assert (ply.table(result, "xyz") == points).all() and (result["vertex"]["red"] == red).all()
END
}

@test "after pc-solve, the strips cover an overhanging dome as one disc" {
    pc-sample -n 2000 | pc-neigh | pc-boundary | pc-weights | pc-solve -o solved.ply
    pc-strip solved.ply -o strips.ply
    pc-delaunay --plain solved.ply -o mesh.ply
    for name in triangles border_edges used; do
        [ "$(figure $name strips.ply)" = "$(figure $name mesh.ply)" ]
    done
    for name in flipped bad_edges genus; do
        [ "$(figure $name strips.ply)" = 0 ]
    done
    run -1 grep -a 'element link' strips.ply
}

@test "pc-stat and pc-write decode the strips as a GPU does" {
    pc-sample --shape square -n 500 | pc-strip -o strips.ply
    pc-write strips.ply -o faces.ply
    pc-stat --json strips.ply >figures.json
    check <<'END'
import json
indices, triangles = strips.read("strips.ply")
faces = ply.read("faces.ply")["face"]["vertex_indices"]
assert strips.in_order(faces) == strips.in_order(triangles)
figures, count, runs = json.load(open("figures.json")), len(triangles), (indices == -1).sum() + 1
scores = strips.symmetry(ply.table(ply.read("strips.ply"), "xyz"), triangles)
assert (figures["triangles"], figures["strips"]) == (count, runs)
assert np.isclose(figures["symmetry"], scores.mean())
assert np.isclose(figures["vertices_per_triangle"], (count + 2 * runs) / count)
assert np.isclose(figures["indices_per_triangle"], len(indices) / count)
END
}

@test "the octree covers a sphere without cracks, facing out, at any depth and scale" {
    check <<'END'
points, rays = random.normal(size=(3000, 3)), random.normal(size=(500, 3))
points /= np.linalg.norm(points, axis=1, keepdims=True)
for depth, scale, offset in (0, 1e-6, 0), (3, 1, 5e6), (16, 1e6, 0):
    _, triangles = strips.make(ply.cloud(points * scale + offset), "--octree", str(depth))
    assert len(set(triangles.flat)) == len(points)
    assert strips.missed_rays(points, triangles, rays) == 0
    normals = strips.normals(points, triangles)
    outward = (normals * points[triangles[:, 0]]).sum(1)
    assert outward.sum() > 0.95 * np.linalg.norm(normals, axis=1).sum()
END
}

@test "the octree reaches across scan lines" {
    check <<'END'
x, y = np.mgrid[-1:1:400j, -1:1:21j].reshape(2, -1)
points = np.column_stack([x, y, 2 - 0.3 * x * x])
_, triangles = strips.make(ply.cloud(points), "--octree", "4")
rays = np.column_stack([random.uniform(-0.9, 0.9, (200, 2)), np.full(200, 2)])
assert strips.missed_rays(points, triangles, rays) == 0
END
}

@test "the octree keeps sheets apart, and leaves out strays and duplicates" {
    check <<'END' 2>warnings
sheet = strips.flat(random.random((2000, 2)))
points = np.vstack([sheet, sheet + [0, 0, 0.2], [[0.5, 0.5, 3]], sheet[:100]])
_, triangles = strips.make(ply.cloud(points), "--octree", "1")
assert set(triangles.flat) == set(range(4000))
assert (np.ptp(points[triangles, 2], axis=1) == 0).all()
assert (strips.normals(points, triangles)[:, 2] > 0).all()
END
    grep 'no triangle uses 1 of the points (first: point 4000)' warnings
}

@test "--method mesh keeps each triangle and its winding, in long strips" {
    check <<'END'
for closed in False, True:
    faces = random.permutation(strips.grid_faces(50, 40, closed))
    indices, triangles = strips.make(ply.cloud(random.random((2000, 3)), faces), "--method", "mesh")
    assert strips.in_order(triangles) == strips.in_order(faces)
    assert len(indices) < 1.08 * len(faces)
    assert list(ply.read("out.ply")) == ["vertex", "tristrips"]
END
}

@test "--method mesh keeps fins, reversed and repeated faces, and any soup" {
    check <<'END'
grid = strips.grid_faces(12, 12)
reversed_some = np.where(random.random((len(grid), 1)) < 0.3, grid[:, ::-1], grid)
fins = np.column_stack([grid[::5, :2], np.full(len(grid[::5]), 144)])
meshes = [[[0, 1, 2]], [[0, 1, 2], [2, 1, 0]], [[0, 1, 2], [0, 1, 2]], reversed_some,
          np.vstack([grid, fins, grid[::7], grid[::9, ::-1]])]
meshes += [[random.permutation(n)[:3] for _ in range(4 * n)] for n in range(4, 40, 3)]
for faces in meshes:
    mesh = ply.cloud(random.random((145, 3)), np.array(faces, "i4"))
    assert strips.in_order(strips.make(mesh, "--method", "mesh")[1]) == strips.in_order(faces)
END
}

@test "--method mesh needs fewer indices than meshoptimizer on real scans" {
    needs_data
    pc-strip --method mesh "$PC_DATA/patches/bunny.ply" -o bunny.ply
    holds "$(figure indices_per_triangle bunny.ply) < 1.15"
    pc-read "$PC_DATA/patches/face.obj" | pc-strip --method mesh -o face.ply
    holds "$(figure indices_per_triangle face.ply) < 1.10"
}

@test "the output does not depend on the thread count" {
    pc-sample --shape waves -n 5000 -o cloud.ply
    pc-strip cloud.ply -o strips.ply
    for options in '--method onion' '--method mesh' '--octree 3'; do
        read -ra words <<<"$options"
        pc-strip "${words[@]}" --threads 1 strips.ply -o one.ply
        pc-strip "${words[@]}" --threads 3 strips.ply -o three.ply
        cmp one.ply three.ply
    done
}

@test "a cloud that is no height field draws a warning, and a terrain none" {
    pc-sample --shape sphere -n 3000 | pc-strip -o out.ply 2>warnings
    grep 'folded over x and y' warnings
    printf '0 0 0\n1 0 0\n0 1 0\n0 1 1\n' | pc-strip -o out.ply 2>warnings
    grep 'first: point 3.*share x and y' warnings
    pc-sample --shape waves -n 3000 | pc-strip -o out.ply 2>warnings
    [ ! -s warnings ]
}

@test "what cannot be stripped is refused" {
    printf '0 0 0\n1 1 0\n3 3 0\n' >line.xyz
    refuses 3 'on a line in x and y' 'pc-strip line.xyz -o out.ply'
    refuses 3 'span no surface' 'pc-strip --octree 2 line.xyz -o out.ply'
    refuses 3 'span no surface' 'echo 1 2 3 | pc-strip --octree 2 -o out.ply'
    refuses 2 'has no faces' 'pc-strip --method mesh line.xyz -o out.ply'
    refuses 2 'choose one' 'pc-strip --method mesh --octree 2 line.xyz -o out.ply'
    refuses 2 'from 0 to 16' 'pc-strip --octree 17 line.xyz -o out.ply'
    check <<'END'
zeros = np.zeros(5)
ply.write("pinned.ply", ply.cloud(random.random((5, 3)), s=zeros, t=zeros, pinned=zeros > 0))
END
    refuses 2 'run pc-solve first' 'pc-strip pinned.ply -o out.ply'
    [ ! -e out.ply ]
}
