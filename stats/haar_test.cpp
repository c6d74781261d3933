#include <boost/math/distributions/beta.hpp>

#include <numbers>

#include "support/reference.hpp"
#include "support/statistics.hpp"

// The Haar samplers themselves, whose faults no count of swaps would show.
namespace gepp::support {
namespace {

double turn_of(ComplexDouble z) { return std::arg(z) / (2 * std::numbers::pi) + 0.5; }

TEST(Corollary3, TheDeterminantIsUniformAndIndependentOfTheSpecialPart) {
  RandomStream stream = fresh_stream();
  // In O(3) the corner is uniform on (−1, 1), and in U(3) its phase is uniform.
  Histogram real(2 * std::size_t{8});
  Histogram complex(8 * std::size_t{8});
  for (auto left = trials_of(30'000); left > 0; --left) {
    const Eigen::Matrix3d o = draw_as({.ensemble = "haar-o", .n = 3}, stream);
    const double sign = o.determinant() > 0 ? 1 : -1;
    real.add((sign > 0 ? 8 : 0) + static_cast<std::size_t>(4 * (sign * o(0, 0) + 1)));
    const Eigen::Matrix3cd u = draw_as<ComplexDouble>({.ensemble = "haar-u", .n = 3}, stream);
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
  if (result) result = is_near(sum.real() / count, 0, std::sqrt(0.5 / parts / count), 0.12);
  if (result) result = is_near(squares / count, 1, std::sqrt(1 / parts / count), 0.18);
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
    return householder_q(draw_as({.ensemble = "ginibre", .n = 5}, stream));
  };
  const Tally tally = run_trials<MatrixFunction>(unsigned_q, stirling_trials(5));
  EXPECT_TRUE(swaps_follow(tally, FloatingLaw(LawName::uniform, 5)));
  EXPECT_TRUE(has_uniform_permutation(tally));
  RandomStream stream = fresh_stream();
  EXPECT_REJECTED(looks_haar([&] { return unsigned_q(stream); }, 5, true));
}

}  // namespace
}  // namespace gepp::support
