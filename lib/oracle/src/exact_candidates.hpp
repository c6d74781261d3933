#pragma once

#include "modular.hpp"

namespace gepp::detail {

/// Some of the candidates of one step.
struct CandidateSet {
  Index step = 0;
  std::vector<Index> rows;
};

/// Candidate i, in the units of its integer column, is numerators[i] / denominator.
struct ExactValues {
  std::vector<GaussianInteger> numerators;
  GaussianInteger denominator;
};

/// Stage 3: computes candidates exactly, by Chinese remaindering up to Hadamard's bound. The
/// sets are in the order of their steps, and every nonzero step of `steps` must truly have a
/// nonzero pivot. Each set's values go to `accept` as soon as they are known; false from it ends
/// the work.
void compute_exactly(IntegerColumns& columns, Steps steps, std::span<const CandidateSet> sets,
                     const std::function<bool(const CandidateSet&, const ExactValues&)>& accept);

}  // namespace gepp::detail
