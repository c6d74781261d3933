#include "gepp/experiment/detail/growth_sums.hpp"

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
  const int exponent = std::ilogb(growth);
  Integer term = static_cast<std::uint64_t>(std::ldexp(growth, fraction_bits - exponent));
  sum += term <<= exponent;
  mpz_addmul(sum_of_squares.backend().data(), term.backend().data(), term.backend().data());
}

GrowthSums& GrowthSums::operator+=(const GrowthSums& other) {
  include(other.count, other.least, other.greatest);
  sum += other.sum;
  sum_of_squares += other.sum_of_squares;
  return *this;
}

}  // namespace gepp::detail
