#!/usr/bin/env bats
# pc-write's patterns for sewing, its PDF, and its baked colours.
load common
load specimens

halves() {
    check <<<"import sewing; ply.write('halves.ply', sewing.halves($1))"
}

@test "the allowance is in millimetres from the sewing line, also in a hole" {
    specimens pattern
    pc-write pattern.ply --allowance 10 -o mm.dxf
    pc-write pattern.ply --allowance 100 -u cm -o cm.svg
    pc-write pattern.ply --allowance 26 -o wide.dxf
    check <<'END'
import sewing
for layers, scale in (sewing.read_dxf("mm.dxf"), 1), (sewing.read_svg("cm.svg"), 10):
    assert np.allclose(sewing.allowances(layers), 10 * scale, rtol=0.002)
    sizes = [np.ptp(line, axis=0) / scale for name in ("OUTLINE", "SEWING", "HOLES") for line in layers[name]]
    assert np.allclose(sizes, np.c_[[120, 100, 50, 30]], atol=1e-3), sizes
assert not sewing.read_dxf("wide.dxf")["HOLES"]
END
}

@test "on small pieces, numbers come in pairs and keep clear of each other" {
    check <<'END'
s, t, faces = specimens.grid(25)
ply.write("crate.ply", ply.cloud(90 * np.c_[s, t, 0.04 * np.sin(16 * s) * np.sin(16 * t)], faces))
END
    pc-cut -q crate.ply | pc-flatten --gap 6 | pc-write -q --allowance 3 -o out.dxf
    check <<'END'
import collections, ezdxf
texts = ezdxf.readfile("out.dxf").modelspace().query("TEXT[layer=='NUMBERS']")
assert len(texts) > 60 and set(collections.Counter(text.dxf.text for text in texts).values()) == {2}
centres = np.array([text.dxf.align_point for text in texts])[:, :2]
halves = np.array([[0.4 * len(text.dxf.text) * text.dxf.height, text.dxf.height / 2] for text in texts])
touching = (abs(centres[:, None] - centres) < halves[:, None] + halves).all(2).sum(1) > 1
assert touching.mean() < 0.03, touching.mean()
END
}

@test "marks with one name are at one place on the shape, and each piece has its letter" {
    halves 30
    pc-write halves.ply --allowance 10 -o out.dxf
    pc-write halves.ply -o out.svg
    check <<'END'
import sewing
layers = sewing.read_dxf("out.dxf")
ticks = [line for line in layers["MARKS"] if len(line) == 2]
assert [name for name, _ in layers["NUMBERS"]] == ["1a", "1a", "1b", "1b"] and len(layers["MARKS"]) == 8
assert np.allclose([tick[1] for tick in ticks], [[110, 25], [205, -10], [110, 75], [155, -10]])
for tick, (_, place) in zip(ticks, layers["NUMBERS"]):
    assert np.linalg.norm(place - tick[0]) < 5 and sewing.distances([place], layers["SEWING"]) > 3
assert [(name, place[0] > 100) for name, place in layers["LABELS"]] == [("A", False), ("B", True)]
assert sorted(sewing.read_svg("out.svg")) == ["LABELS", "MARKS", "NUMBERS", "OUTLINE"]
END
}

@test "a slit that the allowance closes is slashed down its middle" {
    check <<'END'
s, t, faces = specimens.grid(51)
middle = np.c_[s, t][faces].mean(1)
ply.write("slit.ply", ply.cloud(100 * np.c_[s, t, 0 * s], faces[(abs(middle[:, 0] - 0.5) > 0.04) | (middle[:, 1] < 0.3)]))
END
    pc-write slit.ply --allowance 10 -o out.dxf
    check <<'END'
import sewing
layers = sewing.read_dxf("out.dxf")
[slash] = layers["SLASHES"]
assert np.allclose(sewing.allowances(layers), 10, rtol=0.002)
assert abs(slash[:, 0] - 50).max() < 1 and slash[:, 1].min() < 37 and slash[:, 1].max() > 107, slash
END
}

@test "no slash or tick strays on to the piece beside a thin dart" {
    check <<'END'
import sewing
mesh = sewing.halves(0)
n, vertex = 21, mesh["vertex"]
s, t, faces = specimens.grid(n)
turn = np.exp(-0.03j)
flat = 100 * np.r_[s + 1j * t, 1 + turn * (s + 1j * t)]
vertex["s"], vertex["t"] = flat.real, flat.imag
corners = np.r_[faces, faces + n * n]
corners[corners == n * n] = mesh["seam"]["mate1"][0] = n - 1
mesh["face"]["vertex_indices"] = corners
ply.write("dart.ply", mesh)
END
    pc-write dart.ply --allowance 10 -o out.dxf
    check <<'END'
import sewing
layers = sewing.read_dxf("out.dxf")
tips = [line[1] for line in layers["MARKS"] if len(line) == 2]
x, y = np.concatenate(layers["SLASHES"] + [tips]).T
assert len(tips) == 4 and abs(x - 100 - 0.015 * y).max() < 0.2, (x, y)
END
}

@test "pieces that are too close for the allowance are nested again" {
    halves 5
    pc-write halves.ply --allowance 10 -o out.dxf 2>warning
    grep 'pc-flatten --gap 20' warning
    check <<'END'
import sewing
layers = sewing.read_dxf("out.dxf")
assert len(layers["OUTLINE"]) == 2 and np.allclose(sewing.allowances(layers), 10, rtol=0.002)
assert np.allclose([np.linalg.norm(np.diff(a, axis=0), axis=1).sum() for a in layers["SEWING"]], 400)
END
}

