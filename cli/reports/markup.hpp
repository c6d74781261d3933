#pragma once

#include "terminal/output.hpp"

namespace gepp::cli {

/// Any bytes as text in HTML or XML, for an element or a quoted attribute. Lines stay lines.
inline std::string escaped(std::string_view text) {
  std::string safe;
  for (const char c : boost::join(printable_lines(std::string(text)), "\n")) {
    const bool is_markup = std::string_view("&<>\"'").find(c) != std::string_view::npos;
    safe += is_markup ? fmt::format("&#{};", int{c}) : std::string(1, c);
  }
  return safe;
}

}  // namespace gepp::cli
