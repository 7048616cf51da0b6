#!/usr/bin/env bats
load common
load stages
load tube

# variants STATEMENTS: they call `vary(NAME, STATEMENT)`, which writes NAME.ply from in.ply after
# changing its vertex columns `v` or its weights `w`.
variants() {
    pc-sample -n 1000 | pc-neigh | pc-boundary | pc-weights -o in.ply
    py "def vary(name, change):
    s = editable('in.ply')
    exec(change, globals() | dict(s=s, v=s['vertex'], w=s['link']['weight']))
    write(name + '.ply', s)
$1"
}

@test "all solvers agree with a dense solution of the equations" {
    pc-sample --shape last -n 700 -o in.ply
    for links in delaunay knn; do
        pc-neigh --method $links in.ply | pc-boundary | pc-weights -o $links.ply
        for solver in multigrid bicgstab gmres lu; do
            pc-solve --solver $solver $links.ply -o $links-$solver.ply
        done
    done
    py 'for links in "delaunay", "knn":
    s = read(links + ".ply")
    pinned, matrix = s["vertex"]["pinned"] == 1, np.eye(700)
    for a, (ring, w) in enumerate(zip(by_point(s), by_point(s, "weight"))):
        matrix[a, ring] -= 0 if pinned[a] else w
    exact = np.linalg.solve(matrix, table(s, "st"))
    for solver, tolerance in dict(multigrid=1e-5, bicgstab=1e-9, gmres=1e-9, lu=1e-12).items():
        found = parameters(f"{links}-{solver}.ply")
        assert abs(found - exact).max() < tolerance, (links, solver)
        assert (found[pinned] == table(s, "st")[pinned]).all()'
}

@test "multigrid resolves the tip of a tube, where the parameters are crowded" {
    pc-sample --shape tube -n 5000 | pc-mesh | pc-neigh --method mesh | pc-boundary |
        pc-weights -o in.ply
    pc-solve in.ply -o multigrid.ply
    pc-solve --solver lu in.ply -o lu.ply
    is_sheet multigrid.ply 1 'closest_parameters < 1e-6'
    py 'f, exact = faces("in.ply"), parameters("lu.ply")
assert abs(edge_lengths(parameters("multigrid.ply"), f) / edge_lengths(exact, f) - 1).max() < 0.01'
}

@test "multigrid needs no fallback on a mesh with a triangle without area" {
    pc-sample --shape square --sampling grid -n 2500 | pc-delaunay --plain -o grid.ply
    py 'p, f = points("grid.ply"), faces("grid.ply")
a, b, c = f[norm(p[f].mean(1) - 0.5, axis=1).argmin()]
p[a] = (p[b] + p[c]) / 2
save("mesh.ply", p, f)'
    pc-neigh --method mesh mesh.ply | pc-boundary | pc-weights -o in.ply
    run -0 pc-solve -v in.ply -o multigrid.ply
    [[ $output != *stalls* ]]
    pc-solve --solver lu in.ply -o lu.ply
    py 'assert abs(parameters("multigrid.ply") - parameters("lu.ply")).max() < 1e-5'
}

@test "multigrid starts from solved parameters, and its bytes do not depend on the threads" {
    pc-sample -n 70000 | pc-neigh | pc-boundary | pc-weights -o in.ply
    pc-solve --threads 1 in.ply -o one.ply
    pc-solve --threads 3 in.ply | cmp - one.ply
    run -0 pc-solve -v one.ply -o again.ply
    [[ $output == *'step 1: '*' 0 points unsettled'* ]]
    py 'assert abs(parameters("again.ply") - parameters("one.ply")).max() < 2e-6'
}

@test "multigrid needs no fallback on thousands of small parts" {
    py 'u, v = np.mgrid[:4, :4].reshape(2, -1)
a, k = np.flatnonzero((u < 3) & (v < 3)), np.arange(3000)[:, None, None]
p = np.c_[u, v, 0 * u] + k * [0, 0, 9] + random.random((3000, 16, 3)) / 4
save("mesh.ply", p.reshape(-1, 3), (np.r_[np.c_[a, a + 4, a + 5], np.c_[a, a + 5, a + 1]] + 16 * k).reshape(-1, 3))'
    pc-neigh --method mesh mesh.ply | pc-boundary | pc-weights -o in.ply
    run -0 pc-solve -v in.ply -o multigrid.ply
    [[ $output != *stalls* ]]
    pc-solve --solver lu in.ply -o lu.ply
    py 'assert abs(parameters("multigrid.ply") - parameters("lu.ply")).max() < 2e-6'
}

