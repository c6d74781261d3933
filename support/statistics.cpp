#include "support/statistics.hpp"

#include <numbers>
#include "gepp/experiment/analysis.hpp"
#include "support/near_miss.hpp"

namespace gepp::support {

using ::testing::AssertionResult;

namespace {

/// The one door through which a p-value passes or fails a test, and counts against the budget.
/// `p_value_at` gives that of the same trials, once they miss the claim by so much.
AssertionResult is_plausible(double p_value, double miss,
                             const std::function<double(double)>& p_value_at) {
  static std::map<const ::testing::TestInfo*, int> checks;
  const bool passes = p_value >= alarm_level;
  if (!Control::is_running()) {
    const int made = ++checks[::testing::UnitTest::GetInstance()->current_test_info()];
    EXPECT_LE(made, most_checks_in_a_test) << "split this test: it is over its share of alarms";
    note_p_value(p_value);
    EXPECT_TRUE(!passes || (p_value_at(miss) < alarm_level && p_value_at(-miss) < alarm_level))
        << "too few trials: a near miss by " << miss << " passes too";
  }
  return AssertionResult(passes) << "p = " << p_value;
}

/// `fit_at` tests the trials once they are shifted, as near_miss.hpp says.
AssertionResult is_plausible(const Fit& fit, std::uint64_t trials,
                             const std::function<Fit(double)>& fit_at) {
  const double shift = near_miss_shift(std::max<Index>(fit.df, 1), trials, alarm_level);
  return is_plausible(fit.p_value, shift, [&](double by) { return fit_at(by).p_value; })
         << ", statistic " << fit.statistic << " on " << fit.df << " df";
}

std::vector<double> equal_chances(std::size_t size) {
  return std::vector(size, 1 / static_cast<double>(size));
}

/// The tally of a code that favours the lower rows at every step, or else the upper ones.
Tally with_shifted_pivots(Tally tally, double shift) {
  const auto shift_evenly = [shift](const Histogram& seen) {
    return shifted(seen, equal_chances(seen.counts().size()), shift);
  };
  if (tally.permutations.total() > 0) tally.permutations = shift_evenly(tally.permutations);
  std::vector<std::uint64_t> targets = tally.targets.counts();
  auto first = targets.begin();
  for (Index choices = std::ssize(tally.swaps.counts()); choices > 1; first += choices--) {
    std::ranges::copy(shift_evenly(Histogram(std::vector(first, first + choices))).counts(), first);
  }
  tally.targets = Histogram(targets);
  return tally;
}

}  // namespace

AssertionResult fits(const Histogram& seen, std::span<const double> probabilities) {
  const auto test = [&](const Histogram& counts) {
    return test_fit(counts, probabilities, suite_least_expected);
  };
  return is_plausible(test(seen), seen.total(),
                      [&](double shift) { return test(shifted(seen, probabilities, shift)); });
}

AssertionResult fits(const Histogram& seen, const FloatingLaw& law) {
  std::vector<double> probabilities(law.highest() + 1);
  for (const auto& [value, mass] : law.masses()) probabilities[value] = mass;
  return fits(seen, probabilities);
}

AssertionResult fits_equal_chances(const Histogram& seen) {
  return fits(seen, equal_chances(seen.counts().size()));
}

AssertionResult fits_chance(std::uint64_t successes, std::uint64_t trials, double chance) {
  return fits(Histogram({trials - successes, successes}), std::array{1 - chance, chance})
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
  const Uniformity uniformity = test_uniformity(tally, suite_least_expected);
  const auto fit_at = [&](double shift) {
    return test_uniformity(with_shifted_pivots(tally, shift), suite_least_expected).fit;
  };
  // Step by step, each pivot of a trial is an observation.
  const std::size_t n = tally.swaps.counts().size();
  const std::uint64_t observations = tally.swaps.total() * (uniformity.whole ? 1 : n - 1);
  return is_plausible(uniformity.fit, observations, fit_at) << ", at order " << n;
}

AssertionResult is_near(double seen, double expected, double standard_error, double miss) {
  const auto p_value_at = [=](double by) {
    return std::erfc(std::abs(seen + by - expected) / standard_error / std::numbers::sqrt2);
  };
  return is_plausible(p_value_at(0), miss, p_value_at)
         << " for " << seen << " against " << expected;
}

}  // namespace gepp::support
