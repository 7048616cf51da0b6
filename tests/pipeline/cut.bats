#!/usr/bin/env bats
load common
load specimens
load stages

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    pc-sample --shape sphere -n 3000 | pc-sheet -o sphere.ply
    pc-cut --sew --stretch 6 sphere.ply -o cut.ply
}

# meets STRETCH FILE: its pattern, pattern.ply, is within that percentage and gets no warning.
meets() {
    pc-cut --stretch "$1" "${@:2}" | pc-flatten -o pattern.ply 2>warning
    diff /dev/null warning
    shows pattern.ply "stretch <= $1 / 100 && flipped == 0"
}

@test "a sphere is cut to its stretch by short, smooth seams whose sides are equally long" {
    pc-flatten --sew "$BATS_FILE_TMPDIR/cut.ply" -o sewn.ply 2>warning
    diff /dev/null warning
    pc-flatten "$BATS_FILE_TMPDIR/cut.ply" -o free.ply
    check <<END
from cuts import Cut
cut = Cut("sewn.ply")
assert 0.045 < cut.stretch() <= 0.06
assert cut.mismatch() < 0.005 < Cut("free.ply").mismatch()
# Strips of width w are stretched by w^2 / 12 at their edges, so the sphere needs about sqrt(pi / 3 / 0.06).
assert cut.seam_length() < 1.15 * np.sqrt(np.pi / 3 / 0.06)
assert np.median(cut.turns()) < 6 and np.quantile(cut.turns(), 0.95) < 30
assert np.isclose($(figure stretch sewn.ply), cut.stretch())
assert np.isclose($(figure seam_mismatch sewn.ply), cut.mismatch())
assert np.isclose($(figure seam_length sewn.ply), cut.seam_length() * np.sqrt(cut.areas.sum()))
END
}

@test "the rows stay, the seams list the new boundary, and welding gives the surface back" {
    cp "$BATS_FILE_TMPDIR"/{sphere,cut}.ply .
    check <<'END'
from cuts import Cut
whole, cut = Cut("sphere.ply"), Cut("cut.ply")
row, seam, count = cut.vertex["row"], cut.seam, len(whole.points)
assert (cut.points[:count] == whole.points).all() and (row[:count] == np.arange(count)).all()
assert (cut.points[row] == cut.points).all() and np.isclose(cut.areas.sum(), whole.areas.sum())
assert cut.border() == set(zip(seam["vertex1"], seam["vertex2"])) | set(zip(seam["mate2"], seam["mate1"]))
assert (row[seam["vertex1"]] == row[seam["mate1"]]).all() and (row[seam["vertex2"]] == row[seam["mate2"]]).all()
goes_on = np.diff(seam["seam"]) == 0
assert (seam["vertex2"][:-1] == seam["vertex1"][1:])[goes_on].all()
part = cut.vertex["part"][cut.faces]
assert (part == part[:, :1]).all() and (np.diff(np.bincount(part[:, 0], cut.areas)) <= 0).all()
cut.faces = row[cut.faces]
assert not cut.border() and len(set(cut.faces.ravel())) - len(cut.faces) / 2 == 2
END
}

