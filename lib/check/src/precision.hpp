#pragma once

#include <cfloat>
#include <cmath>
#include <limits>

#include "gepp/check/judge.hpp"
#include "gepp/elimination/detail/arithmetic.hpp"

namespace gepp::detail {

/// The judge computes in a type that is wider than any subject's, in digits and in range.
using Wide = long double;
using WideComplex = Complex<Wide>;
static_assert(std::numeric_limits<Wide>::digits >= 64);

struct Precision {
  explicit Precision(NumberType type)
      : digits(is_single(type) ? FLT_MANT_DIG : DBL_MANT_DIG),
        greatest_exponent((is_single(type) ? FLT_MAX_EXP : DBL_MAX_EXP) - 1),
        is_complex(is_complex_type(type)) {}

  /// Bounds the relative error of a sum of this many products and then a quotient, with a factor
  /// of two or more in hand.
  [[nodiscard]] Wide error(Index terms) const {
    return (is_complex ? 8 : 2) * static_cast<Wide>(terms + 2) * unit_roundoff;
  }

  int digits;
  /// The exponents of the greatest and the least normal power of two.
  int greatest_exponent;
  int least_exponent = 1 - greatest_exponent;
  Wide unit_roundoff = std::ldexp(1.0L, -digits);
  Wide least_normal = std::ldexp(1.0L, least_exponent);
  Wide greatest = std::ldexp(2 - 2 * unit_roundoff, greatest_exponent);
  bool is_complex;
};

inline Wide abs1(const WideComplex& z) { return std::abs(z.real()) + std::abs(z.imag()); }

inline Wide size_under(Rule rule, const WideComplex& z) {
  return rule == Rule::abs1 || z.imag() == 0 ? abs1(z) : std::sqrt(norm(z));
}

}  // namespace gepp::detail
