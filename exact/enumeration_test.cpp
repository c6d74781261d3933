#include "gepp/ensembles/random_permutation.hpp"
#include "gepp/laws/law.hpp"
#include "gepp/laws/stirling.hpp"
#include "gepp/oracle/certify.hpp"
#include "support/reference.hpp"
#include "support/support.hpp"

// Claims about all the members of a finite set, checked on each.
namespace gepp::support {
namespace {

constexpr std::array<std::size_t, 9> factorials{1, 1, 2, 6, 24, 120, 720, 5040, 40320};

/// The products of all swap lists whose target k, for k < n − 1, is at least `least(k)`.
std::multiset<std::vector<Index>> all_products(Index n, Index (*least)(Index)) {
  std::multiset<std::vector<Index>> products;
  std::vector<Index> images = Permutation::identity(n).images();
  const std::function<void(Index)> choose = [&](Index k) {
    if (k + 1 >= n) return static_cast<void>(products.insert(Permutation(images).rows()));
    for (Index target = least(k); target < n; ++target) {
      std::swap(images[k], images[target]);
      choose(k + 1);
      std::swap(images[k], images[target]);
    }
  };
  choose(0);
  return products;
}

bool has_no_repeat(const std::multiset<std::vector<Index>>& products) {
  return std::ranges::adjacent_find(products) == products.end();
}

TEST(Lemma1, AllOfSnUpToOrderEight) {
  for (Index n = 0; n <= 8; ++n) {
    std::set<std::vector<Index>> lists;
    const Matrix<double> identity = Matrix<double>::Identity(n, n);
    for_each_permutation(n, [&](const Permutation& sigma) {
      const SwapList swaps(sigma);
      lists.insert(swaps.targets());
      ASSERT_EQ(swaps.permutation(), sigma);
      ASSERT_EQ(factor(sigma.inverse() * identity).swaps(), swaps);
    });
    EXPECT_EQ(counted(lists.size()), factorials[n]);
  }
}

TEST(Corollary6, FreeTargetsGiveEachPermutationOnceAndLaterOnesEachNCycle) {
  for (Index n = 1; n <= 7; ++n) {
    const auto all = all_products(n, [](Index k) { return k; });
    EXPECT_TRUE(has_no_repeat(all) && counted(all.size()) == factorials[n]);
    const auto cycles = all_products(n, [](Index k) { return k + 1; });
    EXPECT_TRUE(has_no_repeat(cycles) && counted(cycles.size()) == factorials[n - 1]);
    for (const auto& images : cycles) ASSERT_EQ(Permutation(images).cycles().size(), 1U);
  }
}

TEST(Corollary6, ControlTargetsFromTheWholeRangeRepeatSome) {
  EXPECT_FALSE(has_no_repeat(all_products(3, [](Index) { return Index{0}; })));
}

/// Whether the row orders of A give each P once, and the swap counts the Stirling row.
bool row_orders_give_every_p(const Matrix<Rational>& a) {
  const Index n = a.rows();
  std::set<std::vector<Index>> seen;
  std::vector<Integer> by_cycles(n + 1);
  for_each_permutation(n, [&](const Permutation& shuffle) {
    const SwapList swaps = factor(shuffle * a).swaps();
    seen.insert(swaps.targets());
    ++by_cycles[n - swaps.swap_count()];
  });
  return counted(seen.size()) == factorials[n] && by_cycles == stirling_cycle_row(n);
}

TEST(Theorem1, ExactlyOverAllRowOrdersUpToOrderSeven) {
  RandomStream stream = fresh_stream();
  for (Index n = 1; n <= 7; ++n) {
    EXPECT_TRUE(
        row_orders_give_every_p(to_exact(draw_as({.ensemble = "ginibre", .n = n}, stream))));
  }
}

TEST(Theorem1, ControlNotWithATie) {
  EXPECT_REJECTED(row_orders_give_every_p(Matrix<Rational>{{1, 2}, {-1, 3}}));
}

TEST(Theorem4, HoldsForEveryNonsingularMatrixOfSignsAndTwos) {
  int tied = 0;
  int tie_free = 0;
  for (int code = 0; code < 19683; ++code) {
    Matrix<Rational> a(3, 3);
    for (int at = 0, rest = code; at < 9; ++at, rest /= 3) a(at) = std::array{-1, 1, 2}[rest % 3];
    const auto lu = factor(a);
    if (lu.info() != 0) continue;
    bool invariant = true;
    for_each_permutation(3, [&](const Permutation& shuffle) {
      invariant = invariant && same(factor(shuffle * a).packed(), lu.packed());
    });
    const auto& l = lu.packed();
    ASSERT_EQ(invariant, abs(l(1, 0)) < 1 && abs(l(2, 0)) < 1 && abs(l(2, 1)) < 1);
    ++(invariant ? tie_free : tied);
    counted();
  }
  EXPECT_TRUE(tied > 0 && tie_free > 0);
}

Matrix<double> zero_one_matrix(Index n, unsigned code) {
  return Matrix<double>::NullaryExpr(n, n,
                                     [&](Index i, Index j) { return code >> (i * n + j) & 1U; });
}

TEST(ReferenceValues, AllZeroOneMatricesByTheirSwaps) {
  const std::vector<std::vector<int>> all{{12, 4}, {240, 224, 48}, {17088, 29280, 16288, 2880}};
  const std::vector<std::vector<int>> nonsingular{{4, 2}, {68, 82, 24}, {4816, 9704, 6576, 1464}};
  for (Index n = 2; n <= 4; ++n) {
    std::vector<int> seen(n);
    std::vector<int> seen_nonsingular(n);
    for (unsigned code = 0; code < 1U << (n * n); ++code) {
      const Matrix<double> a = zero_one_matrix(n, code);
      const Pivots pivots = factor(to_exact(a)).pivots();
      ASSERT_EQ(certify(a).pivots, pivots);
      counted();
      ++seen[pivots.swaps.swap_count()];
      seen_nonsingular[pivots.swaps.swap_count()] += pivots.info == 0 ? 1 : 0;
    }
    EXPECT_EQ(seen, all[n - 2]);
    EXPECT_EQ(seen_nonsingular, nonsingular[n - 2]);
  }
}

TEST(Example1, ABernoulliMatrixSwapsWithProbabilityPTimesOneMinusP) {
  for (const Rational& p : {Rational(1, 2), Rational(1, 3), Rational(9, 10)}) {
    Rational chance = 0;
    for (unsigned code = 0; code < 16; ++code) {
      const Matrix<double> a = zero_one_matrix(2, code);
      Rational weight = factor(a).swaps().swap_count();
      for (const double entry : a.reshaped()) weight *= entry == 1 ? p : 1 - p;
      chance += weight;
    }
    EXPECT_EQ(chance, p * (1 - p));
  }
}

TEST(Example5, TheButterflyPermutationsOfOrderEight) {
  std::set<std::string> written;
  for (Index mask = 0; mask < 8; ++mask) {
    written.insert(to_string(SwapList(butterfly_permutation(8, mask))));
  }
  EXPECT_EQ(written, (std::set<std::string>{"()", "(4 8)(3 7)(2 6)(1 5)", "(6 8)(5 7)(2 4)(1 3)",
                                            "(4 6)(3 5)(2 8)(1 7)", "(7 8)(5 6)(3 4)(1 2)",
                                            "(4 7)(3 8)(2 5)(1 6)", "(6 7)(5 8)(2 3)(1 4)",
                                            "(4 5)(3 6)(2 7)(1 8)"}));
}

TEST(Figure1, TheConfigurationsAreThoseOfAllButterflyPermutations) {
  for (const Index order : {1, 2, 8, 256}) {
    std::map<std::vector<Index>, double> found;
    for (Index mask = 0; mask < order; ++mask) {
      counted();
      const SwapList swaps(butterfly_permutation(order, mask));
      std::vector<Index> steps;
      for (Index k = 0; k < order; ++k) {
        if (swaps[k] != k) steps.push_back(k);
      }
      found[steps] += 1 / static_cast<double>(order);
    }
    std::map<std::vector<Index>, double> claimed;
    for (const auto& [steps, probability] : pivot_configurations(order)) {
      claimed[steps] = probability;
    }
    EXPECT_EQ(claimed, found);
  }
}

TEST(Proposition2, EachChoiceOfSteepAnglesGivesItsOwnButterflyPermutation) {
  const Rotation<Rational> flat{Rational(12, 13), Rational(-5, 13)};
  const Rotation<Rational> steep{Rational(-3, 5), Rational(4, 5)};
  for (Index mask = 0; mask < 16; ++mask) {
    std::vector<Rotation<Rational>> rotations;
    for (Index bit = 1; bit < 16; bit *= 2) rotations.push_back((mask & bit) != 0 ? steep : flat);
    counted();
    const auto lu = factor(simple_butterfly(rotations));
    EXPECT_EQ(lu.permutation(), butterfly_permutation(16, mask));
    EXPECT_EQ(unpack(lu), butterfly_factors(rotations));
  }
}

}  // namespace
}  // namespace gepp::support
