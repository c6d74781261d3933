#pragma once

#include "answer.hpp"

/// Finds out from the replies in one type which kind of correct code the subject may be.
namespace gepp::detail {

/// The most digits that any factor has, where that is too few for the type.
Printing find_printing(const Answers& answers);

/// What factors that a console printed can have lost.
Printing printing_by_entry(const Case& given, const Matrix<ComplexDouble>& lu);

/// Holds the answers to the strictest design that fits the evidence, and returns notes on it.
/// `subject` is empty if it may not be asked for more.
std::vector<std::string> settle_design(const Answers& answers, const Subject& subject);

}  // namespace gepp::detail
