"""JAX's lu on the CPU, for `gepp check --exec 'python3 jax_adapter.py'`."""

import jax
from serve import Matrix, Reply, serve

jax.config.update("jax_enable_x64", True)  # Or it narrows doubles to single.
jax.config.update("jax_platforms", "cpu")


def factor(a: Matrix) -> Reply:
    lu, ipiv, _ = jax.lax.linalg.lu(a)
    return {"ipiv": ipiv, "base": 0, "lu": lu}


serve(factor)
