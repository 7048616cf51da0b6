#!/usr/bin/env bats
# Floater's curve reconstruction as published, and pc-order's check of its conditions.
load common

check() {
    python -c "from curves import *
$(cat)"
}

@test "Theorem 3.3: two free points are in order exactly if the weights' determinant is positive" {
    check <<'END'
count = 2000
weights = np.exp(random.normal(0, 2, (count, 2, 3)))  # from point 1 to 0, 2, 3; from 2 to 0, 1, 3
first = 4 * np.arange(count)[:, None]
ends = np.tile([1, 0, 0, 1], count).astype("u1")
ply.write("in.ply", ply.cloud(
    random.random((4 * count, 3)), degree=3 - 3 * ends.astype("i4"), part=np.repeat(range(count), 4),
    pinned=ends, s=np.tile([0.0, 0, 0, 1], count), t=np.zeros(4 * count),
) | {"link": {"target": (first + [0, 2, 3, 0, 1, 3]).ravel(), "weight": weights.ravel()}})
shell("pc-solve in.ply | pc-order -o out.ply")
vertex = ply.read("out.ply")["vertex"]
(w10, w12, w13), (w20, w21, w23) = weights.transpose(1, 2, 0)
determinant = w10 * w23 - w20 * w13
assert 0.4 < np.mean(determinant > 0) < 0.6
assert (vertex["row"].reshape(-1, 4) - first == np.where(determinant[:, None] > 0, [0, 1, 2, 3], [0, 2, 1, 3])).all()
step = determinant / ((w10 + w12 + w13) * (w20 + w21 + w23) - w12 * w21)
assert np.allclose(np.diff(vertex["s"].reshape(-1, 4))[:, 1], abs(step), rtol=0, atol=1e-10)
END
}

@test "Corollary 4.1: random walks that meet its conditions keep their order, with either ball and weight" {
    check <<'END'
def meets_conditions(distances, radii):
    shares = distances / radii[:, None]
    for i in range(1, len(radii) - 1):
        if max(shares[i, i - 1], shares[i, i + 1]) >= 1:
            return False
    for i in range(1, len(radii) - 2):
        own, next = shares[i], shares[i + 1]
        if ((next < 1) & (own > next - 1e-9))[:i].any() or ((own < 1) & (own < next + 1e-9))[i + 2:].any():
            return False
    return True

def walk(dimension):
    headings = np.cumsum(random.normal(0, 0.3, (25, dimension)), axis=0) + np.eye(dimension)[0]
    steps = headings / np.linalg.norm(headings, axis=1, keepdims=True) * random.uniform(0.2, 1, (25, 1))
    return np.cumsum(steps, axis=0)

for trial in range(24):
    for _ in range(1000):
        points = walk(2 + trial // 4 % 4)
        distances = np.linalg.norm(points[:, None] - points, axis=2)
        k, radius = random.integers(3, 7), random.uniform(1, 3)
        radii = np.sort(distances)[:, k] * (1 + 1e-9) if trial % 2 else np.full(25, radius)
        if meets_conditions(distances, radii):
            break
    assert meets_conditions(distances, radii)
    neigh = f"-k {k}" if trial % 2 else f"-r {radius}"
    result = Ordered(points, stages(neigh, "--ends ENDS", "--method radial" if trial & 2 else ""))
    assert (result.places == np.arange(25)).all() and (np.diff(result.vertex["s"]) > 0).all(), trial
    assert result.is_guaranteed() and not result.warnings, trial
END
}

@test "a zig-zag's order is guaranteed above 60 degrees, and not at or below" {
    for angle in 120 61 60.01 60 59.99 50; do
        awk -v angle=$angle 'BEGIN { half = angle * atan2(0, -1) / 360
            for (i = 0; i < 20; i++) printf "%.17g %.17g\n", i * sin(half), i % 2 * cos(half) }' >in.xyz
        pc-neigh -r 1.05 in.xyz | pc-boundary --ends 0,19 | pc-weights | pc-solve | pc-order -o out.ply
        holds "$(figure condition_4_1_failures out.ply) == 0"
        holds "$(figure order_guaranteed out.ply) == ($angle > 60)"
        holds "($(figure condition_4_4_failures out.ply) > 0) == ($angle <= 60)"
        # The condition is sufficient, not necessary: symmetry keeps the order a little longer.
        [ "$(pc-write out.ply -f xyz --columns row)" = "$(seq 0 19)" ]
    done
}

