#include "gepp/experiment/detail/growth_sums.hpp"

#include <array>

namespace gepp::detail {

void GrowthSums::include(std::uint64_t trials, Extreme low, Extreme high) {
  if (trials == 0) return;
  if (count == 0 || std::pair(low.growth, low.trial) < std::pair(least.growth, least.trial)) {
    least = low;
  }
  if (count == 0 ||
      std::pair(-high.growth, high.trial) < std::pair(-greatest.growth, greatest.trial)) {
    greatest = high;
  }
  count += trials;
}

void GrowthSums::add(double growth, std::uint64_t trial) {
  include(1, {growth, trial}, {growth, trial});
  if (std::isinf(growth)) return;
  // The term's limbs are on the stack, so that a trial allocates nothing.
  static_assert(GMP_NUMB_BITS == 64);
  const int exponent = std::ilogb(growth);
  const auto significand = static_cast<std::uint64_t>(std::ldexp(growth, fraction_bits - exponent));
  const __uint128_t shifted = __uint128_t{significand} << exponent % 64;
  std::array<mp_limb_t, 17> limbs{};
  limbs.at(exponent / 64) = static_cast<mp_limb_t>(shifted);
  limbs.at(exponent / 64 + 1) = static_cast<mp_limb_t>(shifted >> 64);
  mpz_t borrowed;
  const mpz_srcptr term = mpz_roinit_n(borrowed, limbs.data(), exponent / 64 + 2);
  mpz_add(sum.backend().data(), sum.backend().data(), term);
  mpz_addmul(sum_of_squares.backend().data(), term, term);
}

GrowthSums& GrowthSums::operator+=(const GrowthSums& other) {
  include(other.count, other.least, other.greatest);
  sum += other.sum;
  sum_of_squares += other.sum_of_squares;
  return *this;
}

}  // namespace gepp::detail
