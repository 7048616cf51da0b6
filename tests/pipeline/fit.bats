#!/usr/bin/env bats
load common
load surfaces

@test "a mesh over a circle becomes one C2 patch within the tolerance, on any number of threads" {
    pc-sample --shape last -n 8000 | pc-mesh -o mesh.ply
    pc-fit --tolerance 0.1 --threads 1 mesh.ply -o out.ply
    pc-fit --tolerance 0.1 --threads 3 mesh.ply | cmp - out.ply
    check 's.check_feet()
[patch] = s.patches
assert 0.02 < s.distance.mean() < 0.1 and s.is_fold_free()
assert all((np.diff(knots[3:-3]) > 0).all() for knots in (patch.s, patch.t))'
    pc-write out.ply -o skin.ply
    holds "($(figure area skin.ply) / $(figure area mesh.ply) - 1) ^ 2 < 0.02 ^ 2"
    valid_in_cad 1
}

@test "a tolerance that cannot be met is refused with one that can" {
    pc-sample -n 2000 | pc-mesh -o mesh.ply
    refuses 3 'cannot meet the tolerance 1e-05: .* raise --grid' \
        'pc-fit --grid 8 --tolerance 1e-5 mesh.ply -o out.ply'
    [ ! -e out.ply ]
    pc-fit --grid 8 --tolerance "$(sed 's/.*reached is \(.*\);.*/\1/' refused.err)" mesh.ply -o out.ply
    check 'assert s.patches[0].net.shape == (8, 8, 3)'
    pc-sample -n 200 --noise 0.2 | pc-mesh -o mesh.ply
    refuses 3 'cannot meet the tolerance 1e-12' 'pc-fit --tolerance 1e-12 mesh.ply'
}

@test "Floater's route takes 40 x 40 nodes, and is fairer with shape-preserving weights" {
    pc-sample -n 2000 | bound >pinned.ply
    for method in shape uniform; do
        pc-weights --method $method pinned.ply | pc-solve | pc-delaunay |
            pc-fit -q --method clough-tocher -o $method.ply
    done
    cp shape.ply out.ply
    check "s.check_feet()
assert s.patches[0].net.shape == (40, 40, 3) and s.distance.mean() < 1e-3 * s.diagonal
print(s.median_bending(), Surface('uniform.ply').median_bending())
assert s.median_bending() < 0.8 * Surface('uniform.ply').median_bending()"
}

@test "varying density and a large hole leave the surface smooth" {
    for kind in uneven hole; do
        bowl $kind
        pc-mesh in.ply -o mesh.ply
        for method in lsq clough-tocher; do
            pc-fit -q --method $method mesh.ply -o out.ply
            follows_bowl 0.004
        done
    done
}

@test "a thick cloud gives a surface that is nearer to the truth than its points" {
    bowl thick
    pc-dbs -q --sides sides.txt in.ply | pc-fit -q -o out.ply
    follows_bowl 'scatter / 4'
}

@test "the end of a deep tube, a speck in s,t, is reached" {
    pc-sample --shape tube -n 4000 | pc-mesh | pc-fit -o out.ply
    check 'assert s.distance.mean() < 5e-4 * s.diagonal and s.distance.max() < 0.01 * s.diagonal
assert s.is_fold_free()'
}

@test "the result does not depend on the unit or the origin" {
    ignores_units 'bound | pc-weights | pc-solve | pc-fit'
    ignores_units 'bound | pc-weights | pc-solve | pc-fit --method clough-tocher'
}

@test "each part gets its own surface, and strays and duplicates get feet" {
    two_parts
    pc-mesh in.ply | pc-fit -o out.ply
    has_two_parts
}

@test "a missing stage is named" {
    pc-sample -n 500 -o in.ply
    refuses 2 'no parameters.*pc-solve' 'pc-fit in.ply'
    refuses 2 'boundary only; run pc-solve' 'pc-neigh in.ply | pc-boundary | pc-fit'
    refuses 2 'no faces .* run pc-delaunay' 'pc-mesh in.ply | pc-fit | pc-fit --method clough-tocher'
}

@test "real scans reach 0.1 mm in 269, without folds" {
    needs_data
    for scan in lilium.obj face.obj; do
        scaled $scan
        pc-mesh in.ply | pc-fit --tolerance 0.1 -o out.ply 2>log
        [ ! -s log ]
        check 's.check_feet()
assert s.distance.mean() < 0.1'
    done
}

@test "a closed scan is fitted with a warning" {
    pc-sample --shape sphere -n 600 | pc-mesh | pc-fit --tolerance 0.1 -o out.ply 2>said
    grep 'closed.*crop it open' said
}
