"""The pictures, on matplotlib, which is imported only when one is drawn."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, SupportsFloat

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_GROWTH_BINS_PER_OCTAVE = 256


def _axes(ax: Axes | None, **labels: str) -> Axes:
    if ax is None:
        try:
            from matplotlib import pyplot
        except ImportError as error:
            raise ImportError("plot() needs matplotlib: pip install matplotlib") from error
        ax = pyplot.subplots()[1]
    ax.set(**labels)
    return ax


def _visible(pmf: Mapping[int, SupportsFloat]) -> dict[int, float]:
    """Without the far tails, which would squeeze the rest into a corner."""
    return {value: float(mass) for value, mass in pmf.items() if float(mass) > 1e-5}


def bars(ax: Axes | None, title: str, counted: str, shares: Mapping[int, SupportsFloat],
         label: str | None = None) -> Axes:
    ax = _axes(ax, title=title, xlabel=counted, ylabel="probability")
    shown = {k: float(share) for k, share in shares.items()} if label else _visible(shares)
    # The edge keeps a bar visible on a wide axis.
    ax.bar(list(shown), list(shown.values()), color="C0", edgecolor="C0", linewidth=1, label=label)
    ax.locator_params(axis="x", integer=True, min_n_ticks=1)
    return ax


def add_law(ax: Axes, pmf: Mapping[int, SupportsFloat], label: str) -> None:
    shown = _visible(pmf)
    ax.plot(list(shown), list(shown.values()), "D", color="C1", markersize=4, label=label)
    ax.legend()


def growth_tail(ax: Axes | None, bins: list[list[int]]) -> Axes:
    ax = _axes(ax, xlabel="growth factor", ylabel="share of trials that reach it", xscale="log", yscale="log")
    if bins:
        edges, counts = np.array(bins).T
        octaves = np.minimum(edges / _GROWTH_BINS_PER_OCTAVE, 1023)
        ax.step(np.exp2(octaves), np.cumsum(counts[::-1])[::-1] / counts.sum(), marker="." if len(bins) < 20 else "")
    return ax


def eigenvalues(ax: Axes | None, title: str, values: NDArray[Any]) -> Axes:
    ax = _axes(ax, title=title, xlabel="real part", ylabel="imaginary part", aspect="equal")
    ax.plot(values.real, values.imag, ".", markersize=np.clip(100 / np.sqrt(len(values)), 0.5, 6), label="eigenvalues")
    circle = np.exp(np.linspace(0, 2j * np.pi, 361))
    ax.plot(circle.real, circle.imag, linewidth=1, label="unit circle")
    return ax
