#include "core/refuse.hpp"
#include "gepp/numbers/memory.hpp"
#include "prover.hpp"

// The determinant, which is proved, and the condition number, which is estimated.
namespace gepp::detail {
namespace {

/// Rounded to nearest. Unlike MPFR's printf, it heeds no locale.
std::string scientific(const Mpfr& x, int digits) {
  std::array<char, 16> text{};
  mpfr_exp_t exponent = 0;
  const std::string all = mpfr_get_str(text.data(), &exponent, 10, digits, *x, MPFR_RNDN);
  const std::size_t point = all.size() + 1 - digits;
  return fmt::format("{}.{}e{:+03}", all.substr(0, point), all.substr(point), exponent - 1);
}

/// What every number within the radius rounds to. If they share no digit, that is a zero whose
/// exponent gives the place of the rounding.
std::string proved_digits(const Mpfr& middle, const Mpfr& radius) {
  Range<Mpfr> ends{middle, middle};
  mpfr_sub(*ends.lower, *middle, *radius, MPFR_RNDD);
  mpfr_add(*ends.upper, *middle, *radius, MPFR_RNDU);
  // Ends on both sides of a half in the twelfth digit still agree on thirteen.
  for (const int digits : {12, 13, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1}) {
    std::string text = scientific(ends.lower, digits);
    if (text == scientific(ends.upper, digits)) return text;
  }
  mpfr_mul_ui(*ends.upper, mpfr_sgn(*middle) < 0 ? *ends.lower : *ends.upper, 20, MPFR_RNDA);
  const std::string above = scientific(ends.upper, 2);
  return fmt::format("0{}", above.substr(above.find('e')));
}

/// Hager's estimate, from a start with no pattern. `a` is in the row order of its factors.
double condition_of(const auto& a, const Matrix<ComplexDouble>& packed) {
  const auto lower = packed.triangularView<Eigen::UnitLower>();
  const auto upper = packed.triangularView<Eigen::Upper>();
  const Eigen::RowVectorXd sums = a.cwiseAbs().colwise().sum();
  Eigen::VectorXcd x = Eigen::ArrayXd::LinSpaced(a.rows(), 1, 1000).square().sin();
  double largest = std::min(sums.maxCoeff() / sums.minCoeff(), DBL_MAX);
  for (int passes_left = 2;; --passes_left) {
    const Eigen::VectorXcd y = upper.solve(lower.solve(x));
    const double size = sums.maxCoeff() * y.lpNorm<1>();
    if (!std::isfinite(size)) return packed.cwiseAbs().maxCoeff() < 0x1p100 ? DBL_MAX : largest;
    // Growth can ruin a solve, which the residual shows and discounts.
    const double residual = Eigen::VectorXcd(a * y - x).lpNorm<1>();
    largest = std::max(largest, size / (x.lpNorm<1>() + (residual > 1e-11 * size ? residual : 0)));
    if (passes_left == 0) return std::min(largest, DBL_MAX);
    Index steepest = 0;
    lower.adjoint().solve(upper.adjoint().solve(y.cwiseSign())).cwiseAbs().maxCoeff(&steepest);
    x = Eigen::VectorXcd::Unit(a.rows(), steepest);
  }
}

}  // namespace

std::optional<Regularity> Prover::regularity() {
  decide_all();
  const Index n = problem_.rows;
  if (n != problem_.cols || n == 0) return std::nullopt;
  const Pivots pivots = certificate().pivots;
  Regularity found{std::vector<std::string>(problem_.is_complex ? 2 : 1, "0"), std::nullopt};
  if (pivots.info != 0) return found;
  if (n > 1000 && 48 * static_cast<double>(n * n) > usable_memory()) return std::nullopt;
  long exponent = mpfr_get_emin();
  for (Index j = 0; j < n; ++j) exponent = std::max(exponent, column_exponent(problem_, j));
  // These settle 12 digits, 4 or 1. More let the parts of a complex number differ in size.
  int bits = n <= 100 ? (problem_.is_complex ? 70 : 46) : n <= 1024 ? 20 : 10;

  const auto accept = [&](const RoughFactors& factors) {
    Ball product(127, problem_.is_complex);
    product.set(pivots.swaps.swap_count() % 2 == 0 ? 1.0 : -1.0);
    product.widen(Mpfr::of(factors.error));
    for (const Ball& pivot : factors.pivots) product = product * pivot;
    Mpfr allowed;
    mpfr_div_2si(*allowed, *product.size(), bits, MPFR_RNDD);
    if (!isfinite(allowed) || allowed < product.radius()) return false;
    for (Index i = 0; i < std::ssize(found.determinant); ++i) {
      found.determinant[i] = proved_digits(product.part(i), product.radius());
    }
    const std::vector<Index> rows = pivots.swaps.permutation().rows();
    found.condition = problem_.a.visit([&]<class Scalar>(const Matrix<Scalar>&) {
      Matrix<Rounded<Scalar>> a(n, n);
      for (Index j = 0; j < n; ++j) load_scaled(problem_, j, exponent, rows, &a(0, j));
      return condition_of(a, factors.packed);
    });
    return true;
  };
  const auto with_bounds = [&](const FloatBounds& bounds) {
    if (!bounds.reaches(n - 1)) return false;
    // After doubled precision only balls are left, which would take minutes for the same digits.
    if (n > 200 && bounds.stage() != ProofStage::floating) bits = 10;
    RoughFactors rough = bounds.factors(exponent);
    const auto with_last_pivot = [&](const Candidates& last) {
      rough.pivots.back() = last[0].value;
      rough.packed(n - 1, n - 1) = last[0].value.approximation(exponent).hi;
      return accept(rough);
    };
    return rough.error < std::ldexp(0.875, -bits) &&
           bounds.refine(n - 1, n - 1, Ladder::most_refined_bits, with_last_pivot);
  };
  ladder_.climb(n - 1, with_bounds, [&](BallElimination& balls) {
    return balls.reach(steps_) && accept(balls.factors(exponent));
  });
  return found;
}

}  // namespace gepp::detail