@test "a piece that is too small to sew gets a warning" {
    check <<'END'
import sewing
mesh = sewing.halves(30)
ply.write("whole.ply", mesh)
for name in "st":
    mesh["vertex"][name][21 * 21:] = 150 + 0.05 * mesh["vertex"][name][21 * 21:]
ply.write("crumb.ply", mesh)
END
    pc-write crumb.ply -o out.svg 2>&1 | grep '1 of the 2 pieces is too small'
    [ -z "$(pc-write whole.ply -o out.svg 2>&1)" ]
}

@test "a 100 mm square and the scale bar measure 100 mm on the rendered page" {
    specimens pattern
    pc-write pattern.ply -o sheet.pdf
    for page in a4 a3 letter; do
        pc-write pattern.ply --page $page -o $page.pdf
        pdfinfo $page.pdf | grep -i "($page)"
    done
    check <<'END'
import sewing
for name in "sheet", "a4", "a3", "letter":
    page = sewing.render(name + ".pdf", 1, 8)
    for profile in page[8 * 20], page[:8 * 113, page.shape[1] // 2 + 8 * 40]:
        assert np.allclose(np.diff(sewing.lines_across(profile, 8)), [100], atol=0.2), name
    assert abs((page[-8 * 16:] > 0.3).sum(1).max() / 8 - 100) < 0.5, name
END
}

@test "tiles join at their crosses, have a map, and are the same every time" {
    specimens pattern
    pc-write pattern.ply -u cm --page a3 -o out.pdf
    pc-write -u cm --page a3 -f pdf <pattern.ply | cmp - out.pdf
    run ! grep -a Date out.pdf
    pdffonts out.pdf | awk 'NR > 2 && $(NF - 4) != "yes" { exit 1 } END { exit NR < 3 }'
    pdftotext out.pdf - | grep '1000 by 1000 mm, on 11 sheets'
    pdftotext -f 12 out.pdf - | grep 'Sheet 11 of 11: row 3, column 4'
    check <<'END'
import sewing
# Between the joints, which are 15 mm from the edges, the top row of sheets shows the whole square.
row = np.concatenate([sewing.render("out.pdf", 2 + column, 4)[4 * 150, 4 * 15:4 * 282] for column in range(4)])
assert abs(np.ptp(sewing.lines_across(row, 4)) - 1000) < 0.5
END
}

@test "baked colours are the points' own, also when filtered at a seam" {
    halves 2
    pc-write halves.ply --texture colours -o out.glb
    pc-write halves.ply --texture colours -o out.obj
    check <<'END'
import glb, io, PIL.Image
model, colours = glb.read("out.glb"), ply.table(ply.read("halves.ply"), ["red", "green", "blue"])
assert model["image"] == open("out-texture.png", "rb").read() and "COLOR_0" not in model
image = np.array(PIL.Image.open(io.BytesIO(model["image"])), float)
faces = model["indices"].reshape(-1, 3)
for places, wanted in (model["TEXCOORD_0"], colours), (model["TEXCOORD_0"][faces].mean(1), colours[faces].mean(1)):
    x, y = (places * image.shape[1::-1]).astype(int).T
    for dx, dy in (0, 0), (-2, -2), (2, 2):
        assert abs(image[y + dy, x + dx] - wanted).max() < (10 if dx else 3)
END
}

@test "pc-plot gives each piece a colour, and the seam its own" {
    check <<'END'
import sewing
mesh = sewing.halves(30)
for name in "red", "green", "blue":
    del mesh["vertex"][name]
ply.write("plain.ply", mesh)
END
    pc-plot plain.ply -o pieces.png
    check <<'END'
import PIL.Image
pixels = np.array(PIL.Image.open("pieces.png").convert("RGB"))
first, second, seam = ((pixels == colour).all(2) for colour in ((86, 138, 200), (244, 164, 72), (168, 16, 64)))
assert abs(first.sum() / second.sum() - 1) < 0.05 and 0.003 < seam.sum() / first.sum() < 0.03
END
}

@test "what cannot be drawn or baked is refused, and leaves no file" {
    specimens pattern curves mesh
    check <<'END'
import sewing
ply.write("stacked.ply", sewing.halves(-100))
stale = sewing.halves(30)
stale["seam"]["mate1"] += 5
ply.write("stale.ply", stale)
END
    mkdir out
    refuses 2 'allowance does not apply to obj' 'pc-write pattern.ply --allowance 1 -o out/a.obj'
    refuses 2 'page does not apply to svg' 'pc-write pattern.ply --page a4 -o out/a.svg'
    refuses 2 'leave out --allowance' 'pc-write curves.ply --allowance 1 -o out/a.pdf'
    refuses 2 'not flat' 'pc-write mesh.ply --allowance 1 -o out/a.dxf'
    refuses 3 'give --page' 'pc-write pattern.ply -u m -o out/a.pdf'
    refuses 3 'over 2000 pages' 'pc-write pattern.ply -u m --page a4 -o out/a.pdf'
    refuses 1 'not on the mesh.s border' 'pc-write stale.ply -o out/a.svg'
    refuses 2 'no colours' 'pc-write pattern.ply -t colours -o out/a.obj'
    refuses 3 'overlaps itself.*pc-cut' 'pc-write stacked.ply -t colours -o out/a.glb'
    [ -z "$(ls -A out)" ]
}

@test "meshio opens an exported mesh that had viewpoints, or seams as ply32" {
    halves 30
    check <<<'ply.write("seen.ply", specimens.mesh() | {"viewpoint": dict.fromkeys("xyz", np.ones(1))})'
    pc-write seen.ply -o a.ply
    pc-write halves.ply -f ply32 -o b.ply
    check <<<'import meshio; assert [len(meshio.read(name).cells[0]) for name in ("a.ply", "b.ply")] == [128, 1600]'
}
