#include "gepp/permutation/butterfly_permutation.hpp"

#include <bit>
#include <cmath>

namespace gepp {

int detail::binary_levels(Index order, std::string_view subject) {
  if (order < 1 || !std::has_single_bit(static_cast<std::size_t>(order))) {
    throw std::invalid_argument(std::string(subject) +
                                " needs an order that is a power of two, not " +
                                std::to_string(order));
  }
  return std::countr_zero(static_cast<std::size_t>(order));
}

Permutation kronecker(const Permutation& sigma, const Permutation& tau) {
  std::vector<Index> images;
  for (const Index outer : sigma.images()) {
    for (const Index inner : tau.images()) images.push_back(outer * tau.size() + inner);
  }
  return Permutation(std::move(images));
}

Permutation butterfly_permutation(Index order, Index mask) {
  detail::binary_levels(order, "a butterfly permutation");
  if (mask < 0 || mask >= order) {
    throw std::invalid_argument("the mask " + std::to_string(mask) + " is outside [0, " +
                                std::to_string(order) + ")");
  }
  std::vector<Index> images(order);
  for (Index i = 0; i < order; ++i) images[i] = i ^ mask;
  return Permutation(std::move(images));
}

std::vector<PivotConfiguration> pivot_configurations(Index order) {
  const int levels = detail::binary_levels(order, "a butterfly permutation");
  std::vector<PivotConfiguration> result{{{}, std::ldexp(1.0, -levels)}};
  for (int bit = 0; bit < levels; ++bit) {
    auto& configuration = result.emplace_back();
    configuration.probability = std::ldexp(1.0, bit - levels);
    for (Index k = 0; k < order; ++k) {
      if ((k >> bit & 1) == 0) configuration.swapping_steps.push_back(k);
    }
  }
  return result;
}

}  // namespace gepp
