"""ScaLAPACK's pdgetrf gives info = 0 for the matrix [0]. Exits with 0 if it still does."""

import ctypes
import sys

library = ctypes.CDLL("libscalapack-openmpi.so", ctypes.RTLD_GLOBAL)
grid, info, one = ctypes.c_int(), ctypes.c_int(-1), ctypes.byref(ctypes.c_int(1))
library.Cblacs_get(-1, 0, ctypes.byref(grid))
library.Cblacs_gridinit(ctypes.byref(grid), b"Row", 1, 1)
descriptor = (ctypes.c_int * 9)(1, grid.value, 1, 1, 1, 1, 0, 0, 1)
a, ipiv = ctypes.c_double(0), (ctypes.c_int * 2)()
library.pdgetrf_(one, one, ctypes.byref(a), one, one, descriptor, ipiv, ctypes.byref(info))
library.Cblacs_exit(0)
print(f"info = {info.value}")
sys.exit(info.value != 0)
