#pragma once

#include <cstdint>
#include <span>

#include "gepp/numbers/matrix.hpp"

/// @file
/// Structured orthogonal transforms. Each returns T·X in O(N log N) operations for a column of X.
/// An order that the transform does not have throws std::invalid_argument.

namespace gepp {

/// B = [C S; −S C]·(A₁ ⊕ A₂) at every level. It is simple if A₁ = A₂. It is scalar if C and S are
/// multiples of I, and otherwise they are diagonal.
enum class ButterflyKind : std::uint8_t { simple_scalar, scalar, simple_diagonal, diagonal };

/// How many angles define a butterfly of this order.
Index butterfly_angle_count(ButterflyKind kind, Index order);

/// The angles go level by level from the 2×2 blocks up, and within a level from the top row down.
Matrix<double> apply_butterfly(ButterflyKind kind, std::span<const double> angles,
                               const Matrix<double>& x);

/// The Walsh matrix in sequency order, with entries ±1/N.
Matrix<double> apply_walsh(const Matrix<double>& x);

/// The orthonormal DCT-II, of any order.
Matrix<double> apply_dct(const Matrix<double>& x);

}  // namespace gepp
