#include "gepp/testing/generators.hpp"
#include "support/support.hpp"

// What the generators reach, and how their counterexamples look.
namespace gepp::support {
namespace {

TEST(Generators, ReachTheEdges) {
  std::set<std::string> seen;
  for (std::uint64_t key = 0; key < 500; ++key) {
    const auto a = gen::any_matrix<Rational>()(rc::Random(fresh_seed()), rc::kNominalSize).value();
    const auto lu = factor(a);
    seen.insert(a.size() == 0         ? "empty"
                : a.size() == 1       ? "one"
                : a.rows() > a.cols() ? "tall"
                : a.rows() < a.cols() ? "wide"
                                      : "square");
    if (!lu.ties().empty() && lu.ties().back() > 0) seen.insert("late tie");
    if (lu.info() > 0 && lu.info() < lu.swaps().steps()) seen.insert("zero column");
  }
  EXPECT_EQ(seen, (std::set<std::string>{"empty", "one", "tall", "wide", "square", "late tie",
                                         "zero column"}));
}

// A claim fails within 100 cases, under 99 seeds of 100, if a case refutes it with chance
// 1 − 0.01^(1/100) = 4.5%. That share is over six deviations below the one that is met here.
TEST(Generators, SoonRefuteThatGrowthIsAtMostTheOrder) {
  constexpr int draws = 6000;
  int refutations = 0;
  for (int draw = 0; draw < draws; ++draw) {
    const auto a = gen::any_matrix<double>()(rc::Random(fresh_seed()), 0).value();
    if (a.rows() == a.cols() && factor(a).growth() > static_cast<double>(a.rows())) ++refutations;
  }
  EXPECT_GT(refutations, 0.045 * draws);
}

TEST(Generators, ReachEveryPermutation) {
  std::set<std::vector<Index>> seen;
  for (int draw = 0; draw < 1000; ++draw) {
    seen.insert(gen::permutation(4)(rc::Random(fresh_seed()), 0).value().images());
  }
  EXPECT_EQ(seen.size(), 24U);
}

TEST(Generators, TheirCounterexamplesPrintAsThePaperWrites) {
  const Matrix<Rational> a{{1, 2}, {3, 4}};
  EXPECT_EQ(rc::toString(unpack(factor(a))),
            "P = (1 2)\nL =\n  1   0\n1/3   1\nU =\n  3   4\n  0 2/3");
  EXPECT_EQ(rc::toString(factor(a).swaps()), "(1 2)");
  EXPECT_EQ(rc::toString(factor(a).pivots()), "{targets [1 1], info 0, ties []}");
  EXPECT_EQ(rc::toString(Rotation<Rational>{Rational(3, 5), Rational(4, 5)}), "(cos 3/5, sin 4/5)");
}

TEST(Generators, ShrinkToAPlainCounterexample) {
  const auto swaps = [](const Matrix<Rational>& a) { return factor(a).swaps().swap_count() > 0; };
  const auto found = rc::gen::suchThat(gen::tie_free_matrix<Rational>(2), swaps)(
      rc::Random(fresh_seed()), rc::kNominalSize);
  EXPECT_TRUE(
      same(rc::shrinkable::findLocalMin(found, swaps).first, Matrix<Rational>{{0, 1}, {1, 0}}));
}

}  // namespace
}  // namespace gepp::support
