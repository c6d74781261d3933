#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "gepp/numbers/scalars.hpp"

/// @file
/// The exact law of swaps, for iid entries from a finite set. docs/research.md has the method.

namespace gepp {

/// One of the values that an entry may take.
struct WeightedEntry {
  Integer value;        ///< Of any size.
  Rational weight = 1;  ///< Nonnegative.
};

/// A matrix weighs the product of its entries' weights. So weights of 1 give counts, and weights
/// that sum to 1 give probabilities.
struct Enumeration {
  /// Entry k is the weight of the matrices on which exact GEPP makes k swaps, from 0 to n − 1.
  std::vector<Rational> swaps;
  /// The same, of those that are not singular.
  std::vector<Rational> nonsingular;
};

/// Called often with the step at work, from 0, and how much of it is done. False stops the work.
using EnumerationMonitor = std::function<bool(Index step, double fraction)>;

/// Every n × n matrix with these entries. 0 threads means every core. Empty if the monitor stops
/// the work. Throws std::invalid_argument for a negative weight or no positive one, and at once for
/// an order that is expected not to fit in memory; std::length_error if that shows only later.
std::optional<Enumeration> enumerate(Index n, const std::vector<WeightedEntry>& entries,
                                     int threads = 0, const EnumerationMonitor& monitor = {});

}  // namespace gepp
