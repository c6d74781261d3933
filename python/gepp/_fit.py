"""Tests counts against a law."""

import json
import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from . import _native
from ._arguments import real, whole, word
from ._arrays import Array, as_array, entry_name, exact_doubles
from ._laws import Enumeration, Law
from ._progress import unwatched
from ._record import Record

_LARGEST_ORDER = 2**24

AnyLaw: TypeAlias = str | Law | Enumeration | Mapping[int, Any]


class Distance(NamedTuple):
    """How far a sample is from a law. With probability 95%, `kolmogorov` is within `margin` of the truth."""

    kolmogorov: float
    margin: float
    total_variation: float


@dataclass(frozen=True, eq=False, repr=False)
class Fit(Record):
    """The outcome of a test of fit."""

    test: str
    """"chi-square", "binomial" for the exact test of the tails, or "support" if a value is impossible."""
    p_value: float
    statistic: float
    df: int
    rejected: bool
    distance: Distance | None

    def __repr__(self) -> str:
        return f"Fit({self.test!r}, p_value={self.p_value:.3g}, df={self.df}, rejected={self.rejected})"


def fit_from(fit: dict[str, Any], distance: dict[str, float] | None) -> Fit:
    """From the command's JSON."""
    statistic = math.inf if fit["statistic"] is None else fit["statistic"]
    return Fit(fit["test"], fit["p_value"], statistic, fit["df"], fit["rejected"],
               Distance(**distance) if distance else None)


def _whole_numbers(data: Any) -> Array:
    values = exact_doubles(as_array(data, "data"), "data")
    if values.ndim not in (1, 2) or np.iscomplexobj(values):
        raise ValueError(f"data must be real, with 1 or 2 dimensions, but its shape is {values.shape}")
    is_bad = ~((values >= 0) & (values <= 2**53) & (values == np.floor(values)))
    if is_bad.any():
        raise ValueError(f"{entry_name('data', is_bad)} is negative or not whole")
    return values.astype(np.int64)


def _tally(data: Any, law: str, n: int | None) -> tuple[dict[int, int], int | None]:
    """How often each value occurs, and the order if the data show it."""
    if isinstance(data, Record) and hasattr(data, "histogram"):
        return dict(enumerate(map(int, data.histogram))), len(data.histogram)
    if isinstance(data, Mapping):
        return {whole(k, "a value", 0): whole(count, "a count", 0, 10**15) for k, count in data.items()}, None
    values = _whole_numbers(data)
    if values.ndim == 2:
        return dict(enumerate(_native.tally(np.asfortranarray(values), law))), values.shape[1]
    if len(values) == n and values.max() > n:
        raise ValueError("data looks like a histogram: pass the Sample itself, or dict(enumerate(data))")
    return dict(zip(*(part.tolist() for part in np.unique(values, return_counts=True)), strict=True)), None


def _chances(pmf: Mapping[Any, Any]) -> list[float]:
    """Entry k is the probability of k."""
    given = {whole(k, "a value of the law", 0, _LARGEST_ORDER): real(pmf[k], "a probability") for k in pmf}
    return [given.get(k, 0.0) for k in range(max(given, default=-1) + 1)]


def _counts(tally: dict[int, int], highest: int) -> list[int]:
    """With one last entry for all the values above `highest`."""
    counts = [0] * (highest + 2)
    for value, count in tally.items():
        counts[min(value, highest + 1)] += count
    return counts


def fit(data: Any, law: AnyLaw, n: int | None = None, level: float = _native.default_level) -> Fit:
    """Tests counts against a law. It is `rejected` if the p-value is below `level`.

    `data` is a `Sample`, a list with the count of each trial, a dict from each count to its number of trials, or an
    array with a `piv` in each row. The law "stirling" counts the cycles of a `piv`, and any other its swaps.

    `law` is a name of `gepp.law`, a `Law`, an `Enumeration`, or a dict from each value to its probability. A name needs
    `n`, unless the data show the order. The last two give no `distance`.

    >>> gepp.fit({0: 30, 1: 70}, "stirling-swaps", n=2)
    Fit('binomial', p_value=7.85e-05, df=1, rejected=True)
    >>> gepp.fit({0: 30, 1: 70}, {0: 0.25, 1: 0.75}).rejected
    False
    """
    if not 0 < real(level, "level") < 1:
        raise ValueError(f"level must lie between 0 and 1, not {level}")
    n = None if n is None else whole(n, "n", 1, _LARGEST_ORDER)
    if isinstance(law, Law | Enumeration):
        if n not in (None, law.n):
            raise ValueError(f"the law has order {law.n}, but n is {n}")
        n = whole(law.n, "the order of the law", 1, _LARGEST_ORDER)
        law = law.law if isinstance(law, Law) else law.pmf
    if not isinstance(law, str | Mapping):
        raise TypeError("law must be a name, a Law, an Enumeration or a dict of probabilities, "
                        f"not {type(law).__name__}")
    tally, order = _tally(data, word(law, "law") if isinstance(law, str) else "stirling-swaps", n)
    if not any(tally.values()):
        raise ValueError("data holds no trials")
    if order and n and order != n:
        raise ValueError(f"data has order {order}, but n is {n}")
    if isinstance(law, Mapping):
        chances = _chances(law)
        text = _native.fit_chances(_counts(tally, len(chances)), chances, float(level), unwatched)
        return fit_from(json.loads(text), None)
    n = n or order
    if n is None:
        raise TypeError("counts do not show the order: pass n")
    summary = json.loads(_native.fit(_counts(tally, n), word(law, "law"), n, float(level), unwatched))
    return fit_from(summary, summary["distance"])