@test "Proposition 3.3: points that cannot reach the boundary are counted and named" {
    printf '0 0\n1 0\n1 1\n0 1\n.5 .5\n9 9\n9 10\n10 9\n' >in.xyz
    echo 0 1 2 3 >loop.txt
    for solver in multigrid bicgstab gmres lu; do
        refuses 3 '3 points cannot reach the boundary \(first: point 5\); raise pc-neigh' \
            "pc-neigh -k 2 in.xyz | pc-boundary --loop loop.txt | pc-weights | pc-solve --solver $solver"
    done
    pc-neigh -k 3 in.xyz | pc-boundary --loop loop.txt | solved >out.ply
    py 'assert abs(parameters("out.ply")[5:] - [-1, 0]).max() < 1e-6' # their one way out
}

@test "a swapped stage may scale its weights, use other types, and leave columns out" {
    variants 'vary("scaled", "w *= np.repeat(10 ** random.uniform(-30, 30, 1000), v[\"degree\"])")
vary("typed", "s[\"link\"] = dict(target=s[\"link\"][\"target\"] * 1.0, weight=w.astype(\"f4\"))")
vary("bare", "[v.pop(name) for name in (\"part\", \"rank\", \"rim\")]")
vary("sparse", "w[::5] = 0")
vary("negative", "w[::23] *= -0.1")'
    for name in in scaled typed bare sparse negative; do
        pc-solve $name.ply | tee $name-solved.ply | pc-delaunay -o out.ply
        is_sheet out.ply 1 'area > 9.4 && area < 10'
    done
    py 'for name in "scaled", "typed", "bare":
    assert abs(parameters(name + "-solved.ply") - parameters("in-solved.ply")).max() < 1e-5'
}

@test "unusable weights and links are refused with their point" {
    variants 'vary("nan", "w[0] = np.nan; v[\"pinned\"][0] = 0")
vary("infinite", "w[0] = np.inf; v[\"pinned\"][0] = 0")
vary("negative", "w *= -1")
vary("zero", "w[:v[\"degree\"][0]] = 0; v[\"pinned\"][0] = 0")
vary("target", "s[\"link\"][\"target\"][0] = 1000")
vary("degree", "v[\"degree\"][-1] -= 1")
vary("unpinned", "v[\"pinned\"][:] = 0")'
    refuses 1 'point 0 add up to nan' 'pc-solve nan.ply'
    refuses 1 'point 0 add up to inf' 'pc-solve infinite.ply'
    refuses 1 'add up to -1.*positive sum' 'pc-solve negative.ply'
    refuses 3 '1 point cannot reach the boundary \(first: point 0\)' 'pc-solve zero.ply'
    refuses 1 'point 0 links to 1000' 'pc-solve target.ply'
    refuses 1 'degrees add up to' 'pc-solve degree.ply'
    refuses 2 'run pc-boundary' 'pc-solve unpinned.ply'
}

@test "no solver passes off a result for equations that have none" {
    # The free points have a = 2 b - 1 and b = a / 2.
    py 'write("in.ply", dict(vertex=dict(x=np.arange(4.0), y=np.arange(4.0)**2, degree=[0, 0, 2, 2],
    pinned=[1, 1, 0, 0], s=[0.0, 1, 0, 0], t=[0.0, 1, 0, 0]),
    link=dict(target=[1, 3, 0, 2], weight=[-1.0, 2, 1, 1])))'
    for solver in multigrid bicgstab gmres lu; do
        refuses 3 "$solver did not converge" "pc-solve --solver $solver in.ply -o out.ply"
    done
    refuses 3 'use positive weights' 'pc-solve in.ply'
    [ ! -e out.ply ]
}

# weighed FILE [OPTION...]: the mesh with its own rings, pinned with these options, and weighed.
weighed() {
    pc-neigh --method mesh "$1" | pc-boundary "${@:2}" | pc-weights
}

