#include "gepp/experiment/spectrum.hpp"

#include <numbers>

#include "gepp/ensembles/random_permutation.hpp"
#include "support/statistics.hpp"

// Eigenvalues repel, so chi-square does not apply. These tests use the largest difference between
// two radial laws at r = 0.05, 0.10, …, 0.95, and between the shares of eight equal sectors. The
// suites named Conjecture1 test a conjecture and our prediction for it; Theorem3 tests a theorem.
namespace gepp::support {
namespace {

using enum EntryLaw;
using std::numbers::pi;
using Curve = Eigen::Array<double, 19, 1>;
using Sectors = Eigen::Array<double, 8, 1>;

constexpr Index order = 400;
constexpr int samples = 4;

/// The bias and six deviations. In 60 NumPy samples at this order for each α, the bias was at most
/// 0.008 at any r and in any sector, and so was the deviation of a mean of four.
constexpr double tolerance = 0.008 + 6 * 0.008;

Curve curve_of(const std::function<double(double)>& law) {
  return Curve::NullaryExpr([&](Index k) { return law(static_cast<double>(k + 1) / 20); });
}

Curve predicted(double alpha) {
  return curve_of([alpha](double r) { return predicted_radial_law(alpha, r); });
}

Curve radial_law_of(const Spectrum& spectrum) {
  return curve_of([&](double r) { return spectrum.fraction_within(r); });
}

/// Without the eigenvalues near zero, whose angles rounding decides. The real ones lie in the
/// middles of two sectors.
Sectors sector_shares_of(const Spectrum& spectrum) {
  Sectors counts = Sectors::Zero();
  for (const ComplexDouble z : spectrum.eigenvalues) {
    if (std::abs(z) > 0.05) counts[std::lround(8 + 4 * std::arg(z) / pi) % 8] += 1;
  }
  return counts / std::max(counts.sum(), 1.0);
}

/// Where the eigenvalues lie, on average over some samples.
struct Shares {
  Curve radial = Curve::Zero();
  Sectors sectors = Sectors::Zero();
};

Shares mean_shares(const std::function<Spectrum()>& next) {
  Shares mean;
  const std::uint64_t count = trials_of(samples);
  for (auto left = count; left > 0; --left) {
    const Spectrum spectrum = next();
    mean.radial += radial_law_of(spectrum) / static_cast<double>(count);
    mean.sectors += sector_shares_of(spectrum) / static_cast<double>(count);
  }
  return mean;
}

Shares sampled(Recipe recipe) {
  recipe.n = order;
  return mean_shares([&] { return draw_spectrum(recipe, fresh_stream()); });
}

double distance(const Curve& a, const Curve& b) { return (a - b).abs().maxCoeff(); }

/// Whether the eigenvalues have this radial law, and uniform angles.
::testing::AssertionResult follows(const Shares& seen, const Curve& law) {
  const double in_radius = distance(seen.radial, law);
  const double in_angle = (seen.sectors - 1.0 / 8).abs().maxCoeff();
  return ::testing::AssertionResult(in_radius < tolerance && in_angle < tolerance)
         << "off by " << in_radius << " in radius and " << in_angle << " in angle";
}

/// Whether one sample's mean distance from this radial law falls by a third from order 16 to 64,
/// and again to 400. In NumPy it falls by about 60% and 70%, which leaves six deviations or more.
::testing::AssertionResult approaches(const Curve& law, double alpha) {
  double before = HUGE_VAL;
  for (const auto& [n, draws] : {std::pair<Index, int>{16, 64}, {64, 64}, {order, samples}}) {
    const std::uint64_t count = trials_of(draws);
    double mean = 0;
    for (auto left = count; left > 0; --left) {
      const Spectrum spectrum =
          draw_spectrum({.ensemble = "pl", .n = n, .alpha = alpha}, fresh_stream());
      mean += distance(radial_law_of(spectrum), law) / static_cast<double>(count);
    }
    if (mean > before * 2 / 3) {
      return ::testing::AssertionFailure() << mean << " at order " << n << ", after " << before;
    }
    before = mean;
  }
  return ::testing::AssertionSuccess();
}

const Curve circular = curve_of([](double r) { return r * r; });

TEST(Theorem3, TheCircularLaw) {
  for (const EntryLaw xi : {uniform, disk, rademacher, normal}) {
    const Shares seen = sampled({.ensemble = "pl", .xi = xi, .alpha = 0});
    EXPECT_TRUE(follows(seen, circular)) << to_string(xi);
    EXPECT_REJECTED(follows(seen, predicted(0.5)));
  }
  EXPECT_TRUE(follows(sampled({.ensemble = "ginibre"}), circular));
  EXPECT_REJECTED(follows(sampled({.ensemble = "haar-o"}), circular));
}

TEST(Theorem3, ControlTheRightRadiiAtTheWrongAnglesAreRejected) {
  // On one ray, and then short of the whole circle by 15%.
  for (const double squeeze : {0.0, 0.85}) {
    const Shares seen = mean_shares([squeeze] {
      Spectrum spectrum = draw_spectrum({.ensemble = "ginibre", .n = order}, fresh_stream());
      for (ComplexDouble& z : spectrum.eigenvalues) {
        z = std::polar(std::abs(z), squeeze * std::arg(z));
      }
      return spectrum;
    });
    EXPECT_LT(distance(seen.radial, circular), tolerance);
    EXPECT_REJECTED(follows(seen, circular));
  }
}

TEST(Theorem3, TheDistanceFallsAsTheOrderGrows) {
  EXPECT_TRUE(approaches(circular, 0));
  EXPECT_REJECTED(approaches(predicted(0.5), 0));
}

TEST(Erratum8, TheScaleIsTheSecondMomentAndNotTheFirst) {
  // For uniform entries E|ξ| is 1/2, and E|ξ|² is 1/3.
  const auto with_variance = [](double variance) {
    return mean_shares([=] {
      return spectrum_of(draw({.ensemble = "iid", .n = order}, fresh_stream()),
                         std::sqrt(order * variance));
    });
  };
  EXPECT_TRUE(follows(with_variance(1.0 / 3), circular));
  EXPECT_REJECTED(follows(with_variance(1.0 / 2), circular));
}

class Conjecture1 : public ::testing::TestWithParam<double> {
 protected:
  /// That of a neighbouring α.
  static Curve another_law() { return predicted(GetParam() == 0.5 ? 0.25 : 0.5); }
};

TEST_P(Conjecture1, OneLawWhateverTheEntries) {
  const double alpha = GetParam();
  const Curve prediction = predicted(alpha);
  for (const EntryLaw xi : {uniform, disk, rademacher, normal}) {
    const Shares seen = sampled({.ensemble = "pl", .xi = xi, .alpha = alpha});
    EXPECT_TRUE(follows(seen, prediction)) << to_string(xi);
    EXPECT_REJECTED(follows(seen, another_law())) << to_string(xi);
  }
}

TEST_P(Conjecture1, TheSameForPlMaxAndForPlq) {
  const Recipe recipe{.ensemble = "pl", .n = order, .alpha = GetParam()};
  const Shares plq = mean_shares([&] {
    RandomStream stream = fresh_stream();
    const Matrix<double> pl = draw_as(recipe, stream);
    return spectrum_of(
        Matrix<double>(pl(Eigen::seqN(0, order), uniform_permutation(order, stream).images())),
        spectrum_scale(recipe));
  });
  for (const Shares& seen : {plq, sampled({.ensemble = "pl-max", .alpha = GetParam()})}) {
    EXPECT_TRUE(follows(seen, predicted(GetParam())));
    EXPECT_REJECTED(follows(seen, another_law()));
  }
}

TEST_P(Conjecture1, TheDistanceFallsAsTheOrderGrows) {
  EXPECT_TRUE(approaches(predicted(GetParam()), GetParam()));
  EXPECT_REJECTED(approaches(another_law(), GetParam()));
}

INSTANTIATE_TEST_SUITE_P(AtSparsity, Conjecture1, ::testing::Values(0.25, 0.5, 0.75),
                         [](const auto& point) {
                           return fmt::format("{}Percent", 100 * point.param);
                         });

TEST(Conjecture1Limits, PlainPlAndPlMaxFollowTheLawAtOneHalf) {
  for (const Recipe& recipe : {Recipe{.ensemble = "pl"}, {.ensemble = "pl-max", .xi = normal}}) {
    const Shares seen = sampled(recipe);
    EXPECT_TRUE(follows(seen, predicted(0.5))) << recipe.ensemble;
    EXPECT_REJECTED(follows(seen, predicted(0.4))) << recipe.ensemble;
    EXPECT_REJECTED(follows(seen, predicted(0.6))) << recipe.ensemble;
  }
}

TEST(Conjecture1Limits, TheUniformLawAtNoSparsityAndAPointAtFull) {
  const auto is_a_point = [](double alpha) {
    return distance(sampled({.ensemble = "pl", .alpha = alpha}).radial, Curve::Ones()) < tolerance;
  };
  EXPECT_TRUE(follows(sampled({.ensemble = "pl", .alpha = 0.01}), circular));
  EXPECT_REJECTED(follows(sampled({.ensemble = "pl", .alpha = 0.35}), circular));
  EXPECT_TRUE(is_a_point(0.99));
  EXPECT_REJECTED(is_a_point(0.92));
  EXPECT_LT(distance(predicted(1e-4), circular), 0.001);
  EXPECT_LT(distance(predicted(1 - 1e-4), Curve::Ones()), 0.001);
}

TEST(Conjecture1Limits, AboutTwoAlphaMinusOneOfTheEigenvaluesAreZero) {
  for (const double alpha : {0.25, 0.65, 0.75, 0.9}) {
    double share = 0;
    for (auto left = counted(4 * std::uint64_t{samples}); left > 0; --left) {
      const Index zeros =
          draw_spectrum({.ensemble = "pl", .n = order, .alpha = alpha}, fresh_stream()).zeros;
      share += static_cast<double>(zeros) / (order * 4 * samples);
    }
    const auto is_share_at = [share](double sparsity) {
      return std::abs(share - std::max(0.0, 2 * sparsity - 1)) <= tolerance;
    };
    EXPECT_TRUE(is_share_at(alpha)) << share << " at " << alpha;
    EXPECT_REJECTED(is_share_at(std::max(alpha, 0.5) + 0.06)) << share << " at " << alpha;
  }
}

TEST(Prediction, HasItsReferenceValues) {
  const std::array radii{0.1, 0.25, 0.5, 0.75, 0.9};
  const std::map<double, std::array<double, 5>> table{{0, {0.01, 0.0625, 0.25, 0.5625, 0.81}},
                                                      {0.25, {0.022, 0.109, 0.328, 0.626, 0.841}},
                                                      {0.5, {0.211, 0.329, 0.523, 0.742, 0.891}},
                                                      {0.75, {0.605, 0.664, 0.761, 0.871, 0.946}}};
  for (const auto& [alpha, values] : table) {
    for (std::size_t k = 0; k < radii.size(); ++k) {
      EXPECT_NEAR(predicted_radial_law(alpha, radii[k]), values[k], 0.001);
    }
    EXPECT_EQ(predicted_radial_law(alpha, 1), 1);
  }
  EXPECT_TRUE(refused_with("alpha", [] { predicted_radial_law(1, 0.5); }));
}

}  // namespace
}  // namespace gepp::support
