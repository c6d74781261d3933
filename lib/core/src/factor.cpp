#include "gepp/elimination/factor.hpp"

#include <cmath>

#include "gepp/elimination/detail/arithmetic.hpp"

namespace gepp {
namespace {

using detail::is_zero;
using detail::magnitude;

template <class Scalar>
bool is_finite(const Scalar& x) {
  using std::isfinite;
  if constexpr (is_complex<Scalar>) {
    return is_finite(x.real()) && is_finite(x.imag());
  } else if constexpr (std::is_same_v<Scalar, Rational>) {
    return true;
  } else {
    return isfinite(x);
  }
}

/// An elimination in progress, with L and U packed into the matrix.
template <class Scalar>
class Elimination {
 public:
  explicit Elimination(Matrix<Scalar> a) : a_(std::move(a)) {
    for (const Scalar& entry : a_.reshaped()) {
      if (!is_finite(entry)) throw std::invalid_argument("the matrix holds NaN or infinity");
      note(entry);
    }
    largest_given_ = largest_;
  }

  [[nodiscard]] Index steps() const { return std::min(a_.rows(), a_.cols()); }
  [[nodiscard]] const Matrix<Scalar>& packed() const { return a_; }

  /// The first row of the largest magnitude on or below the diagonal of column k.
  Index search(Index k, Rule rule) {
    Index best = k;
    auto largest = magnitude(a_(k, k), rule);
    bool tied = false;
    for (Index i = k + 1; i < a_.rows(); ++i) {
      auto candidate = magnitude(a_(i, k), rule);
      if (candidate > largest) {
        best = i;
        largest = std::move(candidate);
        tied = false;
      } else if (candidate == largest) {
        tied = true;
      }
    }
    if (tied && largest != 0) ties_.push_back(k);
    return best;
  }

  /// Swaps `row` into place and clears column k below it.
  void step(Index k, Index row) {
    targets_.push_back(row);
    if (row != k) a_.row(k).swap(a_.row(row));
    if (is_zero(a_(k, k))) {
      if (info_ == 0) info_ = k + 1;
      return;
    }
    for (Index i = k + 1; i < a_.rows(); ++i) a_(i, k) = detail::divide(a_(i, k), a_(k, k));
    for (Index j = k + 1; j < a_.cols(); ++j) {
      if (is_zero(a_(k, j))) continue;
      for (Index i = k + 1; i < a_.rows(); ++i) {
        if (is_zero(a_(i, k))) continue;
        a_(i, j) -= a_(i, k) * a_(k, j);
        note(a_(i, j));
      }
    }
  }

  Factorization<Scalar> finish() && {
    Pivots pivots{SwapList(std::move(targets_), a_.rows()), info_, std::move(ties_)};
    return {std::move(a_), std::move(pivots), largest_given_, largest_};
  }

 private:
  /// Keeps the entry of the largest modulus so far, for the growth factor.
  void note(const Scalar& entry) {
    auto size = magnitude(entry, Rule::modulus);
    if (size > largest_size_) {
      largest_ = entry;
      largest_size_ = std::move(size);
    }
  }

