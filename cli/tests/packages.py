"""An environment like that of a new Debian machine which has installed only some jobs of scripts/packages.txt."""

import functools
import os
import re
import subprocess
from pathlib import Path

from harness import ROOT

# Packages of another architecture may be installed too, for a cross compiler.
OWN_ARCHITECTURE = subprocess.check_output(["dpkg", "--print-architecture"], text=True).strip()


def dpkg_query(*words):
    return subprocess.run(["dpkg-query", *words], capture_output=True, text=True, check=True).stdout.splitlines()


def packages_of(jobs):
    return {name for job, *names in map(str.split, (ROOT / "scripts/packages.txt").read_text().splitlines())
            if job in jobs for name in names}


@functools.cache
def installed():
    """What each package depends on, as lists of alternatives; who provides each name; and what every system has."""
    needs, providers, essential = {}, {}, set()
    fields = "${db:Status-Status};${Architecture};${Package};${Essential};${Provides};${Pre-Depends},${Depends}\n"
    for line in dpkg_query("-W", "-f", fields):
        status, architecture, name, is_essential, provides, depends = re.sub(r"\(.*?\)|:\w+| ", "", line).split(";")
        if status != "installed" or architecture not in ("all", OWN_ARCHITECTURE):
            continue
        needs[name] = [need.split("|") for need in depends.split(",") if need]
        providers[name] = name
        for provided in provides.split(","):
            providers.setdefault(provided, name)
        if is_essential == "yes":
            essential.add(name)
    return needs, providers, essential


def files_of(packages):
    """Theirs and those of all that they depend on. Of alternatives, apt takes the first."""
    needs, providers, essential = installed()
    found, waiting = set(), [*packages, *essential]
    while waiting:
        if (name := waiting.pop()) in needs and name not in found:
            found.add(name)
            waiting += [next((providers[x] for x in need if x in providers), None) for need in needs[name]]
    names = [name for name in dpkg_query("-W", "-f", "${Package}:${Architecture}\n", *found)
             if name.endswith((":all", f":{OWN_ARCHITECTURE}"))]
    return {os.path.realpath(path) for path in dpkg_query("-L", *names) if path.startswith("/")}


def with_only(packages, folder):
    """The variables that hide every other program, shared library and Python module. It makes `folder`."""
    files = files_of(packages)
    for part in "bin", "lib", "python":
        (folder / part).mkdir(parents=True)
    for program in Path("/usr/bin").iterdir():
        if str(program.resolve()) in files:
            (folder / "bin" / program.name).symlink_to(program)
    for library in Path("/usr/lib").glob(f"{os.uname().machine}-linux-gnu/lib*.so.*"):
        if str(library.resolve()) not in files:
            (folder / "lib" / library.name).touch()  # The loader stops at it.
    for module in Path("/usr/lib/python3/dist-packages").iterdir():
        if str(module.resolve()) not in files and not module.name.startswith("_"):  # Those load at start-up.
            (folder / "python" / f"{module.stem}.py").write_text("raise ImportError('not installed')")
    return {"PATH": str(folder / "bin"), "LD_LIBRARY_PATH": str(folder / "lib"), "PYTHONPATH": str(folder / "python")}
