"""Redraws Figure 2 of Peca-Medlin (arXiv:2301.13452): the spectra of PL-max matrices, for four laws of entries.

Usage: python paper_figure.py FILE [ORDER]. The paper's order is 16384, which takes hours.
"""

import sys

import gepp
from matplotlib.figure import Figure

path = sys.argv[1] if len(sys.argv) > 1 else "spectra.png"
order = int(sys.argv[2]) if len(sys.argv) > 2 else 512

figure = Figure(figsize=(8, 8), layout="constrained")
figure.suptitle(f"Scaled eigenvalues of PL-max matrices of order {order}")
for ax, xi in zip(figure.subplots(2, 2).flat, ["uniform", "disk", "rademacher", "normal"], strict=True):
    gepp.spectrum("pl-max", order, xi=xi, progress=True).plot(ax).set_title(f"{xi} entries")
figure.savefig(path)
