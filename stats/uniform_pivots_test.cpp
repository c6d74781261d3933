#include "support/statistics.hpp"

// Theorem 1 (I) and what follows from it.
namespace gepp::support {
namespace {

using enum EntryLaw;
constexpr std::uint64_t trials = 30'000;

TEST(Theorem1, IidContinuousEntriesGiveAUniformPermutation) {
  for (const EntryLaw xi : {normal, uniform, cauchy, disk}) {
    for (const Index n : {5, 16}) {
      EXPECT_TRUE(has_uniform_pivots(run_trials({.ensemble = "iid", .n = n, .xi = xi}, trials)))
          << to_string(xi) << n;
    }
  }
}

TEST(Corollary1, GinibreMatricesDoUnderEitherRuleAndInEitherKernel) {
  EXPECT_TRUE(has_uniform_pivots(run_trials({.ensemble = "ginibre", .n = 6}, 100'000)));
  EXPECT_TRUE(has_uniform_pivots(run_trials({.ensemble = "ginibre", .n = 70}, 10'000)));
  for (const Rule rule : {Rule::modulus, Rule::abs1}) {
    EXPECT_TRUE(has_uniform_pivots(
        run_trials({.ensemble = "ginibre-complex", .n = 4}, trials, {.rule = rule})));
    EXPECT_TRUE(has_uniform_pivots(
        run_trials({.ensemble = "ginibre-complex", .n = 40}, 5000, {.rule = rule})));
  }
}

TEST(Theorem1, EachColumnMayHaveItsOwnLawAndTheLastMayBeFixed) {
  const MatrixFunction mixed = [](RandomStream& stream) {
    Matrix<double> a(5, 5);
    for (Index i = 0; i < 5; ++i) {
      a.row(i) << stream.normal(), 5 + stream.uniform(), -std::log(stream.uniform()),
          1 / stream.normal(), static_cast<double>(i * i);
    }
    return a;
  };
  EXPECT_TRUE(has_uniform_pivots(run_trials(mixed, trials)));
}

TEST(Theorem1, ControlAtomsSymmetryAndUnequalRowsAreRejected) {
  EXPECT_REJECTED(
      has_uniform_pivots(run_trials({.ensemble = "iid", .n = 5, .xi = rademacher}, trials)));
  EXPECT_REJECTED(has_uniform_pivots(run_trials({.ensemble = "goe", .n = 16}, trials)));
  const MatrixFunction heavy_last_row = [](RandomStream& stream) {
    Matrix<double> a = draw_as({.ensemble = "ginibre", .n = 12}, stream);
    a.row(11) *= 1.2;
    return a;
  };
  EXPECT_REJECTED(has_uniform_pivots(run_trials(heavy_last_row, trials)));
}

TEST(Theorem1, ControlTheSwapCountAloneHidesAFault) {
  // The right steps swap, but always with the next row.
  const MatrixFunction adjacent = [](RandomStream& stream) {
    std::vector<Index> targets{0, 1, 2, 3};
    for (Index k = 0; k < 4; ++k) targets[k] += stream.below(4 - k) == 0 ? 0 : 1;
    return SwapList(targets).permutation().inverse() *
           Matrix<double>(Matrix<double>::Identity(4, 4));
  };
  const Tally tally = run_trials(adjacent, trials);
  EXPECT_TRUE(fits(tally.swaps, LawName::uniform, 4));
  EXPECT_REJECTED(has_uniform_pivots(tally));
}

TEST(Corollary2, HaarOrthogonalAndUnitaryMatrices) {
  for (const char* ensemble : {"haar-o", "haar-u"}) {
    for (const Index n : {2, 5, 16, 40}) {
      EXPECT_TRUE(
          has_uniform_pivots(run_trials({.ensemble = ensemble, .n = n}, n < 40 ? trials : 4000)))
          << ensemble << n;
    }
  }
}

TEST(Corollary4, HaarSpecialOrthogonalAndSpecialUnitaryMatrices) {
  for (const char* ensemble : {"haar-so", "haar-su"}) {
    for (const Index n : {2, 5, 16}) {
      EXPECT_TRUE(has_uniform_pivots(run_trials({.ensemble = ensemble, .n = n}, trials)))
          << ensemble << n;
    }
  }
}

TEST(Corollary5, HaarFactorsAroundAnyNonsingularMatrix) {
  const Matrix<double> graded = Eigen::Vector4d(1, 1e-2, 1e-4, 1e-6).asDiagonal();
  for (const char* ensemble : {"haar-o", "haar-so", "haar-u", "haar-su"}) {
    EXPECT_TRUE(
        has_uniform_pivots(run_trials({.ensemble = ensemble, .n = 4, .matrix = graded}, trials)))
        << ensemble;
    EXPECT_TRUE(has_uniform_pivots(
        run_trials({.ensemble = ensemble, .n = 12, .model = Model::worst_case}, 10'000)));
  }
  EXPECT_REJECTED(has_uniform_pivots(
      run_trials({.ensemble = "haar-butterfly", .n = 4, .matrix = graded}, trials)));
}

TEST(Section5, PlGivesAUniformPermutationInExactArithmetic) {
  const Method exact{.arithmetic = Arithmetic::certified};
  for (const EntryLaw xi : {uniform, disk, normal, cauchy}) {
    EXPECT_TRUE(has_uniform_pivots(run_trials({.ensemble = "pl", .n = 5, .xi = xi}, 10'000, exact)))
        << to_string(xi);
  }
  EXPECT_REJECTED(
      has_uniform_pivots(run_trials({.ensemble = "pl", .n = 5, .xi = rademacher}, 10'000, exact)));
  EXPECT_REJECTED(has_uniform_pivots(run_trials({.ensemble = "pl-max", .n = 5}, 10'000, exact)));
}

TEST(Erratum5, TheColumnsOfASchurComplementAreDependent) {
  // Two entries of one row share a multiplier, so they tend to be large together.
  const auto looks_independent = [](Index steps) {
    RandomStream stream = fresh_stream();
    Matrix<double> a(2, 3);
    std::array<double, 3> counts{};
    const std::uint64_t total = trials_of(1'500'000);
    for (std::uint64_t trial = 0; trial < total; ++trial) {
      stream.fill_normal(std::span(a.data(), a.size()));
      const Matrix<double> stage = intermediate(a, steps);
      const std::array large{std::abs(stage(1, 1)) > 1.5, std::abs(stage(1, 2)) > 1.5};
      for (std::size_t k = 0; k < 3; ++k) {
        counts[k] += (k < 2 ? large[k] : large[0] && large[1]) ? 1 : 0;
      }
    }
    const auto n = static_cast<double>(total);
    const double p = counts[0] / n;
    const double q = counts[1] / n;
    return is_near(counts[2] / n, p * q, std::sqrt(p * (1 - p) * q * (1 - q) / n));
  };
  EXPECT_TRUE(looks_independent(0));
  EXPECT_REJECTED(looks_independent(1));
}

}  // namespace
}  // namespace gepp::support