@test "a point without a link to the next fails condition 4.1, and is named" {
    # The 2 nearest to x = 1 and x = 2 are on the left, and only x = 4 links across the gap.
    printf '%s 0\n' 0 1 2 4.5 7.5 8.5 9.5 >in.xyz
    pc-neigh -k 2 in.xyz | pc-boundary --ends 0,6 | pc-weights | pc-solve | pc-order -o out.ply 2>warning
    grep 'no link to the next in order (first: point 2)' warning
    pc-stat out.ply >figures
    grep -x 'condition_4_1_fails_at 2 4' figures
    grep -x 'order_guaranteed 0' figures
}

@test "a hairpin that is narrower than its steps fails condition 4.4, and only there" {
    check <<'END'
out = [[x, 0] for x in range(-20, 4)]
back = [[3.4, 0.3], [2.5, 0.5], [1.5, 0.6]] + [[0.8 - 0.7 * i, 1.3 + 0.7 * i] for i in range(20)]
result = Ordered(out + back)
folds = result.vertex["fold"] > 0
assert folds.any() and (np.hypot(result.vertex["x"] - 2, result.vertex["y"])[folds] < 2.5).all()
END
    [ "$(figure order_guaranteed out.ply)" -eq 0 ]
}

@test "pc-stat counts and measures the curves" {
    check <<'END'
Ordered(np.vstack([circle(np.arange(60) / 60), [[5 + i / 10, 0] for i in range(21)]]))
END
    [ "$(figure curves out.ply) $(figure closed_curves out.ply) $(figure edges out.ply)" = "2 1 80" ]
    holds "($(figure curve_length out.ply) - 2 - 120 * sin(atan2(0, -1) / 60))^2 < 1e-16"
    [ "$(figure order_guaranteed out.ply)" -eq 1 ]
}

@test "any s is sorted, columns travel with their rows, and a second run changes nothing" {
    check <<'END'
points, s = random.random((50, 3)), random.normal(size=50)
ply.write("in.ply", ply.cloud(points, s=s, label=np.arange(50) + 100))
shell("pc-order in.ply -o once.ply && pc-order once.ply -o twice.ply")
for stream in ply.read("once.ply"), ply.read("twice.ply"):
    rows = stream["vertex"]["row"]
    assert (rows == np.argsort(s)).all() and (stream["vertex"]["label"] == rows + 100).all()
    assert (ply.table(stream, "xyz") == points[rows]).all() and "gap" not in stream["vertex"]
    assert (stream["edge"]["vertex1"] == range(49)).all() and (stream["edge"]["vertex2"] == range(1, 50)).all()
END
}

@test "parameters that have collapsed get a warning" {
    check <<'END'
for s in np.r_[0, np.full(98, 0.5), 1], np.r_[np.zeros(99), 1]:
    ply.write("in.ply", ply.cloud([[i, 0, 0] for i in range(100)], s=s))
    assert "share their s" in shell("pc-order in.ply -o out.ply")
END
}

@test "a stream that is not a solved curve is refused" {
    pc-sample --shape helix -n 1000 -o helix.ply
    refuses 2 'has no parameter s' 'pc-order helix.ply -o out.ply'
    for stage in cat pc-weights; do
        refuses 2 'run .*pc-solve first' "pc-neigh -k 8 helix.ply | pc-boundary --curve | $stage | pc-order -o out.ply"
    done
    refuses 2 'boundary of a surface' 'pc-sample -n 500 | pc-neigh | pc-boundary | pc-weights | pc-solve | pc-order -o out.ply'
    [ ! -e out.ply ]
}
