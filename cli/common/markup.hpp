#pragma once

#include <string>
#include <string_view>

#include "text.hpp"

namespace gepp::cli {

/// Any bytes as text in HTML or XML, for an element or a quoted attribute. Lines stay lines.
inline std::string escaped(std::string_view text) {
  std::string safe;
  detail::LineReader lines(text);
  for (detail::Line line; lines.next(line);) {
    if (line.number > 1) safe += '\n';
    for (const char c : detail::printable(line.text)) {
      const bool is_markup = std::string_view("&<>\"'").find(c) != std::string_view::npos;
      safe += is_markup ? fmt::format("&#{};", int{c}) : std::string(1, c);
    }
  }
  return safe;
}

}  // namespace gepp::cli
