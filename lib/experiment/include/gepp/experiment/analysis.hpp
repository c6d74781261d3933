#pragma once

#include "gepp/experiment/sample.hpp"

/// Statistics of a tally.
namespace gepp {

struct Uniformity {
  Fit fit;
  /// Every permutation had its own bin. Otherwise the test is that each step's target is uniform,
  /// which cannot see a dependence between steps.
  bool whole = false;
};

/// Tests that P is uniform on Sₙ. The tally must come from `record_permutations`.
Uniformity test_uniformity(const Tally& tally, double least_expected = default_least_expected);

/// The growth factor below which this fraction of the trials lie, as the middle of its bin: good
/// to 0.14%. NaN unless the tally holds growth factors.
double growth_quantile(const Tally& tally, double fraction);

}  // namespace gepp
