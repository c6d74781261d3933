#pragma once

#include "check/protocol.hpp"

namespace gepp::cli {

/// Where one of a library's routines, and its pivot search, came from.
struct RoutineOrigin {
  std::string symbol;
  int integer_bits = 0;
  /// Empty if the library exports no i?amax.
  std::string amax_file;
};

/// A finished check, and the three ways to show it.
struct CheckOutcome {
  std::string subject;
  /// Unset where no cases were generated.
  std::optional<std::uint64_t> seed;
  bool extreme = false;
  std::map<NumberType, RoutineOrigin> routines;
  CheckReport report;

  void print_text() const;
  [[nodiscard]] Json json() const;
  [[nodiscard]] std::string junit() const;
};

}  // namespace gepp::cli
