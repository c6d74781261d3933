#include <fmt/format.h>

#include <cmath>
#include <iostream>

#include "support/claims_page.hpp"

// ctest runs this last. It sums up, claim by claim, the lines that the tests left in a file.
namespace gepp::support {
namespace {

constexpr std::string_view row = "  {:<20}{:>14}{:>17}{:>11}{}\n";

/// Empty if none of the claim's tests ran.
std::string row_of(const Claim& claim, const std::vector<Evidence>& all) {
  Evidence sum;
  int ran = 0;
  int passed = 0;
  for (const Evidence& evidence : all) {
    if (evidence.claim != claim.name) continue;
    ++ran;
    passed += evidence.passed ? 1 : 0;
    sum.cases += evidence.cases;
    sum.least_p = std::min(sum.least_p, evidence.least_p);
  }
  if (ran == 0) return "";
  return fmt::format(row, claim.name, fmt::format("{} of {}", passed, ran),
                     sum.cases == 0 ? "examples" : std::to_string(sum.cases),
                     std::isinf(sum.least_p) ? "" : fmt::format("{:.2g}", sum.least_p),
                     passed < ran ? "  FAILED" : "");
}

void print_table(const std::string& path) {
  const std::vector<Evidence> all = read_evidence(path);
  std::string table;
  std::string section;
  for (const Claim& claim : listed_claims()) {
    const std::string line = row_of(claim, all);
    if (line.empty()) continue;
    if (section != claim.section) table += (section = claim.section) + '\n';
    table += line;
  }
  if (table.empty()) return;
  fmt::print("\n{}{}", fmt::format(row, "Claim", "Tests passed", "Cases or trials", "Least p", ""),
             table);
  fmt::print("docs/claims.md states each claim. Each test has a line in {}\n", path);
}

}  // namespace
}  // namespace gepp::support

int main(int argc, char** argv) try {
  if (argc != 2) throw std::invalid_argument("usage: claims_table FILE");
  gepp::support::print_table(argv[1]);
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
