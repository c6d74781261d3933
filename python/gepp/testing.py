"""Assertions for the tests of an LU."""

from collections.abc import Callable
from typing import Any

from ._check import check
from ._findings import Report

__all__ = ["assert_correct_lu"]


def assert_correct_lu(f: Callable[[Any], object], *args: Any, **options: Any) -> Report:
    """`gepp.check` as an assertion. A failure gives each cause, and its smallest matrix as code to paste.

    >>> import scipy.linalg
    >>> report = gepp.testing.assert_correct_lu(scipy.linalg.lu_factor, square=True, largest=8)
    """
    __tracebackhide__ = True  # pytest then points at the caller.
    report = check(f, *args, **options)
    if not report.passed:
        raise AssertionError(f"{getattr(f, '__name__', 'the function')} did not pass as GEPP\n{report}")
    return report
