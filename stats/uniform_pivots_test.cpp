#include <numbers>

#include "gepp/ensembles/random_permutation.hpp"
#include "support/statistics.hpp"

// Theorem 1 (I) and what follows from it.
namespace gepp::support {
namespace {

using enum EntryLaw;

// A small order, where all of Sₙ is counted, and the paper's two.
constexpr std::array<Index, 3> orders{5, 16, 256};

Tally run_at_order(const Recipe& recipe, const Method& method = {}) {
  return run_trials(recipe, stirling_trials(recipe.n), method);
}

// Theorem 1 (I): with continuous iid entries, the swap count is n minus a Stirling variable.
TEST(Theorem1, RealIidSwapsFollowTheStirlingLaw) {
  for (const EntryLaw xi : {normal, uniform, cauchy}) {
    for (const Index n : orders) {
      const Tally tally = run_at_order({.ensemble = "iid", .n = n, .xi = xi});
      EXPECT_TRUE(swaps_follow(tally, FloatingLaw(LawName::uniform, n))) << to_string(xi);
      EXPECT_TRUE(has_uniform_permutation(tally)) << to_string(xi);
    }
  }
}

TEST(Theorem1, ComplexIidSwapsFollowTheStirlingLaw) {
  for (const Index n : {5, 16}) {
    const Tally tally = run_at_order({.ensemble = "iid", .n = n, .xi = disk});
    EXPECT_TRUE(swaps_follow(tally, FloatingLaw(LawName::uniform, n)));
    EXPECT_TRUE(has_uniform_permutation(tally));
  }
}

TEST(Theorem1, EachColumnMayHaveItsOwnLawAndTheLastMayBeFixed) {
  for (const Index n : orders) {
    const MatrixFunction mixed = [n](RandomStream& stream) {
      Matrix<double> a(n, n);
      for (Index j = 0; j + 1 < n; ++j) {
        const std::span column(&a(0, j), n);
        j % 4 == 0 || j % 4 == 3 ? stream.fill_normal(column) : stream.fill_uniform(column);
        if (j % 4 == 1) a.col(j).array() += 5;
        if (j % 4 == 2) a.col(j) = -a.col(j).array().log();
        if (j % 4 == 3) a.col(j) = a.col(j).cwiseInverse();
      }
      for (Index i = 0; i < n; ++i) a(i, n - 1) = static_cast<double>(i * i);
      return a;
    };
    const Tally tally = run_trials(mixed, stirling_trials(n));
    EXPECT_TRUE(swaps_follow(tally, FloatingLaw(LawName::uniform, n)));
    EXPECT_TRUE(has_uniform_permutation(tally));
  }
}

TEST(Theorem1, ControlAtomsAndSymmetryBreakBothHalves) {
  for (const Recipe& recipe :
       {Recipe{.ensemble = "iid", .n = 5, .xi = rademacher}, Recipe{.ensemble = "goe", .n = 16}}) {
    const Tally tally = run_at_order(recipe);
    EXPECT_REJECTED(swaps_follow(tally, FloatingLaw(LawName::uniform, recipe.n)));
    EXPECT_REJECTED(has_uniform_permutation(tally));
  }
}

TEST(Theorem1, ControlUnequalRowsAreRejected) {
  const MatrixFunction heavy_last_row = [](RandomStream& stream) {
    Matrix<double> a = draw_as({.ensemble = "ginibre", .n = 12}, stream);
    a.row(11) *= 1.2;
    return a;
  };
  EXPECT_REJECTED(has_uniform_permutation(run_trials(heavy_last_row, stirling_trials(12))));
}

TEST(Corollary1, GinibreSwapsFollowTheStirlingLaw) {
  for (const Index n : {2, 6, 16, 70, 256}) {
    // Order 6 has trials enough for each of its 720 permutations.
    const Tally tally =
        run_trials({.ensemble = "ginibre", .n = n}, n == 6 ? 100'000 : stirling_trials(n));
    EXPECT_TRUE(swaps_follow(tally, FloatingLaw(LawName::uniform, n)));
    EXPECT_TRUE(has_uniform_permutation(tally));
  }
}

TEST(Corollary1, ComplexGinibreSwapsFollowTheStirlingLawUnderEitherRule) {
  for (const Rule rule : {Rule::modulus, Rule::abs1}) {
    for (const Index n : {4, 16, 40, 256}) {
      if (n == 256 && rule == Rule::abs1) continue;
      const Tally tally = run_at_order({.ensemble = "ginibre-complex", .n = n}, {.rule = rule});
      EXPECT_TRUE(swaps_follow(tally, FloatingLaw(LawName::uniform, n))) << to_string(rule);
      EXPECT_TRUE(has_uniform_permutation(tally)) << to_string(rule);
    }
  }
}

TEST(Corollary2, HaarOrthogonalAndUnitarySwapsFollowTheStirlingLaw) {
  for (const char* ensemble : {"haar-o", "haar-u"}) {
    for (const Index n : {2, 5, 16, 40, 256}) {
      const Tally tally =
          run_trials({.ensemble = ensemble, .n = n}, n == 40 ? 4000 : stirling_trials(n));
      EXPECT_TRUE(swaps_follow(tally, FloatingLaw(LawName::uniform, n))) << ensemble;
      EXPECT_TRUE(has_uniform_permutation(tally)) << ensemble;
    }
  }
}

// Our sampler is a QR of Gaussians, as is the corollary's proof. Kac's walk needs neither: it
// multiplies by random plane rotations, and each shrinks its distance from Haar measure by about
// 17% at this order.
TEST(Corollary2, SoDoThoseOfAHaarMatrixThatNoQrMade) {
  const auto walk = [](int rotations) -> MatrixFunction {
    return [rotations](RandomStream& stream) {
      Matrix<double> q = Matrix<double>::Identity(5, 5);
      for (int k = 0; k < rotations; ++k) {
        const auto i = static_cast<Index>(stream.below(5));
        const auto j = static_cast<Index>(i + 1 + stream.below(4)) % 5;
        const ComplexDouble turn = std::polar(1.0, 2 * std::numbers::pi * stream.uniform());
        for (Index col = 0; col < 5; ++col) {
          const ComplexDouble turned = turn * ComplexDouble(q(i, col), q(j, col));
          q(i, col) = turned.real();
          q(j, col) = turned.imag();
        }
      }
      return q;
    };
  };
  const Tally tally = run_trials(walk(100), stirling_trials(5));
  EXPECT_TRUE(swaps_follow(tally, FloatingLaw(LawName::uniform, 5)));
  EXPECT_TRUE(has_uniform_permutation(tally));
  EXPECT_REJECTED(
      swaps_follow(run_trials(walk(8), stirling_trials(5)), FloatingLaw(LawName::uniform, 5)));
}

TEST(Corollary4, HaarSpecialOrthogonalAndSpecialUnitarySwapsFollowTheStirlingLaw) {
  for (const char* ensemble : {"haar-so", "haar-su"}) {
    for (const Index n : {2, 5, 16, 256}) {
      const Tally tally = run_at_order({.ensemble = ensemble, .n = n});
      EXPECT_TRUE(swaps_follow(tally, FloatingLaw(LawName::uniform, n))) << ensemble;
      EXPECT_TRUE(has_uniform_permutation(tally)) << ensemble;
    }
  }
}

TEST(Corollary5, SwapsFollowTheStirlingLawWithHaarFactorsAroundAGradedMatrix) {
  const Matrix<double> graded = Eigen::Vector4d(1, 1e-2, 1e-4, 1e-6).asDiagonal();
  for (const char* ensemble : {"haar-o", "haar-so", "haar-u", "haar-su"}) {
    const Tally tally = run_at_order({.ensemble = ensemble, .n = 4, .matrix = graded});
    EXPECT_TRUE(swaps_follow(tally, FloatingLaw(LawName::uniform, 4))) << ensemble;
    EXPECT_TRUE(has_uniform_permutation(tally)) << ensemble;
  }
  EXPECT_REJECTED(has_uniform_permutation(
      run_at_order({.ensemble = "haar-butterfly", .n = 4, .matrix = graded})));
}

TEST(Corollary5, SwapsFollowTheStirlingLawWithHaarFactorsAroundWilkinsonsMatrix) {
  for (const auto& [ensemble, n] : {std::pair{"haar-o", 16},
                                    {"haar-so", 12},
                                    {"haar-u", 16},
                                    {"haar-su", 12},
                                    {"haar-o", 256}}) {
    const Tally tally = run_trials({.ensemble = ensemble, .n = n, .model = Model::worst_case},
                                   n == 12 ? 10'000 : stirling_trials(n));
    EXPECT_TRUE(swaps_follow(tally, FloatingLaw(LawName::uniform, n))) << ensemble;
    EXPECT_TRUE(has_uniform_permutation(tally)) << ensemble;
  }
}

TEST(Corollary6, TheCyclesOfAProductOfUniformSwapsFollowTheStirlingLaw) {
  RandomStream stream = fresh_stream();
  for (const Index n : orders) {
    Histogram cycles(n + 1);
    for (auto left = trials_of(10'000); left > 0; --left) {
      cycles.add(uniform_permutation(n, stream).cycles().size());
    }
    EXPECT_TRUE(fits(cycles, FloatingLaw(LawName::stirling, n))) << n;
  }
}

TEST(Section5, PlSwapsFollowTheStirlingLawInExactArithmetic) {
  const auto exactly = [](const char* ensemble, EntryLaw xi) {
    return run_trials({.ensemble = ensemble, .n = 5, .xi = xi}, 10'000,
                      {.arithmetic = Arithmetic::certified});
  };
  for (const EntryLaw xi : {uniform, disk, normal, cauchy}) {
    const Tally tally = exactly("pl", xi);
    EXPECT_TRUE(swaps_follow(tally, FloatingLaw(LawName::uniform, 5))) << to_string(xi);
    EXPECT_TRUE(has_uniform_permutation(tally)) << to_string(xi);
  }
  EXPECT_REJECTED(has_uniform_permutation(exactly("pl", rademacher)));
  EXPECT_REJECTED(has_uniform_permutation(exactly("pl-max", uniform)));
}

// The ensemble draws its P as a swap list, which is the very thing that GEPP then counts.
TEST(Section5, SoDoThoseOfAPlWhosePComesFromSorting) {
  constexpr Index n = 16;
  const MatrixFunction sorted = [](RandomStream& stream) {
    std::map<double, Index> by_key;
    for (Index i = 0; i < n; ++i) by_key[stream.uniform()] = i;
    std::vector<Index> images;
    for (const auto& [key, i] : by_key) images.push_back(i);
    return Permutation(images) *
           Matrix<double>(
               draw_as({.ensemble = "iid", .n = n}, stream).triangularView<Eigen::UnitLower>());
  };
  const Tally tally = run_trials(sorted, stirling_trials(n));
  EXPECT_TRUE(swaps_follow(tally, FloatingLaw(LawName::uniform, n)));
  EXPECT_TRUE(has_uniform_permutation(tally));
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
    // The near miss is a correlation of 0.01.
    const double sd = std::sqrt(p * (1 - p) * q * (1 - q));
    return is_near(counts[2] / n, p * q, sd / std::sqrt(n), 0.01 * sd);
  };
  EXPECT_TRUE(looks_independent(0));
  EXPECT_REJECTED(looks_independent(1));
}

}  // namespace
}  // namespace gepp::support
