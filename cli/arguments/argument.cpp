#include "arguments/arguments.hpp"

namespace gepp::cli {

std::size_t parse_choice(std::string_view text, std::string_view name,
                         const std::vector<std::string>& choices) {
  const auto found = std::ranges::find(choices, text);
  if (found == choices.end()) {
    refuse("unknown {} '{}'; choose from: {}", name, text, fmt::join(choices, ", "));
  }
  return found - choices.begin();
}

std::uint64_t parse_count(std::string_view text, std::string_view name, std::uint64_t least,
                          std::uint64_t most) {
  const std::size_t caret = text.find('^');
  std::optional<Rational> value = parse_rational(text.substr(0, caret));
  if (value && caret != std::string_view::npos) {
    const auto exponent = parse_rational(text.substr(caret + 1));
    const bool is_power = exponent && denominator(*exponent) == 1 && *exponent >= 0 &&
                          *exponent < 1000 && denominator(*value) == 1 && *value >= 0;
    value = is_power
                ? std::optional<Rational>(pow(numerator(*value), exponent->convert_to<unsigned>()))
                : std::nullopt;
  }
  if (!value || denominator(*value) != 1 || *value < least) {
    refuse("{} must be a {} whole number, not {}", name, least > 0 ? "positive" : "nonnegative",
           excerpt(text));
  }
  if (*value > most) refuse("{} {} is too large: the limit is {}", name, excerpt(text), most);
  return numerator(*value).convert_to<std::uint64_t>();
}

double parse_real(std::string_view text, std::string_view name) {
  const std::optional<Rational> value = parse_rational(text);
  if (!value || !std::isfinite(to_double(*value))) {
    refuse("{} must be a finite number, not {}", name, excerpt(text));
  }
  return to_double(*value);
}

Argument real_argument(std::string names, std::string value, std::string help,
                       std::optional<double>& target) {
  auto take = [&target, names](const std::string& text) { target = parse_real(text, names); };
  return {std::move(names), std::move(value), std::move(help), take};
}

Argument seconds_argument(std::string names, std::string help, std::optional<double>& target) {
  auto take = [&target, names](const std::string& text) {
    const double seconds = parse_real(text, names);
    if (seconds <= 0) {
      refuse("{} must be a positive number of seconds, not {}", names, excerpt(text));
    }
    target = seconds;
  };
  return {std::move(names), "S", std::move(help), take};
}

}  // namespace gepp::cli