@test "added points get the columns in between, and an earlier row is kept" {
    check <<'END'
s, t, faces = specimens.grid(30)
points = specimens.surface(s, t) * [1, 1, 3]
mesh = ply.cloud(points, faces, heat=points @ [1, 2, 3], red=(255 * s).astype("u1"), row=2 * np.arange(900))
mesh["face"]["label"] = np.arange(len(faces))
ply.write("mesh.ply", mesh)
END
    pc-cut mesh.ply -o cut.ply
    check <<'END'
from cuts import Cut
whole, cut = Cut("mesh.ply"), Cut("cut.ply")
row = cut.vertex["row"]
assert np.allclose(cut.vertex["heat"], cut.points @ [1, 2, 3])
assert abs(cut.vertex["red"] - 2.55 * cut.points[:, 0]).max() < 1.6
assert (row < 0).any() and (whole.points[row[row >= 0] // 2] == cut.points[row >= 0]).all()
assert np.allclose(np.bincount(cut.stream["face"]["label"], cut.areas), whole.areas)
END
}

@test "a sheet that unrolls is not cut, a pipe is slit once, and a box is cut along its edges" {
    pc-sample --shape scroll -n 3000 | pc-sheet -o scroll.ply
    meets 2 scroll.ply
    shows pattern.ply 'points == 3000 && parts == 1'
    check <<'END'
from cuts import polar_mesh
ply.write("pipe.ply", ply.cloud(*polar_mesh([(1, z) for z in np.linspace(0, 3, 20)])))
quads = np.array([[0, 1, 3, 2], [4, 6, 7, 5], [0, 4, 5, 1], [2, 3, 7, 6], [0, 2, 6, 4], [1, 5, 7, 3]])
ply.write("box.ply", ply.cloud(np.indices((2, 2, 2)).reshape(3, -1).T * [2, 1, 1], quads))
END
    meets 2 pipe.ply
    shows pattern.ply 'seams == 1 && seam_length < 3.1 && stretch < 1e-6'
    meets 2 box.ply
    shows pattern.ply 'seam_length < 10.01 && stretch < 1e-6'
    check <<'END'
from cuts import Cut
cut = Cut("pattern.ply")
on_faces = np.isclose(cut.points, 0) | np.isclose(cut.points, [2, 1, 1])
assert (on_faces[cut.seam["vertex1"]].sum(1) >= 2).all()
END
}

@test "handles, saddles and a spiral ramp come out without overlap, at any place and scale" {
    pc-sample --shape torus -n 3000 | pc-sheet -o torus.ply
    check <<'END'
from cuts import Cut
torus = Cut("torus.ply")
ply.write("far.ply", ply.cloud(torus.points * 1000 + specimens.UTM, torus.faces))
s, t, faces = specimens.grid(40)
ply.write("saddle.ply", ply.cloud(1e-6 * np.c_[s, t, 2 * (s - 0.5) * (t - 0.5)], faces))
ply.write("ramp.ply", ply.cloud(np.c_[(1 + t) * np.cos(9 * s), (1 + t) * np.sin(9 * s), 0.1 * s], faces))
END
    meets 10 far.ply
    shows pattern.ply 'genus == 0 && parts <= 6'
    meets 2 saddle.ply
    meets 2 ramp.ply
    shows pattern.ply 'parts == 2 && seam_length < 1.2'
}

@test "small, pinched and loose parts, strays and triangles without area are served" {
    check <<'END'
tetrahedron = np.array([[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]])
corners = np.r_[np.zeros((1, 3)), np.eye(3)]
points = np.r_[corners, -corners[1:], corners + 5, [[9, 9, 9], [5, 6, 5]]]
touching = np.where(tetrahedron > 0, tetrahedron + 3, 0)
ply.write("odd.ply", ply.cloud(points, np.r_[tetrahedron, touching, [[7, 8, 9], [9, 8, 12]]]))
ply.write("regular.ply", ply.cloud(corners * [1, 1, 3], tetrahedron))
ply.write("one.ply", ply.cloud(corners[:3], [[0, 1, 2]]))
END
    meets 2 odd.ply
    pc-cut --sew regular.ply | pc-flatten --sew -o pattern.ply
    shows pattern.ply 'stretch <= 0.02'
    meets 2 one.ply
    shows pattern.ply 'points == 3'
}

@test "the user's seams pass through their points, and nothing is added if they are enough" {
    check <<'END'
s, t, faces = specimens.grid(41)
ply.write("sheet.ply", ply.cloud(np.c_[s, t, 0 * s], faces))
END
    printf '# across\n0 0.2 0\n0.5, 0.5, 0\n0.99 0.3 0\n\n0.5 0.5 0\n0.4 1 0\n' >seams.txt
    meets 2 --seams seams.txt sheet.ply
    shows pattern.ply 'parts == 3 && seams == 3 && (seam_length / (0.583 + 0.539 + 0.510) - 1)^2 < 0.02^2'
    printf '0.2 0.2 0\n0.8 0.3 0\n0.5 0.8 0\n0.2 0.2 0\n' >loop.txt
    meets 2 --seams loop.txt sheet.ply
    shows pattern.ply 'parts == 2 && seams == 1'
    check <<'END'
from cuts import Cut
cut = Cut("pattern.ply")
for corner in [0.2, 0.2, 0], [0.8, 0.3, 0], [0.5, 0.8, 0]:
    assert np.isclose(cut.points[cut.seam["vertex1"]], corner).all(1).any()
END
    printf '0 0 0\n1 one 0\n' >word.txt
    printf '0 0 0\n\n\n0 0 0\n1 1 0\n' >lone.txt
    printf '0 0 0\n100 100 0\n' >far.txt
    refuses 1 'word.txt:2: expected x y z' 'pc-cut --seams word.txt sheet.ply -o out.ply'
    refuses 3 'lone.txt:1: .*too short' 'pc-cut --seams lone.txt sheet.ply -o out.ply'
    refuses 3 'far.txt:2: .*far from the mesh' 'pc-cut --seams far.txt sheet.ply -o out.ply'
    [ ! -e out.ply ]
}

@test "a stretch that cannot be met, and a mesh that is no surface, are refused" {
    pc-sample -n 1500 --noise 0.3 | pc-sheet -o rough.ply
    refuses 3 'stretch reached is [0-9.]+%, not 0.1%.*pc-smooth' 'pc-cut --stretch 0.1 rough.ply -o out.ply'
    check <<'END'
ply.write("book.ply", ply.cloud(np.random.default_rng(1).random((5, 3)), [[0, 1, 2], [1, 0, 3], [0, 1, 4]]))
ply.write("spot.ply", ply.cloud(np.ones((3, 3)), [[0, 1, 2]]))
damaged = ply.cloud(np.eye(3), [[0, 1, 2]])
damaged["seam"] = {name: np.array([3]) for name in ("seam", "vertex1", "vertex2", "mate1", "mate2")}
ply.write("damaged.ply", damaged)
END
    refuses 3 'more than two triangles' 'pc-cut book.ply -o out.ply'
    refuses 3 'no area' 'pc-cut spot.ply -o out.ply'
    refuses 2 'no faces' 'echo 1 2 3 | pc-cut -o out.ply'
    refuses 1 'seam row 0 names point 3' 'pc-flatten --sew damaged.ply -o out.ply'
    refuses 1 'seam row 0 names point 3' 'pc-stat damaged.ply'
    refuses 2 'choose one' 'pc-flatten --sew --method conformal rough.ply -o out.ply'
    [ ! -e out.ply ]
}

@test "a sheet of many small bumps meets its stretch, with a warning of its many pieces" {
    check <<'END'
s, t, faces = specimens.grid(44)
ply.write("crate.ply", ply.cloud(np.c_[s, t, 0.025 * np.sin(25 * s) * np.sin(25 * t)], faces))
END
    pc-cut crate.ply -o cut.ply 2>warning
    grep "takes $(($(figure parts cut.ply) - 1)) more pieces.*raise --stretch" warning
    pc-flatten cut.ply -o pattern.ply
    shows pattern.ply 'stretch <= 0.02'
}

@test "for sewing, bumps get fewer pieces and no crumbs, and the user's seam stays" {
    check <<'END'
s, t, faces = specimens.grid(25)
ply.write("crate.ply", ply.cloud(np.c_[s, t, 0.04 * np.sin(16 * s) * np.sin(16 * t)], faces))
END
    printf '0 0.5 0\n0.5 0.5 0.04\n' >seam.txt
    pc-cut -v --sew --seams seam.txt crate.ply 2>log | pc-flatten --sew -o pattern.ply
    planned=$(awk '/points in/ { pieces = $7 } END { print pieces }' log)
    shows pattern.ply "parts < 0.8 * $planned && seam_mismatch < 0.005"
    check <<'END'
from cuts import Cut, lengths
cut = Cut("pattern.ply")
assert cut.stretch() <= 0.02
border, part = cut.border(), cut.vertex["part"]
assert set(zip(cut.seam["vertex1"], cut.seam["vertex2"])) <= border
a, b = np.array(list(border)).T
areas, perimeters = np.bincount(part[cut.faces[:, 0]], cut.areas), np.bincount(part[a], lengths(cut.points, a, b))
assert (2 * areas / perimeters).min() > 0.015 * np.sqrt(areas.sum())
along = np.c_[np.linspace(0, 0.5, 13), np.full(13, 0.5)]
assert np.linalg.norm(along[:, None] - cut.points[cut.seam["vertex1"], :2], axis=2).min(1).max() < 0.045
END
}

@test "the bytes do not depend on the number of threads" {
    pc-cut --threads 3 --sew --stretch 6 "$BATS_FILE_TMPDIR/sphere.ply" | cmp - "$BATS_FILE_TMPDIR/cut.ply"
    pc-cut --threads 1 --sew --stretch 6 "$BATS_FILE_TMPDIR/sphere.ply" | cmp - "$BATS_FILE_TMPDIR/cut.ply"
}

@test "scans with limbs, a handle and holes meet their stretch" {
    needs_data
    for scan in closed/max-planck.obj closed/rocker-arm.obj closed/horse.ply; do
        pc-read "$PC_DATA/$scan" -o scan.ply
        meets 10 scan.ply
        shows pattern.ply 'seam_length^2 < 9^2 * area'
    done
}
