#pragma once

#include <set>

#include "gepp/check/cases.hpp"

/// Matrices whose pivots are known in advance.
namespace gepp::detail {

/// ±1, or in a complex type also ±i.
ComplexDouble random_unit(bool is_complex, RandomStream& stream);

/// What GEPP is to do on a planted matrix.
struct Plan {
  SwapList swaps;
  Index cols = 0;
  bool is_complex = false;
  /// At these steps a row under the pivot ties with it, where there is one.
  std::set<Index> ties{};
  /// These steps have only zeros. They do not swap, whatever `swaps` says.
  std::set<Index> zeros{};
  /// No entry of L or U depends on more than one other, and no update reaches a tie or a zero. The
  /// pivots then survive scaling and inverted blocks too.
  bool is_shallow = false;
};

/// PᵀLU with quarters in L and small integers in U, whose diagonal has powers of two. Eliminating
/// it is exact even in single precision, in any order and under either rule.
Matrix<ComplexDouble> planted_matrix(const Plan& plan, RandomStream& stream);

}  // namespace gepp::detail
