#pragma once

#include "gepp/check/judge.hpp"
#include "gepp/ensembles/random_stream.hpp"

/// @file
/// The matrices that `check` puts to a subject.

namespace gepp {

/// The matrices that a check puts to a subject in one type, smallest first. Every value that an
/// elimination meets in them stays in the type's normal range.
std::vector<Case> standard_cases(NumberType type, std::uint64_t seed = default_seed);

/// Subnormal and near-overflow entries.
std::vector<Case> extreme_cases(NumberType type);

/// NaN and infinity.
std::vector<Case> nonfinite_cases(NumberType type);

/// The exact pivots, if every correct GEPP in the case's type must find them, in whatever order
/// it works. Empty where that cannot be proved.
std::optional<Pivots> forced_pivots(const Case& given, Rule rule = Rule::modulus);

/// The family of the small Gaussian matrices whose permutations should be uniform (Theorem 1).
inline constexpr std::string_view uniformity_family = "gaussian-4";

}  // namespace gepp
