#pragma once

#include <span>

#include "gepp/fit/histogram.hpp"
#include "gepp/numbers/scalars.hpp"

/// Counts that are a little wrong, for a test of fit to reject. docs/testing.md has the reasons.
namespace gepp::support {

/// No miss counts as near if its mean is more standard deviations than this from the law's.
inline constexpr double farthest_near_miss = 0.5;

/// The shift of the mean, in standard deviations, that a chi-square test at this level all but
/// surely rejects. It is at most `farthest_near_miss`, so with too few trials it is not rejected.
double near_miss_shift(Index df, std::uint64_t trials, double level);

/// The same number of trials, of which some have moved to other values that the law allows. Their
/// mean moves by `shift` of its standard deviations, or by less where a count would fall below 0.
Histogram shifted(const Histogram& seen, std::span<const double> chances, double shift);

}  // namespace gepp::support
