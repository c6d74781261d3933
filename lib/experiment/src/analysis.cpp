#include "gepp/experiment/analysis.hpp"

#include <boost/math/distributions/chi_squared.hpp>

#include "refuse.hpp"

namespace gepp {
namespace {

Fit test_equal_chances(const Histogram& counts, double least_expected) {
  const std::size_t size = counts.counts().size();
  return test_fit(counts, std::vector(size, 1 / static_cast<double>(size)), least_expected);
}

}  // namespace

Uniformity test_uniformity(const Tally& tally, double least_expected) {
  const detail::DefaultEnvironment environment;
  if (tally.targets.total() == 0) detail::refuse("the tally has no permutations to test");
  const auto orders = static_cast<double>(tally.permutations.counts().size());
  if (orders > 0 && static_cast<double>(tally.swaps.total()) >= least_expected * orders) {
    return {test_equal_chances(tally.permutations, least_expected), true};
  }
  // A uniform P has independent targets (Corollary 6), so their statistics add.
  Fit sum;
  auto first = tally.targets.counts().begin();
  for (Index choices = std::ssize(tally.swaps.counts()); choices > 1; first += choices--) {
    const Histogram counts(std::vector(first, first + choices));
    const Fit step = test_equal_chances(counts, least_expected);
    if (step.test == FitTest::binomial &&
        static_cast<double>(counts.total()) < 2 * least_expected) {
      continue;
    }
    sum.statistic += step.statistic;
    sum.df += step.df;
  }
  if (sum.df > 0) {
    sum.p_value =
        cdf(complement(boost::math::chi_squared(static_cast<double>(sum.df)), sum.statistic));
  }
  return {sum, false};
}

double growth_quantile(const Tally& tally, double fraction) {
  const detail::DefaultEnvironment environment;
  if (!(fraction >= 0 && fraction <= 1)) detail::refuse("a quantile must lie in [0, 1]");
  std::uint64_t total = 0;
  for (const auto& [bin, count] : tally.growth) total += count;
  std::uint64_t seen = 0;
  for (const auto& [bin, count] : tally.growth) {
    seen += count;
    if (static_cast<double>(seen) >= fraction * static_cast<double>(total)) {
      return std::exp2((bin + 0.5) / growth_bins_per_octave);
    }
  }
  return std::numeric_limits<double>::quiet_NaN();
}

}  // namespace gepp
