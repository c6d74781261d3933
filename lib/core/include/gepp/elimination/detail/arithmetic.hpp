#pragma once

#include <limits>

#include "gepp/elimination/pivots.hpp"
#include "gepp/numbers/scalars.hpp"

/// The operations of elimination that depend on the scalar type.
namespace gepp::detail {

// Hardware complex numbers are compared and divided in a type whose squares cannot overflow.
static_assert(std::numeric_limits<long double>::max_exponent >
              2 * std::numeric_limits<double>::max_exponent);

template <class Scalar>
const Scalar& widen(const Scalar& x) {
  return x;
}

template <FitsDouble Real>
Complex<long double> widen(const std::complex<Real>& z) {
  return {z.real(), z.imag()};
}

/// A number that orders scalars by magnitude. For the modulus it is the square, which is rational,
/// except where that could overflow.
template <class Scalar>
auto magnitude(const Scalar& x, Rule rule) {
  using std::abs;
  if constexpr (std::is_same_v<Scalar, std::complex<long double>>) {
    return rule == Rule::modulus ? abs(x) : abs(x.real()) + abs(x.imag());
  } else if constexpr (is_complex<Scalar>) {
    const auto& z = widen(x);
    using Real = std::decay_t<decltype(z.real())>;
    return rule == Rule::modulus ? Real(norm(z)) : Real(abs(z.real()) + abs(z.imag()));
  } else if constexpr (boost::multiprecision::is_number_expression<decltype(abs(x))>::value) {
    return typename decltype(abs(x))::result_type(abs(x));
  } else {
    return abs(x);
  }
}

template <class Scalar>
Scalar divide(const Scalar& a, const Scalar& b) {
  return a / b;
}

template <FitsDouble Real>
std::complex<Real> divide(const std::complex<Real>& a, const std::complex<Real>& b) {
  const auto quotient = widen(a) / widen(b);
  return {static_cast<Real>(quotient.real()), static_cast<Real>(quotient.imag())};
}

template <class Scalar>
bool is_zero(const Scalar& x) {
  if constexpr (is_complex<Scalar>) {
    return x.real() == 0 && x.imag() == 0;
  } else if constexpr (requires { x == 0; }) {
    return x == 0;
  } else {
    return x == Scalar(0);
  }
}

template <class Scalar>
bool is_finite(const Scalar& x) {
  return is_zero<Scalar>(x - x);  // NOLINT(misc-redundant-expression): NaN unless x is finite.
}

/// The first of the largest entries offered, or zero.
template <class Scalar>
struct Largest {
  static_assert(!std::is_integral_v<Scalar>, "integers are no field: pass to_exact(a)");
  explicit Largest(Rule chosen_rule) : rule(chosen_rule) {}

  /// Returns whether `candidate` takes the lead.
  bool offer(const Scalar& candidate) {
    auto offered = magnitude(candidate, rule);
    const bool leads = offered > size;
    tied = !leads && (tied || offered == size);
    if (leads) std::tie(entry, size) = std::pair(candidate, std::move(offered));
    return leads;
  }

  Rule rule;
  Scalar entry = Scalar(0);
  decltype(magnitude(entry, rule)) size = magnitude(entry, rule);
  /// A later entry was as large.
  bool tied = false;
};

}  // namespace gepp::detail
