// Conjectures on all the matrices of an order whose entries come from a small set, counted exactly.
#include <gtest/gtest.h>

#include <gepp/experiment/enumerate.hpp>

namespace {

using gepp::Index;
using gepp::Rational;

/// Entry k is the chance of k swaps, if each entry of the matrix is `other` or 1 by a fair coin.
std::vector<Rational> swap_law(Index n, int other) {
  const Rational half(1, 2);
  return gepp::enumerate(n, {{other, half}, {1, half}}).value().swaps;
}

TEST(TrueCount, SignsSwapAsZerosAndOnesOfOneOrderLess) {
  for (Index n = 1; n <= 4; ++n) {
    std::vector<Rational> law = swap_law(n, 0);
    law.emplace_back(0);
    EXPECT_EQ(swap_law(n + 1, -1), law) << "Refuted at order " << n;
  }
}

TEST(FalseCount, NoSwapIsTheLikeliestOnZerosAndOnes) {
  for (Index n = 1; n <= 4; ++n) {
    const std::vector<Rational> law = swap_law(n, 0);
    EXPECT_EQ(law[0], std::ranges::max(law)) << "Refuted at order " << n;
  }
}

}  // namespace
