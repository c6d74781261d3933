#pragma once

#include "toy_lu.hpp"

/// The ways in which libraries multiply matrices.
namespace gepp::support {

template <class Scalar>
Matrix<Scalar> classical_product(const Matrix<Scalar>& left, const Matrix<Scalar>& right) {
  Matrix<Scalar> sum = Matrix<Scalar>::Zero(left.rows(), right.cols());
  for (Index j = 0; j < right.cols(); ++j) {
    for (Index k = 0; k < left.cols(); ++k) sum.col(j) += left.col(k) * right(k, j);
  }
  return sum;
}

/// Seven products for eight, down to sides of 8.
template <class Scalar>
Matrix<Scalar> strassen_product(Matrix<Scalar> a, Matrix<Scalar> b, bool as_winograd) {
  using M = Matrix<Scalar>;
  const Index rows = a.rows();
  const Index cols = b.cols();
  if (std::min({rows, cols, a.cols()}) <= 8) return classical_product(a, b);
  const auto quarters = [](M& x) {
    x.conservativeResizeLike(M::Zero(x.rows() + x.rows() % 2, x.cols() + x.cols() % 2));
    const Index m = x.rows() / 2;
    const Index n = x.cols() / 2;
    return std::array<M, 4>{x.block(0, 0, m, n), x.block(0, n, m, n), x.block(m, 0, m, n),
                            x.block(m, n, m, n)};
  };
  const auto [a11, a12, a21, a22] = quarters(a);
  const auto [b11, b12, b21, b22] = quarters(b);
  const auto times = [&](const M& x, const M& y) { return strassen_product(x, y, as_winograd); };
  M c(a.rows(), b.cols());
  if (as_winograd) {
    const M s = a21 + a22 - a11;
    const M t = b22 - b12 + b11;
    const M first = times(a11, b11);
    const M w = first + times(s, t);
    const M u = w + times(a11 - a21, b22 - b12);
    const M v = times(a21 + a22, b12 - b11);
    c << first + times(a12, b21), w + v + times(a12 - s, b22), u - times(a22, t - b21), u + v;
  } else {
    const M m1 = times(a11 + a22, b11 + b22);
    const M m2 = times(a21 + a22, b11);
    const M m3 = times(a11, b12 - b22);
    const M m4 = times(a22, b21 - b11);
    const M m5 = times(a11 + a12, b22);
    c << m1 + m4 - m5 + times(a12 - a22, b21 + b22), m3 + m5, m2 + m4,
        m1 - m2 + m3 + times(a21 - a11, b11 + b12);
  }
  return c.topLeftCorner(rows, cols);
}

/// Each part to this many bits: below the largest of its row if `is_fixed`, or else of its own.
template <class Scalar>
Matrix<Scalar> cut_to(int bits, bool is_fixed, Matrix<Scalar> a) {
  for (auto row : a.rowwise()) {
    const auto largest = row.cwiseAbs().maxCoeff();
    const auto cut = [&](auto x) {
      const int last_place = x == 0 ? 0 : std::ilogb(is_fixed ? largest : x) + 1 - bits;
      return std::isfinite(largest)
                 ? std::ldexp(std::nearbyint(std::ldexp(x, -last_place)), last_place)
                 : x;
    };
    for (Scalar& z : row) {
      if constexpr (is_complex<Scalar>) {
        z = {cut(z.real()), cut(z.imag())};
      } else {
        z = cut(z);
      }
    }
  }
  return a;
}

template <class Scalar>
Matrix<Scalar> product_by(Product way, const Matrix<Scalar>& left, const Matrix<Scalar>& right) {
  using enum Product;
  if (way == classical) return classical_product(left, right);
  if (way == strassen || way == winograd) return strassen_product(left, right, way == winograd);
  constexpr int digits = std::numeric_limits<typename Eigen::NumTraits<Scalar>::Real>::digits;
  const bool is_fixed = way == fixed_point || way == short_fixed_point;
  const int bits = is_fixed            ? (way == fixed_point ? digits + 2 : digits - 9)
                   : way == in_11_bits ? 11
                                       : 16;
  return classical_product<Scalar>(cut_to(bits, is_fixed, left),
                                   cut_to<Scalar>(bits, is_fixed, right.transpose()).transpose());
}

}  // namespace gepp::support
