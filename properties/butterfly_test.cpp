#include "gepp/testing/generators.hpp"
#include "support/reference.hpp"
#include "support/support.hpp"

namespace gepp::support {
namespace {

using enum ButterflyKind;

Matrix<double> butterfly_matrix(ButterflyKind kind, Index order,
                                const std::vector<double>& angles) {
  return apply_butterfly(kind, angles, Matrix<double>::Identity(order, order));
}

bool is_special_orthogonal(const Matrix<double>& q) {
  return close(times<double>(q.transpose(), q), Matrix<double>::Identity(q.rows(), q.rows())) &&
         std::abs(rounded_determinant(to_complex(q)) - 1.0) < 1e-10;
}

GEPP_PROPERTY(Butterflies, AreSpecialOrthogonal) {
  RC_ASSERT(is_special_orthogonal(*gen::butterfly(Index{1} << *gen::order(6))));
}

TEST(Butterflies, ControlAReflectionIsNot) {
  EXPECT_FALSE(is_special_orthogonal(Matrix<double>{{0.6, 0.8}, {0.8, -0.6}}));
}

GEPP_PROPERTY(Butterflies, TheFastProductIsTheDenseOne) {
  const ButterflyKind kind = *gen::butterfly_kind();
  const Index order = Index{1} << *gen::order(6);
  const auto angles = *gen::angles(butterfly_angle_count(kind, order));
  const auto x = *gen::matrix<double>(order, *gen::order(11));
  const Matrix<double> expected = times(dense_butterfly(kind, order, angles), x);
  on_every_target([&] { RC_ASSERT(close(apply_butterfly(kind, angles, x), expected, 1e-12)); });
}

TEST(Butterflies, HaveThePapersAngleCounts) {
  for (Index levels = 0; levels <= 10; ++levels) {
    const Index order = Index{1} << levels;
    EXPECT_EQ(butterfly_angle_count(simple_scalar, order), levels);
    EXPECT_EQ(butterfly_angle_count(scalar, order), order - 1);
    EXPECT_EQ(butterfly_angle_count(simple_diagonal, order), order - 1);
    EXPECT_EQ(butterfly_angle_count(diagonal, order), order * levels / 2);
  }
  EXPECT_TRUE(refused_with("angles", [] { butterfly_matrix(scalar, 4, {1, 2}); }));
  EXPECT_TRUE(refused_with("power of two", [] { butterfly_matrix(scalar, 3, {1, 2}); }));
}

bool angles_add(ButterflyKind kind, Index order, const std::vector<double>& theta,
                const std::vector<double>& psi) {
  std::vector<double> sum(theta.size());
  std::ranges::transform(theta, psi, sum.begin(), std::plus<>());
  return close(times(butterfly_matrix(kind, order, theta), butterfly_matrix(kind, order, psi)),
               butterfly_matrix(kind, order, sum));
}

GEPP_PROPERTY(Butterflies, SimpleScalarOnesMultiplyByAddingAngles) {
  const Index levels = *gen::order(5);
  const auto theta = *gen::angles(levels);
  RC_ASSERT(angles_add(simple_scalar, Index{1} << levels, theta, *gen::angles(levels)));
}

TEST(Butterflies, ControlOtherKindsDoNot) {
  EXPECT_FALSE(angles_add(scalar, 4, {1, 2, 3}, {3, 1, 2}));
}

GEPP_PROPERTY(Butterflies, SimpleScalarOnesAreKroneckerProductsOfRotations) {
  const auto angles = *gen::angles(*gen::order(6));
  std::vector<Rotation<double>> rotations;
  for (const double angle : angles) rotations.push_back({std::cos(angle), std::sin(angle)});
  const Matrix<double> product = simple_butterfly(rotations);
  RC_ASSERT(close(butterfly_matrix(simple_scalar, product.rows(), angles), product));
}

GEPP_PROPERTY(Transforms, WalshIsInSequencyOrder) {
  const Index order = Index{1} << *gen::order(7);
  const auto x = *gen::matrix<double>(order, *gen::order(3));
  RC_ASSERT(same(apply_walsh(x), times(dense_walsh(order), x)));
}

TEST(Transforms, TheDctIsTheOrthonormalTypeTwoAtAnyOrder) {
  for (const Index order : {1, 2, 3, 4, 5, 6, 7, 8, 12, 16, 31, 32, 64, 97, 100, 256}) {
    EXPECT_TRUE(close(apply_dct(Matrix<double>::Identity(order, order)),
                      to_double(dense_dct(order, 80)), 1e-14))
        << "order " << order;
  }
}

GEPP_PROPERTY(Proposition1, GenpFactorsAreKroneckerProducts) {
  const auto rotations = *gen::rotations();
  RC_ASSERT(unpack(factor_without_pivoting(simple_butterfly(rotations)).value()) ==
            butterfly_factors_without_pivoting(rotations));
}

GEPP_PROPERTY(Proposition1, GeppFactorsAreKroneckerProducts) {
  const auto rotations = *gen::rotations();
  RC_ASSERT(unpack(factor(simple_butterfly(rotations))) == butterfly_factors(rotations));
}

GEPP_PROPERTY(Proposition1, HoldsAtEveryIntermediateStep) {
  const auto rotations = *gen::rotations(3);
  std::vector<Rotation<Rational>> turned;
  Matrix<Rational> signs = Matrix<Rational>::Identity(1, 1);
  for (const auto& [c, s] : rotations) {
    const bool swaps = abs(s) > abs(c);
    turned.push_back({swaps ? s : c, swaps ? c : s});
    signs = kronecker(Matrix<Rational>{{swaps ? -1 : 1, 0}, {0, 1}}, signs);
  }
  const Matrix<Rational> sorted =
      butterfly_factors(rotations).permutation * simple_butterfly(rotations);
  for (Index k = 0; k <= sorted.rows(); ++k) {
    RC_ASSERT(
        same(intermediate(sorted, k), times(intermediate(simple_butterfly(turned), k), signs)));
  }
}

GEPP_PROPERTY(KroneckerLU, FactorsOfAProductAreProductsOfFactors) {
  const auto a = *gen::tie_free_factors<ComplexRational>(*gen::order(4));
  const auto b = *gen::tie_free_factors<ComplexRational>(*gen::order(3));
  RC_ASSERT(unpack(factor(kronecker(a.product(), b.product()))) == kronecker(a, b));
}

TEST(KroneckerLU, ControlItFailsUnderAbs1) {
  // |re| + |im| is not multiplicative: 2 + 2i beats 3, but 8i loses to 9 and 6 + 6i beats both.
  const Matrix<ComplexRational> a{{3, 0}, {ComplexRational(2, 2), 1}};
  const auto lu = unpack(factor(a, Rule::abs1));
  EXPECT_FALSE(unpack(factor(kronecker(a, a), Rule::abs1)) == kronecker(lu, lu));
}

TEST(KroneckerLU, ControlItFailsWithATie) {
  const Matrix<Rational> tied{{0, 1, 0}, {0, 1, 1}, {1, 0, 0}};
  const Matrix<Rational> swap{{0, 1}, {1, 0}};
  EXPECT_FALSE(unpack(factor(kronecker(swap, tied))) ==
               kronecker(unpack(factor(swap)), unpack(factor(tied))));
}

}  // namespace
}  // namespace gepp::support
