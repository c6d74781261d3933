#pragma once

#include <string_view>

namespace gepp::detail {

/// The bytes that this process may use: the least of the machine's, its container's and its own
/// limits.
double usable_memory();

/// Throws std::invalid_argument, giving both amounts, if `job` needs more than that.
void require_memory(double bytes, std::string_view job);

/// The same for work under way, which is a limit reached and not bad input: std::length_error.
void require_memory_to_go_on(double bytes, std::string_view job);

}  // namespace gepp::detail
