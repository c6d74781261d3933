"""Without gepp: mpmath passes over the larger pivot, and refuses a diagonal matrix. Exits with 0 if so."""

import sys

import mpmath

_, lower, _ = mpmath.lu(mpmath.matrix([[2, 1], [1, 0]]))
try:
    mpmath.lu(mpmath.diag([1, 1e-20]))
except ZeroDivisionError:
    sys.exit(0 if lower[1, 0] == 2 else 1)
sys.exit(1)
