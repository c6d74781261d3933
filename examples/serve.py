"""The loop that the Python adapters share: one JSON request a line, and one reply a line."""

import json
import sys
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Matrix = NDArray[Any]
Reply = dict[str, Any]
DTYPES = {"f32": "float32", "f64": "float64", "c32": "complex64", "c64": "complex128"}


def to_lists(array: Any) -> Any:
    """Any array as JSON has it. A complex entry is [re, im]."""
    a = np.asarray(array)
    return (np.stack([a.real, a.imag], axis=-1) if np.iscomplexobj(a) else a).tolist()


def serve(factor: Callable[[Matrix], Reply]) -> None:
    """Hands `factor` each matrix in its own type. The reply may hold arrays."""
    for line in sys.stdin:
        request = json.loads(line)
        a = np.array(request["a"], dtype=float)
        if a.ndim == 3:
            a = a[..., 0] + 1j * a[..., 1]
        reply = factor(a.astype(DTYPES[request["type"]]))
        print(json.dumps({"id": request["id"], **reply}, default=to_lists), flush=True)
