#pragma once

#include "gepp/check/check.hpp"
#include "gepp/experiment/result.hpp"

/// @file
/// What was found, as one JSON object with the keys of docs/commands.md.

namespace gepp {

/// A fit is `rejected` below this p-value.
inline constexpr double default_level = 0.001;

/// The keys of `format_result`, and the statistics that follow from them, with a test against
/// `law`.
std::string format_summary(const Result& result, std::optional<LawName> law);
/// A test of fit, as `gepp fit` gives it.
std::string format_summary(const Fit& fit, const Distance& distance, double level = default_level);
/// A check, as `gepp check` gives it.
std::string format_summary(const CheckReport& report);

}  // namespace gepp
