#pragma once

#include "support/support.hpp"

/// How far rounding in double can move the factors of a square matrix. Factors are packed, as
/// LAPACK's are, and hats mark the computed ones. docs/testing.md derives both bounds.
namespace gepp::support {

/// γ|L̂||Û|, which bounds |PA − L̂Û| entry by entry.
template <class Scalar>
Matrix<double> backward_bounds(const Matrix<Scalar>& computed) {
  const auto n = static_cast<double>(computed.rows());
  const double gamma = (is_complex<Scalar> ? 4 : 1) * (n + 4) * 0x1p-53;
  const Matrix<double> sizes = computed.cwiseAbs();
  return gamma * times<double>(sizes.triangularView<Eigen::UnitLower>(),
                               sizes.triangularView<Eigen::Upper>());
}

/// |U⁻¹|, for the upper triangle U of a matrix.
template <class Scalar>
Matrix<double> inverse_sizes(const Matrix<Scalar>& u) {
  Matrix<Scalar> x = Matrix<Scalar>::Identity(u.rows(), u.rows());
  for (Index j = 0; j < u.rows(); ++j) {
    for (Index k = j; k >= 0; --k) {
      x(k, j) /= u(k, k);
      for (Index i = 0; i < k; ++i) x(i, j) -= u(i, k) * x(k, j);
    }
  }
  return x.cwiseAbs();
}

/// Bounds |L̂ − L| by |L̂|·lower(G), and |Û − U| by upper(G)·|U|, for G = |L̂⁻¹|·γ|L̂||Û|·|U⁻¹|.
/// Both factorizations have one order of rows, and U is nonsingular.
template <class Scalar>
Matrix<double> forward_bounds(const Matrix<Scalar>& computed, const Matrix<Scalar>& exact) {
  Matrix<Scalar> lower_transposed = computed.transpose();
  lower_transposed.diagonal().setOnes();
  const Matrix<double> g =
      times(times<double>(inverse_sizes(lower_transposed).transpose(), backward_bounds(computed)),
            inverse_sizes(exact));
  const Matrix<double> l = computed.cwiseAbs();
  const Matrix<double> u = exact.cwiseAbs();
  return times<double>(l.triangularView<Eigen::UnitLower>(),
                       g.triangularView<Eigen::StrictlyLower>()) +
         times<double>(g.triangularView<Eigen::Upper>(), u.triangularView<Eigen::Upper>());
}

}  // namespace gepp::support
