#include "support/claims_page.hpp"

#include <fstream>
#include <sstream>

namespace gepp::support {

std::vector<Claim> listed_claims() {
  std::ifstream page(GEPP_CLAIMS_PAGE);
  if (!page) throw std::runtime_error("cannot read " GEPP_CLAIMS_PAGE);
  std::vector<Claim> claims;
  std::string section;
  for (std::string line; std::getline(page, line);) {
    if (line.starts_with("## ")) section = line.substr(3);
    if (!line.starts_with("| `")) continue;
    claims.push_back(
        {section, line.substr(3, line.find('`', 3) - 3), line.substr(line.rfind(" | "))});
  }
  return claims;
}

std::string to_line(const Evidence& evidence) {
  std::ostringstream line;
  line << evidence.claim << '\t' << evidence.test << '\t' << (evidence.passed ? "passed" : "FAILED")
       << '\t' << evidence.cases << '\t' << evidence.least_p << '\n';
  return line.str();
}

std::vector<Evidence> read_evidence(const std::string& path) {
  std::ifstream file(path);
  std::vector<Evidence> all;
  Evidence next;
  for (std::string verdict, p; file >> next.claim >> next.test >> verdict >> next.cases >> p;) {
    next.passed = verdict == "passed";
    next.least_p = std::strtod(p.c_str(), nullptr);
    all.push_back(next);
  }
  return all;
}

}  // namespace gepp::support
