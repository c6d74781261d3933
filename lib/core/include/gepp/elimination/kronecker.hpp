#pragma once

#include <unsupported/Eigen/KroneckerProduct>

#include "gepp/elimination/factor.hpp"
#include "gepp/permutation/butterfly_permutation.hpp"

/// @file
/// Factors in closed form: Kronecker products, and among them simple scalar butterflies.
/// These templates are exact in rationals. In floating point they round as the host's own code
/// does, under its compiler flags and in its environment.

namespace gepp {

/// PA = LU, spelled out.
template <class Scalar>
struct Factors {
  Permutation permutation;  ///< P.
  Matrix<Scalar> lower;     ///< L, with its unit diagonal.
  Matrix<Scalar> upper;     ///< U.

  /// A = PᵀLU.
  [[nodiscard]] Matrix<Scalar> product() const {
    return permutation.inverse() * Matrix<Scalar>(lower.lazyProduct(upper));
  }

  /// Equal in shape and in every entry.
  friend bool operator==(const Factors& a, const Factors& b) {
    return a.permutation == b.permutation && a.upper.cols() == b.upper.cols() &&
           a.lower == b.lower && a.upper == b.upper;
  }
};

/// The three factors apart.
template <class Scalar>
Factors<Scalar> unpack(const Factorization<Scalar>& lu) {
  return {lu.permutation(), lu.lower(), lu.upper()};
}

/// A ⊗ B.
template <class Scalar>
Matrix<Scalar> kronecker(const Matrix<Scalar>& a, const Matrix<Scalar>& b) {
  return Eigen::kroneckerProduct(a, b);
}

/// Factors of A ⊗ B from those of square A and B. They are its GEPP factors under the modulus
/// if A and B are tie-free.
template <class Scalar>
Factors<Scalar> kronecker(const Factors<Scalar>& a, const Factors<Scalar>& b) {
  return {kronecker(a.permutation, b.permutation), kronecker(a.lower, b.lower),
          kronecker(a.upper, b.upper)};
}

/// B(θ) = [cos θ, sin θ; −sin θ, cos θ], given by its entries so that they can be rational.
template <class Real>
struct Rotation {
  Real cos;  ///< cos θ.
  Real sin;  ///< sin θ.
};

/// B(θₙ) ⊗ ⋯ ⊗ B(θ₁), where θ₁ is the first of `rotations`.
template <class Real>
Matrix<Real> simple_butterfly(const std::vector<Rotation<Real>>& rotations) {
  Matrix<Real> product = Matrix<Real>::Identity(1, 1);
  for (const auto& [c, s] : rotations) product = kronecker(Matrix<Real>{{c, s}, {-s, c}}, product);
  return product;
}

namespace detail {

/// Factors of one rotation. A swap turns it into B(π/2 − θ)·diag(−1, 1).
template <class Real>
Factors<Real> rotation_factors(const Rotation<Real>& rotation, bool swap) {
  const Real& c = swap ? rotation.sin : rotation.cos;
  const Real& s = swap ? rotation.cos : rotation.sin;
  if (c == 0) throw std::invalid_argument("a zero cosine leaves the butterfly without a pivot");
  const Real zero(0);
  const Real one(1);
  return {butterfly_permutation(2, swap ? 1 : 0), Matrix<Real>{{one, zero}, {-s / c, one}},
          Matrix<Real>{{swap ? -c : c, s}, {zero, one / c}}};
}

template <class Real>
Factors<Real> butterfly_factors(const std::vector<Rotation<Real>>& rotations, bool pivoting) {
  using std::abs;
  const Matrix<Real> one = Matrix<Real>::Identity(1, 1);
  Factors<Real> product{Permutation::identity(1), one, one};
  for (const auto& rotation : rotations) {
    const bool swap = pivoting && abs(rotation.sin) > abs(rotation.cos);
    product = kronecker(rotation_factors(rotation, swap), product);
  }
  return product;
}

}  // namespace detail

/// Proposition 1 (I): the GENP factors of `simple_butterfly(rotations)`. No cosine may be zero.
template <class Real>
Factors<Real> butterfly_factors_without_pivoting(const std::vector<Rotation<Real>>& rotations) {
  return detail::butterfly_factors(rotations, false);
}

/// Proposition 1 (II), as corrected: its GEPP factors, provided that no |tan θ| is 1.
template <class Real>
Factors<Real> butterfly_factors(const std::vector<Rotation<Real>>& rotations) {
  return detail::butterfly_factors(rotations, true);
}

}  // namespace gepp
