// Conjectures on every matrix, tried on generated ones. The arithmetic is exact, so a bound that is
// attained passes, and a matrix that is printed does refute the claim.
#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <gepp/elimination/factor.hpp>
#include <gepp/testing/generators.hpp>

namespace {

using gepp::Index;
using gepp::Rational;

/// Draws a matrix of order n. One of zeros has no growth factor, and refutes nothing.
void assert_growth_at_most(Index bound, Index n) {
  const gepp::Matrix<Rational> a = *gepp::gen::matrix<Rational>(n, n);
  RC_PRE((a.array() != Rational(0)).any());
  RC_ASSERT(gepp::factor(a).growth_squared() <= bound * bound);
}

// Wilkinson's bound.
RC_GTEST_PROP(TrueBound, GrowthAtMostDoublesAtEachStep, ()) {
  const Index n = *gepp::gen::between(1, 6);
  assert_growth_at_most(Index{1} << (n - 1), n);
}

RC_GTEST_PROP(FalseBound, GrowthIsAtMostTheOrder, ()) {
  const Index n = *gepp::gen::between(1, 6);
  assert_growth_at_most(n, n);
}

}  // namespace
