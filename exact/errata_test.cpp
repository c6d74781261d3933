#include "gepp/experiment/paper_tables.hpp"
#include "gepp/experiment/spectrum.hpp"
#include "support/reference.hpp"
#include "support/support.hpp"

// The printed form fails, and the corrected one holds. Errata 2, 3 and 5 are in stats/.
namespace gepp::support {
namespace {

TEST(Erratum1, EAndOneMinusEAreExchangedInProposition1) {
  const Rational three(3, 5);
  const Rational four(4, 5);
  for (const bool steep : {false, true}) {
    const Rotation<Rational> theta{steep ? three : four, steep ? four : three};
    const auto upper_from = [&](bool turned, bool negated) {
      const Rotation<Rational> prime = turned ? Rotation<Rational>{theta.sin, theta.cos} : theta;
      return times(butterfly_factors_without_pivoting<Rational>({prime}).upper,
                   Matrix<Rational>{{negated ? -1 : 1, 0}, {0, 1}});
    };
    const Matrix<Rational> upper = factor(simple_butterfly<Rational>({theta})).upper();
    EXPECT_TRUE(same(upper, upper_from(steep, steep)));
    EXPECT_FALSE(same(upper, upper_from(steep, !steep)));  // The printed D.
    EXPECT_FALSE(same(upper, upper_from(!steep, steep)));  // The second printed θ′.
  }
  EXPECT_TRUE(refused_with("cosine", [] { butterfly_factors_without_pivoting<double>({{0, 1}}); }));
}

TEST(Erratum4, TheDensityCountsDiagonalKOnlyWhenKIsNegative) {
  constexpr Index n = 8;
  for (Index k = 1 - n; k < n; ++k) {
    double with = 0;
    double without = 0;
    for (Index at = 0; at < n * n; ++at) {
      with += at / n <= at % n + k ? 1 : 0;
      without += at / n < at % n + k ? 1 : 0;
    }
    const double counted = n * n * band_density(n, static_cast<double>(k));
    EXPECT_EQ(counted, k < 0 ? with : without);
    EXPECT_NE(counted, k < 0 ? without : with);
  }
}

TEST(Section5, ADecimalSparsityThatMeansAWholeOffsetGetsIt) {
  for (const Index n : {5, 10, 20, 25, 50, 100}) {
    for (Index side = 1; side < n; ++side) {
      const Rational share(side * (side + 1), 2 * n * n);
      EXPECT_EQ(band_offset(n, to_double(share)), n - side);
      EXPECT_EQ(band_offset(n, to_double(1 - share)), side - n);
    }
  }
}

TEST(Erratum6, GeppFindsTheTransposeOfTheP) {
  const Permutation p({1, 2, 0});
  const Matrix<double> lower{{1, 0, 0}, {0.5, 1, 0}, {-0.25, 0.75, 1}};
  EXPECT_EQ(factor(p * lower).permutation(), p.inverse());
  EXPECT_NE(factor(p * lower).permutation(), p);
}

TEST(Erratum7, AtOneHalfTheNullityIsOneAndZeroIsAnEigenvalue) {
  RandomStream stream = fresh_stream();
  const Matrix<double> pl = draw_as({.ensemble = "pl", .n = 12, .alpha = 0.5}, stream);
  EXPECT_EQ(rank(to_exact(pl)), 11);
  EXPECT_GE(spectrum_of(pl).zeros, 1);
}

TEST(Erratum8, WilkinsonsLastSumRunsOverJ) {
  const Matrix<double> shown{{1, 0, 0, 1}, {-1, 1, 0, 1}, {-1, -1, 1, 1}, {-1, -1, -1, 1}};
  EXPECT_TRUE(same(wilkinson(4), shown));
  for (Index i = 0; i < 4; ++i) {  // As printed, one entry E_in is added three times.
    Matrix<double> printed = shown.triangularView<Eigen::Lower>();
    printed(i, 3) += 3;
    EXPECT_NE(factor(printed).growth(), 8);
  }
}

TEST(Erratum8, TheTextsFiguresAreNotTheTables) {
  double widest = 0;
  for (const PaperCell& cell : paper_cells()) {
    const FloatingLaw law(LawName::uniform, cell.n);
    const double sd = std::sqrt(law.variance());
    if (cell.model == Model::max_movement) widest = std::max(widest, std::abs(cell.paper.sd - sd));
    if (cell.model != Model::naive || cell.ensemble != "haar-o" || cell.n != 256) continue;
    EXPECT_LT(std::abs(cell.paper.mean - law.mean()), sd / 100);
    EXPECT_GT(std::abs(249.696 - law.mean()), 8 * sd / 100);
  }
  EXPECT_GT(widest, 0.02);
  EXPECT_LT(widest, 0.03);
}

}  // namespace
}  // namespace gepp::support
