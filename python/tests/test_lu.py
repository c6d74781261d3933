import pickle
from decimal import Decimal
from fractions import Fraction

import gepp
import mpmath
import numpy as np
import pandas as pd
import polars
import pyarrow
import pytest
import scipy.linalg
import scipy.sparse
from helpers import command, exact_piv

SMALL = np.array([[1, 5, 2], [4, 0, 7], [-6, 3, 1], [2, 8, 8]])


def assert_is_the_matrix(given, entries):
    """The factors multiply back to these entries, so nothing was rounded or transposed on the way in."""
    result = gepp.lu(given)
    lower, upper = result.factors()
    assert (lower @ upper).tolist() == [list(entries[row]) for row in result.rows]
    return result


@pytest.mark.parametrize("n", [1, 5, 40, 150])
def test_piv_is_scipys_where_rounding_does_not_matter(n):
    real, imag = np.random.default_rng(n).standard_normal((2, n, n))
    for a, rule in (real, "modulus"), (real + 1j * imag, "abs1"):
        result = gepp.lu(a, rule)
        assert result.piv.tolist() == scipy.linalg.lu_factor(a)[1].tolist()
        assert (result.certified, result.info, result.ties, result.may_differ_at) == (True, 0, [], None)


def test_the_determinant_the_condition_and_the_trace():
    result = gepp.lu([[1, 2], [3, 4]], trace=True)
    assert (result.determinant, result.determinant_exact) == ("-2.00000000000e+00", -2)
    assert result.condition == pytest.approx(21)
    assert [step.tolist() for step in result.trace] == [[[1, 2], [3, 4]], [[3, 4], [0, Fraction(2, 3)]]]
    assert pickle.loads(pickle.dumps(result)) == result != gepp.lu([[1, 2], [3, 4]])
    turned = gepp.lu([[1 + 2j, 2], [2, 4 - 1j]])
    assert (turned.determinant, turned.determinant_exact) == (("2.00000000000e+00", "7.00000000000e+00"), 2 + 7j)
    singular, tall = gepp.lu([[7, 7], [3, 3]]), gepp.lu(SMALL)
    assert (singular.determinant, singular.condition) == ("0", None)
    assert (tall.determinant, tall.determinant_exact, tall.condition, tall.trace) == (None,) * 4
    with pytest.raises(ValueError, match="up to 64"):
        gepp.lu(np.eye(65), trace=True)


@pytest.mark.parametrize("shape", [(6, 6), (7, 4), (4, 7)])
def test_both_fronts_trace_ties_and_zero_steps_as_the_textbook_does(shape):
    given = np.random.default_rng(shape).integers(-2, 3, shape)
    given[:, 1] = 2 * given[:, 0]
    a, stages = given * Fraction(1), []
    for k in range(min(shape)):
        stages.append(a.tolist())
        row = k + np.argmax(abs(a[k:, k]))
        a[[k, row]] = a[[row, k]]
        a[k + 1:] -= np.outer(a[k + 1:, k] / (a[k, k] or 1), a[k])
    assert [stage.tolist() for stage in gepp.lu(given, trace=True).trace] == stages
    assert np.vectorize(Fraction)(command("lu - --trace", str(given.tolist()))["trace"]).tolist() == stages


def test_piv_is_exact_where_double_is_not():
    a = [[1, 2.0**-59, 0], [0.5, 1, 0], [0, 1, 1]]
    result = gepp.lu(a)
    assert result.piv.tolist() == exact_piv(a) != scipy.linalg.lu_factor(a)[1].tolist()
    assert (result.margin.step, result.may_differ_at) == (1, 1)
    assert result.margin.gap == pytest.approx(2.0**-60, rel=1e-4, abs=0)


def test_doubt_is_that_of_the_arrays_own_precision():
    a = np.array([[3, 2], [1, 1], [-2, -1 + 2.0**-23]])
    assert (gepp.lu(a).may_differ_at, gepp.lu(a.astype("f4")).may_differ_at) == (None, 1)


def test_the_exact_growth_confirms_a_sharp_bound():
    assert gepp.lu(np.array([[1.0, 1], [-1, 1]])).growth_exact == 2
    # The last entry becomes 7 + 5/3, and the largest of the matrix is 7.
    assert gepp.lu([[3, 5], [-1, 7]]).growth_exact == Fraction(26, 21)
    # Step 0 makes a 2 of the last entry, and step 1 a 1 again, so that U shows no growth.
    assert gepp.lu([[1, 0, 1], [0, 1, 1], [-1, 1, 1]]).growth_exact == 2
    assert [gepp.lu(a).growth_exact for a in (np.zeros((2, 2)), np.zeros((0, 3)), [[1j, 1], [1, 1]])] == [None] * 3


