#!/usr/bin/env bats
load common

@test "the bytes depend on the seed, and not on the threads" {
    pc-sample --noise 0.1 --threads 1 -o one.ply
    pc-sample --noise 0.1 --threads 3 | cmp - one.ply
    for seed in 0 1 4357; do pc-sample -n 1 --seed $seed --text | tail -1; done >points
    [ "$(sort -u points | wc -l)" -eq 3 ]
}

@test "the dome overhangs, down to 125 degrees from its pole" {
    pc-sample -o dome.ply
    python - <<'END'
import numpy as np, ply
p = ply.table(ply.read("dome.ply"), "xyz")
radius = np.linalg.norm(p, axis=1)
x, y, z = p.T / radius
assert np.allclose(radius, 1 + 0.05 * np.sin(5 * x) * np.cos(4 * y))
assert 124.9 < np.degrees(np.arccos(z.min())) < 125.01
END
}

@test "the last measures 246 by 38 by 102" {
    pc-sample --shape shoe-last -o last.ply
    for size in x=246 y=38 z=102; do
        holds "($(figure "extent_${size%=*}" last.ply) - ${size#*=})^2 < 0.25"
    done
}

@test "scan lines are 15 times as far apart as their points, and shuffled" {
    pc-sample --shape square --sampling lines -n 24000 --parameters -o lines.ply
    python - <<'END'
import numpy as np, ply
stream = ply.read("lines.ply")
x, y = ply.table(stream, "xy").T
assert (ply.table(stream, "xy") == ply.table(stream, "uv")).all()
assert 14.5 < np.diff(np.unique(y)).mean() / np.diff(np.unique(x)).mean() < 15.5
assert abs(np.corrcoef(y, np.arange(len(y)))[0, 1]) < 0.03
END
}

@test "a grid has no duplicates at seams and poles" {
    for shape in sphere torus tube knot; do
        pc-sample --shape $shape --sampling grid -n 400 | pc-clean --spacing 1e-9 -o apart.ply
        pc-sample --shape $shape --sampling grid -n 400 -o all.ply
        [ "$(figure points apart.ply)" -eq "$(figure points all.ply)" ]
    done
}

@test "the curve in five dimensions has x4 and x5" {
    pc-sample --shape curve-5d --sampling grid -n 1001 -o curve.ply
    [ "$(figure extent_x4 curve.ply) $(figure extent_x5 curve.ply)" = "2 2" ]
}

@test "impossible requests are refused" {
    refuses 2 'has no scan lines' 'pc-sample --shape helix --sampling lines'
    refuses 2 'one of dome, scroll' 'pc-sample --shape teapot'
    refuses 2 'not "0"' 'pc-sample -n 0'
    refuses 2 'not "-1"' 'pc-sample --noise -1'
}
