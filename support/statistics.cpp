#include "support/statistics.hpp"

#include <numbers>
#include "gepp/experiment/analysis.hpp"

namespace gepp::support {

using ::testing::AssertionResult;

AssertionResult is_plausible(double p_value) {
  static std::map<const ::testing::TestInfo*, int> checks;
  if (!Control::is_running()) {
    const int made = ++checks[::testing::UnitTest::GetInstance()->current_test_info()];
    EXPECT_LE(made, most_checks_in_a_test) << "split this test: it is over its share of alarms";
    note_p_value(p_value);
  }
  return AssertionResult(p_value >= alarm_level) << "p = " << p_value;
}

AssertionResult is_plausible(const Fit& fit) {
  EXPECT_TRUE(fit.df > 0 || fit.test == FitTest::support) << "too few trials to test anything";
  return is_plausible(fit.p_value) << ", statistic " << fit.statistic << " on " << fit.df << " df";
}

AssertionResult fits(const Histogram& seen, std::span<const double> probabilities) {
  return is_plausible(test_fit(seen, probabilities, suite_least_expected));
}

AssertionResult fits(const Histogram& seen, const FloatingLaw& law) {
  return is_plausible(test_fit(seen, law, suite_least_expected));
}

AssertionResult fits_equal_chances(const Histogram& seen) {
  const std::size_t size = seen.counts().size();
  return fits(seen, std::vector(size, 1 / static_cast<double>(size)));
}

AssertionResult fits_chance(std::uint64_t successes, std::uint64_t trials, double chance) {
  return is_plausible(binomial_test(successes, trials, chance))
         << " for " << successes << " of " << trials;
}

AssertionResult is_uniform(std::uint64_t trials, const std::function<double()>& next) {
  constexpr std::size_t bins = 40;
  Histogram seen(bins);
  for (auto left = trials_of(trials); left > 0; --left) {
    seen.add(std::min(static_cast<std::size_t>(next() * bins), bins - 1));
  }
  return fits_equal_chances(seen);
}

AssertionResult swaps_follow(const Tally& tally, const FloatingLaw& law) {
  return fits(tally.swaps, law) << ", at order " << tally.swaps.counts().size();
}

AssertionResult has_uniform_permutation(const Tally& tally) {
  return is_plausible(test_uniformity(tally, suite_least_expected).fit)
         << ", at order " << tally.swaps.counts().size();
}

AssertionResult is_near(double seen, double expected, double standard_error) {
  const double z = (seen - expected) / standard_error;
  return is_plausible(std::erfc(std::abs(z) / std::numbers::sqrt2))
         << " for " << seen << " against " << expected;
}

}  // namespace gepp::support
