#pragma once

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
  explicit Precision(NumberType type) : Precision(is_single(type) ? of<float>() : of<double>()) {
    is_complex = is_complex_type(type);
  }

  /// Bounds the relative error of a sum of this many products and then a quotient, with a factor
  /// of two or more in hand.
  [[nodiscard]] Wide error(Index terms) const {
    return (is_complex ? 8 : 2) * static_cast<Wide>(terms + 2) * unit_roundoff;
  }

  int digits;
  /// The exponents of the least and the greatest normal power of two.
  int least_exponent;
  int greatest_exponent;
  Wide unit_roundoff;
  Wide least_normal;
  Wide greatest;
  bool is_complex = false;

 private:
  Precision() = default;
  template <class Real>
  static Precision of() {
    using Limits = std::numeric_limits<Real>;
    Precision p{};
    p.digits = Limits::digits;
    p.least_exponent = Limits::min_exponent - 1;
    p.greatest_exponent = Limits::max_exponent - 1;
    p.unit_roundoff = Limits::epsilon() / 2;
    p.least_normal = Limits::min();
    p.greatest = Limits::max();
    return p;
  }
};

inline Wide abs1(const WideComplex& z) { return std::abs(z.real()) + std::abs(z.imag()); }

inline Wide size_under(Rule rule, const WideComplex& z) {
  return rule == Rule::abs1 || z.imag() == 0 ? abs1(z) : std::sqrt(norm(z));
}

}  // namespace gepp::detail
