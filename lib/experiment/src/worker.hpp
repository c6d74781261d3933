#pragma once

#include "catalogue.hpp"
#include "gepp/experiment/sample.hpp"

namespace gepp::detail {

/// One thread's share of an experiment: it draws, factors and records trials.
using Job = std::function<void(TrialRange, Tally&)>;

template <class Scalar>
Job make_worker(Index n, const Method& method, Draw<Scalar> draw);

/// How many trials a worker factors at once. The order alone decides, and with it the kernel.
Index group_size(Index n);

}  // namespace gepp::detail
