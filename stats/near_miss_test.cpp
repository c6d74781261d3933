#include "support/near_miss.hpp"

#include <gtest/gtest-spi.h>

#include <numbers>

#include "support/statistics.hpp"

namespace gepp::support {
namespace {

using Counts = std::vector<std::uint64_t>;

TEST(NearMiss, MovesTheMeanAndKeepsTheTrials) {
  // The law has mean 2 and variance 2, and rules out the odd values.
  const std::array chances{0.25, 0.0, 0.5, 0.0, 0.25};
  const Histogram seen({260, 0, 490, 0, 250});
  const double shift = 0.2 / std::numbers::sqrt2;
  EXPECT_EQ(shifted(seen, chances, 0), seen);
  EXPECT_EQ(shifted(seen, chances, shift).counts(), (Counts{210, 0, 490, 0, 300}));
  EXPECT_EQ(shifted(seen, chances, -shift).counts(), (Counts{310, 0, 490, 0, 200}));
}

TEST(NearMiss, EmptiesARareValueAtEitherEnd) {
  EXPECT_EQ(shifted(Histogram({8, 992}), std::array{0.01, 0.99}, 0.5).counts(), (Counts{0, 1000}));
  EXPECT_EQ(shifted(Histogram({992, 8}), std::array{0.99, 0.01}, -0.5).counts(), (Counts{1000, 0}));
}

TEST(NearMiss, IsAsFarAsTheNoncentralLawAsks) {
  // With one degree of freedom, the root of the parameter is the sum of two normal quantiles.
  EXPECT_NEAR(near_miss_shift(1, 10'000, 5e-9), 1.25 * (5.84717 + 5.73073) / 100, 1e-6);
  EXPECT_EQ(near_miss_shift(1, 100, 5e-9), farthest_near_miss);
}

TEST(NearMiss, FailsATestWhoseTrialsWouldPassIt) {
  const FloatingLaw law(LawName::haar_butterfly, 256);
  const auto counts = [](std::uint64_t zeros) {
    Histogram seen(256);
    seen.add(0, zeros);
    seen.add(128, 255 * zeros);
    return seen;
  };
  EXPECT_NONFATAL_FAILURE(EXPECT_TRUE(fits(counts(8), law)), "too few trials");
  EXPECT_TRUE(fits(counts(21), law));
  EXPECT_NONFATAL_FAILURE(EXPECT_TRUE(fits_chance(50, 100, 0.5)), "too few trials");
  EXPECT_NONFATAL_FAILURE(EXPECT_TRUE(is_near(1, 1, 0.1, 0.5)), "too few trials");
  const Tally few =
      sample(Recipe{.ensemble = "ginibre", .n = 16}, 9, {.record_permutations = true});
  EXPECT_NONFATAL_FAILURE(EXPECT_TRUE(has_uniform_permutation(few)), "too few trials");
}

}  // namespace
}  // namespace gepp::support
