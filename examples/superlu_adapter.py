"""SuperLU as SciPy ships it, for `gepp check --square --ties any --exec ...`.

It is set to partial pivoting without reordering or scaling. It promises no winner of a tie.
"""

import numpy as np
from scipy.sparse import csc_matrix
from scipy.sparse.linalg import splu
from serve import Matrix, Reply, serve


def factor(a: Matrix) -> Reply:
    full = csc_matrix(np.ones_like(a))  # With its zeros stored, no column can change places.
    full.data[:] = a.ravel(order="F")
    try:
        lu = splu(full, permc_spec="NATURAL", diag_pivot_thresh=1, options={"Equil": False})
    except RuntimeError:
        return {"singular": True}
    return {"rows": np.argsort(lu.perm_r), "base": 0, "L": lu.L.toarray(), "U": lu.U.toarray()}


serve(factor)
