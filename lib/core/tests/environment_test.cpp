#include <cfenv>

#include "support/support.hpp"

// The change of floating-point state at the library's edge. lib/tests/host.cpp tries it on every
// entry point, and this on each part of the state alone.
namespace gepp::support {
namespace {

/// What arithmetic shows of the state, in double, in long double and in MPFR.
std::string state() {
  const volatile double one = 1;
  const volatile long double long_one = 1;
  const int raised = std::fetestexcept(FE_DIVBYZERO);
  return fmt::format("{} {} {} {} {} {} {}", one + 0x1p-80 > 1, long_one + 0x1p-120L > 1, raised,
                     mpfr_get_emin(), mpfr_get_emax(),
                     static_cast<int>(mpfr_get_default_rounding_mode()), mpfr_erangeflag_p() != 0);
}

TEST(Environment, EachModeIsTheDefaultInsideAndTheHostsInACallbackAndAfterwards) {
  const std::string defaults = state();
  const std::function<void()> changes[]{[] { std::fesetround(FE_UPWARD); },
                                        [] { mpfr_set_emin(-100); }, [] { mpfr_set_emax(100); },
                                        [] { mpfr_set_default_rounding_mode(MPFR_RNDZ); }};
  for (const auto& change : changes) {
    const detail::Environment before;
    change();
    const std::string hosts = state();
    std::vector<std::string> seen;
    {
      const detail::DefaultEnvironment environment;
      seen.push_back(state());
      seen.push_back(detail::call_host(state));
      seen.push_back(state());
    }
    seen.push_back(state());
    before.install();
    EXPECT_NE(hosts, defaults);
    EXPECT_EQ(seen, (std::vector{defaults, hosts, defaults, hosts}));
  }
}

TEST(Environment, NoFlagRaisedInsideReachesTheHost) {
  std::feclearexcept(FE_ALL_EXCEPT);
  mpfr_clear_flags();
  const std::string clear = state();
  {
    const detail::DefaultEnvironment environment;
    const volatile long double zero = 0;
    EXPECT_TRUE(std::isinf(detail::computed(1 / zero)));
    mpfr_set_erangeflag();
  }
  EXPECT_EQ(state(), clear);
}

}  // namespace
}  // namespace gepp::support
