"""SUNDIALS 6's dense LU, for `gepp check --type f64 --exec 'python3 sundials_adapter.py'`."""

import ctypes

import numpy as np
from serve import Matrix, Reply, serve

getrf = ctypes.CDLL("libsundials_sunmatrixdense.so.4").SUNDlsMat_denseGETRF
getrf.argtypes = [ctypes.c_void_p, ctypes.c_int64, ctypes.c_int64, ctypes.c_void_p]
getrf.restype = ctypes.c_int64


def factor(a: Matrix) -> Reply:
    m, n = a.shape
    if m < n or a.dtype != np.float64:
        return {"unsupported": True}
    lu = np.asfortranarray(a)
    columns = np.array([lu[:, j].ctypes.data for j in range(n)], dtype=np.uintp)
    ipiv = np.zeros(n, dtype=np.int64)
    info = getrf(columns.ctypes.data, m, n, ipiv.ctypes.data)
    if info > 0:  # It stops at a zero pivot.
        return {"singular": True, "info": info, "ipiv": ipiv[:info], "base": 0}
    return {"ipiv": ipiv, "base": 0, "lu": lu, "info": 0}


serve(factor)
