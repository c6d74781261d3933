#include "gepp/ensembles/random_permutation.hpp"

namespace gepp {
namespace {

SwapList random_swaps(Index n, bool must_move, RandomStream& stream) {
  std::vector<Index> targets = Permutation::identity(n).images();
  for (Index k = 0; k < n; ++k) targets[k] = detail::random_target(k, n, must_move, stream);
  return SwapList(targets);
}

}  // namespace

Index detail::random_target(Index k, Index n, bool must_move, RandomStream& stream) {
  if (k == n - 1) return k;
  const Index first = must_move ? k + 1 : k;
  return first + static_cast<Index>(stream.below(n - first));
}

SwapList uniform_swaps(Index n, RandomStream& stream) { return random_swaps(n, false, stream); }

SwapList uniform_cycle_swaps(Index n, RandomStream& stream) {
  return random_swaps(n, true, stream);
}

}  // namespace gepp
