#include "support/reference.hpp"

#include <numeric>

#include "support/support.hpp"

namespace gepp::support {

template <class Scalar>
Matrix<Scalar> times(const Matrix<Scalar>& a, const Matrix<Scalar>& b) {
  if (a.cols() != b.rows()) throw std::logic_error("the factors do not conform");
  Matrix<Scalar> product = Matrix<Scalar>::Zero(a.rows(), b.cols());
  for (Index j = 0; j < b.cols(); ++j) {
    for (Index k = 0; k < a.cols(); ++k) {
      product.col(j) += a.col(k) * b(k, j);
    }
  }
  return product;
}

template Matrix<double> times(const Matrix<double>&, const Matrix<double>&);
template Entries times(const Entries&, const Entries&);
template Matrix<Rational> times(const Matrix<Rational>&, const Matrix<Rational>&);
template Matrix<ComplexRational> times(const Matrix<ComplexRational>&,
                                       const Matrix<ComplexRational>&);

Rational determinant(const Matrix<Rational>& a) {
  const Index n = a.rows();
  Rational sum = n == 0 ? 1 : 0;
  for (Index row = 0; row < n; ++row) {
    if (a(row, 0) == 0) continue;
    Matrix<Rational> minor(n - 1, n - 1);
    for (Index i = 0; i < n - 1; ++i) minor.row(i) = a.row(i < row ? i : i + 1).tail(n - 1);
    sum += (row % 2 == 0 ? 1 : -1) * a(row, 0) * determinant(minor);
  }
  return sum;
}

ComplexDouble rounded_determinant(const Matrix<ComplexDouble>& a) {
  const auto lu = factor(a);
  return lu.packed().diagonal().prod() * (lu.swaps().swap_count() % 2 == 0 ? 1.0 : -1.0);
}

Matrix<double> householder_q(Matrix<double> a) {
  const Index n = a.rows();
  Matrix<double> q = Matrix<double>::Identity(n, n);
  for (Index k = 0; k + 1 < n; ++k) {
    Matrix<double> v = a.col(k);
    v.topRows(k).setZero();
    v(k) += std::copysign(v.norm(), v(k));
    const Matrix<double> reflection =
        Matrix<double>::Identity(n, n) - 2 / v.squaredNorm() * times<double>(v, v.transpose());
    a = times(reflection, a);
    q = times(q, reflection);
  }
  return q;
}

Index rank(Matrix<Rational> a) {
  Index found = 0;
  for (Index j = 0; j < a.cols(); ++j) {
    Index row = found;
    while (row < a.rows() && a(row, j) == 0) ++row;
    if (row == a.rows()) continue;
    a.row(row).swap(a.row(found));
    for (Index i = found + 1; i < a.rows(); ++i) {
      const Rational ratio = a(i, j) / a(found, j);
      for (Index k = j; k < a.cols(); ++k) a(i, k) -= ratio * a(found, k);
    }
    ++found;
  }
  return found;
}

void for_each_permutation(Index n, const std::function<void(const Permutation&)>& visit) {
  std::vector<Index> images(n);
  std::iota(images.begin(), images.end(), 0);
  do {
    visit(Permutation(images));
  } while (std::ranges::next_permutation(images).found);
}

Matrix<double> dense_butterfly(ButterflyKind kind, Index order, std::span<const double> angles) {
  const bool simple =
      kind == ButterflyKind::simple_scalar || kind == ButterflyKind::simple_diagonal;
  const bool scalar = kind == ButterflyKind::simple_scalar || kind == ButterflyKind::scalar;
  std::vector<Matrix<double>> blocks(simple ? 1 : order, Matrix<double>::Ones(1, 1));
  for (Index half = 1; half < order; half *= 2) {
    std::vector<Matrix<double>> larger;
    for (std::size_t first = 0; first < blocks.size(); first += 2) {
      Eigen::ArrayXd theta(half);
      for (Index j = 0; j < half; ++j) theta[j] = angles[scalar ? 0 : j];
      angles = angles.subspan(scalar ? 1 : half);
      const Eigen::VectorXd c = theta.cos();
      const Eigen::VectorXd s = theta.sin();
      const Matrix<double>& left = blocks[first];
      const Matrix<double>& right = blocks[simple ? first : first + 1];
      larger.emplace_back(2 * half, 2 * half) << c.asDiagonal() * left, s.asDiagonal() * right,
          -(s.asDiagonal() * left), c.asDiagonal() * right;
    }
    blocks = larger;
  }
  return blocks[0];
}

Matrix<double> dense_walsh(Index order, bool sequency) {
  Matrix<double> walsh(order, order);
  for (Index i = 0; i < order; ++i) {
    Eigen::RowVectorXd row(order);
    Index changes = 0;
    for (Index j = 0; j < order; ++j) {
      row[j] = std::popcount(static_cast<std::uint64_t>(i & j)) % 2 == 0 ? 1 : -1;
      changes += j > 0 && row[j] != row[j - 1] ? 1 : 0;
    }
    walsh.row(sequency ? changes : i) = row / static_cast<double>(order);
  }
  return walsh;
}

Matrix<BigFloat> dense_dct(Index order, int bits) {
  const auto number = [bits](const Rational& x) { return to_big_float(x, bits); };
  BigFloat pi = number(0);
  mpfr_const_pi(pi.backend().data(), MPFR_RNDN);
  std::vector<BigFloat> cosines;
  for (Index k = 0; k < 4 * order; ++k) cosines.push_back(cos(pi * number(Rational(k, 2 * order))));
  const BigFloat first_norm = sqrt(number(Rational(Index{1}, order)));
  const BigFloat norm = sqrt(number(Rational(Index{2}, order)));
  return Matrix<BigFloat>::NullaryExpr(order, order, [&](Index k, Index j) {
    return (k == 0 ? first_norm : norm) * cosines[k * (2 * j + 1) % (4 * order)];
  });
}

template <class Scalar>
bool are_gepp_factors(const Matrix<Scalar>& a, const Factors<Scalar>& factors, Rule rule) {
  const auto size = [rule](const ComplexRational& z) {
    return rule == Rule::modulus ? z.real() * z.real() + z.imag() * z.imag()
                                 : abs(z.real()) + abs(z.imag());
  };
  const auto& [permutation, lower, upper] = factors;
  for (Index k = 0; k < lower.cols(); ++k) {
    for (Index i = 0; i < lower.rows(); ++i) {
      if (i <= k && lower(i, k) != Scalar(i == k ? 1 : 0)) return false;
      if (i < k && upper(k, i) != Scalar(0)) return false;
      if (size(lower(i, k) * upper(k, k)) > size(upper(k, k))) return false;
    }
  }
  return same(permutation * a, times(lower, upper));
}

template bool are_gepp_factors(const Matrix<Rational>&, const Factors<Rational>&, Rule);
template bool are_gepp_factors(const Matrix<ComplexRational>&, const Factors<ComplexRational>&,
                               Rule);

}  // namespace gepp::support
