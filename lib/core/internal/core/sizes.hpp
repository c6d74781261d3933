#pragma once

#include <bit>

#include "gepp/elimination/detail/arithmetic.hpp"

/// How large a floating-point number is, and how fine.
namespace gepp::detail {

/// |re| + |im|.
template <class Scalar>
auto abs1(const Scalar& z) {
  if constexpr (is_complex<Scalar>) {
    return abs(z.real()) + abs(z.imag());
  } else {
    return abs(z);
  }
}

/// The magnitude, rounded. For a modulus the squares must stay in range, as they do after `widen`.
template <class Scalar>
auto size_under(Rule rule, const Scalar& z) {
  if constexpr (is_complex<Scalar>) {
    if (rule == Rule::modulus && z.imag() != 0) {
      return sqrt(z.real() * z.real() + z.imag() * z.imag());
    }
  }
  return abs1(z);
}

/// The quantum of zero, which is above any exponent.
inline constexpr int no_quantum = 100'000;

/// The exponent of the greatest power of two of which both finite parts are multiples.
template <class Real>
int quantum_of(const Real& re, const Real& im) {
  int least = no_quantum;
  for (const Real& part : {re, im}) {
    if (part == 0) continue;
    int exponent = 0;
    const auto digits = static_cast<std::uint64_t>(frexp(abs(part), &exponent) * Real(0x1p64));
    least = std::min(least, exponent - 64 + std::countr_zero(digits));
  }
  return least;
}

}  // namespace gepp::detail
