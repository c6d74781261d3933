#pragma once

#include <functional>

#include "gepp/kernels/memory.hpp"
#include "kernels/block.hpp"

namespace gepp::detail {

/// How many of `wanted` threads, counting the caller, have room for their stacks and for
/// `bytes_each`. At least 1.
int threads_that_fit(int wanted, double bytes_each);

/// Calls `work` once with each part from 0, on up to `threads` threads. They last only for the
/// call, so it is safe after a fork. The caller is one of them, and runs `between` before each of
/// its own parts. An exception from either ends the work early, and is thrown here.
void in_parallel(int threads, Index parts, const std::function<void(Index)>& work,
                 const std::function<void(Index)>& between = {});

}  // namespace gepp::detail