  Matrix<Scalar> a_;
  std::vector<Index> targets_;
  std::vector<Index> ties_;
  Index info_ = 0;
  Scalar largest_given_{0};
  Scalar largest_{0};
  decltype(magnitude(largest_, Rule::modulus)) largest_size_{0};
};

}  // namespace

template <class Scalar>
Factorization<Scalar> factor(Matrix<Scalar> a, Rule rule) {
  const detail::DefaultEnvironment environment;
  Elimination<Scalar> work(std::move(a));
  for (Index k = 0; k < work.steps(); ++k) work.step(k, work.search(k, rule));
  return std::move(work).finish();
}

template <class Scalar>
std::optional<Factorization<Scalar>> factor_without_pivoting(Matrix<Scalar> a) {
  const detail::DefaultEnvironment environment;
  Elimination<Scalar> work(std::move(a));
  for (Index k = 0; k < work.steps(); ++k) {
    if (k + 1 < work.packed().rows() && is_zero(work.packed()(k, k))) return std::nullopt;
    work.step(k, k);
  }
  return std::move(work).finish();
}

template <class Scalar>
Matrix<Scalar> intermediate(Matrix<Scalar> a, Index steps, Rule rule) {
  const detail::DefaultEnvironment environment;
  Elimination<Scalar> work(std::move(a));
  if (steps < 0 || steps > work.steps()) throw std::invalid_argument("no such step");
  for (Index k = 0; k < steps; ++k) work.step(k, work.search(k, rule));
  Matrix<Scalar> result = work.packed();
  for (Index k = 0; k < steps; ++k) result.col(k).tail(result.rows() - k - 1).setZero();
  return result;
}

template <class Scalar>
Factorization<Scalar>::Factorization(Matrix<Scalar> packed, Pivots pivots, Scalar largest_given,
                                     Scalar largest_seen)
    : packed_(std::move(packed)),
      pivots_(std::move(pivots)),
      largest_given_(std::move(largest_given)),
      largest_seen_(std::move(largest_seen)) {}

template <class Scalar>
Matrix<Scalar> Factorization<Scalar>::lower() const {
  return packed_.leftCols(swaps().steps()).template triangularView<Eigen::UnitLower>();
}

template <class Scalar>
Matrix<Scalar> Factorization<Scalar>::upper() const {
  return packed_.topRows(swaps().steps()).template triangularView<Eigen::Upper>();
}

template <class Scalar>
Rational Factorization<Scalar>::growth_squared() const {
  const detail::DefaultEnvironment environment;
  if (is_zero(largest_given_)) throw std::invalid_argument("a zero matrix has no growth factor");
  return norm(ComplexRational(to_exact(largest_seen_) / to_exact(largest_given_)));
}

template <class Scalar>
double Factorization<Scalar>::growth() const {
  const detail::DefaultEnvironment environment;
  if (is_zero(largest_given_)) return std::numeric_limits<double>::quiet_NaN();
  if (!is_finite(largest_seen_)) return std::numeric_limits<double>::infinity();
  MPFR_DECL_INIT(root, 128);
  mpfr_set_q(root, growth_squared().backend().data(), MPFR_RNDN);
  mpfr_sqrt(root, root, MPFR_RNDN);
  return mpfr_get_d(root, MPFR_RNDN);
}

template <class Scalar>
Matrix<Scalar> Factorization<Scalar>::solve(const Matrix<Scalar>& b) const {
  const detail::DefaultEnvironment environment;
  const Index n = packed_.rows();
  if (packed_.cols() != n || info() != 0) {
    throw std::invalid_argument("solving needs a square, nonsingular matrix");
  }
  Matrix<Scalar> x = permutation() * b;
  for (Index j = 0; j < x.cols(); ++j) {
    for (Index k = 0; k < n; ++k) {
      for (Index i = k + 1; i < n; ++i) x(i, j) -= packed_(i, k) * x(k, j);
    }
    for (Index k = n - 1; k >= 0; --k) {
      x(k, j) = detail::divide(x(k, j), packed_(k, k));
      for (Index i = 0; i < k; ++i) x(i, j) -= packed_(i, k) * x(k, j);
    }
  }
  return x;
}

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type.
#define GEPP_INSTANTIATE(Scalar)                                                         \
  template class Factorization<Scalar>;                                                  \
  template Factorization<Scalar> factor(Matrix<Scalar>, Rule);                           \
  template std::optional<Factorization<Scalar>> factor_without_pivoting(Matrix<Scalar>); \
  template Matrix<Scalar> intermediate(Matrix<Scalar>, Index, Rule);
// NOLINTEND(bugprone-macro-parentheses)

GEPP_INSTANTIATE(float)
GEPP_INSTANTIATE(double)
GEPP_INSTANTIATE(BigFloat)
GEPP_INSTANTIATE(Rational)
GEPP_INSTANTIATE(std::complex<float>)
GEPP_INSTANTIATE(ComplexDouble)
GEPP_INSTANTIATE(ComplexBigFloat)
GEPP_INSTANTIATE(ComplexRational)
#undef GEPP_INSTANTIATE

}  // namespace gepp
