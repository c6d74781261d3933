#include "gepp/oracle/investigate.hpp"

#include "support/support.hpp"

namespace gepp::support {
namespace {

// At the second step the candidates are 1 − 2⁻⁶⁰ and 1, which double takes for a tie.
Matrix<double> with_a_lost_gap() { return Matrix<double>{{1, 0x1p-59, 0}, {0.5, 1, 0}, {0, 1, 1}}; }

TEST(Investigate, WeighsTheRowsWhereDoubleDiffers) {
  const Matrix<double> a = with_a_lost_gap();
  const LuAnswer answer = investigate(a);
  EXPECT_TRUE(answer.finished && answer.has_all_gaps);
  EXPECT_EQ(answer.rows, (std::vector<Index>{0, 2, 1}));
  EXPECT_EQ(answer.info, 0);
  EXPECT_EQ(answer.nearest_run().value().first_difference(answer.certificate), 1);
  EXPECT_EQ(answer.may_differ_at, 1);
  const Enclosure gap = answer.contest.value().gap;
  EXPECT_TRUE(gap.lower <= times_power_of_two(1, -60) && times_power_of_two(1, -60) <= gap.upper);
  EXPECT_FALSE(investigate(a, {.wants_contest = false}).contest);
}

TEST(Investigate, AStopKeepsWhatIsProvedAndClaimsNoMore) {
  const LuAnswer answer =
      investigate(with_a_lost_gap(), {}, [](LuPart, ProofStage, double, Index) { return false; });
  EXPECT_FALSE(answer.finished || answer.has_all_gaps || answer.info || answer.growth);
  EXPECT_EQ(answer.rows, std::vector<Index>{0});
  EXPECT_EQ(answer.in_double.value().swaps.targets(), (std::vector<Index>{0, 1, 2}));
}

TEST(Investigate, ExactFactorsComeWithTheGrowthOfARealMatrix) {
  const ExactLu exact = exact_lu(Matrix<double>{{2, 2}, {-1, 2}});
  EXPECT_EQ(exact.factors.upper(1, 1), ComplexRational(3));
  EXPECT_EQ(exact.growth, Rational(3, 2));
  EXPECT_FALSE(exact_lu(Matrix<ComplexDouble>{{ComplexDouble(0, 1)}}).growth);
}

}  // namespace
}  // namespace gepp::support
