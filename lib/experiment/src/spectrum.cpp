#include "gepp/experiment/spectrum.hpp"

#include <boost/graph/adjacency_matrix.hpp>
#include <boost/graph/strong_components.hpp>

#include "dense.hpp"
#include "eigenvalues.hpp"
#include "gepp/kernels/memory.hpp"
#include "refuse.hpp"
#include "sampler.hpp"

namespace gepp {
namespace {

/// The strong components of the graph with an edge j → i wherever a(i, j) ≠ 0.
template <class Scalar>
std::vector<std::vector<Index>> strong_components(const Matrix<Scalar>& a) {
  // A byte an entry. A list of the edges could outweigh the matrix.
  boost::adjacency_matrix<boost::directedS> graph(a.rows());
  for (Index at = 0; at < a.size(); ++at) {
    if (a(at) != Scalar(0)) add_edge(at / a.rows(), at % a.rows(), graph);
  }
  std::vector<std::size_t> component_of(a.rows());
  std::vector<std::vector<Index>> components(boost::strong_components(graph, component_of.data()));
  for (Index i = 0; i < a.rows(); ++i) components[component_of[i]].push_back(i);
  return components;
}

template <class Scalar>
Spectrum spectrum_by_components(Matrix<Scalar>& a) {
  if (a.rows() != a.cols() || !a.allFinite()) {
    detail::refuse("a spectrum needs a square matrix without NaN or infinity");
  }
  Spectrum spectrum;
  for (const auto& component : strong_components(a)) {
    if (component.size() == 1) {
      spectrum.eigenvalues.emplace_back(a(component[0], component[0]));
      spectrum.zeros += spectrum.eigenvalues.back() == 0.0 ? 1 : 0;
      continue;
    }
    Matrix<Scalar> block;
    if (std::ssize(component) == a.rows()) {
      block.swap(a);
    } else {
      block = a(component, component);
    }
    std::ranges::copy(detail::eigenvalues(block), std::back_inserter(spectrum.eigenvalues));
  }
  return spectrum;
}

bool is_pl(const Recipe& recipe) { return detail::find_ensemble(recipe.ensemble).takes_alpha; }
bool is_plain_draw(const Recipe& recipe) { return recipe.model == Model::naive && !recipe.matrix; }

/// σ² of the independent entries, for the ensembles that are made of such.
std::optional<double> entry_variance(const Recipe& recipe) {
  if (!is_plain_draw(recipe)) return std::nullopt;
  if (recipe.ensemble.starts_with("ginibre")) return 1;
  if (recipe.p && *recipe.p > 0 && *recipe.p < 1) return *recipe.p * (1 - *recipe.p);
  if (!recipe.xi || recipe.xi == EntryLaw::cauchy) return std::nullopt;
  return recipe.xi == EntryLaw::uniform ? 1.0 / 3 : recipe.xi == EntryLaw::disk ? 0.5 : 1;
}

double sparsity(const Recipe& recipe) { return recipe.alpha.value_or(is_pl(recipe) ? 0.5 : 0); }

/// T·L, with T from `left` and L the triangle or band of `recipe`.
DoubleMatrix draw_with_left_factor(const Recipe& recipe, const std::string& left,
                                   RandomStream& stream) {
  const auto lower = [&]<class Scalar>(Matrix<Scalar> l) {
    detail::Workspace work;
    detail::fill_pl<Scalar, detail::Shuffle::none>({recipe, stream, work}, detail::view(l));
    return DoubleMatrix(std::move(l));
  };
  const DoubleMatrix l = detail::draws_complex(recipe)
                             ? lower(Matrix<ComplexDouble>(recipe.n, recipe.n))
                             : lower(Matrix<double>(recipe.n, recipe.n));
  const auto multiply = []<class A, class B>(const Matrix<A>& a, const Matrix<B>& b) {
    using Scalar = decltype(A() * B());
    Matrix<Scalar> negated = -a.template cast<Scalar>();
    Matrix<Scalar> right = b.template cast<Scalar>();
    Matrix<Scalar> product = Matrix<Scalar>::Zero(a.rows(), a.rows());
    detail::subtract_product(detail::view(product), detail::view(negated), detail::view(right));
    return DoubleMatrix(std::move(product));
  };
  return std::visit(multiply, draw({.ensemble = left, .n = recipe.n}, stream), l);
}

}  // namespace

double Spectrum::radius() const {
  const detail::DefaultEnvironment environment;
  return eigenvalues.empty() ? 0 : std::abs(eigenvalues[0]);
}

double Spectrum::fraction_within(double r) const {
  const detail::DefaultEnvironment environment;
  const auto inside = std::ranges::count_if(eigenvalues, [r](auto z) { return std::abs(z) <= r; });
  return detail::computed(static_cast<double>(inside) / static_cast<double>(eigenvalues.size()));
}

Spectrum spectrum_of(DoubleMatrix a, double scale) {
  const detail::DefaultEnvironment environment;
  if (!(scale > 0)) detail::refuse("the scale must be positive");
  Spectrum spectrum = std::visit([](auto& entries) { return spectrum_by_components(entries); }, a);
  spectrum.scale = scale;
  for (ComplexDouble& z : spectrum.eigenvalues) z /= scale;
  std::ranges::stable_sort(spectrum.eigenvalues, std::greater<>(),
                           [](auto z) { return std::abs(z); });
  return spectrum;
}

double spectrum_scale(const Recipe& recipe) {
  const detail::DefaultEnvironment environment;
  const Recipe full = validated(recipe);
  if (full.xi == EntryLaw::cauchy) {
    detail::refuse("cauchy entries have no variance, so their spectrum has no scaling");
  }
  const std::optional<double> variance = entry_variance(full);
  if (!variance) return 1;
  return detail::computed(
      std::sqrt(static_cast<double>(full.n) * *variance * (1 - sparsity(full))));
}

std::optional<double> limiting_sparsity(const Recipe& recipe) {
  const detail::DefaultEnvironment environment;
  const Recipe full = validated(recipe);
  // Adding I scatters the defective zero of a sparse band, which ν_α does not describe.
  if (!entry_variance(full) || (full.plus_identity && sparsity(full) > 0.5)) return std::nullopt;
  return sparsity(full);
}

void require_spectrum(const Recipe& recipe, const std::optional<std::string>& left) {
  spectrum_scale(recipe);
  bool is_complex = detail::draws_complex(recipe);
  if (left) {
    if (!is_pl(recipe) || !is_plain_draw(recipe)) {
      detail::refuse("the left factor replaces the P of pl or pl-max, and applies to nothing else");
    }
    is_complex = detail::draws_complex(validated({.ensemble = *left, .n = recipe.n})) || is_complex;
  }
  const auto n = static_cast<double>(recipe.n);
  require_memory((left ? 5 : 2) * n * n * (is_complex ? 2 : 1) * sizeof(double),
                 fmt::format("order {}", recipe.n));
}

Spectrum draw_spectrum(const Recipe& recipe, RandomStream stream,
                       const std::optional<std::string>& left) {
  const detail::DefaultEnvironment environment;
  const Recipe full = validated(recipe);
  require_spectrum(full, left);
  return spectrum_of(left ? draw_with_left_factor(full, *left, stream) : draw(full, stream),
                     spectrum_scale(full));
}

}  // namespace gepp
