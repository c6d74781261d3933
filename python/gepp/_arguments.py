"""Checks plain arguments, so that an error names the argument and not a C++ signature."""

import numbers
import operator
from typing import Any

import numpy as np

from . import _native

LARGEST_COUNT = 2**62


def whole(value: Any, name: str, least: int = 1, most: int = LARGEST_COUNT) -> int:
    """A whole float such as 1e6 will do."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, bool) or not hasattr(value, "__index__") or np.ndim(value) > 0:
        raise TypeError(f"{name} must be a whole number, not {value if isinstance(value, float) else _kind(value)}")
    number = operator.index(value)
    if number < least:
        raise ValueError(f"{name} must be at least {least}, not {number}")
    if number > most:
        raise ValueError(f"{name} must be at most {most}, not {number}")
    return number


def real(value: Any, name: str) -> float:
    if not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a real number, not {_kind(value)}")
    try:
        return float(value)
    except OverflowError:
        raise ValueError(f"{name} is too large") from None


def word(value: Any, name: str) -> str:
    if not isinstance(value, str):
        raise TypeError(f"{name} must be a str, not {_kind(value)}")
    return value.encode(errors="backslashreplace").decode().replace("\0", "\\0")


def optional_word(value: Any, name: str) -> str | None:
    return None if value is None else word(value, name)


def seed_of(seed: Any) -> int:
    return _native.default_seed if seed is None else whole(seed, "seed", 0, 2**64 - 1)


def threads_of(threads: Any) -> int:
    return 0 if threads is None else whole(threads, "threads", 1, 4096)


def _kind(value: object) -> str:
    return "None" if value is None else type(value).__name__
