#pragma once

namespace gepp::detail {

/// How many of `wanted` threads, counting the caller, can start and then allocate `bytes_each`.
/// At least 1. OpenMP ends the process when it cannot start one, so ask here first.
int threads_that_fit(int wanted, double bytes_each);

}  // namespace gepp::detail
