#!/usr/bin/env bats
load common
load stages

@test "both engines give the Delaunay triangulation in general position, of x,y or of s,t" {
    pc-sample --shape waves -n 600 -o xy.ply
    pc-sample -n 600 | pc-neigh | pc-boundary --domain square | solved >st.ply
    for name in {xy,st}-{exact,qhull}; do
        pc-delaunay --plain --engine "${name#*-}" "${name%-*}.ply" -o "$name.ply"
    done
    py 'for name in "xy", "st":
    flat, f = table(read(name + ".ply"), name), faces(name + "-exact.ply")
    assert triangles(f) == triangles(faces(name + "-qhull.ply"))
    assert len(f) == 2 * 600 - 2 - len(border(f)) and signed_areas(flat, f).min() > 0
    assert is_delaunay(flat, f) and (table(read(name + "-exact.ply"), name) == flat).all()'
}

@test "no point is lost on a grid, on a circle, or in a cluster 1e-13 wide" {
    py 'angles = np.arange(100) * np.pi / 50
flat = dict(grid=np.mgrid[:20, :20].reshape(2, -1).T + 5e6, circle=np.c_[np.cos(angles), np.sin(angles)],
    cluster=np.r_[random.random((200, 2)), 0.5 + 1e-13 * random.random((50, 2))])
for name, p in flat.items():
    save(name + ".ply", p)'
    for name in {grid,circle,cluster}-{exact,qhull}; do
        pc-delaunay --plain --engine "${name#*-}" "${name%-*}.ply" -o "$name.ply"
        shows "$name.ply" 'used == 1 && loops == 1 && bad_edges == 0 &&
            triangles == 2 * points - 2 - border_edges'
    done
    shows grid-exact.ply 'area == 361 && slivers == 0'
    shows grid-qhull.ply 'area == 361 && slivers == 0'
}

@test "flips in space improve on the plain triangulation, and keep s,t valid" {
    pc-sample --shape last -n 3000 | pc-neigh -k 12 | pc-boundary | solved >in.ply
    pc-delaunay --plain in.ply -o plain.ply
    pc-delaunay in.ply -o out.ply
    shows out.ply "used == 1 && flipped + bad_edges == 0 && creased < $(figure creased plain.ply) / 4 &&
        area < $(figure area plain.ply) && symmetry > $(figure symmetry plain.ply)"
}

@test "from the parameters alone, bays and holes are trimmed, and --fill-holes keeps the holes shut" {
    pc-sample --shape bracket -n 5000 | pc-neigh | pc-boundary | solved >in.ply
    pc-delaunay --engine exact in.ply -o open.ply
    is_sheet open.ply 2 'area > 0.78 && area < 0.81'
    pc-delaunay --engine exact --fill-holes in.ply -o shut.ply
    is_sheet shut.ply 1 'area > 0.82 && area < 0.85'
}

@test "a mesh with s,t is retriangulated, and keeps its outline and parameters" {
    pc-sample --shape waves -n 800 -o in.ply
    py 'p = points("in.ply")
save("squeezed.ply", p * [1, 8, 1])'
    pc-delaunay --plain squeezed.ply -o thin.ply
    py 'p = points("in.ply")
save("mesh.ply", p, faces("thin.ply"), s=p[:, 0], t=p[:, 1])'
    pc-delaunay mesh.ply -o out.ply
    pc-delaunay --plain mesh.ply -o plain.ply
    is_sheet out.ply 1 "symmetry > 1.4 * $(figure symmetry mesh.ply)"
    py 'assert (parameters("out.ply") == parameters("mesh.ply")).all()
assert {*map(tuple, border(faces("out.ply")))} == {*map(tuple, border(faces("mesh.ply")))}
assert is_delaunay(parameters("mesh.ply"), faces("plain.ply"))'
}

@test "a flat pattern's free boundary and holes survive, unless they are to be filled" {
    pc-sample --shape bracket -n 4000 | pc-mesh | pc-flatten -o in.ply
    pc-delaunay in.ply -o out.ply
    is_sheet out.ply 2 "border_edges == $(figure border_edges in.ply)"
    pc-delaunay --fill-holes in.ply -o out.ply
    is_sheet out.ply 1 'length_error < 0.05'
}

@test "points that coincide in the plane are named, and collinear ones refused" {
    run -0 --separate-stderr pc-delaunay --plain -o out.ply <<<$'0 0 0\n1 0 0\n0 1 0\n1 0 5\n0 1 5'
    # shellcheck disable=SC2154 # set by run
    [[ $stderr == *'warning: 2 points (first: point 3) coincide'* ]]
    shows out.ply 'triangles == 1 && area == 0.5'
    printf '0 0 0\n1 1 7\n2 2 1\n3 3 3\n' >line.xyz
    refuses 3 collinear 'pc-delaunay --plain line.xyz'
    refuses 3 collinear 'pc-delaunay --plain --engine qhull line.xyz'
}
