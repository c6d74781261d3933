#!/usr/bin/env python3
"""Usage: scripts/mutate.py [WORD...]

Makes each fault in mutants.txt, one at a time, and reports which test notices. With words, only the
faults whose file has one of them in its path. It edits lib/ in place and restores it, so run it on
a clean tree, after scripts/test has passed.
"""

import os
import re
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple, Optional

ROOT: Path = Path(__file__).resolve().parent.parent
JOBS: str = str(len(os.sched_getaffinity(0)))
SUITES: list[str] = ["properties", "exact", "stats"]


class Mutant(NamedTuple):
    path: Path
    likely_tests: str
    old: str
    new: str


def read_mutants() -> list[Mutant]:
    mutants: list[Mutant] = []
    path, tests = ROOT, ""
    for line in (ROOT / "scripts/mutants.txt").read_text().splitlines():
        if line.startswith("  "):
            old, new = line.split("==>")
            mutants.append(Mutant(path, tests, old.strip(), new.strip()))
        elif line and not line.startswith("#"):
            name, tests = line.split()
            path = ROOT / "lib/src" / name
    return mutants


def build() -> None:
    targets = [f"{suite}_tests" for suite in SUITES]
    subprocess.run(["cmake", "--build", "build", "--parallel", JOBS, "--target", *targets],
                   cwd=ROOT, check=True, stdout=subprocess.DEVNULL)


def first_failure(selection: list[str]) -> Optional[str]:
    """A hang counts as a failure."""
    done = subprocess.run(["ctest", "--test-dir", "build", "--parallel", JOBS, "--stop-on-failure",
                           "--timeout", "90", "-L", "|".join(SUITES), *selection],
                          cwd=ROOT, capture_output=True, text=True, check=False,
                          env={**os.environ, "RC_PARAMS": "seed=1 noshrink=1"})
    failed = re.search(r"Test +#\d+: (\S+) .*\*\*\*", done.stdout)
    return failed[1] if failed else None


def killer_of(mutant: Mutant) -> Optional[str]:
    source = mutant.path.read_text()
    if mutant.old not in source:
        sys.exit(f"{mutant.path} no longer has: {mutant.old}")
    try:
        mutant.path.write_text(source.replace(mutant.old, mutant.new, 1))
        build()
        return first_failure(["-R", mutant.likely_tests]) or first_failure(["-E", mutant.likely_tests])
    finally:
        mutant.path.write_text(source)


def main(words: list[str]) -> int:
    # A fault may leave a variable unused.
    subprocess.run(["cmake", "--preset", "default", "-DGEPP_WARNINGS_AS_ERRORS=OFF"],
                   cwd=ROOT, check=True, stdout=subprocess.DEVNULL)
    mutants = [m for m in read_mutants() if not words or any(word in str(m.path) for word in words)]
    survivors = 0
    for mutant in mutants:
        killer = killer_of(mutant)
        survivors += killer is None
        print(f"{mutant.path.name}: {mutant.old} ==> {mutant.new}\n    {killer or 'SURVIVED'}", flush=True)
    build()
    print(f"{len(mutants) - survivors} of {len(mutants)} killed")
    return 1 if survivors else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
