#pragma once

#include "text/text.hpp"

namespace gepp::detail {

/// Reads a run of numbers that Fortran wrote under one format, such as (16I5) or (1P,4E20.12).
class FortranFields {
 public:
  /// `what` names the `total` numbers, which start on the next line. Throws std::invalid_argument
  /// for a format of another kind.
  FortranFields(const Line& format, LineReader& lines, Index total, std::string_view what);

  /// Without its blanks. Throws std::invalid_argument if it is missing.
  Line next();
  /// The next field, as Fortran takes it.
  Part next_value(bool exact_decimals);

  /// A value had no point, so the format placed one.
  [[nodiscard]] bool has_implied_points() const { return has_implied_points_; }

 private:
  void read_line();

  LineReader& lines_;
  Index total_;
  std::string_view what_;
  Index per_line_ = 1;
  std::size_t width_ = 0;
  bool is_integer_ = false;
  Index decimals_ = 0;
  /// Under kP, a value with no exponent was written 10^k times too large.
  Index scale_ = 0;

  Line line_;
  std::vector<std::string_view> fields_;
  Index taken_ = 0;
  bool has_implied_points_ = false;
};

}  // namespace gepp::detail
