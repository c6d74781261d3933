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
      {{.ensemble = "pl", .n = 4, .alpha = 1}, "[0, 1)"},
      {{.ensemble = "pl", .n = 4, .plus_identity = true}, "needs Recipe::alpha"},
      {{.ensemble = "goe", .n = 3'000'000'000}, "GiB"},
      {{.ensemble = "goe", .n = 4, .matrix = wilkinson(3)}, "order 4"},
      {{.ensemble = "goe", .n = 3, .model = Model::worst_case, .matrix = wilkinson(3)}, "exclude"}};
  for (const auto& row : bad) EXPECT_TRUE(refused_with(row.second, [&] { validated(row.first); }));
}

}  // namespace
}  // namespace gepp::support
