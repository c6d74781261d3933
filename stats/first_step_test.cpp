#include <boost/math/special_functions/binomial.hpp>

#include <numbers>

#include "support/statistics.hpp"

// Examples 1 to 3: the chance of a first swap, where Theorem 1 does not apply.
namespace gepp::support {
namespace {

::testing::AssertionResult first_step_swaps(const Recipe& recipe, double chance,
                                            Rule rule = Rule::modulus) {
  const Tally tally = run_trials(recipe, 200'000, {.rule = rule, .record_steps = true});
  return fits_chance(tally.steps.counts()[0], tally.drawn, chance);
}

TEST(Example1, TheSwapOfABernoulliMatrix) {
  EXPECT_TRUE(first_step_swaps({.ensemble = "bernoulli", .n = 2, .p = 0.3}, 0.3 * 0.7));
}

TEST(Example2, TheSwapOfAGoeMatrix) {
  EXPECT_TRUE(first_step_swaps({.ensemble = "goe", .n = 2},
                               2 / std::numbers::pi * std::atan(1 / std::numbers::sqrt2)));
  EXPECT_REJECTED(first_step_swaps({.ensemble = "goe", .n = 2}, 0.5));
}

TEST(Example3, TheSwapOfAGueMatrixUnderEachRule) {
  EXPECT_TRUE(first_step_swaps({.ensemble = "gue", .n = 2}, std::numbers::inv_sqrt3));
  EXPECT_TRUE(first_step_swaps({.ensemble = "gue", .n = 2}, 2.0 / 3, Rule::abs1));
  EXPECT_REJECTED(
      first_step_swaps({.ensemble = "gue", .n = 2}, std::numbers::inv_sqrt3, Rule::abs1));
  constexpr unsigned n = 6;
  double stays = 0;
  for (unsigned k = 0; k < n; ++k) {
    stays += (k % 2 == 0 ? 1 : -1) * boost::math::binomial_coefficient<double>(n - 1, k) /
             std::sqrt(2 * k + 1);
  }
  EXPECT_TRUE(first_step_swaps({.ensemble = "gue", .n = n}, 1 - stays));
  EXPECT_TRUE(first_step_swaps({.ensemble = "gue", .n = n}, 1 - 1.0 / (2 * n - 1), Rule::abs1));
}

}  // namespace
}  // namespace gepp::support