@test "--embed mends a mesh with a hole, keeps the faces, drops the links, and moves duplicates along" {
    py 'u, v = np.mgrid[:21, :21].reshape(2, -1)
is_cut = (abs(u - 9.5) < 7) & (abs(v - 9.5) < 7) & ((abs(v - 9.5) > 2) | (u > 12))
a = np.flatnonzero((u < 20) & (v < 20) & ~is_cut)
used, f = np.unique(np.r_[np.c_[a, a + 21, a + 22], np.c_[a, a + 22, a + 1]], return_inverse=True)
p = np.c_[u, v, 0 * u][used]
save("in.ply", np.r_[p, p], f.reshape(-1, 3))'
    pc-neigh -k 12 in.ply | pc-boundary | pc-weights -o weighed.ply
    pc-solve weighed.ply -o plain.ply
    shows plain.ply 'flipped > 0'
    run -0 pc-solve --embed weighed.ply -o embedded.ply
    [ -z "$output" ]
    pc-solve --mend plain.ply -o mended.ply
    shows embedded.ply 'flipped == 0 && loops == 2'
    py 'out, st = read("embedded.ply"), parameters("embedded.ply")
assert "link" not in out and (faces("embedded.ply") == faces("in.ply")).all()
assert (st == parameters("mended.ply")).all() and (st[:len(st) // 2] == st[len(st) // 2:]).all()
pinned = out["vertex"]["pinned"] == 1
assert (st[pinned] == parameters("plain.ply")[pinned]).all()'
}

@test "--embed fills a hole first, so that a tongue in it keeps its shape and needs no mending" {
    py 'u, v = np.mgrid[:41, :41].reshape(2, -1)
is_cut = (abs(u - 19.5) < 11) & (abs(v - 19.5) < 11) & ((abs(v - 19.5) > 1) | (u > 26))
a = np.flatnonzero((u < 40) & (v < 40) & ~is_cut)
p = np.c_[u, v, 0 * u]
for name, a in ("in", a), ("whole", np.flatnonzero((u < 40) & (v < 40))):
    save(name + ".ply", p, np.r_[np.c_[a, a + 41, a + 42], np.c_[a, a + 42, a + 1]])'
    pc-neigh -q --method mesh in.ply | pc-boundary | pc-weights |
        pc-solve -v --embed -o out.ply 2>log
    run ! grep mending log
    weighed whole.ply | pc-solve -o solved.ply
    py 'used = np.unique(faces("out.ply"))
own, whole = (parameters(name)[used] @ [1, 1j] for name in ("out.ply", "solved.ply"))
assert abs(own - whole * own[0] / whole[0]).max() < 0.02'
}

@test "--embed changes nothing that is sound, and takes no cap for a fault" {
    pc-sample --shape sphere -n 800 | pc-sheet -o in.ply
    weighed in.ply >weighed.ply
    pc-solve weighed.ply -o plain.ply
    run -0 pc-solve --embed --solver multigrid weighed.ply -o out.ply
    [ -z "$output" ]
    pc-solve --embed weighed.ply -o bounded.ply
    py 'assert (parameters("out.ply") == parameters("plain.ply")).all()
assert abs(parameters("bounded.ply") - parameters("plain.ply")).max() < 2e-5'
}

@test "--embed draws a limb out, and gives up on a longer one with a warning" {
    long_tube 50 long.ply
    weighed long.ply | pc-solve -o plain.ply
    shows plain.ply 'flipped > 0'
    weighed long.ply | pc-solve --embed -o out.ply
    is_sheet out.ply 1
    long_tube 400 longer.ply
    weighed longer.ply >weighed.ply
    run -0 pc-solve --embed weighed.ply -o out.ply
    [[ $output == *'warning: weighed.ply: '*'overlap'*'beyond double precision'* ]]
    py 'assert (faces("out.ply") == faces("longer.ply")).all()'
}

@test "--embed gives up on weights too rough for multigrid, with a warning and without LU" {
    pc-sample -n 30000 | pc-sheet | pc-neigh --method mesh | pc-boundary |
        pc-weights --power 16 -o in.ply
    run -0 pc-solve -v --embed in.ply -o out.ply
    [[ $output == *'warning: in.ply: '*rough* && $output != *'trying LU'* ]]
    py 'assert abs(parameters("out.ply")).max() <= 1 and (faces("out.ply") == faces("in.ply")).all()'
}

@test "--embed passes a mesh with handles on, without pins or with a warning" {
    py 'u, v = np.mgrid[:16, :8].reshape(2, -1)
r, a, b = 3 + np.cos(v * np.pi / 4), 8 * u + v, 8 * u + (v + 1) % 8
p = np.c_[r * np.cos(u * np.pi / 8), r * np.sin(u * np.pi / 8), np.sin(v * np.pi / 4)]
save("in.ply", p, np.r_[np.c_[a, a + 8, b + 8], np.c_[a, b + 8, b]] % 128)'
    weighed in.ply --skip-handles | pc-solve --embed -o out.ply
    py 'assert not {"pinned", "s"} & set(read("out.ply")["vertex"])'
    weighed in.ply --force >weighed.ply
    run -0 pc-solve --embed weighed.ply -o out.ply
    [[ $output == *'overlap'*'has a handle'* ]]
}

@test "--relax reproduces a planar mesh from its outline, and the modes refuse what they cannot use" {
    pc-sample --shape square -n 600 | pc-delaunay --plain -o mesh.ply
    py 'p, f = points("mesh.ply"), faces("mesh.ply")
st, inner = p[:, :2].copy(), np.setdiff1d(range(600), border(f))
st[inner] = random.random((len(inner), 2))
save("in.ply", p, f, s=st[:, 0], t=st[:, 1])
save("twice.ply", p, np.r_[f, f[:5]], s=st[:, 0], t=st[:, 1])'
    pc-solve --relax in.ply -o out.ply
    py 'assert abs(parameters("out.ply") - points("in.ply")[:, :2]).max() < 1e-4'
    run -0 pc-solve --mend twice.ply -o out.ply
    [[ $output == *'no oriented manifold'* ]]
    refuses 2 'no parameters' 'pc-solve --mend mesh.ply'
    refuses 2 'no faces' 'pc-neigh mesh.ply | pc-boundary | pc-weights | pc-solve --embed'
    refuses 2 'only one of' 'pc-solve --mend --embed in.ply'
}
