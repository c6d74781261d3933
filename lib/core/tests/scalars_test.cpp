#include "support/support.hpp"

// Conversions between the scalar types.
namespace gepp::support {
namespace {

TEST(Numbers, ARationalRoundsToTheNearestDoubleWithTiesToEven) {
  const auto power = [](long exponent) { return times_power_of_two(1, exponent); };
  EXPECT_EQ(to_double(Rational(1, 10)), 0.1);
  EXPECT_EQ(to_double(1 + power(-53)), 1);
  EXPECT_EQ(to_double(1 + power(-53) + power(-200)), 1 + 0x1p-52);
  EXPECT_EQ(to_double(-1 - 3 * power(-53) + power(-200)), -1 - 0x1p-52);
  EXPECT_EQ(to_double(-1 - power(-53) - power(-200)), -1 - 0x1p-52);
  EXPECT_EQ(to_double(power(-1075)), 0);
  EXPECT_EQ(to_double(power(-1075) + power(-1300)), 5e-324);
  EXPECT_EQ(to_double(power(1024)), HUGE_VAL);
  EXPECT_TRUE(refused_with("NaN", [] { to_exact(HUGE_VAL); }));
}

TEST(Numbers, ABigFloatHasAtLeastTheBitsAskedFor) {
  for (int bits = 1; bits < 200; ++bits) {
    const Rational all_ones = times_power_of_two(1, bits) - 1;
    EXPECT_EQ(to_exact(to_big_float(all_ones, bits)), all_ones);
  }
  EXPECT_TRUE(refused_with("one bit", [] { to_big_float(Rational(1), 0); }));
}

}  // namespace
}  // namespace gepp::support
