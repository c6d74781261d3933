#!/usr/bin/env python3
"""Prints the processor time and peak memory of each job, at a usual size and at ten times that.

It runs build/gepp, which scripts/run builds. No peak is below that of this script.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

BUILD: Path = Path(__file__).resolve().parent.parent / "build"


class Job(NamedTuple):
    name: str
    size: int
    needs: str
    command: str
    setup: str = ":"


def generated(ensemble: str, name: str) -> str:
    return f"gepp generate {ensemble} -n $n -o {name}"


def random_table(rows: str, cols: str) -> str:
    cell = f'printf "%.17g%s", rand(), j < {cols} ? "," : "\\n"'
    return f"awk -v n=$n 'BEGIN {{ for (i = 0; i < {rows}; ++i) for (j = 1; j <= {cols}; ++j) {cell} }}' >a.csv"


JOBS: list[Job] = [
    Job("`lu`, Gaussian `.npy`", 200, "n³, n²", "lu a.npy", generated("ginibre", "a.npy")),
    Job("`lu`, the same as CSV", 200, "n³, n²", "lu a.csv", generated("ginibre", "a.csv")),
    Job("`lu`, 0/1 `.mtx`", 200, "n³, n²", "lu a.mtx", generated("bernoulli", "a.mtx")),
    Job("`lu`, n × 8", 20_000, "n, n", "lu a.csv", random_table("n", "8")),
    Job("`lu`, 8 × n", 20_000, "n, n", "lu a.csv", random_table("8", "n")),
    Job("`check --ipiv`", 100, "n³, n²", "check a.npy --ipiv p.json",
        generated("ginibre", "a.npy") + "; gepp lu a.npy --json >p.json"),
    Job("`generate`, as CSV", 200, "n², n²", "generate ginibre -n $n -o a.csv"),
    Job("`sample`, n trials of order 16", 1_000_000, "n, 1", "sample ginibre -n 16 --trials $n"),
    Job("`sample`, 100 trials of order n", 100, "n³, n²", "sample ginibre -n $n --trials 100"),
    Job("`merge`, n shards", 200, "n, n", "merge ./*.json",
        "for i in $(seq $n); do gepp sample goe -n 16 --shard $i/$n --json >$i.json; done"),
    Job("`fit`, n counts", 200_000, "n, n", "fit a.txt --law uniform -n 2",
        "seq $n | awk '{ print $1 % 2 }' >a.txt"),
    Job("`law stirling`", 200, "n³, n²", "law stirling -n $n"),
    Job("`law stirling --float`", 1_000_000, "n, 1", "law stirling --float -n $n"),
    Job("`spectrum pl`", 200, "n³, n²", "spectrum pl -n $n"),
]


def measure(job: Job, size: int) -> str:
    environment = {**os.environ, "n": str(size), "PATH": f"{BUILD}:{os.environ['PATH']}"}
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["sh", "-ec", job.setup], cwd=folder, env=environment,
                       stdout=subprocess.DEVNULL, check=True)
        with subprocess.Popen(["sh", "-c", f"exec gepp {job.command} --json --threads 1"],
                              cwd=folder, env=environment, stdout=subprocess.DEVNULL) as process:
            _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"gepp {job.command} failed at n = {size}")
    return f"{usage.ru_utime + usage.ru_stime:.3f} s, {usage.ru_maxrss / 1024:.0f} MiB"


def main() -> None:
    print("| Job | n | At n | At 10n | Needs: time, memory |\n|---|---|---|---|---|")
    for job in JOBS:
        usual, larger = measure(job, job.size), measure(job, 10 * job.size)
        print(f"| {job.name} | {job.size:,} | {usual} | {larger} | {job.needs} |", flush=True)


if __name__ == "__main__":
    main()
