#include <numbers>

#include "gepp/testing/generators.hpp"
#include "support/reference.hpp"
#include "support/support.hpp"

namespace gepp::support {
namespace {

Rational largest(const Matrix<Rational>& a) {
  Rational peak = 0;
  for (const Rational& entry : a.reshaped()) peak = std::max(peak, abs(entry));
  return peak;
}

Rational infinity_norm(const Matrix<Rational>& a) {
  Matrix<Rational> sums = Matrix<Rational>::Zero(a.rows(), 1);
  for (Index at = 0; at < a.size(); ++at) sums(at % a.rows()) += abs(a(at));
  return largest(sums);
}

template <class Scalar>
Matrix<Scalar> nonzero_matrix(Index n) {
  Matrix<Scalar> a = *gen::matrix<Scalar>(n, n);
  if (a(0, 0) == Scalar(0)) a(0, 0) = 1;
  return a;
}

GEPP_PROPERTY(Growth, IsThePeakOfTheIntermediateMatricesAndAtMostTwoToTheNMinusOne) {
  const Index n = *gen::between(1, 7);
  const auto a = nonzero_matrix<Rational>(n);
  Rational peak = 0;
  for (Index k = 0; k <= n; ++k) peak = std::max(peak, largest(intermediate(a, k)));
  const Rational rho = peak / largest(a);
  RC_ASSERT(factor(a).growth_squared() == rho * rho);
  RC_ASSERT(factor(a).growth() == to_double(rho));
  RC_ASSERT(rho >= 1 && rho <= times_power_of_two(1, n - 1));
}

GEPP_PROPERTY(Growth, HasItsBoundUnderEachComplexRule) {
  const Index n = *gen::between(1, 5);
  const auto a = nonzero_matrix<ComplexRational>(n);
  RC_ASSERT(factor(a, Rule::modulus).growth() <= std::pow(2, n - 1));
  RC_ASSERT(factor(a, Rule::abs1).growth() <= std::pow(1 + std::numbers::sqrt2, n - 1));
}

TEST(Growth, ControlTheBoundFailsWithoutPivotingAndUnderAbs1) {
  EXPECT_GT(factor_without_pivoting(Matrix<Rational>{{1, 9}, {9, 1}}).value().growth(), 2);
  const Matrix<ComplexDouble> a{{{0.5, 0.5}, {0.6, 0.8}}, {1, -1}};
  EXPECT_GT(factor(a, Rule::abs1).growth(), 2);
}

TEST(Growth, IsNotThePeakOfU) {
  // Step 1 makes the corner 2, and step 2 takes it back to 1.
  const auto lu = factor(Matrix<Rational>{{1, 0, -1}, {0, 1, 1}, {1, 1, 1}});
  EXPECT_EQ(lu.growth(), 2);
  EXPECT_EQ(largest(lu.upper()), 1);
}

TEST(Growth, IsUndefinedWithoutANonzeroEntryAndInfiniteAfterOverflow) {
  EXPECT_TRUE(std::isnan(factor(Matrix<double>(0, 3)).growth()));
  EXPECT_TRUE(std::isnan(factor(Matrix<double>{{0, 0}, {0, 0}}).growth()));
  EXPECT_TRUE(std::isinf(factor(Matrix<float>(wilkinson(130).cast<float>())).growth()));
}

GEPP_PROPERTY(Growth, WilkinsonsMatrixReachesTheBoundWithoutASwap) {
  const Index n = *gen::between(1, 80);
  const auto lu = factor(wilkinson(n));
  Matrix<double> lower = Matrix<double>::Identity(n, n);
  lower.triangularView<Eigen::StrictlyLower>().setConstant(-1);
  Matrix<double> upper = Matrix<double>::Identity(n, n);
  for (Index k = 0; k < n; ++k) upper(k, n - 1) = std::pow(2, k);
  RC_ASSERT(unpack(lu) == (Factors<double>{Permutation::identity(n), lower, upper}));
  RC_ASSERT(lu.growth() == std::pow(2, n - 1));
}

/// Whether a solve in double keeps to 4n²·κ·ρ·ε.
bool meets_forward_bound(const Matrix<double>& a, const Matrix<double>& b, double growth) {
  const auto exact = factor(to_exact(a));
  const Index n = a.rows();
  const Matrix<Rational> x = exact.solve(to_exact(b));
  const Rational condition =
      infinity_norm(to_exact(a)) * infinity_norm(exact.solve(Matrix<Rational>::Identity(n, n)));
  return largest(to_exact(factor(a).solve(b)) - x) <=
         4 * n * n * condition * to_exact(growth * 0x1p-52) * largest(x);
}

GEPP_PROPERTY(Growth, BoundsTheForwardError) {
  const auto a = *gen::tie_free_matrix<double>(*gen::between(1, 8));
  RC_ASSERT(meets_forward_bound(a, *gen::matrix<double>(a.rows(), 1) / 7, factor(a).growth()));
}

TEST(Growth, ControlTheForwardBoundNeedsIt) {
  Matrix<double> b(60, 1);
  fresh_stream().fill_normal(std::span(b.data(), b.size()));
  EXPECT_TRUE(meets_forward_bound(wilkinson(60), b, 0x1p59));
  EXPECT_FALSE(meets_forward_bound(wilkinson(60), b, 1));
}

GEPP_PROPERTY(Growth, OfASimpleScalarButterflyIsAProductOverItsAngles) {
  const auto rotations = *gen::rotations();
  Rational product = 1;
  for (const auto& [c, s] : rotations) {
    product *= 1 + std::min(c * c, s * s) / std::max(c * c, s * s);
  }
  RC_ASSERT(factor(simple_butterfly(rotations)).growth_squared() == product * product);
}

}  // namespace
}  // namespace gepp::support
