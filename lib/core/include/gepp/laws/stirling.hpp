#pragma once

#include <vector>

#include "gepp/numbers/scalars.hpp"

/// @file
/// Stirling and harmonic numbers, exactly. A negative n throws std::invalid_argument.

namespace gepp {

/// |s(n, k)| for k = 0, …, n: the permutations of n things with k cycles. O(n²) operations.
std::vector<Integer> stirling_cycle_row(Index n);

/// S(n, k) for k = 0, …, n: the partitions of n things into k sets. O(n²) operations.
std::vector<Integer> stirling_partition_row(Index n);

/// The signed s(n, k), which is 0 unless 0 ≤ k ≤ n.
Integer stirling_first(Index n, Index k);

/// S(n, k), which is 0 unless 0 ≤ k ≤ n.
Integer stirling_second(Index n, Index k);

/// Hₙ⁽ᵐ⁾ = 1 + 1/2ᵐ + ⋯ + 1/nᵐ.
Rational harmonic(Index n, unsigned power = 1);

}  // namespace gepp
