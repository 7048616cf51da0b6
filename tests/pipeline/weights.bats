#!/usr/bin/env bats
load common
load stages

@test "weights by distance follow their formulas, and auto takes the best that the links allow" {
    pc-sample -n 300 -o in.ply
    pc-neigh -k 8 in.ply -o knn.ply
    pc-neigh in.ply -o rings.ply
    for method in auto uniform reciprocal radial; do
        pc-weights --method $method knn.ply -o $method.ply
    done
    pc-weights --power 2.5 knn.ply -o power.ply
    pc-weights rings.ply -o best.ply
    pc-weights --method meanvalue rings.ply -o meanvalue.ply
    py 'p = points("in.ply")
d = norm(p[read("knn.ply")["link"]["target"].reshape(-1, 8)] - p[:, None], axis=2)
r = d / (1.1 * d.max(1, keepdims=True))
for name, w in dict(auto=1 / d, uniform=d**0, reciprocal=1 / d, power=d**-2.5,
                    radial=(1 - r)**4 * (4 * r + 1)).items():
    found = read(name + ".ply")["link"]["weight"].reshape(-1, 8)
    assert np.allclose(found, w / w.sum(1, keepdims=True), rtol=1e-10, atol=0), name
assert (read("best.ply")["link"]["weight"] == read("meanvalue.ply")["link"]["weight"]).all()'
}

@test "Proposition 6: a planar mesh is reproduced affinely" {
    for sampling in random grid; do
        pc-sample --shape square --sampling $sampling -n 2500 | pc-delaunay --plain |
            pc-neigh --method mesh | pc-boundary -o $sampling.ply
    done
    py 'for name in "random", "grid":
    s = editable(name + ".ply")
    v = s["vertex"]
    flat = table(s, "xy") @ [[2, 0.3], [-0.5, 1]] + [3, 1]
    np.save(name, flat)
    v["s"], v["t"] = flat.T * v["pinned"]
    v["x"], v["y"], v["z"] = (table(s, "xyz") @ rotation()).T
    write(name + ".ply", s)'
    for name in {random,grid}-{shape,meanvalue,harmonic,reciprocal}; do
        pc-weights --method "${name#*-}" "${name%-*}.ply" -o weights.ply
        pc-solve weights.ply -o "$name-multigrid.ply"
        pc-solve --solver lu weights.ply -o "$name-lu.ply"
    done
    py 'error = lambda *name: abs(parameters("-".join(name) + ".ply") - np.load(name[0] + ".npy")).max()
for sampling in "random", "grid":
    for method in "shape", "meanvalue", "harmonic":
        assert error(sampling, method, "lu") < 1e-9, (sampling, method)
        assert error(sampling, method, "multigrid") < 1e-5, (sampling, method)
assert error("random", "reciprocal", "lu") > 1e-3'
}

@test "links in no order are sorted by angle, and then reproduce their centre too" {
    pc-sample --shape square -n 600 | pc-neigh -k 24 -o knn.ply
    pc-weights --method shape knn.ply -o shape.ply
    pc-weights --method meanvalue knn.ply -o meanvalue.ply
    py 'for s in read("shape.ply"), read("meanvalue.ply"):
    p = table(s, "xy")
    means = np.array([w @ p[ring] for ring, w in zip(by_point(s), by_point(s, "weight"))])
    assert s["link"]["weight"].min() > 0
    assert abs(means - p)[abs(p - 0.5).max(1) < 0.35].max() < 1e-12'
}

@test "Corollary 2: no positive weights flip a triangle of a mesh" {
    pc-sample --shape last -n 1500 | pc-mesh | pc-neigh --method mesh | pc-boundary -o pinned.ply
    for method in uniform reciprocal radial shape meanvalue; do
        pc-weights --method $method pinned.ply -o $method.ply
    done
    py 'for spread in 1, 2:
    s = editable("uniform.ply")
    s["link"]["weight"] = np.exp(spread * random.normal(size=len(s["link"]["target"])))
    write(f"random{spread}.ply", s)'
    for name in uniform reciprocal radial shape meanvalue random1 random2; do
        for solver in multigrid lu; do
            pc-solve --solver $solver $name.ply -o out.ply
            is_sheet out.ply 1
        done
    done
}

@test "Proposition 4.1: uniform weights collapse twin neighbourhoods, and reciprocal ones do not" {
    pc-sample -n 1500 | pc-neigh -r 0.19 | pc-boundary -o pinned.ply
    for method in uniform reciprocal; do
        pc-weights --method $method pinned.ply | pc-solve --solver lu -o $method.ply
    done
    py 's = read("pinned.ply")
balls = [frozenset([a, *ring]) for a, ring in enumerate(by_point(s))]
free = s["vertex"]["pinned"] == 0
a, b = np.array([(a, b) for a, ball in enumerate(balls) for b in ball
                 if a < b and free[a] and free[b] and balls[b] == ball]).T
uniform, reciprocal = parameters("uniform.ply"), parameters("reciprocal.ply")
assert len(a) > 10 and norm(uniform[a] - uniform[b], axis=1).max() < 1e-14
assert norm(reciprocal[a] - reciprocal[b], axis=1).min() > 1e-9'
    pc-delaunay uniform.ply -o out.ply
    shows out.ply 'used == 1 && flipped + bad_edges == 0'
}

@test "a power goes only with reciprocal weights, and harmonic ones only with rings" {
    pc-sample -n 50 | pc-neigh -o in.ply
    refuses 2 'goes with --method reciprocal' 'pc-weights --method shape --power 2 in.ply'
    refuses 2 '"-1"' 'pc-weights --power -1 in.ply'
    refuses 2 'harmonic weights need triangles' 'pc-neigh -k 8 in.ply | pc-weights --method harmonic'
}
