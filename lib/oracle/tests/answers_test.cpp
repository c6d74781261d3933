#include <Eigen/QR>

#include "gepp/oracle/certify.hpp"
#include "support/support.hpp"

// What the oracle says beside the pivots: the margin, what double saw, and a stopped run.
namespace gepp::support {
namespace {

TEST(Oracle, TheMarginIsTheClosestStepThatIsNoTie) {
  // The gaps are 0, 1/8 and 1/2.
  const Matrix<double> a{{1, 0, 0}, {1, 8, 0}, {0, 7, 2}, {0, 0, 1}};
  const Margin margin = Oracle(a).margin().value();
  EXPECT_EQ(margin.step, 1);
  EXPECT_TRUE(margin.gap.lower <= Rational(1, 8) && Rational(1, 8) <= margin.gap.upper);
  EXPECT_FALSE(Oracle(Matrix<double>{{1, 2}, {-1, 3}}).margin());
  EXPECT_FALSE(Oracle(Matrix<double>{{1, 2}}).margin());
}

TEST(Oracle, ARunStoppedAtOnceStillHasItsFirstStep) {
  const Matrix<double> a{{0.5, 1, 2}, {-3.5, 1, 0}, {3.5, 2, 1}};
  const Certificate first = certify(a, Rule::modulus, [](ProofStage, double) { return false; });
  EXPECT_FALSE(first.complete);
  EXPECT_EQ(first.pivots, (Pivots{SwapList({1}, 3), 0, {0}}));
}

TEST(Oracle, NoAnswerDependsOnTheThreads) {
  RandomStream stream = fresh_stream();
  Matrix<double> a = draw_as({.ensemble = "ginibre", .n = 300}, stream);
  for (const bool needs_doubled : {false, true}) {
    if (needs_doubled) a.rightCols(100) = a.leftCols(100) / 3;
    Oracle one(a, Rule::modulus, 1);
    Oracle all(a, Rule::modulus, 0);
    EXPECT_EQ(one.certify().pivots, all.certify().pivots);
    EXPECT_EQ(one.growth().value().upper, all.growth().value().upper);
    EXPECT_EQ(one.margin().value().gap.upper, all.margin().value().gap.upper);
    EXPECT_EQ(run_in_double(a, Rule::modulus, 53, 0).swaps, double_swaps(a));
  }
  EXPECT_TRUE(refused_with("threads", [&] { Oracle(a, Rule::modulus, -1).certify(); }));
}

TEST(InDouble, FindsAZeroPivotInARegularMatrix) {
  const Matrix<double> a{{3, 1}, {1, 1.0 / 3}};
  EXPECT_EQ(certify(a).pivots.info, 0);
  EXPECT_EQ(run_in_double(a).info, 2);
  EXPECT_EQ(run_in_double(a).smallest_pivot, 0);
  EXPECT_EQ(run_in_double(Matrix<double>{{4, 2}, {2, 0.5}}).smallest_pivot, 0.5);
}

TEST(InDouble, DoubtsATieOnlyIfRoundingCanBreakIt) {
  EXPECT_FALSE(run_in_double(wilkinson(8)).doubtful_step);
  EXPECT_FALSE(run_in_double(Matrix<double>{{0.1, 1}, {0.1, 2}}).doubtful_step);
  // Both candidates of the second step are 1/3, from different roundings.
  EXPECT_EQ(run_in_double(Matrix<double>{{3, 2}, {1, 1}, {-2, -1}}).doubtful_step, 1);
}

TEST(InDouble, DoubtsTheOrthogonalFactorOfWilkinsonsL) {
  Matrix<double> lower = Matrix<double>::Identity(8, 8);
  lower.triangularView<Eigen::StrictlyLower>().setConstant(-1);
  EXPECT_TRUE(run_in_double(Matrix<double>(lower.householderQr().householderQ())).doubtful_step);
}

TEST(InDouble, AGapThatDoubleSeesMayBeLostInFloat) {
  const Matrix<double> a{{3, 2}, {1, 1}, {-2, -1 + 0x1p-23}};
  EXPECT_FALSE(run_in_double(a).doubtful_step);
  EXPECT_EQ(run_in_double(a, Rule::modulus, 24).doubtful_step, 1);
}

}  // namespace
}  // namespace gepp::support
