#pragma once

#include <cstdint>
#include <limits>
#include <string>
#include <vector>

/// The claims that docs/claims.md lists, and the lines in which tests report on them.
namespace gepp::support {

/// A row of a table whose first cell is one name in backquotes, and whose last lists suites.
struct Claim {
  std::string section;
  std::string name;
  std::string suites;
};

/// Throws std::runtime_error if the page cannot be read.
std::vector<Claim> listed_claims();

/// The name of a GoogleTest suite, without the prefix of a parameterized one.
inline std::string claim_of(const std::string& test_suite) {
  return test_suite.substr(test_suite.find('/') + 1);
}

struct Evidence {
  std::string claim;
  std::string test;
  bool passed = false;
  std::uint64_t cases = 0;
  double least_p = std::numeric_limits<double>::infinity();
};

/// The fields with tabs between them.
std::string to_line(const Evidence& evidence);
/// Empty if there is no such file.
std::vector<Evidence> read_evidence(const std::string& path);

}  // namespace gepp::support
