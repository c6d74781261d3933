#include "support/evidence.hpp"

#include <fstream>

#include "support/claims_page.hpp"

namespace gepp::support {
namespace {
Evidence so_far;
}

std::uint64_t counted(std::uint64_t count) {
  if (!Control::is_running()) so_far.cases += count;
  return count;
}

void note_p_value(double p_value) { so_far.least_p = std::min(so_far.least_p, p_value); }

void write_evidence(const ::testing::TestInfo& test) {
  Evidence evidence = std::exchange(so_far, {});
  const char* path = std::getenv("GEPP_EVIDENCE");
  if (path == nullptr || test.result()->Skipped()) return;
  evidence.claim = claim_of(test.test_suite_name());
  evidence.test = test.name();
  evidence.passed = test.result()->Passed();
  // One short write, so that tests which end together do not mix their lines.
  std::ofstream(path, std::ios::app) << to_line(evidence) << std::flush;
}

}  // namespace gepp::support
