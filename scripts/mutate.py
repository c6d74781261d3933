#!/usr/bin/env python3
"""Makes each fault in mutants.txt, one at a time, and names the first test that notices.

It works on a copy of the tree in build-mutants/, so your own files are never edited.
"""

import argparse
import filecmp
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple, Optional

ROOT: Path = Path(__file__).resolve().parent.parent
COPY: Path = ROOT / "build-mutants"
JOBS: str = str(len(os.sched_getaffinity(0)))
SUITES: list[str] = ["unit", "properties", "exact", "stats"]


class Mutant(NamedTuple):
    path: Path
    likely_tests: str
    old: str
    new: str

    def __str__(self) -> str:
        return f"{self.path}: {self.old} ==> {self.new}"


def read_mutants() -> list[Mutant]:
    mutants: list[Mutant] = []
    path, tests = Path(), ""
    for line in (ROOT / "scripts/mutants.txt").read_text().splitlines():
        if line.startswith("  "):
            old, new = line.split("==>")
            mutants.append(Mutant(path, tests, old.strip(), new.strip()))
        elif line and not line.startswith("#"):
            name, tests = line.split()
            path = Path("lib", name)
    return mutants


def run(*command: str, folder: Path = COPY) -> str:
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"{' '.join(command)} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def update_copy() -> None:
    """Leaves unchanged files alone, so that a second run builds little."""
    listed = run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", folder=ROOT)
    wanted = {Path(name) for name in listed.split("\0") if (ROOT / name).is_file()}
    for name in wanted:
        if not (COPY / name).exists() or not filecmp.cmp(ROOT / name, COPY / name, shallow=False):
            (COPY / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, COPY / name)
    for source in COPY.rglob("*.[ch]pp"):
        name = source.relative_to(COPY)
        if name.parts[0] != "build" and name not in wanted:
            source.unlink()


def build() -> None:
    run("cmake", "--build", "build", "--parallel", JOBS, "--target",
        *(f"{suite}_tests" for suite in SUITES), "--", "--quiet")


def first_failure(*selection: str) -> Optional[str]:
    """The test's name, and how it ended. A hang counts as a failure."""
    done = subprocess.run(["ctest", "--test-dir", "build", "--parallel", JOBS, "--stop-on-failure",
                           "--timeout", "120", "-L", "|".join(SUITES), *selection],
                          cwd=COPY, capture_output=True, text=True, check=False,
                          env={**os.environ, "RC_PARAMS": "seed=1 noshrink=1"})
    failed = re.search(r"Test +#\d+: (\S+) [ .]*\*\*\*(Failed|Timeout|Exception)", done.stdout)
    if done.returncode != 0 and not failed:
        sys.exit(f"ctest failed outside a test:\n{done.stdout}{done.stderr}")
    return f"{failed[1]} ({failed[2].lower()})" if failed else None


def killer_of(mutant: Mutant) -> Optional[str]:
    file = COPY / mutant.path
    source = file.read_text()
    try:
        file.write_text(source.replace(mutant.old, mutant.new))
        build()
        return first_failure("-R", mutant.likely_tests) or first_failure("-E", mutant.likely_tests)
    finally:
        file.write_text(source)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", help="make only the faults whose path or text has one")
    parser.add_argument("--check", action="store_true",
                        help="only check that each fault names one place in the source")
    arguments = parser.parse_args()

    mutants = [mutant for mutant in read_mutants()
               if not arguments.words or any(word in str(mutant) for word in arguments.words)]
    if not mutants:
        sys.exit("no fault has those words")
    stale = [str(m) for m in mutants if (ROOT / m.path).read_text().count(m.old) != 1]
    if stale:
        sys.exit("\n  ".join(["these faults do not name exactly one place:", *stale]))
    if arguments.check:
        return 0

    update_copy()
    run("cmake", "--preset", "default")
    build()
    if failure := first_failure():
        sys.exit(f"without any fault, the suites already stop at {failure}")
    survivors = 0
    for mutant in mutants:
        killer = killer_of(mutant)
        survivors += killer is None
        print(f"{mutant}\n    {killer or 'SURVIVED'}", flush=True)
    print(f"{len(mutants) - survivors} of {len(mutants)} killed")
    return 1 if survivors else 0


if __name__ == "__main__":
    sys.exit(main())
