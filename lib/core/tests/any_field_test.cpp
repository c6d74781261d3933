#include <Eigen/SparseCore>
#include <boost/multiprecision/cpp_bin_float.hpp>
#include <boost/multiprecision/cpp_int.hpp>

#include "support/support.hpp"

// `factor` on the matrices and scalars that users already have.
namespace gepp::support {
namespace {

/// Worked by hand: step 1 takes row 3, step 2 ties, and nothing grows.
Eigen::Matrix3d worked() { return Eigen::Matrix3d{{2, 2, -2}, {0, 1, 3}, {4, 6, 6}}; }

template <class Scalar>
void expect_worked_factors(const Factorization<Scalar>& lu) {
  EXPECT_EQ(lu.pivots(), (Pivots{SwapList({2, 1, 2}), 0, {1}}));
  const Matrix<double> packed{{4, 6, 6}, {0, 1, 3}, {0.5, -1, -2}};
  EXPECT_TRUE(to_exact(lu.packed()) == to_exact(packed).template cast<Exact<Scalar>>());
  EXPECT_EQ(lu.growth(), 1);
}

TEST(Factor, TellsOfEachStepAndEndsIfTheCallbackThrows) {
  const Matrix<double> a = worked();
  std::vector<Index> steps;
  expect_worked_factors(factor(a, Rule::modulus, [&](Index step) { steps.push_back(step); }));
  EXPECT_EQ(steps, (std::vector<Index>{0, 1, 2}));
  EXPECT_THROW(factor(a, Rule::modulus, [](Index) { throw std::domain_error("enough"); }),
               std::domain_error);
}

TEST(Factor, TakesAnyEigenExpression) {
  const Eigen::Matrix3d a = worked();
  const std::array<double, 9> by_rows{2, 2, -2, 0, 1, 3, 4, 6, 6};
  Eigen::MatrixXd larger = Eigen::MatrixXd::Ones(5, 4);
  larger.block(1, 1, 3, 3) = a;
  expect_worked_factors(factor(a));
  expect_worked_factors(
      factor(Eigen::Map<const Eigen::Matrix<double, 3, 3, Eigen::RowMajor>>(by_rows.data())));
  expect_worked_factors(factor(Eigen::MatrixXd::Map(by_rows.data(), 3, 3).transpose()));
  expect_worked_factors(factor(larger.block(1, 1, 3, 3)));
  expect_worked_factors(factor(a.array() * 1.0));
  expect_worked_factors(factor(a * Eigen::Matrix3d::Identity()));
  expect_worked_factors(factor(Eigen::SparseMatrix<double>(a.sparseView())));
  expect_worked_factors(factor(to_exact(a.cast<int>())));
  EXPECT_EQ(factor(a.triangularView<Eigen::StrictlyUpper>()).info(), 1);
  EXPECT_EQ(factor(a.col(0).tail(2)).swaps(), SwapList({1}, 2));
  EXPECT_EQ(intermediate(a.transpose().transpose(), 1)(2, 2), -5);
  EXPECT_EQ(factor_without_pivoting(a.leftCols(2))->packed()(2, 1), 2);
}

TEST(Factor, RoundsAComplexFloatMultiplierStraightToFloat) {
  // The real part is 2⁻⁶·(1 + 3·2⁻²⁴)/(1 + 2⁻⁵⁸), just under the midpoint of two floats. As a
  // double it is that midpoint, which rounds up.
  const Matrix<std::complex<float>> a{{std::complex(1.0F, 0x1p-29F)},
                                      {std::complex(0x1.000002p-6F, 0.5F)}};
  EXPECT_EQ(factor(a).packed()(1, 0).real(), 0x1.000002p-6F);
}

TEST(Factor, TakesTheHardwaresAndBoostsFields) {
  namespace mp = boost::multiprecision;
  const Eigen::Matrix3i a = worked().cast<int>();
  expect_worked_factors(factor(a.cast<float>()));
  expect_worked_factors(factor(a.cast<long double>()));
  expect_worked_factors(factor(a.cast<long double>().cast<std::complex<long double>>()));
  expect_worked_factors(factor(a.cast<mp::cpp_rational>()));
  expect_worked_factors(factor(a.cast<mp::mpq_rational>()));
  expect_worked_factors(factor(a.cast<mp::cpp_bin_float_50>()));

  const Matrix<mp::cpp_rational> thirds{{1, 2}, {3, 4}};
  EXPECT_EQ(factor(thirds).upper()(1, 1), mp::cpp_rational(2, 3));
  EXPECT_TRUE(factor(thirds).solve(thirds) == Matrix<mp::cpp_rational>::Identity(2, 2));
  const Matrix<mp::cpp_bin_float_50> infinite{
      {std::numeric_limits<mp::cpp_bin_float_50>::infinity()}};
  EXPECT_TRUE(refused_with("infinity", [&] { factor(infinite); }));
  EXPECT_TRUE(refused_with("infinity", [&] { to_exact(infinite); }));
}

TEST(Factor, LongDoubleKeepsItsDigitsAndItsRange) {
  EXPECT_EQ(factor(Matrix<long double>{{1}, {1 + LDBL_EPSILON}}).swaps()[0], 1);
  const std::complex<long double> vast(LDBL_MAX / 8, LDBL_MAX / 8);
  const auto lu = factor(Matrix<std::complex<long double>>{{vast}, {vast * 2.0L}});
  EXPECT_EQ(lu.swaps()[0], 1);
  EXPECT_LE(std::abs(lu.packed()(1, 0) - 0.5L), LDBL_EPSILON);
}

/// A field with no order, no conversions and a magnitude of another type.
struct ModSeven {
  ModSeven() = default;
  explicit ModSeven(int x) : value((x % 7 + 7) % 7) {}
  friend bool operator==(ModSeven, ModSeven) = default;
  friend ModSeven operator-(ModSeven a, ModSeven b) { return ModSeven(a.value - b.value); }
  friend ModSeven operator*(ModSeven a, ModSeven b) { return ModSeven(a.value * b.value); }
  friend ModSeven operator/(ModSeven a, ModSeven b) { return a * b * b * b * b * b; }
  ModSeven& operator-=(ModSeven b) { return *this = *this - b; }
  friend int abs(ModSeven a) { return a.value == 0 ? 0 : 1; }
  int value = 0;
};

TEST(Factor, TakesAFieldOfYourOwn) {
  // The determinant is 28, so it is singular modulo 7.
  const auto lu = factor(Eigen::Matrix3i{{0, 2, 1}, {3, 1, 4}, {1, 5, -1}}.cast<ModSeven>());
  EXPECT_EQ(lu.pivots(), (Pivots{SwapList({1, 1, 2}), 3, {0}}));
  EXPECT_EQ(lu.lower()(2, 0).value, 5);
}

}  // namespace
}  // namespace gepp::support
