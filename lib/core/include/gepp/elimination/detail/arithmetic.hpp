#pragma once

#include <limits>

#include "gepp/elimination/pivots.hpp"
#include "gepp/numbers/scalars.hpp"

/// The two operations of elimination that depend on the scalar type.
namespace gepp::detail {

// Hardware complex numbers are compared and divided in a type whose squares cannot overflow.
static_assert(std::numeric_limits<long double>::max_exponent >
              2 * std::numeric_limits<double>::max_exponent);

template <class Scalar>
const Scalar& widen(const Scalar& x) {
  return x;
}

template <class Real>
Complex<long double> widen(const std::complex<Real>& z) {
  return {z.real(), z.imag()};
}

/// A number that orders scalars by magnitude. For the modulus it is the square, which is rational.
template <class Scalar>
auto magnitude(const Scalar& x, Rule rule) {
  using std::abs;
  if constexpr (is_complex<Scalar>) {
    const auto& z = widen(x);
    return rule == Rule::modulus ? norm(z) : abs(z.real()) + abs(z.imag());
  } else {
    return abs(x);
  }
}

template <class Scalar>
Scalar divide(const Scalar& a, const Scalar& b) {
  return a / b;
}

template <class Real>
std::complex<Real> divide(const std::complex<Real>& a, const std::complex<Real>& b) {
  const auto quotient = widen(a) / widen(b);
  return {static_cast<Real>(quotient.real()), static_cast<Real>(quotient.imag())};
}

template <class Scalar>
bool is_zero(const Scalar& x) {
  if constexpr (is_complex<Scalar>) {
    return x.real() == 0 && x.imag() == 0;
  } else {
    return x == 0;
  }
}

}  // namespace gepp::detail
