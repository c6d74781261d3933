#include <numeric>

#include "gepp/experiment/enumerate.hpp"
#include "support/inputs.hpp"

// The exact law of swaps for entries from a finite set, which merges states, against sources that
// do not.
namespace gepp::support {
namespace {

const std::vector<WeightedEntry> zero_one{{0}, {1}};
const std::vector<WeightedEntry> signs{{-1}, {1}};

/// Rational GEPP on each matrix in turn.
Enumeration brute_force(Index n, const std::vector<WeightedEntry>& entries) {
  Enumeration sums{std::vector<Rational>(n), std::vector<Rational>(n)};
  Matrix<Rational> a(n, n);
  const std::function<void(Index, const Rational&)> choose = [&](Index at, const Rational& weight) {
    if (at == a.size()) {
      counted();
      const Pivots pivots = factor(a).pivots();
      sums.swaps[pivots.swaps.swap_count()] += weight;
      if (pivots.info == 0) sums.nonsingular[pivots.swaps.swap_count()] += weight;
      return;
    }
    for (const WeightedEntry& entry : entries) {
      a(at) = entry.value;
      choose(at + 1, weight * entry.weight);
    }
  };
  choose(0, 1);
  return sums;
}

bool matches_brute_force(Index n, const std::vector<WeightedEntry>& entries) {
  const Enumeration merged = enumerate(n, entries).value();
  const Enumeration plain = brute_force(n, entries);
  return merged.swaps == plain.swaps && merged.nonsingular == plain.nonsingular;
}

Rational singular_weight(const Enumeration& law) {
  return std::accumulate(law.swaps.begin(), law.swaps.end(), Rational(0)) -
         std::accumulate(law.nonsingular.begin(), law.nonsingular.end(), Rational(0));
}

TEST(ExactLaw, IsThatOfBruteForceToOrderFour) {
  for (Index n = 1; n <= 4; ++n) {
    EXPECT_TRUE(matches_brute_force(n, zero_one)) << n;
    EXPECT_TRUE(matches_brute_force(n, signs)) << n;
    EXPECT_TRUE(matches_brute_force(n, {{0, Rational(999, 1000)}, {1, Rational(1, 1000)}})) << n;
  }
}

TEST(ExactLaw, TakesAnyIntegersAndWeights) {
  EXPECT_TRUE(matches_brute_force(3, {{-2, 3}, {0, Rational(1, 7)}, {2, 3}}));
  EXPECT_TRUE(matches_brute_force(3, {{-1, 1}, {0, 5}, {1, 2}}));
  EXPECT_TRUE(matches_brute_force(3, {{-7}, {3}, {Integer(1) << 70}}));
  EXPECT_TRUE(matches_brute_force(2, {{5, 1}, {5, 2}, {9, 0}, {-3, 1 << 30}}));
  EXPECT_TRUE(matches_brute_force(12, {{4}}));
  EXPECT_TRUE(matches_brute_force(3, {{0}}));
}

TEST(ReferenceValues, TheExactLawsOfOrderFive) {
  const Enumeration law = enumerate(5, zero_one).value();
  EXPECT_EQ(law.swaps, (std::vector<Rational>{4471040, 11701888, 11559040, 5024896, 797568}));
  EXPECT_EQ(law.nonsingular, (std::vector<Rational>{1369688, 3994508, 4474228, 2252260, 423636}));
  const Enumeration of_signs = enumerate(5, signs).value();
  EXPECT_EQ(of_signs.swaps, (std::vector<Rational>{8749056, 14991360, 8339456, 1474560, 0}));
  EXPECT_EQ(singular_weight(of_signs), 22003712);
}

TEST(ReferenceValues, SingularZeroOneMatricesAreOeisA046747) {
  constexpr std::array<long, 7> singular{1, 10, 338, 42976, 21040112, 39882864736, 292604283435872};
  for (Index n = 1; n <= 7; ++n) {
    EXPECT_EQ(singular_weight(enumerate(n, zero_one).value()), singular.at(n - 1));
  }
}

// The first step on signs never swaps, and leaves twice a 0/1 matrix, but for the signs of its rows
// and columns.
TEST(ExactLaw, SignsOfOneOrderMoreHaveTheLawOfZeroOneMatrices) {
  const Enumeration law = enumerate(6, zero_one).value();
  const Enumeration of_signs = enumerate(7, signs, 3).value();
  for (Index k = 0; k < 6; ++k) {
    EXPECT_EQ(of_signs.swaps[k], times_power_of_two(law.swaps[k], 13));
    EXPECT_EQ(of_signs.nonsingular[k], times_power_of_two(law.nonsingular[k], 13));
  }
}

TEST(ExactLaw, RefusesWhatItCannotDoAndStopsWhenAsked) {
  EXPECT_THROW(enumerate(0, zero_one), std::invalid_argument);
  EXPECT_THROW(enumerate(11, zero_one), std::invalid_argument);
  EXPECT_THROW(enumerate(2, {{1, -1}, {2, 2}}), std::invalid_argument);
  EXPECT_THROW(enumerate(2, {{1, 0}}), std::invalid_argument);
  EXPECT_FALSE(enumerate(6, zero_one, 2, [](Index step, double) { return step < 3; }));
}

TEST(ExactLaw, HoldsWhereMinorsOutgrowSixteenBitsAndWeightsSixtyFour) {
  for (const int large : {17, 19, 30, 127, 129, 200}) {
    EXPECT_TRUE(matches_brute_force(2, {{-large}, {1}, {large - 1}})) << large;
    EXPECT_TRUE(matches_brute_force(3, {{-large}, {large - 1}})) << large;
  }
  for (const int heavy : {1400, 1700, 100'000}) {
    EXPECT_TRUE(matches_brute_force(3, {{0, heavy}, {1}})) << heavy;
  }
  EXPECT_TRUE(matches_brute_force(3, {{-6, 1}, {6, 2}}));
}

}  // namespace
}  // namespace gepp::support
