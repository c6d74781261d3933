#pragma once

#include <span>
#include <vector>

#include "block.hpp"

/// Butterflies, Walsh and the DCT are all products of O(N log N) two-by-two steps. A transform T
/// acts on every row of a matrix, M ← M·Tᵀ, so that one step is vector work on two columns.
namespace gepp::detail {

/// (x_i, x_j) ← (a·x_i + b·x_j, c·x_i + d·x_j).
struct Gate {
  Index i, j;
  double a, b, c, d;
};

using Circuit = std::vector<Gate>;

/// Nothing is fused here, so every processor gives the same bits.
void apply_to_rows(std::span<const Gate> gates, Block<double> m);

}  // namespace gepp::detail
