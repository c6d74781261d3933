"""What Gaussian elimination with partial pivoting (GEPP) really does.

`lu` proves the pivots of a matrix, `check` judges an LU function, and `sample` counts the row swaps
of random matrices. Rows, steps and trials count from 0. Exact numbers are `int` and `Fraction`.

>>> import gepp
>>> gepp.lu([[1, 2], [3, 4]]).piv
array([1, 1])
"""

from . import _native, testing
from ._check import check
from ._ensembles import Spectrum, generate, spectrum
from ._findings import Finding, Report
from ._fit import Distance, Fit, fit
from ._growth_plot import plot_growth
from ._laws import Enumeration, Law, law
from ._laws import enumerate as enumerate  # Not in __all__, where it would hide the built-in.
from ._lu import LU, Margin, lu
from ._numbers import ComplexFraction
from ._results import Growth, Sample, load
from ._sample import sample

__version__: str = _native.version
__all__ = [
    "LU", "ComplexFraction", "Distance", "Enumeration", "Finding", "Fit", "Growth", "Law", "Margin", "Report",
    "Sample", "Spectrum", "check", "fit", "generate", "law", "load", "lu", "plot_growth", "sample",
    "spectrum", "testing",
]
