#include "gepp/experiment/spectrum.hpp"

#include "gepp/ensembles/random_permutation.hpp"
#include "support/statistics.hpp"

// Eigenvalues repel, so chi-square does not apply. These tests use the largest difference between
// two radial laws at r = 0.05, 0.10, …, 0.95. The suites named Conjecture1 test a conjecture and
// our prediction for it; Theorem3 tests a theorem.
namespace gepp::support {
namespace {

using enum EntryLaw;
using Curve = Eigen::Array<double, 19, 1>;

constexpr Index order = 400;
constexpr int samples = 4;

/// The bias and six deviations. In 60 NumPy samples at this order for each α, the bias was at most
/// 0.008 at any r, and so was the deviation of a mean of four.
constexpr double tolerance = 0.008 + 6 * 0.008;

Curve curve_of(const std::function<double(double)>& law) {
  return Curve::NullaryExpr([&](Index k) { return law(static_cast<double>(k + 1) / 20); });
}

Curve predicted(double alpha) {
  return curve_of([alpha](double r) { return predicted_radial_law(alpha, r); });
}

Curve mean_curve(const std::function<Spectrum()>& next) {
  Curve sum = Curve::Zero();
  for (auto left = trials_of(samples); left > 0; --left) {
    const Spectrum spectrum = next();
    sum += curve_of([&](double r) { return spectrum.fraction_within(r); });
  }
  return sum / static_cast<double>(scaled(samples));
}

Curve sampled(Recipe recipe) {
  recipe.n = order;
  return mean_curve([&] { return draw_spectrum(recipe, fresh_stream()); });
}

double distance(const Curve& a, const Curve& b) { return (a - b).abs().maxCoeff(); }

const Curve circular = curve_of([](double r) { return r * r; });

TEST(Theorem3, TheCircularLaw) {
  for (const EntryLaw xi : {uniform, disk, rademacher, normal}) {
    const Curve curve = sampled({.ensemble = "pl", .xi = xi, .alpha = 0});
    EXPECT_LT(distance(curve, circular), tolerance) << to_string(xi);
    EXPECT_GT(distance(curve, predicted(0.5)), tolerance);
  }
  EXPECT_LT(distance(sampled({.ensemble = "ginibre"}), circular), tolerance);
  EXPECT_GT(distance(sampled({.ensemble = "haar-o"}), circular), tolerance);
}

TEST(Erratum8, TheScaleIsTheSecondMomentAndNotTheFirst) {
  // For uniform entries E|ξ| is 1/2, and E|ξ|² is 1/3.
  const auto with_variance = [](double variance) {
    return mean_curve([=] {
      return spectrum_of(draw({.ensemble = "iid", .n = order}, fresh_stream()),
                         std::sqrt(order * variance));
    });
  };
  EXPECT_LT(distance(with_variance(1.0 / 3), circular), tolerance);
  EXPECT_GT(distance(with_variance(1.0 / 2), circular), tolerance);
}

class Conjecture1 : public ::testing::TestWithParam<double> {};

TEST_P(Conjecture1, OneRadialLawWhateverTheEntries) {
  const double alpha = GetParam();
  const Curve prediction = predicted(alpha);
  const Curve control = predicted(alpha == 0.5 ? 0.25 : 0.5);
  for (const EntryLaw xi : {uniform, disk, rademacher, normal}) {
    const Curve curve = sampled({.ensemble = "pl", .xi = xi, .alpha = alpha});
    EXPECT_LT(distance(curve, prediction), tolerance) << to_string(xi);
    EXPECT_GT(distance(curve, control), tolerance) << to_string(xi);
  }
}

TEST_P(Conjecture1, TheSameForPlMaxAndForPlq) {
  const Recipe recipe{.ensemble = "pl", .n = order, .alpha = GetParam()};
  const Curve plq = mean_curve([&] {
    RandomStream stream = fresh_stream();
    const Matrix<double> pl = draw_as(recipe, stream);
    return spectrum_of(
        Matrix<double>(pl(Eigen::seqN(0, order), uniform_permutation(order, stream).images())),
        spectrum_scale(recipe));
  });
  EXPECT_LT(distance(plq, predicted(GetParam())), tolerance);
  EXPECT_LT(distance(sampled({.ensemble = "pl-max", .alpha = GetParam()}), predicted(GetParam())),
            tolerance);
}

INSTANTIATE_TEST_SUITE_P(AtSparsity, Conjecture1, ::testing::Values(0.25, 0.5, 0.75),
                         [](const auto& point) {
                           return fmt::format("{}Percent", 100 * point.param);
                         });

TEST(Conjecture1Limits, PlainPlAndPlMaxFollowTheLawAtOneHalf) {
  EXPECT_LT(distance(sampled({.ensemble = "pl"}), predicted(0.5)), tolerance);
  EXPECT_LT(distance(sampled({.ensemble = "pl-max", .xi = normal}), predicted(0.5)), tolerance);
}

TEST(Conjecture1Limits, TheUniformLawAtNoSparsityAndAPointAtFull) {
  EXPECT_LT(distance(sampled({.ensemble = "pl", .alpha = 0.01}), circular), tolerance);
  EXPECT_LT(distance(sampled({.ensemble = "pl", .alpha = 0.99}), Curve::Ones()), tolerance);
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
    EXPECT_NEAR(share, std::max(0.0, 2 * alpha - 1), tolerance) << alpha;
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
