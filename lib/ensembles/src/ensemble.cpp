#include "gepp/ensembles/ensemble.hpp"

#include "core/refuse.hpp"
#include "filling.hpp"
#include "gepp/numbers/memory.hpp"
#include "gepp/permutation/butterfly_permutation.hpp"

namespace gepp {
namespace {

constexpr detail::Names<EntryLaw, 5> entry_law_names{
    "entry law", {"uniform", "disk", "rademacher", "normal", "cauchy"}};
constexpr detail::Names<Model, 3> model_names{"model", {"naive", "worst-case", "max-movement"}};

void require_sparsity(double alpha) {
  if (!(alpha >= 0 && alpha < 1)) {
    detail::refuse_with(Term{"Recipe::alpha"}, " must lie in [0, 1), not ", fmt::to_string(alpha));
  }
}

void check_parameters(const Recipe& recipe, const detail::Ensemble& ensemble) {
  const auto allow = [&](bool given, bool applies, const char* member) {
    if (given && !applies) {
      detail::refuse_with(Term{member}, " does not apply to ", recipe.ensemble);
    }
  };
  allow(recipe.xi.has_value(), ensemble.takes_xi, "Recipe::xi");
  allow(recipe.p.has_value(), ensemble.takes_p, "Recipe::p");
  allow(recipe.alpha.has_value(), ensemble.takes_alpha, "Recipe::alpha");
  allow(recipe.plus_identity, ensemble.takes_alpha, "Recipe::plus_identity");
  if (recipe.plus_identity && !recipe.alpha) {
    detail::refuse_with(Term{"Recipe::plus_identity"}, " needs ", Term{"Recipe::alpha"});
  }
  if (recipe.alpha) require_sparsity(*recipe.alpha);
  if (recipe.p && !(*recipe.p >= 0 && *recipe.p <= 1)) {
    detail::refuse_with(Term{"Recipe::p"}, " must lie in [0, 1], not ", fmt::to_string(*recipe.p));
  }
}

void check_given_matrix(const Recipe& recipe, const DoubleMatrix& matrix) {
  if (recipe.model != Model::naive) {
    detail::refuse_with(Term{"Recipe::matrix"}, " and ", Term{"Recipe::model"},
                        " exclude each other");
  }
  const auto check = [&](const auto& a) {
    if (a.rows() != recipe.n || a.cols() != recipe.n) {
      detail::refuse("the matrix is {} x {}, but must be square and of order {}", a.rows(),
                     a.cols(), recipe.n);
    }
    if (!a.allFinite()) detail::refuse("the matrix has an entry outside the range of a double");
  };
  std::visit(check, matrix);
}

}  // namespace

Recipe validated(Recipe recipe) {
  const detail::DefaultEnvironment environment;
  const detail::Ensemble& ensemble = detail::find_ensemble(recipe.ensemble);
  if (recipe.n < 1) detail::refuse("the order must be positive, not {}", recipe.n);
  if (ensemble.needs_power_of_two) detail::binary_levels(recipe.n, recipe.ensemble);
  check_parameters(recipe, ensemble);
  if (recipe.matrix) check_given_matrix(recipe, *recipe.matrix);
  require_memory(bytes_to_draw(recipe), fmt::format("order {}", recipe.n));

  if (recipe.ensemble == "haar-butterfly") recipe.ensemble = "butterfly-simple-scalar";
  if (ensemble.takes_xi) recipe.xi = recipe.xi.value_or(EntryLaw::uniform);
  if (ensemble.takes_p) recipe.p = recipe.p.value_or(0.5);
  return recipe;
}

EntryLaw parse_entry_law(std::string_view name) { return entry_law_names.parse(name); }
Model parse_model(std::string_view name) { return model_names.parse(name); }
std::string_view to_string(EntryLaw law) { return entry_law_names[law]; }
std::string_view to_string(Model model) { return model_names[model]; }

Matrix<double> wilkinson(Index n) {
  if (n < 0) detail::refuse("the order cannot be negative");
  Matrix<double> a(n, n);
  detail::fill_wilkinson(detail::view(a));
  return a;
}

double band_density(Index n, double k) {
  const detail::DefaultEnvironment environment;
  const auto order = static_cast<double>(n);
  const auto triangle = [&](double side) { return side * (side + 1) / (2 * order * order); };
  return detail::computed(k < 0 ? triangle(order + k) : 1 - triangle(order - k));
}

double band_offset(Index n, double alpha) {
  const detail::DefaultEnvironment environment;
  require_sparsity(alpha);
  if (alpha == 0.5) return 0;
  const auto order = static_cast<double>(n);
  const double side = (std::sqrt(1 + 8 * order * order * std::min(alpha, 1 - alpha)) - 1) / 2;
  const double offset = alpha < 0.5 ? order - side : side - order;
  // A decimal α such as 0.28 means a whole offset at some orders. Its rounding must not move ⌊k⌋.
  const double nearest = std::round(offset);
  const bool is_whole =
      nearest != 0 && nearest != -order && std::abs(band_density(n, nearest) - (1 - alpha)) < 4e-16;
  return detail::computed(is_whole ? nearest : offset);
}

}  // namespace gepp
