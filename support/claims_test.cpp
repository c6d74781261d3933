#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <set>

#include "support/claims_page.hpp"

// Each of the three suites compiles this, with GEPP_SUITE as its own name.
namespace gepp::support {
namespace {

TEST(TheClaimsPageLists, GEPP_SUITE) {
  const ::testing::UnitTest& all = *::testing::UnitTest::GetInstance();
  const ::testing::TestInfo& this_test = *all.current_test_info();
  std::multiset<std::string> listed{this_test.test_suite_name()};
  for (const Claim& claim : listed_claims()) {
    if (claim.suites.find(this_test.name()) != std::string::npos) listed.insert(claim.name);
    EXPECT_TRUE(std::ranges::any_of(
        std::array{"properties", "exact", "stats"},
        [&](auto suite) { return claim.suites.find(suite) != std::string::npos; }))
        << claim.name << " names no suite";
  }
  std::set<std::string> existing;
  for (int k = 0; k < all.total_test_suite_count(); ++k) {
    existing.insert(claim_of(all.GetTestSuite(k)->name()));
  }
  for (const std::string& name : existing) {
    EXPECT_EQ(listed.count(name), 1U) << name << " needs one row that names this suite";
  }
  for (const std::string& name : listed) {
    EXPECT_TRUE(existing.contains(name)) << name << " has no test in this suite";
  }
}

}  // namespace
}  // namespace gepp::support
