#pragma once

#include "text/text.hpp"

namespace gepp::detail {

/// Reads a run of numbers that Fortran wrote under one format, such as (16I5) or (1P,4E20.12).
class FortranFields {
 public:
  /// `what` names the `total` numbers, which start on the next line. Throws std::invalid_argument
  /// for a format of another kind.
  FortranFields(const Line& format, LineReader& lines, Index total, std::string_view what)
      : lines_(lines), total_(total), what_(what) {
    // A scale, a count, the scale again if it stands in inner brackets, a letter, a width and
    // decimals.
    static const Pattern repeated_field(
        R"(\((?:(-?\d\d?)p,?)?([1-9]\d{0,5})?\(?(?:(-?\d\d?)p,?)?(i|e[sn]?|[dfg])([1-9]\d{0,3})(?:\.(\d{1,4}))?(?:e\d)?\)\)?$)");
    std::string plain = lowercase(format.text);
    std::erase_if(plain, is_blank);
    const auto parts = repeated_field.at_start(plain);
    if (parts.empty()) {
      refuse_line(format.number,
                  "the format of the {}, {}, is not of the kind (16I5) or (1P,4E20.12)", what,
                  excerpt(format.text));
    }
    const auto number = [&](std::size_t k) {
      return parts[k].empty() ? 0 : std::stoi(std::string(parts[k]));
    };
    scale_ = number(parts[3].empty() ? 1 : 3);
    per_line_ = std::max(number(2), 1);
    is_integer_ = parts[4] == "i";
    width_ = number(5);
    decimals_ = number(6);
  }

  /// Without its blanks. Throws std::invalid_argument if it is missing.
  Line next() {
    if (taken_ % per_line_ == 0) read_line();
    return {fields_[taken_++ % per_line_], line_.number};
  }

  /// The next field, as Fortran takes it.
  Part next_value(bool exact_decimals) {
    // An exponent may lack its letter, or have a blank for its sign.
    static const Pattern real(
        R"(([-+]?(?:\d+\.?\d*|\.\d+))(?:(?:[eEdDqQ] ?|(?=[-+]))([-+]?\d{1,5}))?$)");
    const Line field = next();
    const auto parts = real.at_start(field.text);
    if (parts.empty()) {
      require_number(field.text, exact_decimals, field.number);  // It names NaN and infinity.
      refuse_line(field.number, "{} is no number of Fortran's", excerpt(field.text));
    }
    if (is_integer_) return require_number(field.text, exact_decimals, field.number).re;
    Index exponent = parts[2].empty() ? -scale_ : std::stoi(std::string(parts[2]));
    if (parts[1].find('.') == std::string_view::npos && decimals_ > 0) {
      exponent -= decimals_;
      has_implied_points_ |= parts[1].find_first_of("123456789") != std::string_view::npos;
    }
    return require_number(fmt::format("{}e{}", parts[1], exponent), exact_decimals, field.number, 0,
                          field.text)
        .re;
  }

  /// A value had no point, so the format placed one.
  [[nodiscard]] bool has_implied_points() const { return has_implied_points_; }

 private:
  void read_line() {
    const auto count = static_cast<std::size_t>(std::min(per_line_, total_ - taken_));
    const bool has_line = lines_.next(line_);
    // Only its length shows whether a last line is whole. SciPy's fields are one short of their
    // format.
    const bool is_whole = lines_.has_ended_its_line() || line_.text.size() >= count * width_ ||
                          line_.text.size() == count * (width_ - 1);
    if (!has_line || !is_whole) {
      refuse_line(lines_.lines_read(), "the file is cut short: it ends after {} of {} {}", taken_,
                  total_, what_);
    }
    // Fields that fill their width touch. Those that do not are often written to another width.
    split_words(line_.text, fields_);
    const bool touch =
        line_.text.size() == count * width_ &&
        std::ranges::any_of(fields_, [this](auto word) { return word.size() > width_; });
    if (fields_.size() == count && !touch) return;
    fields_.clear();
    std::string_view rest = line_.text;
    while (fields_.size() < count && !trimmed(rest.substr(0, width_)).empty()) {
      fields_.push_back(trimmed(rest.substr(0, width_)));
      rest.remove_prefix(std::min(width_, rest.size()));
    }
    if (fields_.size() < count || !trimmed(rest).empty()) {
      refuse_line(line_.number, "{} is not {} {}, of {} characters each",
                  excerpt(trimmed(line_.text)), count, what_, width_);
    }
  }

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
