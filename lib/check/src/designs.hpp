#pragma once

#include "trial.hpp"

/// Finds out from the replies in one type which kind of correct code the subject may be.
namespace gepp::detail {

/// The most digits that any factor has, where that is too few for the type.
Printing find_printing(const Trials& trials);

/// Holds the trials to the strictest design that fits the evidence, and returns notes on it. A
/// trial that the design excuses is put again in a form that it cannot excuse, and gives way to
/// that one if it fails. With no `subject`, the factors are the only evidence.
std::vector<std::string> settle_design(const Trials& trials, const Subject& subject);

}  // namespace gepp::detail
