#pragma once

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <cstdint>

/// What each test has shown, for the table of claims with which ctest ends.
namespace gepp::support {

/// Adds to the running test's cases or trials, and returns `count`.
std::uint64_t counted(std::uint64_t count = 1);

/// Offers a p-value as the running test's least.
void note_p_value(double p_value);

/// While one lives, checks are meant to fail, and so add nothing to the evidence for a claim.
class Control {
 public:
  Control() { ++alive_; }
  Control(const Control&) = delete;
  Control& operator=(const Control&) = delete;
  ~Control() { --alive_; }

  static bool is_running() { return alive_ > 0; }

 private:
  static inline int alive_ = 0;
};

/// Appends a line for the test that has just ended to the file that GEPP_EVIDENCE names, if any.
void write_evidence(const ::testing::TestInfo& test);

}  // namespace gepp::support

// NOLINTBEGIN(bugprone-macro-parentheses): some arguments are names.

/// A negative control: a near miss that the check must reject.
#define EXPECT_REJECTED(...) EXPECT_FALSE((::gepp::support::Control(), (__VA_ARGS__)))

/// RapidCheck's RC_GTEST_PROP, with its cases counted.
#define GEPP_PROPERTY(suite, name) \
  void suite##name();              \
  RC_GTEST_PROP(suite, name, ()) { \
    ::gepp::support::counted();    \
    suite##name();                 \
  }                                \
  void suite##name()

// NOLINTEND(bugprone-macro-parentheses)
