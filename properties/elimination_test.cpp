#include "gepp/testing/generators.hpp"
#include "support/reference.hpp"
#include "support/support.hpp"

namespace gepp::support {
namespace {

GEPP_PROPERTY(GEPP, FactorsAnyRationalMatrix) {
  const auto a = *gen::any_matrix<Rational>();
  RC_ASSERT(are_gepp_factors(a, unpack(factor(a))));
}

GEPP_PROPERTY(GEPP, FactorsAnyComplexMatrixUnderEitherRule) {
  const auto a = *gen::any_matrix<ComplexRational>();
  RC_ASSERT(are_gepp_factors(a, unpack(factor(a, Rule::modulus)), Rule::modulus));
  const auto lu = unpack(factor(a, Rule::abs1));
  RC_ASSERT(are_gepp_factors(a, lu, Rule::abs1));
  for (const ComplexRational& multiplier : lu.lower.reshaped()) RC_ASSERT(norm(multiplier) <= 2);
}

TEST(GEPP, ControlOtherFactorsAreRejected) {
  const Matrix<Rational> a{{1, 2}, {3, 4}};
  EXPECT_FALSE(are_gepp_factors(a, unpack(factor_without_pivoting(a).value())));
  Factors<Rational> unswapped = unpack(factor(a));
  unswapped.permutation = Permutation::identity(2);
  EXPECT_FALSE(are_gepp_factors(a, unswapped));
  const Matrix<ComplexRational> z{{3, 1}, {ComplexRational(2, 2), 1}};
  EXPECT_FALSE(are_gepp_factors(z, unpack(factor(z, Rule::abs1)), Rule::modulus));
}

GEPP_PROPERTY(GEPP, TiesZerosAndPivotsAreThoseOfTheIntermediateMatrices) {
  const auto a = *gen::any_matrix<Rational>();
  std::vector<Index> targets;
  Pivots expected;
  for (Index k = 0; k < std::min(a.rows(), a.cols()); ++k) {
    const Matrix<Rational> stage = intermediate(a, k);
    std::vector<Rational> sizes;
    for (Index i = k; i < a.rows(); ++i) sizes.push_back(abs(stage(i, k)));
    const auto first_largest = std::ranges::max_element(sizes);
    targets.push_back(k + (first_largest - sizes.begin()));
    if (*first_largest == 0 && expected.info == 0) expected.info = k + 1;
    if (*first_largest != 0 && std::ranges::count(sizes, *first_largest) > 1) {
      expected.ties.push_back(k);
    }
  }
  expected.swaps = SwapList(targets, a.rows());
  RC_ASSERT(factor(a).pivots() == expected);
}

GEPP_PROPERTY(GEPP, InfoIsZeroIffTheDeterminantIsNot) {
  const Index n = *gen::order(5);
  const auto a = *gen::matrix<Rational>(n, n);
  const auto lu = factor(a);
  Rational product = lu.swaps().swap_count() % 2 == 0 ? 1 : -1;
  for (Index k = 0; k < n; ++k) product *= lu.packed()(k, k);
  RC_ASSERT(product == determinant(a));
  RC_ASSERT((lu.info() == 0) == (product != 0));
}

GEPP_PROPERTY(GEPP, Solves) {
  const auto a = *gen::tie_free_matrix<ComplexRational>();
  const auto x = *gen::matrix<ComplexRational>(a.rows(), *gen::order(3));
  RC_ASSERT(same(factor(a).solve(times(a, x)), x));
}

TEST(GEPP, RefusesWhatItCannotDo) {
  const Matrix<double> column = Matrix<double>::Ones(2, 1);
  EXPECT_TRUE(refused_with("NaN", [] { factor(Matrix<double>{{1, NAN}, {1, 1}}); }));
  EXPECT_TRUE(
      refused_with("NaN", [] { factor(Matrix<ComplexDouble>{{ComplexDouble(1, HUGE_VAL)}}); }));
  EXPECT_TRUE(refused_with("nonsingular",
                           [&] { return factor(Matrix<double>{{1, 1}, {1, 1}}).solve(column); }));
  EXPECT_TRUE(refused_with("square", [&] { return factor(column).solve(column); }));
  EXPECT_TRUE(refused_with("step", [&] { intermediate(column, 2); }));
}

GEPP_PROPERTY(GENP, SucceedsIffTheMinorsItDividesByAreNonzero) {
  const auto a = *gen::any_matrix<Rational>(5);
  bool divisible = true;
  for (Index k = 1; k <= std::min(a.rows() - 1, a.cols()); ++k) {
    divisible = divisible && determinant(a.topLeftCorner(k, k)) != 0;
  }
  const auto lu = factor_without_pivoting(a);
  RC_ASSERT(lu.has_value() == divisible);
  if (lu) RC_ASSERT(same(times(lu->lower(), lu->upper()), a));
}

TEST(GENP, ControlNonsingularIsNeitherNeededNorEnough) {
  EXPECT_FALSE(factor_without_pivoting(Matrix<Rational>{{0, 1}, {1, 0}}));
  EXPECT_EQ(factor_without_pivoting(Matrix<Rational>{{1, 1}, {1, 1}}).value().info(), 2);
}

GEPP_PROPERTY(Invariance, AnUpperTriangularFactorOnTheRightChangesNoPivot) {
  const auto a = *gen::tie_free_matrix<ComplexRational>();
  const auto r = *gen::upper_triangular<ComplexRational>(a.rows());
  RC_ASSERT(factor(times(a, r)).pivots() == factor(a).pivots());
}

GEPP_PROPERTY(Invariance, AMatrixAndTheQOfItsQrHaveTheSamePivots) {
  const auto factors = *gen::tie_free_factors<double>(*gen::order(5));
  RC_ASSERT(factor(householder_q(factors.product())).permutation() == factors.permutation);
}

TEST(Invariance, ControlALowerTriangularFactorDoes) {
  const Matrix<Rational> a{{2, 0}, {1, 1}};
  EXPECT_NE(factor(times(a, Matrix<Rational>{{1, 0}, {2, 1}})).pivots(), factor(a).pivots());
}

GEPP_PROPERTY(Theorem4, FactorsIgnoreRowOrder) {
  const auto a = *gen::tie_free_matrix<Rational>();
  const auto shuffle = *gen::permutation(a.rows());
  RC_ASSERT(same(factor(shuffle * a).packed(), factor(a).packed()));
}

// The generator above builds a matrix from its factors. This one knows nothing of them.
GEPP_PROPERTY(Theorem4, OnAnyNonsingularMatrixTheyDoJustWhenThereIsNoTie) {
  const Index n = *gen::between(1, 4);
  const auto a = *rc::gen::suchThat(gen::matrix_of(n, n, gen::entry<Rational>(4)),
                                    [](const auto& drawn) { return determinant(drawn) != 0; });
  const auto lu = factor(a);
  bool invariant = true;
  for_each_permutation(n, [&](const Permutation& shuffle) {
    invariant = invariant && same(factor(shuffle * a).packed(), lu.packed());
  });
  RC_ASSERT(invariant == lu.ties().empty());
}

GEPP_PROPERTY(Theorem4, ControlOneTieMakesThemDependOnIt) {
  const Index n = *gen::between(2, 4);
  auto factors = *gen::tie_free_factors<Rational>(n);
  const Index step = *gen::between(0, n - 2);
  factors.lower(*gen::between(step + 1, n - 1), step) = *rc::gen::element(1, -1);
  const Matrix<Rational> a = factors.product();
  bool invariant = true;
  for_each_permutation(n, [&](const Permutation& shuffle) {
    invariant = invariant && same(factor(shuffle * a).packed(), factor(a).packed());
  });
  RC_ASSERT(!invariant);
}

}  // namespace
}  // namespace gepp::support
