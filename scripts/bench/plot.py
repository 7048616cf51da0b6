"""pc-plot drawing the dome as PNG, beside the time that pc-mesh took to mesh it."""

from frame import Bench


def run(bench: Bench) -> None:
    rows: list[list[object]] = []
    for size in bench.sizes:
        dome = bench.sample(size)
        costs = bench.compare(
            {
                "pc-mesh": f"pc-mesh -q {dome} -o mesh.ply",
                "points": f"pc-plot -q {dome} -o picture.png",
                "mesh": "pc-plot -q mesh.ply -o picture.png",
                "mesh with dots": "pc-plot -q mesh.ply --texture dots -o picture.png",
                "s,t plane": "pc-plot -q mesh.ply --view st --colour z -o picture.png",
            }
        )
        meshing = costs["pc-mesh"].seconds
        rows += [
            [size, name, cost.seconds, cost.megabytes, cost.seconds / meshing]
            for name, cost in costs.items()
        ]
    bench.table("From file to file", ["points", "job", "s", "MB", "share of pc-mesh's time"], rows)