def test_wilkinsons_matrix_ties_at_every_step_and_outgrows_a_float():
    for n in 6, 1030:
        a = np.eye(n) - np.tri(n, k=-1)
        a[:, -1] = 1
        result = gepp.lu(a)
        assert (result.ties, result.swaps) == (list(range(n - 1)), 0)
        assert result.growth_bounds[0] <= 2 ** (n - 1) <= result.growth_bounds[1]
        assert abs(result.growth / 2 ** (n - 1) - 1) < 1e-7
    assert "growth=5.75262e+309" in repr(result)


@pytest.mark.parametrize("shape", [(0, 0), (0, 3), (3, 0), (2, 2)])
def test_a_matrix_of_no_entries_or_zeros_has_no_growth(shape):
    result = assert_is_the_matrix(np.zeros(shape), np.zeros(shape))
    assert (result.info, result.growth, result.margin) == (int(shape == (2, 2)), None, None)


class OnlyDlpack:
    def __init__(self, a, device=1):
        self.a, self.device = a, device

    def __dlpack__(self, **options):
        return self.a.__dlpack__(**options)

    def __dlpack_device__(self):
        return self.device, 0


class OnlyArray:
    def __array__(self, dtype=None, copy=None):
        return SMALL


def unaligned(a):
    view = np.zeros(a.size * 8 + 1, np.uint8)[1:].view(float).reshape(a.shape)
    view[...] = a
    return view


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
@pytest.mark.parametrize("dress", [
    *(lambda a, dtype=dtype: a.astype(dtype) for dtype in
      ["i1", ">i2", "i8", "f2", ">f2", "f4", ">f8", "g", ">g", "c8", ">c16", "G", "O"]),
    np.asfortranarray, np.matrix, np.ma.array, unaligned, memoryview, list, np.ndarray.tolist, pd.DataFrame,
    lambda a: np.repeat(a[::-1], 2, axis=1).astype(float)[::-1, ::2], lambda a: [tuple(a[0]), *a[1:]],
    scipy.sparse.csr_matrix, scipy.sparse.coo_array, scipy.sparse.lil_matrix, scipy.sparse.dok_matrix,
    OnlyDlpack, lambda a: OnlyArray(), lambda a: mpmath.matrix(a.tolist()),
])
def test_every_form_of_an_array_is_the_same_matrix(dress):
    assert assert_is_the_matrix(dress(SMALL), SMALL).piv.tolist() == exact_piv(SMALL.tolist())


@pytest.mark.parametrize("a", [
    [[2**53, 0.5], [2**53 + 1, 1]],
    [[10**5000, 1], [10**5000 + 1, 1]],
    [[np.float32(2**60), 0], [np.int64(2**60 + 1), 1]],
    [np.array([2.0**60, 1]), np.array([2**60 + 1, 1])],
    [[1 / 3, 1], [Fraction(1, 3), 1]],
    [[Decimal("0.1"), 1], [0.1, 1]],
    [[0, 1], [mpmath.mpc(0, mpmath.ldexp(-3, -5000)), 1]],
    [[2**53, 1j], [2**53 + 1, 1]],
    np.array([[2**63 - 2, 1], [2**63 - 1, 1]]),
    np.array([[2**63 - 1, 1], [-(2**63), 1]]),
    np.array([[2**64 - 2, 1], [2**64 - 1, 1]], dtype="u8"),
    np.array([[1, 1], [1 + np.finfo("g").eps, 1]], dtype="g"),
    np.array([[1j, 1], [1j * (1 + np.finfo("g").eps), 1]], dtype="G"),
    np.array([[0, 1], [np.finfo("g").smallest_subnormal, 1]], dtype="g"),
    np.array([[np.finfo("g").max / 2, 1], [np.finfo("g").max, 1]], dtype="g"),
    pd.DataFrame({"a": [2**53, 2**53 + 1], "b": [0.5, 1.5]}),
], ids=lambda a: type(a).__name__)
def test_a_lead_that_a_double_would_lose_is_kept(a):
    result = gepp.lu(a)
    assert (result.piv.tolist(), result.ties) == ([1, 1], [])


def test_exact_entries_come_back_through_the_factors():
    a = [[Fraction(1, 3), 10**30, -2], [gepp.ComplexFraction(Fraction(1, 7), Fraction(-2)), 0.1, 1 + 2j]]
    assert_is_the_matrix(a, a)


