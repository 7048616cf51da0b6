"""pc-clean and pc-stat on the shuffled dome."""

from frame import Bench


def run(bench: Bench) -> None:
    rows = []
    for size in bench.sizes:
        dome = bench.sample(size)
        thin = f"pc-clean --keep-outliers -n {max(size // 10, 1)}"
        jobs = {job: f"{job} {dome} -o result" for job in ["pc-clean", thin, "pc-stat"]}
        for job, cost in bench.compare(jobs).items():
            rows.append([size, job, cost.seconds, cost.cpu, cost.peak / size])
    bench.table("From file to file", ["points", "job", "s", "CPU s", "peak bytes a point"], rows)
