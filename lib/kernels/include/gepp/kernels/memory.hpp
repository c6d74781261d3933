#pragma once

#include "gepp/numbers/memory.hpp"

/// @file
/// What this process's limits leave it.

namespace gepp {

/// The processors that this process may run on.
int available_cores();

/// How many of `wanted` threads of OpenBLAS fit under this process's limits, beside `other_bytes`
/// that are yet to be allocated. It may be 0. OpenBLAS waits for ever for a buffer that cannot fit.
int blas_threads_that_fit(int wanted, double other_bytes);

}  // namespace gepp
