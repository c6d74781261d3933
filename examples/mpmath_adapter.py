"""mpmath's lu at 53 bits, for `gepp check --type f64,c64 --square --largest 20 --exec ...`."""

import mpmath
import numpy as np
from serve import Matrix, Reply, serve


def factor(a: Matrix) -> Reply:
    try:
        p, lower, upper = (np.array(x.tolist(), dtype=a.dtype) for x in mpmath.lu(mpmath.matrix(a.tolist())))
    except (ZeroDivisionError, TypeError):  # The second comes from a column of zeros.
        return {"singular": True}
    return {"P": p, "L": lower, "U": upper}


serve(factor)
