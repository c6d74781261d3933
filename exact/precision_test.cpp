#include "error_bounds.hpp"
#include "support/support.hpp"

// GEPP in double, in MPFR and in rationals, on the same matrices.
namespace gepp::support {
namespace {

constexpr int wide_bits = 300;

/// Whether all three find the same pivots. If so, their factors and growth must be close too.
template <class Scalar>
bool arithmetics_agree(const Matrix<Scalar>& a) {
  const auto exact = factor(to_exact(a));
  const auto wide = factor(to_big_float(a, wide_bits));
  const auto narrow = factor(a);
  if (narrow.swaps() != exact.swaps() || wide.swaps() != exact.swaps()) return false;
  if (exact.info() != 0) return true;
  const auto errors = [&](const auto& lu) -> Matrix<double> {
    return to_double(Matrix<Exact<Scalar>>(to_exact(lu.packed()) - exact.packed())).cwiseAbs();
  };
  const Matrix<double> bounds = forward_bounds(narrow.packed(), to_double(exact.packed()));
  EXPECT_TRUE((errors(narrow).array() <= bounds.array()).all());
  EXPECT_TRUE((errors(wide).array() <= std::ldexp(2, 53 - wide_bits) * bounds.array()).all());
  EXPECT_NEAR(narrow.growth(), exact.growth(), 1e-9);
  EXPECT_DOUBLE_EQ(wide.growth(), exact.growth());
  return true;
}

std::uint64_t disagreements(const Recipe& recipe, std::uint64_t trials) {
  RandomStream stream = fresh_stream();
  std::uint64_t count = 0;
  for (auto left = counted(trials); left > 0; --left) {
    count += std::visit([](const auto& a) { return arithmetics_agree(a); }, draw(recipe, stream))
                 ? 0
                 : 1;
  }
  return count;
}

TEST(DoubleAgainstExact, AgreesOnContinuousEnsembles) {
  for (const char* ensemble :
       {"ginibre", "ginibre-complex", "haar-o", "haar-u", "goe", "gue", "haar-butterfly",
        "butterfly-scalar", "butterfly-simple-diagonal", "butterfly-diagonal"}) {
    EXPECT_EQ(disagreements({.ensemble = ensemble, .n = 16}, scaled(8)), 0U) << ensemble;
  }
}

TEST(DoubleAgainstExact, DisagreesOnSomeBernoulliMatrices) {
  const std::uint64_t trials = scaled(400);
  const std::uint64_t count = disagreements({.ensemble = "bernoulli", .n = 16}, trials);
  RecordProperty("disagreements", fmt::format("{} of {}", count, trials));
  EXPECT_GT(count, trials / 20);
  EXPECT_LT(count, trials / 2);
}

TEST(DoubleAgainstExact, LosesSwapsOfPlMaxTimesU) {
  constexpr Index n = 64;
  RandomStream stream = fresh_stream();
  int lost = 0;
  for (int trial = 0; trial < 12; ++trial) {
    const Matrix<double> upper =
        draw_as({.ensemble = "iid", .n = n}, stream).triangularView<Eigen::Upper>();
    const Matrix<Rational> a =
        times(to_exact(draw_as({.ensemble = "pl-max", .n = n}, stream)), to_exact(upper));
    const SwapList exact = factor(a).swaps();
    EXPECT_EQ(exact.swap_count(), n - 1);
    EXPECT_EQ(factor(to_big_float(a, wide_bits)).swaps(), exact);
    lost += factor(to_double(a)).swaps() != exact ? 1 : 0;
  }
  RecordProperty("disagreements", fmt::format("{} of 12", lost));
  EXPECT_GT(lost, 0);
}

TEST(DoubleAgainstExact, SeesAFalseTieUntilThePrecisionShowsTheGap) {
  const Matrix<double> a{{1, 0x1p-59, 0}, {0.5, 1, 0}, {0, 1, 1}};
  EXPECT_FALSE(arithmetics_agree(a));
  EXPECT_EQ(factor(a).ties(), std::vector<Index>{1});
  EXPECT_EQ(factor(to_big_float(a, 24)).ties(), std::vector<Index>{1});
  EXPECT_EQ(factor(to_big_float(a, 61)).pivots(), (Pivots{SwapList({0, 2, 2}), 0, {}}));
}

}  // namespace
}  // namespace gepp::support
