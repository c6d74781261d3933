"""Puts a case to the user's function, and turns what comes back into a line of the protocol."""

import json
import traceback
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from . import _native
from ._arrays import Array, as_array, is_array, nearest_doubles
from ._numbers import ComplexFraction, plain_number

DTYPES = {"f64": "float64", "f32": "float32", "c64": "complex128", "c32": "complex64"}


def key_of(a: Array) -> tuple[object, ...]:
    return a.dtype.name, a.shape, a.tobytes()


def _to_json(value: Any) -> Any:
    if not is_array(value):
        number = plain_number(value)
        return [number.real, number.imag] if isinstance(number, complex | ComplexFraction) else float(number)
    array = as_array(value, "an array")
    if array.dtype.kind not in "biu" or array.ndim == 2:
        array = nearest_doubles(np.atleast_1d(array), "an array")[0].reshape(array.shape)
    return (np.stack([array.real, array.imag], axis=-1) if np.iscomplexobj(array) else array).tolist()


def _from_tuple(returned: Any) -> dict[str, Any]:
    if not isinstance(returned, tuple | list) or len(returned) not in (2, 3):
        raise TypeError(f"it must be (lu, piv), (p, l, u) or a dict, not {type(returned).__name__}")
    first, second = as_array(returned[0], "its first part"), as_array(returned[1], "its second part")
    if second.ndim < 2:
        base = 1 if type(returned).__module__ == "torch.return_types" else 0
        has_info = len(returned) == 3 and np.ndim(returned[2]) == 0  # JAX has the row order there.
        return {"lu": first, "ipiv": second, "base": base, "info": returned[2] if has_info else None}
    if len(returned) == 2:
        raise TypeError("two matrices do not show the pivots: return (lu, piv), (p, l, u) or a dict")
    if first.ndim == 2:  # SciPy's P is that of A = PLU, and the protocol's is that of PA = LU.
        return {"P": first.T, "L": second, "U": returned[2]}
    if sorted(first.tolist()) != list(range(first.size)):
        raise ValueError("p must hold each row once, from 0")
    return {"rows": np.argsort(first), "base": 0, "L": second, "U": returned[2]}


class Subject:
    """The user's function as the compiled part calls it. It gives "reply" and a line, or a cause and a message."""

    def __init__(self, function: Callable[[Array], object]) -> None:
        self._function = function
        self.base: int | None = None
        """What the pivots count from in a dict that does not say, once a reply has shown it."""
        self.tracebacks: dict[tuple[object, ...], str] = {}

    def __call__(self, case: Array, type_name: str) -> tuple[str, str]:
        with _native.DefaultFloats():
            a = (case if type_name[0] == "c" else case.real).astype(DTYPES[type_name], order="C")
        try:
            returned = self._function(a.copy())
        except Exception as error:
            return self._explain(error, a)
        try:
            with _native.DefaultFloats():
                reply = self._from_dict(returned, len(a)) if isinstance(returned, Mapping) else _from_tuple(returned)
                return "reply", json.dumps(reply, default=_to_json)
        except (TypeError, ValueError, OverflowError) as error:
            return "protocol", _printable(f"what it returned cannot be read: {error}")

    def _from_dict(self, returned: Mapping[str, Any], rows: int) -> dict[str, Any]:
        pivots = returned.get("ipiv", returned.get("rows"))
        if self.base is None and pivots is not None and "base" not in returned:
            listed = as_array(pivots, "its pivots").ravel().tolist()
            self.base = 0 if 0 in listed else 1 if rows in listed else None
        return {"base": self.base, **returned}

    def _explain(self, error: Exception, a: Array) -> tuple[str, str]:
        below_us = error.__traceback__ and error.__traceback__.tb_next
        self.tracebacks[key_of(a)] = "".join(traceback.format_exception(type(error), error, below_us))
        summary = traceback.format_exception_only(error)[-1].strip()
        # Such a claim is judged with all the replies, which may show a design that excuses or explains it.
        if isinstance(error, ZeroDivisionError) or "singular" in summary.lower():
            return "reply", '{"singular": true}'
        hint = "" if a.shape[0] == a.shape[1] else ". If it takes only square matrices, pass square=True"
        return "exception", _printable(f"it raised {summary}{hint}")


def _printable(text: str) -> str:
    return text.encode(errors="backslashreplace").decode()
