"""Tests one library without gepp: by LAPACK's residual test, and by a wider search for any sign of a fault.

Usage: examine.py LIBRARY TYPE residual|search. It exits with 0 if it finds nothing.
"""

import ctypes
import sys
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

Matrix = NDArray[Any]
GUARD = 12345
RANDOM = np.random.default_rng(1)
SHAPES = [*((n, n) for n in [*range(1, 73), 100, 127, 128, 160, 256, 290, 600]),
          *(shape for m, n in [(7, 2), (20, 9), (50, 24), (90, 64), (200, 17), (300, 130), (700, 30), (1500, 9)]
            for shape in [(m, n), (n, m)])]


def factored(a: Matrix, spare_rows: int) -> tuple[Matrix, Matrix, int]:
    """The factors, the swaps from 0, and info. Exits if the call writes outside its arrays."""
    m, n = a.shape
    cells = np.full((m + spare_rows, n + 2), GUARD, a.dtype, order="F")
    cells[:m, 1:-1] = a
    ipiv = np.full(min(m, n) + 2, GUARD, np.int32)
    rows, cols, stride, info = (ctypes.c_int(x) for x in (m, n, m + spare_rows, 0))
    GETRF(ctypes.byref(rows), ctypes.byref(cols), ctypes.c_void_p(cells[:, 1:].ctypes.data), ctypes.byref(stride),
          ctypes.c_void_p(ipiv[1:].ctypes.data), ctypes.byref(info))
    if any(np.any(part != GUARD) for part in (cells[m:], cells[:, 0], cells[:, -1], ipiv[[0, -1]])):
        sys.exit("it wrote outside")
    return cells[:m, 1:-1].astype(float), ipiv[1:-1] - 1, info.value


def residual_of(a: Matrix, lu: Matrix, swaps: Matrix) -> tuple[Matrix, Matrix]:
    """|PA - LU| and |L||U|."""
    permuted = a.astype(float)
    for k, row in enumerate(swaps):
        permuted[[k, row]] = permuted[[row, k]]
    lower = np.tril(lu[:, :len(swaps)], -1) + np.eye(len(a), len(swaps))
    upper = np.triu(lu[:len(swaps)])
    return abs(permuted - lower @ upper), abs(lower) @ abs(upper)


def passes_residual_test(a: Matrix) -> bool:
    """As LAPACK's xGET01, with its threshold of 30."""
    residual, _ = residual_of(a, *factored(a, 0 if RANDOM.integers(2) else 3)[:2])
    return bool(residual.sum(0).max() < 30 * a.shape[1] * abs(a).sum(0).max() * np.finfo(a.dtype).epsneg)


def telling_matrices(m: int, n: int) -> Iterator[Matrix]:
    """In the last three nothing is updated, so every pivot can be read off the factors."""
    for exponent in np.array([0, -3, 3]) * np.finfo(DTYPE).maxexp // 4:
        yield RANDOM.standard_normal((m, n)) * 2.0 ** exponent
    yield RANDOM.standard_normal((m, n)) * (RANDOM.random((m, n)) < 2 / n)
    for gap, zero_share in (0, 0), (0, 3 / n), (np.finfo(DTYPE).eps, 0):
        lower = np.tril(RANDOM.choice([0, 0.5, -1, 1], (m, n)), -1) * (RANDOM.random((m, n)) < RANDOM.random(n) ** 4)
        a = (lower + (1 + gap) * np.eye(m, n)) * (RANDOM.random(n) >= zero_share)
        yield a[RANDOM.permutation(m)]


def is_valid(a: Matrix, spare_rows: int) -> bool:
    """The residual is small entry by entry, info is right, and no candidate beats a pivot or ties above it."""
    lu, swaps, info = factored(a, spare_rows)
    residual, mass = residual_of(a, lu, swaps)
    products = np.minimum((lu != 0).sum(1)[:, None], (lu != 0).sum(0))
    zeros = np.flatnonzero(lu.diagonal() == 0)
    is_right = np.all(residual <= (products + 8) * np.finfo(DTYPE).eps * mass + np.finfo(DTYPE).tiny)
    is_right &= info == (zeros[0] + 1 if len(zeros) else 0)
    is_right &= abs(np.tril(lu, -1)).max() <= 1 + 4 * np.finfo(DTYPE).eps
    columns = abs(a)
    for k, row in enumerate(swaps):
        is_right &= row >= k and (columns[:k, k].any() or row == k + columns[k:, k].argmax())
        columns[[k, row]] = columns[[row, k]]
    return bool(is_right)


DTYPE = np.dtype("float32" if sys.argv[2] == "f32" else "float64")
GETRF = ctypes.CDLL(sys.argv[1])["sgetrf_" if sys.argv[2] == "f32" else "dgetrf_"]
with np.errstate(all="ignore"):
    for shape in [*SHAPES, *reversed(SHAPES)]:
        if sys.argv[3] == "residual":
            passed = passes_residual_test(RANDOM.standard_normal(shape).astype(DTYPE))
        else:
            passed = all(is_valid(a.astype(DTYPE), spare) for a in telling_matrices(*shape) for spare in (0, 3))
        if not passed:
            sys.exit(f"it failed at {shape}")
