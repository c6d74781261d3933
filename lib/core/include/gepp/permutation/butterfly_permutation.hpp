#pragma once

#include "gepp/permutation/permutation.hpp"

/// @file
/// The permutations that GEPP finds on simple scalar butterflies.

namespace gepp {

/// The permutation whose matrix is P_σ ⊗ P_τ.
Permutation kronecker(const Permutation& sigma, const Permutation& tau);

/// The map i → i xor mask. `order` is a power of two, and 0 ≤ mask < order.
Permutation butterfly_permutation(Index order, Index mask);

/// A set of steps at which GEPP swaps, and its chance for a Haar-butterfly matrix.
struct PivotConfiguration {
  std::vector<Index> swapping_steps;  ///< From 0, in order.
  double probability = 0;             ///< A power of two, so exact.
};

/// The paper's Figure 1. Entry 0 is for the identity, and entry b + 1 for the masks with top bit b.
std::vector<PivotConfiguration> pivot_configurations(Index order);

namespace detail {
/// log₂(order). Throws std::invalid_argument, naming `subject`, unless that is a whole number.
int binary_levels(Index order, std::string_view subject);
}  // namespace detail

}  // namespace gepp
