#pragma once

#include <string_view>

#include "gepp/numbers/scalars.hpp"

/// The spellings of one entry.
namespace gepp::detail {

/// A real number from a file: a double, or a rational where no double equals it.
struct Part {
  double value = 0;
  std::optional<Rational> exact{};
  /// It is written as a float: 0.1f in C, or 1.0f-8 in Julia.
  bool has_float_suffix = false;

  static Part from(const Rational& x);
  [[nodiscard]] Rational rational() const { return exact ? *exact : to_exact(value); }
  [[nodiscard]] bool is_zero() const { return !exact && value == 0; }
  [[nodiscard]] Part operator-() const;
};

struct Number {
  Part re{};
  Part im{};
  bool is_complex = false;
};

/// Nothing if `text` is not spelled as a number. One that is, but cannot be taken (NaN, infinity,
/// a vast exponent, a zero denominator), throws std::invalid_argument.
std::optional<Number> parse_number(std::string_view text, bool exact_decimals);

/// The same, but any failure throws, with the line and, unless it is 0, the column. If `text` was
/// rewritten, the message quotes `as_written`.
Number require_number(std::string_view text, bool exact_decimals, Index line, Index column = 0,
                      std::optional<std::string_view> as_written = {});

/// Whether `text` is meant as a number, even one that cannot be taken.
bool looks_like_number(std::string_view text);

/// A size or an index: digits alone. Throws, naming `what` and the line, for anything else.
Index require_count(std::string_view text, std::string_view what, Index line);
/// The same for an index from 1 to `size`, which is returned from 0.
Index require_index(std::string_view text, std::string_view what, Index size, Index line);

}  // namespace gepp::detail
