#include "text/harmless.hpp"

#include <span>

namespace gepp::detail {
namespace {

/// Takes the first name of a type in `words`.
void state_type(const Line& words, bool is_c, bool must_be_known, Statements& stated) {
  // Its pattern has a group for a "u", and one for its width.
  constexpr StatedType any_integer = IntegerType{};
  // clang-format off
  static const std::vector<std::pair<Pattern, StatedType>> types{
    {R"(\b(long double|longdouble|float128|complex256|object|Any|Real|Union|Rational|Big\w+|Complex(?!\{Float)|Int\b)\b)", {}},
    {R"(\b(bfloat16|BFloat16)\b)", bfloat16_format},
    {R"(\b([Ff]loat16|half|ComplexF16|HalfType|f2)\b)", float16_format},
    {R"(\b(torch\.c?float|c?single|[Ff]loat32|complex64|ComplexF32|(Complex)?Float(Tensor|Type)|f4|c8|Matrix\w+f|(cx_)?fmat)\b|'f')", float32_format},
    {R"(\b(c?double|[Ff]loat(64|_)?|complex(128|_)?(?![ <])|ComplexF64|(Complex)?Double(Tensor|Type)|f8|c16|Matrix\w+d|arma::mat)\b|'d')", float64_format},
    {R"(\b(bool_?|Bool|logical|BitMatrix)\b)", IntegerType{1, false}},
    {R"(\b([uU]?)[iI]nt(8|16|32|64)?(?:_t)?\b|\b(?:long|int[_cp]|(?:Long|Int)Type)\b)", any_integer}};
  // clang-format on
  Pattern::Groups name;
  StatedType found;
  for (const auto& [pattern, meaning] : types) {
    Pattern::Groups groups = pattern.first_in(words.text);
    if (groups.empty() || (!name.empty() && name[0].data() <= groups[0].data())) continue;
    name = std::move(groups);
    found = meaning;
  }
  if (name.empty() && must_be_known) {
    refuse_line(words.number, "the type {} is unknown", excerpt(words.text));
  }
  if (found == StatedType{}) return;
  if (is_c && name[0] == "float") found = float32_format;
  if (found == any_integer) {
    const bool is_signed = name[1].empty();
    const int width = name[2].empty() ? 64 : std::stoi(std::string(name[2]));
    found = IntegerType{width - (is_signed ? 1 : 0), is_signed};
  }
  if (stated.type_name.number != 0 && found != stated.type) {
    refuse_line(words.number, "it is said to be both {} and {}", excerpt(stated.type_name.text),
                excerpt(name[0]));
  }
  stated.type = found;
  stated.type_name = {name[0], words.number};
  if (is_c) stated.language = Language::c;
}

void state(int says, const Pattern::Groups& groups, Index line, Statements& stated) {
  using enum Harmless::Says;
  const auto has = [says](Harmless::Says bit) { return (says & bit) != 0; };
  if (has(type)) state_type({groups[1], line}, has(c_code), says == type, stated);
  if (has(shape) && groups[0].find('*') == std::string_view::npos) {
    std::vector<Index> sizes;
    for (const std::string_view size : std::span(groups).last(2)) {
      const bool is_given = !size.empty() && std::ranges::all_of(size, is_digit);
      sizes.push_back(is_given ? require_count(size, "a size", line) : -1);
    }
    if (groups.back().empty()) sizes.pop_back();
    stated.shapes.emplace_back(sizes, Line{trimmed(groups[0]), line});
  }
  if (has(factor) && stated.factor.number != 0) {
    refuse_line(line, "there is a second common factor");
  }
  if (has(factor)) stated.factor = {groups[1], line};
  if (has(remark)) stated.skip({groups[0], line}, "a title");
  if (has(rule)) stated.rule_lines.insert(line);
  if (has(python)) stated.language = Language::python;
  stated.is_printout |= has(printed);
  stated.is_single_by_default |= has(float32_by_default);
}

}  // namespace

void Statements::skip(const Line& line, std::string_view what) {
  notes.push_back(
      fmt::format("line {}: skipped {}, {}", line.number, what, excerpt(trimmed(line.text))));
}

bool take_harmless(Place place, Line& line, Statements& stated) {
  const std::string_view text = trimmed(line.text);
  for (const auto& [name, example, places, says, pattern] : harmless_things()) {
    const auto groups = (places & place) != 0 ? pattern.at_start(text) : Pattern::Groups();
    if (groups.empty()) continue;
    state(says, groups, line.number, stated);
    line.text = text.substr(groups[0].size());
    return true;
  }
  return false;
}

}  // namespace gepp::detail
