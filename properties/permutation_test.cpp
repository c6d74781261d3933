#include "gepp/testing/generators.hpp"
#include "support/support.hpp"

namespace gepp::support {
namespace {

Permutation transposition(Index n, Index a, Index b) {
  std::vector<Index> images = Permutation::identity(n).images();
  std::swap(images[a], images[b]);
  return Permutation(images);
}

Permutation product_of(const SwapList& swaps) {
  Permutation product = Permutation::identity(swaps.rows());
  for (Index k = 0; k < swaps.steps(); ++k) {
    product = transposition(swaps.rows(), k, swaps[k]) * product;
  }
  return product;
}

GEPP_PROPERTY(Lemma1, EveryPermutationIsTheProductOfASwapList) {
  const Permutation sigma = *gen::permutation(*gen::order(40));
  const SwapList swaps(sigma);
  RC_ASSERT(swaps.steps() == sigma.size());
  for (Index k = 0; k < swaps.steps(); ++k) RC_ASSERT(swaps[k] >= k);
  RC_ASSERT(product_of(swaps) == sigma);
}

GEPP_PROPERTY(Lemma1, NoOtherSwapListHasThatProduct) {
  const SwapList swaps = *gen::swap_list(*gen::order(40));
  RC_ASSERT(swaps.permutation() == product_of(swaps));
  RC_ASSERT(SwapList(product_of(swaps)) == swaps);
}

GEPP_PROPERTY(Lemma1, EveryPermutationIsTheGeppPermutationOfAMatrix) {
  const auto factors = *gen::tie_free_factors<Rational>(*gen::order(9));
  RC_ASSERT(factor(factors.product()).permutation() == factors.permutation);
}

TEST(Lemma1, ControlTheProductInTheOtherOrderIsTheInverse) {
  const Permutation reversed = transposition(3, 0, 1) * transposition(3, 1, 2);
  EXPECT_NE(SwapList({1, 2, 2}).permutation(), reversed);
  EXPECT_EQ(SwapList({1, 2, 2}).permutation(), reversed.inverse());
}

bool stays_exactly_at(const Permutation& sigma, Index (*element)(const std::vector<Index>&)) {
  const SwapList swaps(sigma);
  std::set<Index> marked;
  for (const auto& cycle : sigma.cycles()) marked.insert(element(cycle));
  for (Index k = 0; k < swaps.steps(); ++k) {
    if ((swaps[k] == k) != marked.contains(k)) return false;
  }
  return true;
}

GEPP_PROPERTY(Cycles, AStepStaysIffItIsTheLargestOfItsCycle) {
  const Permutation sigma = *gen::permutation(*gen::order(40));
  RC_ASSERT(stays_exactly_at(sigma, [](const auto& cycle) { return std::ranges::max(cycle); }));
  RC_ASSERT(SwapList(sigma).swap_count() == sigma.size() - std::ssize(sigma.cycles()));
}

TEST(Cycles, ControlItIsNotTheSmallest) {
  EXPECT_FALSE(stays_exactly_at(Permutation({1, 0}), [](const auto& cycle) { return cycle[0]; }));
}

GEPP_PROPERTY(Cycles, EveryStepSwapsIffThereIsOneCycle) {
  const Index n = *gen::between(1, 5);
  const Permutation sigma = *gen::permutation(n);
  Index length = 1;
  for (Index at = sigma(0); at != 0; at = sigma(at)) ++length;
  RC_ASSERT((SwapList(sigma).swap_count() == n - 1) == (length == n));
}

TEST(Example4, HasItsThreeForms) {
  const SwapList swaps(from_paper({3, 4, 4, 4, 6, 6}));
  EXPECT_EQ(to_string(swaps), "(5 6)(3 4)(2 4)(1 3)");
  EXPECT_EQ(to_string(swaps.permutation()), "(1 4 2 3)(5 6)");
  EXPECT_EQ(swaps.permutation().rows(), from_paper({3, 4, 2, 1, 6, 5}));
  EXPECT_EQ(swaps.swap_count(), 4);
}

GEPP_PROPERTY(Permutations, ActAsTheirMatrices) {
  const Index n = *gen::order(8);
  const Permutation sigma = *gen::permutation(n);
  const Permutation tau = *gen::permutation(n);
  const Matrix<double> identity = Matrix<double>::Identity(n, n);
  for (Index i = 0; i < n; ++i) RC_ASSERT((sigma * identity)(sigma(i), i) == 1);
  RC_ASSERT(same(sigma * tau * identity, times(sigma * identity, tau * identity)));
  RC_ASSERT(sigma * sigma.inverse() == Permutation::identity(n));
  RC_ASSERT(same(kronecker(sigma, tau) * kronecker(identity, identity),
                 kronecker(sigma * identity, tau * identity)));
}

TEST(Permutations, RefuseWhatIsNotOne) {
  EXPECT_TRUE(refused_with("repeated", [] { Permutation({0, 0}); }));
  EXPECT_TRUE(refused_with("outside", [] { Permutation({0, 2}); }));
  EXPECT_TRUE(refused_with("outside", [] { Permutation({0, -1}); }));
  EXPECT_TRUE(refused_with("not a swap list", [] { SwapList(std::vector<Index>{1, 0}); }));
  EXPECT_TRUE(refused_with("not a swap list", [] { SwapList(std::vector<Index>{2, 1}); }));
  EXPECT_TRUE(refused_with("sizes", [] { Permutation::identity(2) * Permutation::identity(3); }));
  EXPECT_TRUE(refused_with("rows", [] { Permutation::identity(2) * Matrix<double>(3, 3); }));
  EXPECT_TRUE(refused_with("power of two", [] { butterfly_permutation(6, 1); }));
  EXPECT_TRUE(refused_with("mask", [] { butterfly_permutation(4, 4); }));
}

GEPP_PROPERTY(Proposition2, ButterflyPermutationsAreKroneckerProductsOfSwaps) {
  const Index order = Index{1} << *gen::order(7);
  const Index mask = *gen::between(0, order - 1);
  Permutation product = Permutation::identity(1);
  for (Index bit = 1; bit < order; bit *= 2) {
    product = kronecker(transposition(2, 0, (mask & bit) != 0 ? 1 : 0), product);
  }
  RC_ASSERT(butterfly_permutation(order, mask) == product);
}

GEPP_PROPERTY(Proposition2, TheyFormAGroupOfInvolutionsWithoutFixedPoints) {
  const Index order = Index{1} << *gen::order(7);
  const Index a = *gen::between(0, order - 1);
  const Index b = *gen::between(0, order - 1);
  const Permutation sigma = butterfly_permutation(order, a);
  RC_ASSERT(sigma * butterfly_permutation(order, b) == butterfly_permutation(order, a ^ b));
  RC_ASSERT(SwapList(sigma).swap_count() == (a == 0 ? 0 : order / 2));
  for (const auto& cycle : sigma.cycles()) RC_ASSERT(std::ssize(cycle) == (a == 0 ? 1 : 2));
}

}  // namespace
}  // namespace gepp::support
