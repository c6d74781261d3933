#include "support/support.hpp"

// Which recipes define a matrix.
namespace gepp::support {
namespace {

TEST(Ensembles, BadRecipesAreRefusedWithTheCause) {
  const std::vector<std::pair<Recipe, const char*>> bad{
      {{.ensemble = "gauss", .n = 4}, "ginibre, ginibre-complex"},
      {{.ensemble = "goe", .n = 0}, "positive"},
      {{.ensemble = "walsh", .n = 12}, "power of two"},
      {{.ensemble = "goe", .n = 4, .xi = EntryLaw::disk}, "Recipe::xi does not apply"},
      {{.ensemble = "iid", .n = 4, .p = 0.5}, "Recipe::p does not apply"},
      {{.ensemble = "iid", .n = 4, .alpha = 0.5}, "Recipe::alpha does not apply"},
      {{.ensemble = "bernoulli", .n = 4, .p = 1.5}, "[0, 1]"},
      {{.ensemble = "bernoulli", .n = 4, .p = -0.5}, "[0, 1]"},
      {{.ensemble = "goe", .n = 4, .matrix = Matrix<double>(Matrix<double>::Ones(4, 3))},
       "order 4"},
      {{.ensemble = "pl", .n = 4, .alpha = 1}, "[0, 1)"},
      {{.ensemble = "pl", .n = 4, .plus_identity = true}, "needs Recipe::alpha"},
      {{.ensemble = "goe", .n = 3'000'000'000}, "GiB"},
      {{.ensemble = "goe", .n = 4, .matrix = wilkinson(3)}, "order 4"},
      {{.ensemble = "goe", .n = 3, .model = Model::worst_case, .matrix = wilkinson(3)}, "exclude"}};
  for (const auto& row : bad) EXPECT_TRUE(refused_with(row.second, [&] { validated(row.first); }));
}

TEST(Ensembles, TheEndsOfEachRangeAreAllowed) {
  RandomStream stream = fresh_stream();
  for (const double p : {0, 1}) {
    EXPECT_TRUE((draw_as({.ensemble = "bernoulli", .n = 4, .p = p}, stream).array() == p).all());
  }
  EXPECT_EQ(wilkinson(0).size(), 0);
  EXPECT_TRUE(refused_with("negative", [] { wilkinson(-1); }));
}

TEST(Ensembles, ASetBitOfTheStreamNegatesItsColumn) {
  RandomStream stream = fresh_stream();
  RandomStream copy = stream;
  const std::array words{copy.bits(), copy.bits()};
  const Matrix<double> a = draw_as({.ensemble = "walsh", .n = 128}, stream);
  for (Index j = 0; j < 128; ++j) EXPECT_EQ(a(0, j) < 0, (words.at(j / 64) >> j % 64 & 1) == 1);
}

}  // namespace
}  // namespace gepp::support
