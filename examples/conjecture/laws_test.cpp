// Conjectures on a law, tested by sampling. Theorem 1 of Peca-Medlin (arXiv:2301.13452) gives the
// law of the swaps for independent entries. Does it still hold if they form random walks?
#include <gtest/gtest.h>

#include <gepp/experiment/sample.hpp>
#include <iostream>

namespace {

constexpr gepp::Index order = 12;
/// The chance that a true law is refuted, under a seed of your choice.
constexpr double level = 1e-6;

gepp::Matrix<double> walks_along_rows(gepp::RandomStream& stream) {
  gepp::Matrix<double> a(order, order);
  stream.fill_normal(std::span(a.data(), a.size()));
  for (gepp::Index j = 1; j < order; ++j) a.col(j) += a.col(j - 1);
  return a;
}

gepp::Matrix<double> walks_down_columns(gepp::RandomStream& stream) {
  return walks_along_rows(stream).transpose();
}

void expect_stirling_swaps(const gepp::MatrixFunction& ensemble) {
  const gepp::Histogram swaps = gepp::sample(ensemble, 200'000).swaps;
  const gepp::FloatingLaw law(gepp::LawName::uniform, order);
  const gepp::Distance distance = gepp::distance_to(swaps, law);
  std::cout << "Distance from the law: " << distance.kolmogorov << " +- " << distance.margin
            << '\n';
  EXPECT_GE(gepp::test_fit(swaps, law).p_value, level)
      << "Refuted: the mean is " << swaps.mean() << ", and the law's is " << law.mean();
}

// The rows stay exchangeable, which is all that the theorem's proof needs.
TEST(TrueLaw, WalksAlongRowsHaveStirlingSwaps) { expect_stirling_swaps(walks_along_rows); }

TEST(FalseLaw, WalksDownColumnsHaveStirlingSwaps) { expect_stirling_swaps(walks_down_columns); }

}  // namespace
