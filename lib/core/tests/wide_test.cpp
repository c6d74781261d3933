#include "core/sizes.hpp"
#include "support/support.hpp"

// The judge's format, in hardware or in software, against MPFR at 64 bits.
namespace gepp::support {
namespace {

/// Where the library takes the hardware's, the software's is tested too.
void in_both_forms(const auto& test) {
  test(detail::Wide());
  test(boost::multiprecision::cpp_bin_float_double_extended());
}

/// Sixty-four digits in long runs, which make carries, ties and cancellation common.
template <class Number>
Number hostile_number(RandomStream& stream, int middle, int reach) {
  std::uint64_t digits = stream.below(3) == 0 ? stream.bits() : 0;
  for (auto runs = stream.below(4); runs > 0; --runs) digits ^= ~0ULL >> stream.below(64);
  const Number whole(digits | 1ULL << 63);
  const int exponent = middle + static_cast<int>(stream.below(2 * reach + 1)) - reach - 63;
  using std::ldexp;
  return ldexp(stream.below(2) == 0 ? whole : -whole, exponent);
}

Rational in_64_bits(const Rational& x, bool takes_root = false) {
  MPFR_DECL_INIT(rounded, 64);
  mpfr_set_q(rounded, x.backend().data(), MPFR_RNDN);
  if (takes_root) mpfr_sqrt(rounded, rounded, MPFR_RNDN);
  return detail::mpfr_to_exact(rounded);
}

TEST(Wide, EachOperationIsCorrectlyRounded) {
  in_both_forms([]<class Number>(const Number&) {
    using std::abs, std::ilogb, std::sqrt;
    RandomStream stream = fresh_stream();
    for (std::uint64_t trial = 0; trial < scaled(20'000); ++trial) {
      const int reach = std::array{1, 40, 40, 5000}[trial % 4];
      const auto a = hostile_number<Number>(stream, 0, reach);
      const auto b = hostile_number<Number>(stream, 0, reach);
      const Rational x = to_exact(a);
      const Rational y = to_exact(b);
      const std::array<Number, 5> ours{a + b, a - b, a * b, a / b, sqrt(abs(a))};
      const std::array theirs{in_64_bits(x + y), in_64_bits(x - y), in_64_bits(x * y),
                              in_64_bits(x / y), in_64_bits(abs(x), true)};
      // Boost 1.74 takes off a whole last place for a quarter to a half of one. 1.91 does not.
      const bool may_be_one_off = !std::is_floating_point_v<Number> && BOOST_VERSION < 109100 &&
                                  std::abs(ilogb(a) - ilogb(b)) == 65;
      for (std::size_t k = 0; k < ours.size(); ++k) {
        const Rational allowed =
            may_be_one_off && k < 2 ? times_power_of_two(1, std::max(ilogb(a), ilogb(b)) - 63) : 0;
        ASSERT_LE(abs(to_exact(ours[k]) - theirs[k]), allowed)
            << "operation " << k << " on " << x << " and " << y;
      }
    }
  });
}

TEST(Wide, HoldsEveryDoubleAndRoundsToTheNearest) {
  in_both_forms([]<class Number>(const Number&) {
    RandomStream stream = fresh_stream();
    for (std::uint64_t trial = 0; trial < scaled(20'000); ++trial) {
      const std::uint64_t lost_bits = trial % 2 == 0 ? 0 : stream.below(64);
      const auto x = std::bit_cast<double>(stream.bits() >> lost_bits);
      ASSERT_TRUE(!std::isfinite(x) || to_exact(Number(x)) == to_exact(x)) << x;
      const auto near_an_end =
          hostile_number<Number>(stream, std::array{-1050, 0, 1023}[trial % 3], 30);
      ASSERT_EQ(static_cast<double>(near_an_end), to_double(to_exact(near_an_end)));
    }
  });
}

TEST(Wide, InfinitiesAndNaNAreAsInDouble) {
  in_both_forms([]<class Number>(const Number&) {
    const std::array values{0.0, 4.0, -4.0, 0.25, HUGE_VAL, -HUGE_VAL, std::nan("")};
    for (const double x : values) {
      for (const double y : values) {
        const Number a = x;
        for (const auto& [ours, theirs] :
             {std::pair<Number, double>(a + y, x + y), {a * y, x * y}, {a / y, x / y}}) {
          const auto rounded = static_cast<double>(ours);
          EXPECT_TRUE(std::isnan(theirs) ? std::isnan(rounded) : rounded == theirs)
              << x << ' ' << y;
        }
        const Number b = y;
        EXPECT_EQ(std::tuple(a < b, a <= b, a == b), std::tuple(x < y, x <= y, x == y));
      }
    }
  });
}

TEST(Wide, HasTheQuantumOfItsLowestBit) {
  in_both_forms([]<class Number>(const Number&) {
    using std::ldexp;
    const Number all_digits(0x8000'0000'0000'0001);
    EXPECT_EQ(detail::quantum_of(ldexp(all_digits, -9000), Number(0)), -9000);
    EXPECT_EQ(detail::quantum_of(Number(40), Number(-48)), 3);
  });
}

}  // namespace
}  // namespace gepp::support