def test_the_result_and_the_array_leave_each_other_alone():
    a = np.asfortranarray(SMALL, dtype=float)
    result = gepp.lu(a)
    assert (a == SMALL).all()
    a[:] = 0
    copy = pickle.loads(pickle.dumps(result))
    assert copy == result != gepp.lu(a)
    assert (np.matmul(*copy.factors()) == SMALL[copy.rows]).all()


def test_a_time_limit_gives_the_steps_proved():
    result = gepp.lu(np.vander(np.linspace(0, 1, 500), increasing=True), time_limit=0.5)
    assert not result.certified and len(result.piv) == len(result.rows) < 500
    assert (result.info, result.growth) == (None, None)
    assert result.piv[:2].tolist() == [0, 499][:len(result.piv)]


@pytest.mark.parametrize("a, error, words", [
    ([1, 2], ValueError, r"2 dimensions, but its shape is \(2,\)"),
    (np.ones((2, 2, 2)), ValueError, "2 dimensions"),
    ([[1, 2], [3]], ValueError, r"ragged: a\[1\] and a\[0\]"),
    ([[1, 2], [np.nan, 4]], ValueError, r"a\[1, 0\] is NaN"),
    ([[10**400, float("inf")]], ValueError, r"a\[0, 1\] is NaN or infinite"),
    ([[Decimal("NaN")]], ValueError, r"a\[0, 0\] is NaN"),
    (np.array([[1, np.inf]], dtype="g"), ValueError, r"a\[0, 1\] is NaN"),
    ([[mpmath.inf]], ValueError, r"a\[0, 0\] is NaN or infinite"),
    ([[1, "2"]], TypeError, r"a\[0, 1\] is str"),
    ([[None]], TypeError, r"a\[0, 0\] is NoneType"),
    ([[np.timedelta64(1, "s")]], TypeError, "timedelta"),
    (np.array([["1"]]), TypeError, "must hold numbers"),
    (np.zeros((1, 1), "M8[s]"), TypeError, "must hold numbers"),
    ("[[1]]", TypeError, "not str"),
    (None, TypeError, "not NoneType"),
    (np.ma.masked_equal(SMALL, 0), ValueError, "masked"),
    (list(np.ma.masked_equal(SMALL, 0)), ValueError, "masked"),
    ([[1, np.ma.masked], [2, 3]], ValueError, "masked"),
    ([(1, np.ma.array(5, mask=True)), (2, 3)], ValueError, "masked"),
    (type("Variable", (), {"__array__": lambda *_, **__: np.ma.masked_equal(SMALL, 0)})(), ValueError, "masked"),
    (OnlyDlpack(SMALL, device=2), TypeError, "not on the CPU"),
    (np.broadcast_to(1.0, (10**6, 10**6)), ValueError, "too large"),
    (scipy.sparse.eye(10**6), ValueError, "too large"),
], ids=lambda value: type(value).__name__)
def test_a_bad_matrix_is_refused_with_its_cause(a, error, words):
    with pytest.raises(error, match=words):
        gepp.lu(a)


@pytest.mark.parametrize("options, error, words", [
    ({"rule": "max"}, ValueError, "modulus"), ({"rule": 1}, TypeError, "rule must be a str"),
    ({"time_limit": -1}, ValueError, "time_limit"), ({"time_limit": "1"}, TypeError, "time_limit"),
    ({"threads": 0}, ValueError, "threads must be at least 1"), ({"threads": 1.5}, TypeError, "whole"),
])
def test_a_bad_option_is_refused_by_name(options, error, words):
    with pytest.raises(error, match=words):
        gepp.lu(SMALL, **options)


def test_a_frame_of_mixed_columns_is_read_exactly():
    """The columns are proportional only if 2^53 + 1 is rounded."""
    columns = {"whole": [2**53 + 1, 2**53], "real": [1.0, 1.0]}
    in_polars = polars.DataFrame(columns)
    for frame in pd.DataFrame(columns), in_polars, in_polars.to_struct(), pyarrow.table(columns):
        result = gepp.lu(frame)
        assert (result.ties, result.info) == ([], 0), frame


def test_the_doubt_is_that_of_the_type():
    """At step 1 the candidates are 1 - 2^-12 and 1 - 2^-13."""
    a = np.array([[1, 2.0**-6, 0], [2.0**-6, 1, 0], [2.0**-7, 1, 1]], dtype=np.float16)
    for half in a, list(a), [list(row) for row in a], pd.DataFrame(a):
        assert gepp.lu(half).may_differ_at == 1
    for wider in a.astype(np.float32), a.tolist():
        assert gepp.lu(wider).may_differ_at is None
