#include "text/printout.hpp"

namespace gepp::detail {
namespace {

std::string joined(std::span<const Line> lines) {
  std::string text;
  for (const Line& line : lines) text.append(trimmed(line.text)).push_back(' ');
  return text;
}

}  // namespace

bool shows_a_matrix(std::span<const Line> command) {
  static const Pattern second_row(R"(\[ ?\[|\{ ?\{|\[[^\[\]]*;)");
  return second_row.occurs_in(joined(command));
}

bool computes_a_result(std::span<const Line> command) {
  static const Pattern question(
      R"(\b([Dd]et(erminant)?|s?log(abs)?det|([Mm]atrix_?)?[Rr]ank(Matrix)?|r?cond|kappa|p?inv|[Ii]nverse|(lu_)?solve|)"
      R"(lu(_factor|fact)?|LU[Dd]ecomposition|qr|svd(vals)?|chol(esky)?|[Ee]ig\w*|norm|trace|rref)[(\[])");
  static const Pattern goes_on_to_code(R"(\]\)? *; *[A-Za-z])");
  static const Pattern assignment(R"(\w+ *(=|<-)[^;]*;? $)");
  const std::string text = joined(command);
  // "A = inv(hilb(4))" makes the only matrix in sight.
  if (!shows_a_matrix(command)) return question.occurs_in(text) && !assignment.starts(text);
  Statements ignored;
  Line rest{text};
  while (take_harmless(before, rest, ignored)) {
  }
  return question.occurs_in(text) || is_name(trimmed(rest.text).substr(0, 1)) ||
         goes_on_to_code.occurs_in(text);
}

bool changes_a_variable(std::span<const Line> command) {
  static const Pattern indexed_or_in_place(R"(\w+([(\[][^=]*[)\]] *[-+*/.]*(=|<-)|!\())");
  static const Pattern from_itself(R"((\w+) *(=|<-)[^;]*\b\1\b)");
  const std::string text = joined(command);
  return indexed_or_in_place.starts(text) || from_itself.starts(text);
}

}  // namespace gepp::detail
