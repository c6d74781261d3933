#pragma once

#include <fmt/ranges.h>

#include <span>

#include "gepp/numbers/scalars.hpp"
#include "gepp/oracle/certify.hpp"
#include "json.hpp"

namespace gepp::cli {

using detail::Json;

const char* version();

/// Writes to stdout, and throws std::system_error if that fails.
void write_output(std::string_view text);
void flush_output();

template <class... Args>
void say(fmt::format_string<Args...> line, Args&&... args) {
  write_output(fmt::format(line, std::forward<Args>(args)...) + '\n');
}

inline void say_json(const Json& json) { write_output(json.dump() + '\n'); }

/// One JSON object followed by the keys of another, without parsing the first.
inline std::string with_keys(std::string object, const Json& more) {
  object.back() = ',';
  return object.append(more.dump(), 1);
}

/// A label and its value, which is wrapped at spaces and stays in its column.
void say_field(std::string_view label, std::string_view value);

/// A message of the library's, which names options as C++ does, with our flags in their place.
std::string with_flags(std::string message);

/// One line on stderr, with flags for options, and made safe for a terminal.
void warn(std::string_view message);

/// Indices as users see them.
std::vector<Index> from_one(std::span<const Index> indices);
std::string join_from_one(std::span<const Index> indices);

/// A dash for NaN.
std::string fixed(double x, int decimals);

/// The number to as many digits as its bounds settle, and no more than `most_digits`.
std::string settled_digits(const Enclosure& x, int most_digits);

/// Rows of cells in aligned columns.
std::string aligned(const std::vector<std::vector<std::string>>& rows, std::string_view indent);

}  // namespace gepp::cli
