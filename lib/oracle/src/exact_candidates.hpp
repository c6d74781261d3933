#pragma once

#include "modular.hpp"

namespace gepp::detail {

/// Some of the candidates of one step.
struct Question {
  Index step = 0;
  std::vector<Index> rows;
};

/// Candidate i, in the units of its integer column, is numerators[i] / denominator.
struct Answer {
  std::vector<GaussianInteger> numerators;
  GaussianInteger denominator;
};

/// Rung 3: computes candidates exactly, by Chinese remaindering up to Hadamard's bound. The
/// questions are in the order of their steps, and every nonzero step of `steps` must truly have a
/// nonzero pivot. Each answer goes to `accept` as soon as it is known; false from it ends the work.
void answer_exactly(IntegerColumns& columns, Steps steps, std::span<const Question> questions,
                    const std::function<bool(const Question&, const Answer&)>& accept);

/// Fraction-free GEPP of a small real matrix of small integers, in doubles that never round.
/// Empty if the matrix is not of that kind, or the numbers outgrow a double.
std::optional<std::vector<Step>> eliminate_small_integers(const Matrix<double>& a);

}  // namespace gepp::detail
