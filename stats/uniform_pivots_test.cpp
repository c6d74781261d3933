#include <boost/math/distributions/beta.hpp>
#include <boost/math/special_functions/binomial.hpp>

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

double turn_of(ComplexDouble z) { return std::arg(z) / (2 * std::numbers::pi) + 0.5; }

TEST(Corollary3, TheDeterminantIsUniformAndIndependentOfTheSpecialPart) {
  RandomStream stream = fresh_stream();
  // In O(3) the corner is uniform on (−1, 1), and in U(3) its phase is uniform.
  Histogram real(2 * std::size_t{8});
  Histogram complex(8 * std::size_t{8});
  for (auto left = trials_of(trials); left > 0; --left) {
    const Matrix<double> o = draw_as({.ensemble = "haar-o", .n = 3}, stream);
    const double sign = o.determinant() > 0 ? 1 : -1;
    real.add((sign > 0 ? 8 : 0) + static_cast<std::size_t>(4 * (sign * o(0, 0) + 1)));
    const auto u = draw_as<ComplexDouble>({.ensemble = "haar-u", .n = 3}, stream);
    complex.add(8 * static_cast<std::size_t>(8 * turn_of(u.determinant())) +
                static_cast<std::size_t>(8 * turn_of(u(0, 0) / u.determinant())));
  }
  EXPECT_TRUE(fits_equal_chances(real));
  EXPECT_TRUE(fits_equal_chances(complex));
}

using Draw = std::function<Matrix<ComplexDouble>()>;

/// An entry's law and two moments of the trace, for Haar measure at order n ≥ 5.
::testing::AssertionResult looks_haar(const Draw& next, Index n, bool is_real) {
  const double parts = is_real ? 0.5 : 1;
  const boost::math::beta_distribution<> square(parts, parts * static_cast<double>(n - 1));
  ComplexDouble sum = 0;
  double squares = 0;
  double count = 0;
  ::testing::AssertionResult result = is_uniform(10'000, [&] {
    const Matrix<ComplexDouble> q = next();
    sum += q.trace();
    squares += std::norm(q.trace());
    ++count;
    const ComplexDouble corner = q(n - 1, n - 1);
    return 0.5 + std::copysign(cdf(square, std::norm(corner)), corner.real()) / 2;
  });
  // The trace has the first moments of a standard normal, real or complex.
  if (result) result = is_near(sum.real() / count, 0, std::sqrt(0.5 / parts / count));
  if (result) result = is_near(squares / count, 1, std::sqrt(1 / parts / count));
  return result;
}

TEST(Theorem2, TheHaarSamplersHaveTheLawOfAnEntryAndTheMomentsOfTheTrace) {
  RandomStream stream = fresh_stream();
  for (const auto& [ensemble, n] : {std::pair{"haar-o", 5}, {"haar-so", 6}, {"haar-o", 35}}) {
    const Recipe recipe{.ensemble = ensemble, .n = n};
    EXPECT_TRUE(looks_haar([&] { return draw_as(recipe, stream); }, n, true)) << ensemble;
  }
  for (const auto& [ensemble, n] : {std::pair{"haar-u", 5}, {"haar-su", 11}}) {
    const Recipe recipe{.ensemble = ensemble, .n = n};
    EXPECT_TRUE(looks_haar([&] { return draw_as<ComplexDouble>(recipe, stream); }, n, false))
        << ensemble;
  }
}

TEST(Theorem2, ControlQrWithoutItsSignsHasTheRightPivotsAndTheWrongLaw) {
  const auto unsigned_q = [](RandomStream& stream) -> Matrix<double> {
    return Eigen::HouseholderQR<Matrix<double>>(draw_as({.ensemble = "ginibre", .n = 5}, stream))
        .householderQ();
  };
  EXPECT_TRUE(has_uniform_pivots(run_trials<MatrixFunction>(unsigned_q, trials)));
  RandomStream stream = fresh_stream();
  EXPECT_REJECTED(looks_haar([&] { return unsigned_q(stream); }, 5, true));
}

::testing::AssertionResult first_step_swaps(const Recipe& recipe, double chance,
                                            Rule rule = Rule::modulus) {
  const Tally tally = run_trials(recipe, 200'000, {.rule = rule, .record_steps = true});
  return fits_chance(tally.steps.counts()[0], tally.drawn, chance);
}

TEST(Example1, TheSwapOfABernoulliMatrix) {
  EXPECT_TRUE(first_step_swaps({.ensemble = "bernoulli", .n = 2, .p = 0.3}, 0.3 * 0.7));
}

TEST(Example2, TheSwapOfAGoeMatrix) {
  EXPECT_TRUE(first_step_swaps({.ensemble = "goe", .n = 2},
                               2 / std::numbers::pi * std::atan(1 / std::numbers::sqrt2)));
  EXPECT_REJECTED(first_step_swaps({.ensemble = "goe", .n = 2}, 0.5));
}

TEST(Example3, TheSwapOfAGueMatrixUnderEachRule) {
  EXPECT_TRUE(first_step_swaps({.ensemble = "gue", .n = 2}, std::numbers::inv_sqrt3));
  EXPECT_TRUE(first_step_swaps({.ensemble = "gue", .n = 2}, 2.0 / 3, Rule::abs1));
  EXPECT_REJECTED(
      first_step_swaps({.ensemble = "gue", .n = 2}, std::numbers::inv_sqrt3, Rule::abs1));
  constexpr unsigned n = 6;
  double stays = 0;
  for (unsigned k = 0; k < n; ++k) {
    stays += (k % 2 == 0 ? 1 : -1) * boost::math::binomial_coefficient<double>(n - 1, k) /
             std::sqrt(2 * k + 1);
  }
  EXPECT_TRUE(first_step_swaps({.ensemble = "gue", .n = n}, 1 - stays));
  EXPECT_TRUE(first_step_swaps({.ensemble = "gue", .n = n}, 1 - 1.0 / (2 * n - 1), Rule::abs1));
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
