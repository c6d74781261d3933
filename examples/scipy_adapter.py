"""SciPy's lu_factor for `gepp check --exec 'python3 scipy_adapter.py'`."""

import json
import sys
import warnings

import numpy as np
from scipy.linalg import LinAlgWarning, lu_factor

TYPES: dict[str, str] = {"f32": "float32", "f64": "float64", "c32": "complex64", "c64": "complex128"}
warnings.simplefilter("ignore", LinAlgWarning)  # Some cases are singular on purpose.

for line in sys.stdin:
    request = json.loads(line)
    a = np.array(request["a"], dtype=float)
    if a.ndim == 3:  # A complex entry is [re, im].
        a = a[..., 0] + 1j * a[..., 1]
    lu, ipiv = lu_factor(a.astype(TYPES[request["type"]]))
    if np.iscomplexobj(lu):
        lu = np.stack([lu.real, lu.imag], axis=-1)
    reply = {"id": request["id"], "ipiv": ipiv.tolist(), "base": 0, "lu": lu.tolist()}
    print(json.dumps(reply), flush=True)
