#!/usr/bin/env bats
load common
load specimens

plot() {
    pc-plot --size 400,300 "$@"
}

@test "every kind of picture has ink, and none at its sides" {
    specimens mesh utm pattern curves wavy strips patches
    pc-sample -n 2000 -o cloud.ply
    for name in mesh utm pattern curves wavy strips patches cloud; do
        plot $name.ply -o $name.png
    done
    plot utm.ply --colour y --title 'A title that is far longer than this picture is wide' -o a.png
    plot mesh.ply --view st --show edges,points --colour angle -o b.png
    plot patches.ply --show patches,points --colour distance --log --turn 30,-20 -o c.png
    plot patches.ply --colour patch --texture checker -o d.png
    plot utm.ply --histogram y -o e.png
    echo 1 2 3 | plot --colour z -o f.png
    printf '0 0\n1e-9 0\n1e-9 0\n' | plot -o g.png
    check <<'END'
import glob
from pictures import *
for name in glob.glob("*.png"):
    assert pixels(name).shape == (300, 400, 3) and inked(name).any() and not is_clipped(name), name
END
}

@test "a scan's colours in s,t are its unrolled image, the right way up" {
    check <<'END'
stream = specimens.pattern()
s, t, faces = specimens.grid()
stream["face"]["vertex_indices"] = faces
stream["vertex"] |= {"red": s, "green": t, "blue": 0 * s}
ply.write("scan.ply", stream)
END
    pc-plot scan.ply --bare --size 256,256 -o mesh.png
    pc-plot scan.ply --bare --size 256,256 --show points -o points.png
    check <<'END'
from pictures import *
x, y = np.meshgrid(np.arange(256), np.arange(256))
expected = np.dstack([x, 255 - y, 0 * x])
assert abs(pixels("mesh.png") - expected).max() <= 1
assert abs(pixels("points.png") - expected).max() <= 24
END
}

@test "dots are round and cover their share of a true pattern" {
    specimens pattern
    pc-plot pattern.ply --view st --texture dots --repeats 4 --bare --size 400,400 -o dots.png
    check <<'END'
from pictures import *
x, y = np.meshgrid(np.arange(100) - 49.5, np.arange(100) - 49.5)
dark, radius = pixels("dots.png")[:100, :100, 0] < 140, np.hypot(x, y)
assert dark[radius < 29.5].all() and not dark[radius > 30.5].any()
END
}

@test "a small further part does not change the dots on the largest" {
    check <<'END'
s, t, faces = specimens.grid()
points = specimens.surface(s, t)
ply.write("one.ply", ply.cloud(points, faces, s=s, t=t))
ply.write("two.ply", ply.cloud(np.r_[points, points[:3] * 0 + points[40]], np.r_[faces, [[81, 82, 83]]],
                               s=np.r_[s, 5, 6, 5], t=np.r_[t, 0, 0, 1], part=[0] * 81 + [1] * 3))
END
    plot one.ply --texture dots --repeats 8 --view z --bare -o one.png
    plot two.ply --texture dots --repeats 8 --view z --bare -o two.png
    cmp one.png two.png
}

@test "a cloud's loop shows from the far side too" {
    pc-sample -n 1500 | pc-neigh | pc-boundary -o pinned.ply
    plot pinned.ply --view z -o far.png
    plot pinned.ply --view -z -o near.png
    check <<'END'
from pictures import *
assert share("far.png", lambda r, g, b: r > b + 15) > 0.001
assert share("far.png", lambda r, g, b: r > b + 90) < 0.0005 < share("near.png", lambda r, g, b: r > b + 90)
END
}

@test "the default view shows the broad outside of a shape, in any pose and at any scale" {
    check <<'END'
s, t, faces = specimens.grid()
random = np.random.default_rng(2)
for i, scale in enumerate([1e-6, 1, 1e6, 1e-3]):
    turn = np.linalg.qr(random.normal(size=(3, 3)))[0]
    points = specimens.surface(s, t) @ (turn * np.linalg.det(turn))
    ply.write(f"{i}.ply", ply.cloud(scale * (points + specimens.UTM), faces))
END
    for i in 0 1 2 3; do
        plot $i.ply --bare -o $i.png
    done
    plot 0.ply --bare --turn 180,0 -o behind.png
    check <<'END'
from pictures import *
for i in range(4):
    assert share(f"{i}.png", lambda r, g, b: b > r) > 0.3 and share(f"{i}.png", lambda r, g, b: r > b) < 0.01
assert share("behind.png", lambda r, g, b: r > b) > 0.3
END
}

@test "the points of a valley are seen from above" {
    check <<'END'
s, t, _ = specimens.grid(41)
valley = np.c_[s, t, 0.3 * ((s - 0.5) ** 2 + (t - 0.5) ** 2)]
ply.write("valley.ply", ply.cloud(np.r_[valley, valley[:41 * 10] * 0.1 + [0.45, 0.5, -0.06]],
                                  red=np.repeat(np.uint8([0, 255]), [41 * 41, 41 * 10]),
                                  green=np.zeros(41 * 51, "u1"), blue=np.repeat(np.uint8([255, 0]), [41 * 41, 41 * 10])))
END
    plot valley.ply --bare -o default.png
    plot valley.ply --bare --view -z -o below.png
    check <<'END'
from pictures import *
assert share("default.png", lambda r, g, b: r > b + 50) == 0 < share("below.png", lambda r, g, b: r > b + 50)
END
}

