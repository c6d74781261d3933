#include "gepp/fit/fit.hpp"
#include "support/support.hpp"

// The statistics on data small enough to work by hand.
namespace gepp::support {
namespace {

Histogram histogram_of(std::vector<std::uint64_t> counts) { return Histogram(std::move(counts)); }

TEST(Histograms, GiveMeanDeviationAndMedian) {
  const Histogram seen = histogram_of({1, 1, 0, 2});  // 0, 1, 3, 3.
  EXPECT_EQ(seen.mean(), 1.75);
  EXPECT_EQ(seen.sd(), 1.5);
  EXPECT_EQ(seen.median(), 2);
  EXPECT_EQ(histogram_of({1, 1, 0, 1}).median(), 1);
  EXPECT_TRUE(std::isnan(histogram_of({0, 1}).sd()) && std::isnan(Histogram(3).mean()) &&
              std::isnan(Histogram(3).median()));
  EXPECT_TRUE(refused_with("sizes", [] { Histogram(2) += Histogram(3); }));
}

TEST(Histograms, TallySwapListsBySwapsOrCycles) {
  const Matrix<Index> ipiv{{1, 2, 3}, {3, 3, 3}, {2, 3, 3}, {1, 3, 3}};
  EXPECT_EQ(tally_swap_lists(ipiv, LawName::uniform, 1), Histogram({1, 1, 2, 0}));
  EXPECT_EQ(tally_swap_lists(ipiv, LawName::stirling, 1), Histogram({0, 2, 1, 1}));
  EXPECT_TRUE(refused_with("row 1 of the data is not a swap list: entry 3 is 3, outside 2 to 2",
                           [&] { tally_swap_lists(ipiv, LawName::uniform); }));
  EXPECT_TRUE(refused_with("entry 2 is 0",
                           [] { tally_swap_lists(Matrix<Index>{{1, 0}}, LawName::uniform); }));
}

TEST(ChiSquare, IsPearsonsStatistic) {
  const Fit fit = test_fit(histogram_of({30, 50, 20}), std::array{0.25, 0.5, 0.25});
  EXPECT_EQ(fit.statistic, 2);
  EXPECT_EQ(fit.df, 2);
  EXPECT_NEAR(fit.p_value, std::exp(-1.0), 1e-15);  // With 2 degrees, the tail is exp(−x/2).
}

TEST(ChiSquare, PoolsFromEachTailInward) {
  // Expected 1, 4 | 20 | 50 | 19 | 3, 2, 1.
  const Fit fit = test_fit(histogram_of({3, 7, 20, 45, 19, 0, 0, 6}),
                           std::array{0.01, 0.04, 0.2, 0.5, 0.19, 0.03, 0.02, 0.01});
  EXPECT_EQ(fit.df, 4);
  EXPECT_NEAR(fit.statistic, 25.0 / 5 + 25.0 / 50, 1e-12);
  // Expected 3, 3 | 4 | 2, 2, 2: the mode is too small alone, and joins the left on a draw.
  const Fit thin =
      test_fit(histogram_of({0, 0, 16}), std::array{0.1875, 0.1875, 0.25, 0.125, 0.125, 0.125});
  EXPECT_EQ(thin.df, 1);
  EXPECT_NEAR(thin.statistic, 36.0 / 10 + 6, 1e-12);
  EXPECT_EQ(test_fit(histogram_of({1, 1, 1}), std::array{0.25, 0.5, 0.25}).p_value, 1);
}

TEST(ChiSquare, ATailTooThinForABinJoinsTheMode) {
  // Expected 1, 2 and 50 | 27 | 20.
  const Fit fit =
      test_fit(histogram_of({4, 6, 50, 20, 20}), std::array{0.01, 0.02, 0.5, 0.27, 0.2});
  EXPECT_EQ(fit.df, 2);
  EXPECT_NEAR(fit.statistic, 49.0 / 53 + 49.0 / 27, 1e-12);
}

TEST(ChiSquare, OneImpossibleObservationRejects) {
  EXPECT_EQ(test_fit(histogram_of({500, 1, 500}), std::array{0.5, 0.0, 0.5}).p_value, 0);
  EXPECT_EQ(test_fit(histogram_of({500, 500, 1}), std::array{0.5, 0.5}).test, FitTest::support);
  EXPECT_TRUE(refused_with("sum to 1", [] { test_fit(histogram_of({1}), std::array{0.5}); }));
  EXPECT_TRUE(refused_with("observation", [] { test_fit(Histogram(1), std::array{1.0}); }));
}

TEST(BinomialTest, IsTwiceTheSmallerTail) {
  EXPECT_NEAR(binomial_test(2, 10, 0.5), 2 * 56.0 / 1024, 1e-15);
  EXPECT_NEAR(binomial_test(9, 10, 0.5), 2 * 11.0 / 1024, 1e-15);
  EXPECT_NEAR(binomial_test(3, 3, 0.25), 2.0 / 64, 1e-15);
  EXPECT_EQ(binomial_test(5, 10, 0.5), 1);
  EXPECT_EQ(binomial_test(0, 10, 0), 1);
  EXPECT_EQ(binomial_test(1, 10, 0), 0);
  EXPECT_TRUE(refused_with("successes", [] { binomial_test(11, 10, 0.5); }));
  const Fit fit = test_fit(histogram_of({0, 0, 3}), std::array{0.75, 0.0, 0.25});
  EXPECT_EQ(fit.test, FitTest::binomial);
  EXPECT_NEAR(fit.p_value, 2.0 / 64, 1e-15);
}

TEST(BinomialTest, NeverRejectsMoreOftenThanItsLevel) {
  constexpr int trials = 40;
  std::multimap<double, double> mass_by_p_value;
  double mass = std::pow(0.9, trials);
  for (int k = 0; k <= trials; mass *= (trials - k) / (9.0 * (k + 1)), ++k) {
    mass_by_p_value.emplace(binomial_test(k, trials, 0.1), mass);
  }
  double rejected = 0;
  for (const auto& [level, share] : mass_by_p_value) {
    EXPECT_LE(rejected += share, level * (1 + 1e-12));
  }
}

// The swaps of a uniform permutation of four things.
constexpr std::array four_things{1.0 / 24, 6.0 / 24, 11.0 / 24, 6.0 / 24};

TEST(TailTest, StandsInWhenTheCountsPoolIntoOneBin) {
  // Three tails, and twice the chance of eight trials in one of them.
  const Fit fit = test_fit(histogram_of({0, 0, 0, 8}), four_things);
  EXPECT_EQ(fit.test, FitTest::binomial);
  EXPECT_EQ(fit.df, 0);
  EXPECT_NEAR(fit.p_value, 3 * 2 * std::pow(0.25, 8), 1e-18);
  // One trial ends one tail on each side.
  EXPECT_NEAR(test_fit(histogram_of({1}), four_things).p_value, 2.0 / 24, 1e-15);
  // Too few in a tail count as much as too many: here none of 12, with a chance of 7/24 each.
  EXPECT_NEAR(test_fit(histogram_of({0, 0, 12}), four_things).p_value,
              3 * 2 * std::pow(17.0 / 24, 12), 1e-15);
}

TEST(TailTest, NeverRejectsMoreOftenThanItsLevel) {
  for (const int trials : {1, 2, 3, 8}) {
    std::multimap<double, double> mass_by_p_value;
    for (int outcomes = 0; outcomes < 1 << 2 * trials; ++outcomes) {
      Histogram seen(4);
      double mass = 1;
      for (int trial = 0; trial < trials; ++trial) {
        const int value = outcomes >> 2 * trial & 3;
        seen.add(value);
        mass *= four_things[value];
      }
      mass_by_p_value.emplace(test_fit(seen, four_things).p_value, mass);
    }
    double rejected = 0;
    for (const auto& [level, share] : mass_by_p_value) {
      ASSERT_LE(rejected += share, level * (1 + 1e-10)) << trials << " trials";
    }
  }
}

TEST(TailTest, OverrulesAChiSquareThatPoolingHasBlinded) {
  // Expected 0.75, 4.5 | 8.25, 4.5, where Pearson's test gives p = 0.0065.
  const Fit few = test_fit(histogram_of({0, 0, 0, 18}), four_things);
  EXPECT_EQ(few.test, FitTest::binomial);
  EXPECT_NEAR(few.p_value, 3 * 2 * std::pow(0.25, 18), 1e-24);

  // A perfect fit, but for one trial that had next to no chance.
  const auto with_rare_value = [](double chance) {
    return test_fit(histogram_of({1, 249, 500, 250}), std::array{chance, 0.25 - chance, 0.5, 0.25});
  };
  EXPECT_NEAR(with_rare_value(1e-13).p_value, 3 * 2 * 1000 * 1e-13, 1e-18);
  EXPECT_NEAR(with_rare_value(1e-12).p_value, 1, 1e-12);
  // A chi-square test that has seen it is not overruled.
  EXPECT_EQ(test_fit(histogram_of({0, 0, 0, 100}), four_things).test, FitTest::chi_square);
}

TEST(Distances, AreBetweenTheTwoDistributions) {
  // The law is 1/6, 1/2, 1/3.
  const Distance distance =
      distance_to(histogram_of({100, 0, 100}), FloatingLaw(LawName::uniform, 3));
  EXPECT_NEAR(distance.kolmogorov, 1.0 / 3, 1e-15);
  EXPECT_NEAR(distance.total_variation, 0.5, 1e-15);
  EXPECT_NEAR(distance_to(histogram_of({0, 0, 9}), FloatingLaw(LawName::uniform, 3)).kolmogorov,
              2.0 / 3, 1e-15);
  EXPECT_NEAR(2 * std::exp(-2 * 200 * distance.margin * distance.margin), 0.05, 1e-15);
}

TEST(ChiSquare, AModeThatExpectsTooLittleJoinsItsSmallerNeighbour) {
  // Expected 3, 3 | 4 | 3, 2, and the mirror image. Then 4 | 3, 3 | 3, 3, with nothing on the left.
  const std::array leaning{0.2, 0.2, 4.0 / 15, 0.2, 2.0 / 15};
  EXPECT_NEAR(test_fit(histogram_of({0, 0, 15}), leaning).statistic, 6 + 36.0 / 9, 1e-12);
  const std::array mirrored{2.0 / 15, 0.2, 4.0 / 15, 0.2, 0.2};
  EXPECT_NEAR(test_fit(histogram_of({0, 0, 15}), mirrored).statistic, 6 + 36.0 / 9, 1e-12);
  const std::array falling{0.25, 0.1875, 0.1875, 0.1875, 0.1875};
  EXPECT_NEAR(test_fit(histogram_of({16}), falling).statistic, 36.0 / 10 + 6, 1e-12);
  // Expected 3, 3 | 4 | 3, 3, where the left wins the draw. A mode that expects just enough stays.
  const std::array even{0.1875, 0.1875, 0.25, 0.1875, 0.1875};
  EXPECT_NEAR(test_fit(histogram_of({16}), even).statistic, 36.0 / 10 + 6, 1e-12);
  EXPECT_EQ(test_fit(histogram_of({16}), even, 4).df, 2);
}

TEST(BinomialTest, TakesACertainOutcomeAndNoChanceBeyond) {
  EXPECT_EQ(binomial_test(3, 3, 1), 1);
  EXPECT_EQ(binomial_test(0, 3, 0), 1);
  for (const double p : {-0.1, 1.1}) {
    EXPECT_TRUE(refused_with("[0, 1]", [&] { binomial_test(1, 3, p); }));
  }
}

TEST(Distance, CountsTheValuesPastTheEndOfTheSample) {
  EXPECT_EQ(distance_to(histogram_of({4}), FloatingLaw(LawName::haar_butterfly, 4)).total_variation,
            0.75);
}

}  // namespace
}  // namespace gepp::support
