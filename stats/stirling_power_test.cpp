#include <boost/random/binomial_distribution.hpp>
#include <numeric>
#include <random>

#include "support/statistics.hpp"

// What the chi-square test against the Stirling law rejects, and how surely.
namespace gepp::support {
namespace {

/// The law of the swaps if each cycle multiplies a permutation's chance by θ, which is Ewens's.
/// Step k from the end then stays with probability θ/(θ + k). At θ = 1 it is the Stirling law.
std::vector<double> tilted_law(Index n, double theta) {
  std::vector<double> pmf(n);
  pmf[0] = 1;
  for (Index k = 1; k < n; ++k) {
    const double stays = theta / (theta + static_cast<double>(k));
    for (Index swaps = k; swaps >= 0; --swaps) {
      pmf[swaps] = stays * pmf[swaps] + (swaps > 0 ? (1 - stays) * pmf[swaps - 1] : 0);
    }
  }
  return pmf;
}

struct Sensitivity {
  Index n;
  /// Either θ or 1/θ is rejected in 99 samples of 100, by a simulation in NumPy.
  double theta;
};
constexpr Sensitivity sensitivities[]{{5, 1.06}, {16, 1.042}, {256, 1.16}};

TEST(StirlingTest, RejectsTheLawOfOneOrderMoreOrLessAndATiltedLaw) {
  for (const auto& [n, theta] : sensitivities) {
    const Tally tally = run_trials({.ensemble = "ginibre", .n = n}, stirling_trials(n));
    EXPECT_TRUE(fits(tally.swaps, tilted_law(n, 1)));
    EXPECT_REJECTED(swaps_follow(tally, FloatingLaw(LawName::uniform, n + 1)));
    EXPECT_REJECTED(swaps_follow(tally, FloatingLaw(LawName::uniform, n - 1)));
    // Half as far again as the stated tilt, so that no seed lets it through.
    EXPECT_REJECTED(fits(tally.swaps, tilted_law(n, std::pow(theta, 1.5))));
    EXPECT_REJECTED(fits(tally.swaps, tilted_law(n, std::pow(theta, -1.5))));
  }
}

// Those laws are a whole swap away. Counted in cycles, the next order is only 1/n away.
TEST(StirlingTest, RejectsTheCyclesOfOneOrderMoreOrLess) {
  for (const Index n : {5, 16}) {
    const Tally tally = run_trials({.ensemble = "ginibre", .n = n}, 200'000);
    Histogram cycles(n + 1);
    for (Index swaps = 0; swaps < n; ++swaps) cycles.add(n - swaps, tally.swaps.counts()[swaps]);
    EXPECT_TRUE(fits(cycles, FloatingLaw(LawName::stirling, n)));
    EXPECT_REJECTED(fits(cycles, FloatingLaw(LawName::stirling, n + 1)));
    EXPECT_REJECTED(fits(cycles, FloatingLaw(LawName::stirling, n - 1)));
  }
}

/// The matrix on which GEPP takes these targets.
Matrix<double> with_targets(const std::vector<Index>& targets) {
  const Index n = std::ssize(targets);
  return SwapList(targets).permutation().inverse() * Matrix<double>(Matrix<double>::Identity(n, n));
}

TEST(StirlingTest, RejectsWhatTheTestOfThePermutationPasses) {
  // Each step's target is uniform, but the last two choices come from one number.
  constexpr Index n = 16;
  const MatrixFunction coupled = [](RandomStream& stream) {
    std::vector<Index> targets(n);
    const double shared = stream.uniform();
    for (Index k = 0; k < n; ++k) {
      const double place = k >= n - 3 ? shared : stream.uniform();
      targets[k] = k + static_cast<Index>(place * static_cast<double>(n - k));
    }
    return with_targets(targets);
  };
  const Tally tally = run_trials(coupled, stirling_trials(n));
  EXPECT_TRUE(has_uniform_permutation(tally));
  EXPECT_REJECTED(swaps_follow(tally, FloatingLaw(LawName::uniform, n)));
}

TEST(StirlingTest, PassesWhatTheTestOfThePermutationRejects) {
  // The right steps swap, but always with the next row.
  const MatrixFunction adjacent = [](RandomStream& stream) {
    std::vector<Index> targets{0, 1, 2, 3};
    for (Index k = 0; k < 4; ++k) targets[k] += stream.below(4 - k) == 0 ? 0 : 1;
    return with_targets(targets);
  };
  const Tally tally = run_trials(adjacent, stirling_trials(4));
  EXPECT_TRUE(swaps_follow(tally, FloatingLaw(LawName::uniform, 4)));
  EXPECT_REJECTED(has_uniform_permutation(tally));
}

/// The histogram of this many independent draws.
Histogram multinomial(std::uint64_t trials, const std::vector<double>& pmf, std::mt19937_64& bits) {
  std::vector<double> at_most(pmf.size());
  std::partial_sum(pmf.begin(), pmf.end(), at_most.begin());
  Histogram seen(pmf.size());
  for (auto k = std::ssize(pmf) - 1, left = static_cast<Index>(trials); left > 0; --k) {
    const Index count = boost::random::binomial_distribution(left, pmf[k] / at_most[k])(bits);
    seen.add(k, count);
    left -= count;
  }
  return seen;
}

TEST(StirlingTest, HasItsStatedPower) {
  std::mt19937_64 bits(fresh_seed());
  for (const auto& [n, theta] : sensitivities) {
    const FloatingLaw law(LawName::uniform, n);
    const auto has_power = [&, order = n](double tilt) {
      const std::vector<double> pmf = tilted_law(order, tilt);
      const std::uint64_t runs = trials_of(4000);
      std::uint64_t missed = 0;
      for (std::uint64_t k = 0; k < runs; ++k) {
        const Histogram seen = multinomial(stirling_trials(order), pmf, bits);
        missed += test_fit(seen, law, suite_least_expected).p_value >= alarm_level ? 1 : 0;
      }
      return 100 * missed <= runs ? ::testing::AssertionSuccess() : fits_chance(missed, runs, 0.01);
    };
    EXPECT_TRUE(has_power(theta));
    EXPECT_TRUE(has_power(1 / theta));
    EXPECT_REJECTED(has_power(std::pow(theta, 0.8)));  // The stated tilt is not far from the least.
  }
}

}  // namespace
}  // namespace gepp::support
