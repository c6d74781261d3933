"""ScaLAPACK's p?getrf on a column of processes, for `gepp check --exec 'mpirun -n 2 python3 scalapack_adapter.py'`."""

import ctypes
from typing import Any

import numpy as np
from serve import DTYPES, Matrix, Reply, serve

BLOCK = 8
TYPES = list(DTYPES.values())
library = ctypes.CDLL("libscalapack-openmpi.so", ctypes.RTLD_GLOBAL)


def at(value: Any) -> Any:
    """An array or a whole number, by reference."""
    return ctypes.c_void_p(value.ctypes.data) if isinstance(value, np.ndarray) else ctypes.byref(ctypes.c_int(value))


def summed(part: Matrix) -> Matrix:
    """Over the processes. All but one give zeros in each place, so nothing rounds."""
    total = np.array(part, dtype=complex, order="C")
    library.Czgsum2d(GRID, b"All", b" ", total.size, 1, at(total), total.size, -1, -1)
    return total


def factor(a: Matrix) -> Reply:
    """Every process calls it. The first has the matrix, and the others an empty one."""
    m, n, kind = (int(x) for x in summed(np.array([*a.shape, TYPES.index(a.dtype.name)]) * (RANK == 0)).real)
    if m == 0:
        return {}
    part = (lambda z: z) if kind > 1 else np.real
    is_mine = np.arange(m) // BLOCK % SIZE == RANK
    local = np.asfortranarray(part(summed(a if RANK == 0 else np.zeros((m, n)))[is_mine]), TYPES[kind])
    descriptor = np.array([1, GRID, m, n, BLOCK, BLOCK, 0, 0, max(1, len(local))], np.intc)
    ipiv, info = np.zeros(len(local) + BLOCK, np.intc), np.zeros(1, np.intc)
    library[f"p{'sdcz'[kind]}getrf_"](*map(at, (m, n, local, 1, 1, descriptor, ipiv, info)))
    whole = np.zeros((m, n + 1), complex)
    whole[is_mine] = np.column_stack([local, ipiv[:len(local)]])
    whole = summed(whole)
    return {"ipiv": whole[:min(m, n), n].real, "lu": part(whole[:, :n]), "info": int(info[0])}


rank, size, grid = ctypes.c_int(), ctypes.c_int(), ctypes.c_int()
library.Cblacs_pinfo(ctypes.byref(rank), ctypes.byref(size))
library.Cblacs_get(-1, 0, ctypes.byref(grid))
library.Cblacs_gridinit(ctypes.byref(grid), b"Row", size, 1)
RANK, SIZE, GRID = rank.value, size.value, grid.value
if RANK == 0:
    serve(factor)
while factor(np.zeros((0, 0))):
    pass
library.Cblacs_exit(0)
