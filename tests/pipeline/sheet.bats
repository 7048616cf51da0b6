#!/usr/bin/env bats
# What pc-sheet makes of what scanners really record.
load common
load stages

@test "second returns and a tree's crown are strays, and the ground keeps its area" {
    py 'ground = np.c_[np.mgrid[:80, :80].reshape(2, -1).T + random.uniform(-0.2, 0.2, (6400, 2)), np.zeros(6400)]
above = ground[random.random(6400) < 0.03]
above[:, 2] = random.uniform(2.5, 8, len(above))
save("returns.ply", np.r_[ground, above] + [85000, 446000, 0])
crown = random.normal(size=(600, 3))
crown *= 14 * random.random((600, 1)) ** (1 / 3) / norm(crown, axis=1, keepdims=True)
save("tree.ply", np.r_[ground, crown + [40, 40, 18]])'
    pc-sheet -q returns.ply -o out.ply
    shows out.ply 'strays == points - 6400 && parts == 1 && loops == 1 && area < 6400'
    pc-sheet -q tree.ply -o out.ply
    shows out.ply 'strays > 500 && strays <= 600 && area < 7000'
}

@test "a steep slope faces up, whichever way it runs" {
    py 'for turn in range(4):
    x, y = random.random((2, 3000)) * 100
    p = np.c_[x, y, 1.2 * x + (-1) ** turn * 6 * np.sin(x / 32) * np.sin(y / 32)]
    save(f"{turn}.in", p * [(-1) ** (turn // 2), 1, 1])'
    for file in *.in; do
        pc-sheet "$file" -o out.ply
        py 'assert (signed_areas(points("out.ply"), faces("out.ply")) > 0).mean() > 0.99'
    done
}

@test "one view of a room faces its scanner, with no skin behind an edge" {
    py 'a, b = np.mgrid[-0.6:0.6:130j, -0.45:0.45:100j].reshape(2, -1)
rays = np.c_[a, b, np.ones_like(a)]
depth = np.minimum(6, 1.2 / np.maximum(b, 1e-9))
depth[(abs(a + 0.2) < 0.15) & (abs(b) < 0.2)] = 1.5
mixed = (abs(a + 0.047) < 0.005) & (abs(b) < 0.2)
depth[mixed] = random.uniform(2, 5, mixed.sum())
save("in.ply", rays * depth[:, None] @ rotation())'
    pc-sheet -q in.ply -o out.ply
    py 'p, f = points("out.ply"), faces("out.ply")
areas = area_vectors(p, f)
towards = -(areas * p[f[:, 0]]).sum(1) / norm(p[f[:, 0]], axis=1)
assert norm(areas[towards > 0.1 * norm(areas, axis=1)], axis=1).sum() > 0.99 * norm(areas, axis=1).sum()'
}

@test "a recorded viewpoint turns a bowl towards it" {
    pc-sample --shape sphere -n 6000 | pc-clean --keep-outliers --where 'z>0.5' -o cap.ply
    py 'p = points("cap.ply")
head = f"VERSION 0.7\nFIELDS x y z\nSIZE 8 8 8\nTYPE F F F\nWIDTH {len(p)}\nHEIGHT 1\n"
np.savetxt("in.pcd", p, header=head + f"VIEWPOINT 0 0.1 -3 1 0 0 0\nPOINTS {len(p)}\nDATA ascii", comments="")'
    pc-mesh in.pcd -o inside.ply
    pc-mesh cap.ply -o outside.ply
    py 'assert list(read("inside.ply")) == ["vertex", "face"]
for name, sign in ("inside.ply", -1), ("outside.ply", 1):
    assert (sign * signed_areas(points(name), faces(name)) > 0).mean() > 0.99, name'
}

@test "noise and a second layer are named with their cure, and a thin closed wall is not" {
    run -0 bash -c 'pc-sample -n 5000 --noise 1 | pc-sheet -o out.ply'
    [[ $output == *'noise or overlapping passes'*'--smooth'* ]]
    grep -aq '^comment pc-smooth .*--quick' out.ply
    py 'p = np.c_[np.mgrid[:60, :40].reshape(2, -1).T, np.zeros(2400)]
save("passes.ply", np.r_[p, p + [30.5, 0.3, 2]])
shell = random.normal(size=(16000, 3))
save("shell.ply", shell / norm(shell, axis=1, keepdims=True) * np.repeat([1, 0.89], 8000)[:, None])'
    run -0 pc-sheet passes.ply -o out.ply
    [[ $output == *'two layers, as at point'*'--smooth'* ]]
    run -0 pc-sheet shell.ply -o out.ply
    [ -z "$output" ]
}

@test "a small scan whose noise is nearly as deep as its curves is still one sheet" {
    for request in '1000 --noise 1' '3000 --noise 2'; do
        # shellcheck disable=SC2086 # two options
        pc-sample -n $request | pc-mesh -q -o out.ply
        is_sheet out.ply 1
    done
}

@test "--cut-crossings leaves a manifold that does not cross itself, even in noise" {
    pc-sample -n 3000 --noise 1.5 -o in.ply
    pc-sheet -q in.ply -o whole.ply
    shows whole.ply 'crossings > 0'
    run -0 pc-sheet --cut-crossings in.ply -o out.ply
    [[ $output == *"$(figure crossings whole.ply) triangles crossed others and are left out, as at point"* ]]
    shows out.ply 'crossings + bad_edges + pinched == 0 && triangles > 1000'
}

@test "stacked sections go to pc-loft, and close scan lines do not" {
    py 'angle, station = np.mgrid[:120, :6].reshape(2, -1)
save("in.ply", np.c_[40 * np.cos(angle * np.pi / 60), 6 * np.sin(angle * np.pi / 60), 50 * station] @ rotation())'
    pc-sheet in.ply -o out.ply
    shows out.ply 'used == 1 && parts == 1 && loops == 2 && crossings == 0 && area > 41000 && area < 41400'
    grep -aq '^comment pc-loft' out.ply
    py 'assert volume("out.ply") > 0'
    py 'x, y = np.mgrid[:600, :5].reshape(2, -1)
save("noisy.ply", np.c_[x, 100 * y, 20 * np.sin(x / 150)] + random.normal(0, 1, (3000, 3)))'
    pc-sheet -q noisy.ply -o out.ply
    shows out.ply 'used > 0.98 && parts == 1 && loops == 1 && crossings == 0'
    pc-sample --sampling lines -n 5000 | pc-sheet --text -o out.ply
    run -1 grep pc-loft out.ply
}

@test "scan lines that fork around a hole, or fan out, are one sheet through all points" {
    for shape in bracket last; do
        pc-sample --shape $shape --sampling lines -n 4000 | pc-sheet -o out.ply
        shows out.ply 'used == 1 && parts == 1 && bad_edges == 0'
    done
}

@test "a mesh with a core of several blocks has the same bytes for any number of threads" {
    pc-sample --shape bracket -n 80000 -o in.ply
    pc-sheet --threads 1 in.ply -o one.ply
    pc-sheet --threads 3 in.ply | cmp - one.ply
    shows one.ply 'used == 1 && parts == 1 && loops == 2 && genus + bad_edges + crossings == 0'
}

@test "growth in blocks closes a noisy torus, with the same bytes for any number of threads" {
    py 'u, v, keep = random.random((3, 55000)) * [[2 * np.pi], [2 * np.pi], [1.4]]
r = 1 + 0.4 * np.cos(v)
p = np.c_[r * np.cos(u), r * np.sin(u), 0.4 * np.sin(v)][keep < r]
save("in.ply", p + random.normal(0, 0.004, p.shape))'
    pc-sheet -v --threads 1 in.ply -o one.ply 2>log
    holds "$(awk '/triangles grown/ { print $4 }' log) > 39000 / 10" # with less left, there are no blocks
    pc-sheet -q --threads 3 in.ply | cmp - one.ply
    shows one.ply 'used == 1 && parts == 1 && genus == 1 && loops + bad_edges + pinched == 0'
}

@test "most second returns are strays even on a narrow strip, which is all rim" {
    py 'ground = np.c_[np.mgrid[:400, :12].reshape(2, -1).T, np.zeros(4800)]
above = ground[random.random(4800) < 0.04]
above[:, 2] = random.uniform(2.5, 8, len(above))
save("in.ply", np.r_[ground, above])'
    pc-sheet -q in.ply -o out.ply
    shows out.ply 'parts == 1 && strays > 0.75 * (points - 4800) && area < 1.1 * 399 * 11'
}
