#pragma once

#include <cstdint>

#include "gepp/permutation/swap_list.hpp"

/// @file
/// The outcome of an elimination, and the rule for complex magnitudes.

namespace gepp {

/// How complex candidates are compared. The two agree on real numbers.
enum class Rule : std::uint8_t {
  modulus,  ///< √(re² + im²), as in the paper's theory.
  abs1,     ///< |re| + |im|, as in LAPACK.
};

/// Throws std::invalid_argument, listing the known names, for any other.
Rule parse_rule(std::string_view name);
/// "modulus" or "abs1".
std::string_view to_string(Rule rule);

/// The discrete outcome of an elimination.
struct Pivots {
  SwapList swaps;  ///< The row that each step takes.
  /// As in LAPACK: 0, or the first step whose candidates are all zero, counted from 1.
  Index info = 0;
  /// The steps, from 0, at which two nonzero candidates share the largest magnitude.
  std::vector<Index> ties;

  /// Equal in all three.
  friend bool operator==(const Pivots&, const Pivots&) = default;
};

/// Such as "{targets [1 1], info 0, ties []}".
std::ostream& operator<<(std::ostream& out, const Pivots& pivots);

}  // namespace gepp