@test "near things hide far ones, in PNG and in SVG" {
    check <<'END'
s, t, faces = specimens.grid(21)
points = np.r_[np.c_[s, t, 0 * s + 1], np.c_[s, t, 0 * s] * 0.9 + 0.05]
ply.write("sheets.ply", ply.cloud(points, np.r_[faces, faces + len(s)]))
END
    for show in mesh points; do
        plot sheets.ply --show $show --colour z --view z --bare -o $show.png
        plot sheets.ply --show $show --view z --bare -o $show.svg
    done
    plot sheets.ply --show mesh --colour z --view -z --bare -o below.png
    check <<'END'
from pictures import *
violet = lambda r, g, b: b > g + 20
assert share("mesh.png", violet) == share("points.png", violet) == 0 < 0.5 < share("below.png", violet)
assert len(shapes("mesh.svg", "path")) == 800 and len(shapes("points.svg", "circle")) == 441
END
}

@test "links, the ranked loop and strays are each drawn once" {
    check <<'END'
ply.write("pinned.ply", ply.cloud([[0, 0, 0], [2, 0, 0], [2, 2, 0], [0, 2, 0], [1, 1, 0], [3, 3, 0]],
                                  degree=[1, 1, 0, 0, 4, 0], rank=[0, 1, 2, 3, -1, -1],
                                  part=[0, 0, 0, 0, 0, -1]) | {"link": {"target": [4, 4, 0, 1, 2, 3]}})
END
    plot pinned.ply --bare --show points,links,boundary -o pinned.svg
    check <<'END'
from collections import Counter
from pictures import *
assert sorted(Counter(p.get("stroke") for p in shapes("pinned.svg", "path")).values()) == [4, 4]
assert sorted(Counter(p.get("fill") for p in shapes("pinned.svg", "circle")).values()) == [1, 5]
END
}

@test "strips differ in colour, and a flipped triangle is red in s,t" {
    specimens strips
    check <<'END'
ply.write("flip.ply", ply.cloud(np.eye(4, 3), [[0, 1, 2], [1, 2, 3]], s=[0., 1, 0, 1], t=[0., 0, 1, 1]))
END
    plot strips.ply --bare -o strips.svg
    pc-plot flip.ply --view st --show mesh --bare --size 200,200 -o flip.png
    check <<'END'
from pictures import *
fills = [p.get("fill") for p in shapes("strips.svg", "path")]
assert sorted(map(fills.count, set(fills))) == [3, 4]
assert abs(share("flip.png", lambda r, g, b: r > 2 * g) - 0.5) < 0.01
END
}

@test "a histogram's bars are as high as its counts, and a far tail is counted aside" {
    check <<'END'
values = np.r_[np.repeat([3, 4, 5], [100, 400, 200]), 10**6]
ply.write("counts.ply", ply.cloud(np.zeros((len(values), 3)), degree=values))
END
    pc-plot counts.ply --histogram degree -o counts.svg
    check <<'END'
from pictures import *
heights = np.array([float(bar.get("height")) for bar in shapes("counts.svg", "rect")[1:]])
assert np.allclose(heights / heights.max(), [0.25, 1, 0.5], atol=0.005)
assert {"3", "4", "5", "400", "degree", "mean 1431; 1 off the scale"} <= set(labels("counts.svg"))
END
}

@test "a legend tells survey coordinates apart, and the user's text stays text" {
    specimens utm
    pc-plot utm.ply --colour y --title $'</text><script>&\xc3\xa9\xff\x01' -o utm.svg
    plot utm.ply --texture dots -o dots.svg
    check <<'END'
import base64, io
from pictures import *
assert {"</text><script>&\u00e9??", "5412350", "5412360"} <= set(labels("utm.svg"))
link = shapes("dots.svg", "image")[0].get("{http://www.w3.org/1999/xlink}href")
assert inked(io.BytesIO(base64.b64decode(link.split(",")[1], validate=True))).mean() > 0.3
END
}

@test "the picture does not depend on the thread count" {
    specimens patches
    pc-sample -n 20000 -o cloud.ply
    for name in patches cloud; do
        plot $name.ply --threads 1 -o one.png
        plot $name.ply --threads 3 -o three.png
        cmp one.png three.png
    done
}

@test "what the stream lacks is named, and no file is left" {
    pc-sample -n 50 -o cloud.ply
    refuses 2 'run pc-neigh' 'pc-plot cloud.ply --show links -o a.png'
    refuses 2 'run pc-boundary' 'pc-plot cloud.ply --show boundary -o a.png'
    refuses 2 'no parameters' 'pc-plot cloud.ply --view st -o a.png'
    refuses 2 'no property "w"; its points have x, y, z' 'pc-plot cloud.ply --colour w -o a.png'
    refuses 2 'not "dots"' 'pc-plot cloud.ply --show points,dots -o a.png'
    refuses 2 'below 50' 'pc-plot cloud.ply --focus 50 -o a.png'
    refuses 2 'lower and a higher' 'pc-plot cloud.ply --colour z --range 2,1 -o a.png'
    refuses 2 '.png or .svg' 'pc-plot cloud.ply -o a.jpg'
    refuses 3 'no positive values' 'echo 0 0 0 | pc-plot --colour z --log -o a.png'
    [ ! -e a.png ]
}
