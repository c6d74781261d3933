#include "terminal/output.hpp"

#include <unistd.h>

namespace gepp::cli {
namespace {

Writer& standard_output() {
  static Writer writer(STDOUT_FILENO, "the output");
  return writer;
}

}  // namespace

std::string rounded(const Rational& x, int digits, mpfr_rnd_t direction) {
  mpfr_set_emin(mpfr_get_emin_min());  // The oracle's figures may lie beyond the default range.
  mpfr_set_emax(mpfr_get_emax_max());
  MPFR_DECL_INIT(value, 256);
  mpfr_set_q(value, x.backend().data(), direction);
  std::string text(64, '\0');
  text.resize(mpfr_snprintf(text.data(), text.size(), "%.*R*g", digits, direction, value));
  return text;
}

void write_output(std::string_view text) { standard_output().write(text); }

void flush_output() { standard_output().flush(); }

void try_to_flush_output() try {
  flush_output();
} catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): the writer keeps it.
}

void say_field(std::string_view label, std::string_view value) {
  constexpr std::size_t width = 84;
  do {
    std::size_t end = value.size();
    if (end > width) {
      const std::size_t gap = value.find_last_of(" )", width);
      end = gap == std::string_view::npos || gap == 0 ? std::min(value.find(' ', 1), end) : gap + 1;
    }
    say("{:<15}{}", label, boost::trim_copy(std::string(value.substr(0, end))));
    value.remove_prefix(std::min(value.find_first_not_of(' ', end), value.size()));
    label = "";
  } while (!value.empty());
}

void warn(std::string_view message) {
  const std::string line = "gepp: " + printable(message) + '\n';
  static_cast<void>(std::fputs(line.c_str(), stderr));  // There is nowhere else to complain.
}

std::vector<std::string> printable_lines(const std::string& text) {
  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.push_back(printable(line));
  return lines;
}

std::vector<Index> from_one(std::vector<Index> indices) {
  for (Index& index : indices) ++index;
  return indices;
}

std::string fixed(double x, int decimals) {
  return std::isnan(x) ? "-" : fmt::format("{:.{}f}", x, decimals);
}

std::string settled_digits(const Enclosure& x, int most_digits) {
  for (int digits = most_digits; digits > 0; --digits) {
    std::string text = rounded(x.lower, digits);
    if (text == rounded(x.upper, digits)) return text;
  }
  return "below " + rounded(x.upper * 2, 1);
}

std::string exact_text(const Rational& x) {
  const std::string decimal = settled_digits({x, x}, 15);
  const std::string fraction = x.str();
  return fraction.size() > 60 || fraction == decimal ? decimal : decimal + " = " + fraction;
}

std::string escaped(std::string_view text) {
  std::string safe;
  for (const char c : boost::join(printable_lines(std::string(text)), "\n")) {
    const bool is_markup = std::string_view("&<>\"'").find(c) != std::string_view::npos;
    safe += is_markup ? fmt::format("&#{};", int{c}) : std::string(1, c);
  }
  return safe;
}

// Between single quotes, gnuplot expands no backquote, macro or escape.
std::string gnuplot_string(std::string_view text) {
  return "'" + boost::replace_all_copy(printable(text), "'", "''") + "'";
}

std::string shell_word(std::string_view text) {
  const bool is_plain =
      !text.empty() && boost::all(text, boost::is_alnum() || boost::is_any_of("_-./"));
  const std::string word(text);
  return is_plain ? word : "'" + boost::replace_all_copy(word, "'", R"('\'')") + "'";
}

}  // namespace gepp::cli
