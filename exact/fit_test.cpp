#include "gepp/experiment/analysis.hpp"
#include "gepp/experiment/paper_tables.hpp"
#include "gepp/experiment/result.hpp"
#include "support/support.hpp"

// The statistics on data small enough to work by hand.
namespace gepp::support {
namespace {

Histogram counted(std::vector<std::uint64_t> counts) { return Histogram(std::move(counts)); }

TEST(Histograms, GiveMeanDeviationAndMedian) {
  const Histogram seen = counted({1, 1, 0, 2});  // 0, 1, 3, 3.
  EXPECT_EQ(seen.mean(), 1.75);
  EXPECT_EQ(seen.sd(), 1.5);
  EXPECT_EQ(seen.median(), 2);
  EXPECT_EQ(counted({1, 1, 0, 1}).median(), 1);
  EXPECT_TRUE(std::isnan(counted({0, 1}).sd()) && std::isnan(Histogram(3).mean()) &&
              std::isnan(Histogram(3).median()));
  EXPECT_TRUE(refused_with("sizes", [] { Histogram(2) += Histogram(3); }));
}

TEST(ChiSquare, IsPearsonsStatistic) {
  const Fit fit = test_fit(counted({30, 50, 20}), std::array{0.25, 0.5, 0.25});
  EXPECT_EQ(fit.statistic, 2);
  EXPECT_EQ(fit.df, 2);
  EXPECT_NEAR(fit.p_value, std::exp(-1.0), 1e-15);  // With 2 degrees, the tail is exp(−x/2).
}

TEST(ChiSquare, PoolsFromEachTailInward) {
  // Expected 1, 4 | 20 | 50 | 19 | 3, 2, 1.
  const Fit fit = test_fit(counted({3, 7, 20, 45, 19, 0, 0, 6}),
                           std::array{0.01, 0.04, 0.2, 0.5, 0.19, 0.03, 0.02, 0.01});
  EXPECT_EQ(fit.df, 4);
  EXPECT_NEAR(fit.statistic, 25.0 / 5 + 25.0 / 50, 1e-12);
  // Expected 3, 3 | 4 | 2, 2, 2: the mode is too small alone, and joins the left on a draw.
  const Fit thin =
      test_fit(counted({0, 0, 16}), std::array{0.1875, 0.1875, 0.25, 0.125, 0.125, 0.125});
  EXPECT_EQ(thin.df, 1);
  EXPECT_NEAR(thin.statistic, 36.0 / 10 + 6, 1e-12);
  EXPECT_EQ(test_fit(counted({1, 1, 1}), std::array{0.25, 0.5, 0.25}).p_value, 1);
}

TEST(ChiSquare, OneImpossibleObservationRejects) {
  EXPECT_EQ(test_fit(counted({500, 1, 500}), std::array{0.5, 0.0, 0.5}).p_value, 0);
  EXPECT_EQ(test_fit(counted({500, 500, 1}), std::array{0.5, 0.5}).test, FitTest::support);
  EXPECT_TRUE(refused_with("sum to 1", [] { test_fit(counted({1}), std::array{0.5}); }));
  EXPECT_TRUE(refused_with("observation", [] { test_fit(Histogram(1), std::array{1.0}); }));
}

TEST(BinomialTest, IsTwiceTheSmallerTail) {
  EXPECT_NEAR(binomial_test(2, 10, 0.5), 2 * 56.0 / 1024, 1e-15);
  EXPECT_NEAR(binomial_test(9, 10, 0.5), 2 * 11.0 / 1024, 1e-15);
  EXPECT_NEAR(binomial_test(3, 3, 0.25), 2.0 / 64, 1e-15);
  EXPECT_EQ(binomial_test(5, 10, 0.5), 1);
  EXPECT_EQ(binomial_test(0, 10, 0), 1);
  EXPECT_EQ(binomial_test(1, 10, 0), 0);
  const Fit fit = test_fit(counted({0, 0, 3}), std::array{0.75, 0.0, 0.25});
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
  for (const auto& [level, share] : mass_by_p_value)
    EXPECT_LE(rejected += share, level * (1 + 1e-12));
}

TEST(Distances, AreBetweenTheTwoDistributions) {
  // The law is 1/6, 1/2, 1/3.
  const Distance distance = distance_to(counted({100, 0, 100}), FloatingLaw(LawName::uniform, 3));
  EXPECT_NEAR(distance.kolmogorov, 1.0 / 3, 1e-15);
  EXPECT_NEAR(distance.total_variation, 0.5, 1e-15);
  EXPECT_NEAR(2 * std::exp(-2 * 200 * distance.margin * distance.margin), 0.05, 1e-15);
}

TEST(Analysis, TestsEachTargetWhereThePermutationsAreTooMany) {
  Tally tally(3, {.record_permutations = true});
  tally.swaps.add(1, 24);
  tally.targets = counted({12, 8, 4, 18, 6, 24});
  const Uniformity found = test_uniformity(tally);
  EXPECT_FALSE(found.whole);
  EXPECT_NEAR(found.fit.statistic, 4 + 6, 1e-12);
  EXPECT_EQ(found.fit.df, 3);
}

TEST(Analysis, GrowthQuantilesComeFromTheBins) {
  Tally tally;
  EXPECT_TRUE(std::isnan(growth_quantile(tally, 0.5)));
  tally.growth = {{0, 1}, {256, 2}, {768, 1}};
  EXPECT_NEAR(growth_quantile(tally, 0), 1, 0.0014);
  EXPECT_NEAR(growth_quantile(tally, 0.75), 2, 2 * 0.0014);
  EXPECT_NEAR(growth_quantile(tally, 0.76), 8, 8 * 0.0014);
}

TEST(Tables, ACellAgreesWithinFourAndAHalfStandardErrorsOfBothRuns) {
  const auto constant = [](std::size_t swaps, std::uint64_t trials) {
    Histogram seen(16);
    seen.add(swaps, trials);
    return seen;
  };
  PaperCell cell{Model::naive, "goe", 16, {32, 10, 10, 2}};  // With 32 more, the error is 1/2.
  EXPECT_EQ(cell.z(constant(12, 32)), 4);
  EXPECT_EQ(cell.verdict(constant(12, 32)), CellVerdict::agrees);
  EXPECT_EQ(cell.verdict(constant(7, 32)), CellVerdict::differs);
  cell.correction = {32, 5, 5, 2};
  EXPECT_EQ(cell.verdict(constant(7, 32)), CellVerdict::erratum);
  EXPECT_EQ(cell.verdict(constant(10, 32)), CellVerdict::differs);
  const PaperCell fixed{Model::naive, "walsh", 16, {10000, 6, 6, 0}};
  EXPECT_EQ(fixed.verdict(constant(6, 1)), CellVerdict::agrees);
  EXPECT_EQ(fixed.verdict(constant(5, 1) += constant(7, 1)), CellVerdict::differs);
}

TEST(Sampling, TheLawIsSetOnlyWhereATheoremGivesIt) {
  using enum LawName;
  const std::optional<LawName> none;
  const Matrix<double> singular{{1, 2}, {2, 4}};
  const std::vector<std::pair<Recipe, std::optional<LawName>>> table{
      {{.ensemble = "ginibre"}, uniform},
      {{.ensemble = "haar-su"}, uniform},
      {{.ensemble = "goe"}, none},
      {{.ensemble = "iid", .xi = EntryLaw::cauchy}, uniform},
      {{.ensemble = "iid", .xi = EntryLaw::rademacher}, none},
      {{.ensemble = "pl"}, uniform},
      {{.ensemble = "pl-max"}, none},
      {{.ensemble = "pl", .alpha = 0.25}, none},
      {{.ensemble = "pl-max", .alpha = 0}, uniform},
      {{.ensemble = "pl", .alpha = 0.5}, none},
      {{.ensemble = "pl", .alpha = 0.5, .plus_identity = true}, uniform},
      {{.ensemble = "haar-butterfly"}, haar_butterfly},
      {{.ensemble = "butterfly-scalar"}, butterfly_scalar},
      {{.ensemble = "haar-butterfly", .model = Model::worst_case}, none},
      {{.ensemble = "haar-o", .model = Model::max_movement}, uniform},
      {{.ensemble = "haar-o", .matrix = wilkinson(2)}, uniform},
      {{.ensemble = "haar-o", .matrix = singular}, none}};
  for (const auto& [recipe, law] : table) EXPECT_EQ(swap_law(recipe), law) << recipe.ensemble;
}

TEST(Sampling, AFunctionThatBreaksItsContractIsRefused) {
  const auto run = [](const MatrixFunction& function) {
    return [function] { sample(function, 100, {}, 2); };
  };
  EXPECT_TRUE(refused_with("one order", run([](RandomStream& s) {
                             return wilkinson(2 + static_cast<Index>(s.below(2)));
                           })));
  EXPECT_TRUE(refused_with("NaN", run([](RandomStream&) { return Matrix<double>{{NAN}}; })));
  EXPECT_TRUE(refused_with("empty", run([](RandomStream&) { return Matrix<double>(); })));
}

TEST(Sampling, MergingRefusesOverlapsAndOtherExperiments) {
  const Recipe recipe{.ensemble = "goe", .n = 3};
  Result total(recipe, {}, 10, {1, 2});
  const auto merging = [&](const Result& other) {
    return [&total, other] { merge(total, other); };
  };
  EXPECT_TRUE(refused_with("overlap", merging({recipe, {}, 10, {1, 2}})));
  EXPECT_TRUE(refused_with("--seed is 7", merging({recipe, {.seed = 7}, 10, {2, 2}})));
  EXPECT_TRUE(refused_with("--trials", merging({recipe, {}, 11, {2, 2}})));
  EXPECT_TRUE(refused_with("shards", merging({recipe, {}, 10, {2, 3}})));
  EXPECT_TRUE(refused_with(
      "--matrix", merging({{.ensemble = "goe", .n = 3, .matrix = wilkinson(3)}, {}, 10, {2, 2}})));
  EXPECT_TRUE(refused_with("no shard 3/2", [&] { Result(recipe, {}, 10, {3, 2}); }));
  EXPECT_EQ(total.drawn_by_shard.size(), 1U);
}

}  // namespace
}  // namespace gepp::support
