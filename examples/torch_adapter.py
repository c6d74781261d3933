"""PyTorch's lu_factor_ex on the CPU, for `gepp check --exec 'python3 torch_adapter.py'`."""

import torch
from serve import Matrix, Reply, serve


def factor(a: Matrix) -> Reply:
    lu, ipiv, info = torch.linalg.lu_factor_ex(torch.from_numpy(a))
    return {"ipiv": ipiv, "lu": lu, "info": int(info)}


serve(factor)
