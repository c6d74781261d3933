#include <sys/resource.h>

#include "gepp/experiment/analysis.hpp"
#include "gepp/experiment/paper_tables.hpp"
#include "gepp/experiment/result.hpp"
#include "support/support.hpp"

// Tallies, results and verdicts, on data small enough to work by hand.
namespace gepp::support {
namespace {

TEST(Analysis, TestsEachTargetWhereThePermutationsAreTooMany) {
  Tally tally(3, {.record_permutations = true});
  tally.swaps.add(1, 24);
  tally.targets = Histogram({12, 8, 4, 18, 6, 24});
  const Uniformity found = test_uniformity(tally);
  EXPECT_FALSE(found.whole);
  EXPECT_NEAR(found.fit.statistic, 4 + 6, 1e-12);
  EXPECT_EQ(found.fit.df, 3);
}

TEST(Analysis, GrowthQuantilesComeFromTheBins) {
  Tally tally;
  EXPECT_TRUE(std::isnan(growth_quantile(tally, 0.5)));
  tally.growth = {{0, 1}, {256, 2}, {768, 1}};
  // The first bin runs from 1 to 1.00271.
  EXPECT_NEAR(growth_quantile(tally, 0), 1, 0.0014);
  EXPECT_NEAR(growth_quantile(tally, 0), 1.00271, 0.0014);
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

TEST(Sampling, ASumOrAMergeThatIsRefusedChangesNothing) {
  const Recipe recipe{.ensemble = "goe", .n = 3};
  for (const Method& more : {Method{.record_steps = true}, {.record_permutations = true}}) {
    Result total(recipe, {}, 20, {1, 2});
    total.tally = sample(recipe, 10);
    const Result before = total;
    Result other(recipe, {}, 20, {2, 2});
    other.tally = sample(recipe, 10, more);
    EXPECT_TRUE(refused_with("sizes", [&] { total.tally += other.tally; }));
    EXPECT_TRUE(refused_with("sizes", [&] { merge(total, other); }));
    EXPECT_EQ(total.tally, before.tally);
    EXPECT_EQ(total.drawn_by_shard, before.drawn_by_shard);
  }
}

TEST(Memory, TheLimitOfTheProcessCounts) {
  rlimit before{};
  ASSERT_EQ(getrlimit(RLIMIT_AS, &before), 0);
  const rlimit gibibyte{rlim_t{1} << 30, before.rlim_max};
  ASSERT_EQ(setrlimit(RLIMIT_AS, &gibibyte), 0);
  EXPECT_TRUE(refused_with("there are 1 GiB", [] { validated({.ensemble = "goe", .n = 12'000}); }));
  EXPECT_EQ(setrlimit(RLIMIT_AS, &before), 0);
}

TEST(Sampling, MergingRefusesOverlapsAndOtherExperiments) {
  const Recipe recipe{.ensemble = "goe", .n = 3};
  Result total(recipe, {}, 10, {1, 2});
  const auto merging = [&](const Result& other) {
    return [&total, other] { merge(total, other); };
  };
  EXPECT_TRUE(refused_with("overlap", merging({recipe, {}, 10, {1, 2}})));
  EXPECT_TRUE(refused_with("Method::seed is 7", merging({recipe, {.seed = 7}, 10, {2, 2}})));
  EXPECT_TRUE(refused_with("Result::requested", merging({recipe, {}, 11, {2, 2}})));
  EXPECT_TRUE(refused_with("shards", merging({recipe, {}, 10, {2, 3}})));
  EXPECT_TRUE(
      refused_with("Recipe::matrix",
                   merging({{.ensemble = "goe", .n = 3, .matrix = wilkinson(3)}, {}, 10, {2, 2}})));
  EXPECT_TRUE(refused_with("no shard 3/2", [&] { Result(recipe, {}, 10, {3, 2}); }));
  EXPECT_EQ(total.drawn_by_shard.size(), 1U);
}

}  // namespace
}  // namespace gepp::support
