"""A GEPP of our own to compare with, and ways to run other processes."""

import json
import subprocess
import sys
import textwrap
from fractions import Fraction
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]


def eliminate(a, choose=np.argmax):
    """Textbook LU in the arithmetic of `a`, which it overwrites. It returns what lu_factor does."""
    piv = []
    for k in range(min(a.shape)):
        piv.append(k + int(choose(abs(a[k:, k]))))
        a[[k, piv[k]]] = a[[piv[k], k]]
        if a[k, k] != 0:
            a[k + 1:, k] /= a[k, k]
            a[k + 1:, k + 1:] -= np.outer(a[k + 1:, k], a[k, k + 1:])
    return a, piv


def exact_piv(rows):
    return eliminate(np.array([[Fraction(x) for x in row] for row in rows], dtype=object))[1]


def command(line, stdin=None):
    """The JSON of the gepp command."""
    done = subprocess.run([sys.executable, "-m", "gepp", *line.split(), "--json"], input=stdin, capture_output=True,
                          text=True, check=False)
    assert done.returncode in (0, 1), done.stderr
    return json.loads(done.stdout)


def run_script(text):
    """Runs it in a new interpreter, which must end well, and returns what it printed."""
    done = subprocess.run([sys.executable, "-c", "import gepp, numpy as np\n" + textwrap.dedent(text)],
                          capture_output=True, text=True, check=False, timeout=300)
    assert done.returncode == 0, done.stdout + done.stderr
    return done
