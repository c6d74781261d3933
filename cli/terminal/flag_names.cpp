#include "terminal/output.hpp"

namespace gepp::cli {

std::string with_flags(std::string message) {
  // Replaced in this order, so a phrase stands before any shorter one that starts it.
  constexpr std::pair<const char*, const char*> flags[]{
      {"(FloatingLaw)", "(--float)"},
      {"Recipe::plus_identity", "--plus-identity"},
      {"Recipe::n ", "-n "},
      {"Recipe::xi", "--xi"},
      {"Recipe::p", "--p"},
      {"Recipe::alpha", "--alpha"},
      {"Recipe::model", "--model"},
      {"Recipe::matrix", "--matrix"},
      {"Method::skip_singular", "--skip-singular"},
      {"Method::record_permutations", "--uniformity"},
      {"Method::record_steps", "--steps"},
      {"Method::record_growth", "--growth"},
      {"Method::seed", "--seed"},
      {"Method::rule", "--rule"},
      {"Method::arithmetic", "--arithmetic"},
      {"Result::requested", "--trials"},
      {"the left factor replaces", "--left replaces"},
      {"ReadOptions::header = true and", "--header yes"},
      {"ReadOptions::header = true", "--header yes"},
      {"ReadOptions::header = false", "--header no"},
      {"ReadOptions::row_labels = true", "--row-labels yes"},
      {"ReadOptions::row_labels = false", "--row-labels no"},
      {"ReadOptions::decimal_mark = '.'", "--decimal-mark point"},
      {"ReadOptions::decimal_mark = ','", "--decimal-mark comma"},
      {"ReadOptions::variable", "--variable"},
      {"ReadOptions::delimiter", "--delimiter"},
      {"ReadOptions::exact_decimals", "--decimal"},
      {"(Ties::any ", "(--ties any "},
      {R"("base": 0 in the reply)", R"("base": 0 in the reply, or pass --base 0 with --ipiv)"},
      {R"(return it as "rows")", R"(return it as "rows", or pass --rows in place of --ipiv)"}};
  for (const auto& [option, flag] : flags) boost::replace_all(message, option, flag);
  return message;
}

}  // namespace gepp::cli
