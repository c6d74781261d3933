#pragma once

#include <boost/multiprecision/gmp.hpp>
#include <boost/multiprecision/mpfr.hpp>
#include <boost/version.hpp>
#include <variant>

#include "gepp/numbers/complex.hpp"

/// @file
/// Exact and multiprecision numbers, and conversions among all the scalars.

namespace gepp {

/// GMP's integer, of any size. Boost's expression templates are off, as they do not mix with
/// Eigen's.
using Integer =
    boost::multiprecision::number<boost::multiprecision::gmp_int, boost::multiprecision::et_off>;
/// GMP's fraction, always in lowest terms.
using Rational = boost::multiprecision::number<boost::multiprecision::gmp_rational,
                                               boost::multiprecision::et_off>;
/// A pair of fractions.
using ComplexRational = Complex<Rational>;

/// An MPFR number that carries its own precision. Boost 1.74 changes a process-wide default while
/// it computes, so use these from one thread at a time.
using BigFloat = boost::multiprecision::number<boost::multiprecision::mpfr_float_backend<0>,
                                               boost::multiprecision::et_off>;
/// A pair of MPFR numbers.
using ComplexBigFloat = Complex<BigFloat>;

}  // namespace gepp

/// @cond
template <>
struct Eigen::NumTraits<gepp::Rational> : Eigen::GenericNumTraits<gepp::Rational> {
  static int digits10() { return 0; }
};

template <>
struct Eigen::NumTraits<gepp::BigFloat> : Eigen::GenericNumTraits<gepp::BigFloat> {
  static int digits10() { return 0; }
};

#if BOOST_VERSION < 108100
#include <boost/multiprecision/traits/is_byte_container.hpp>
// Older Boost takes an Eigen matrix for a range of bytes, so a matrix of cpp_rational fails to
// compile.
template <gepp::detail::EigenExpression Expression>
struct boost::multiprecision::detail::is_byte_container<Expression> : std::false_type {};
#endif
/// @endcond

namespace gepp {

/// The exact type that holds every finite value of `Scalar`.
template <class Scalar>
using Exact = std::conditional_t<is_complex<Scalar>, ComplexRational, Rational>;

/// The double type, real or complex like `Scalar`.
template <class Scalar>
using Rounded = std::conditional_t<is_complex<Scalar>, ComplexDouble, double>;

/// A matrix as a user brings it: doubles where they hold every entry, and otherwise rationals.
using AnyMatrix =
    std::variant<Matrix<double>, Matrix<ComplexDouble>, Matrix<Rational>, Matrix<ComplexRational>>;

namespace detail {
[[noreturn]] void refuse_nonfinite();
Rational mpfr_to_exact(mpfr_srcptr x);
}  // namespace detail

///@{
/// The value itself. Throws std::invalid_argument for NaN and infinity.
Rational to_exact(float x);
Rational to_exact(double x);
Rational to_exact(long double x);
inline Rational to_exact(const BigFloat& x) { return detail::mpfr_to_exact(x.backend().data()); }
inline Rational to_exact(const Rational& x) { return x; }
template <class Number>
  requires std::integral<Number> || boost::multiprecision::is_number<Number>::value
Rational to_exact(const Number& x) {
  if (x * 0 != 0) detail::refuse_nonfinite();
  return Rational(x);
}
///@}

///@{
/// The nearest double, ties to even; infinite past the largest.
double to_double(const Rational& x);
double to_double(const BigFloat& x);
double to_double(float x);
double to_double(long double x);
inline double to_double(double x) { return x; }
double to_double(std::integral auto x) { return to_double(Rational(x)); }
///@}

/// x·2^exponent.
Rational times_power_of_two(const Rational& x, long exponent);

/// Both parts, exactly.
template <class Scalar>
  requires(is_complex<Scalar> && !detail::EigenExpression<Scalar>)
ComplexRational to_exact(const Scalar& z) {
  return {to_exact(z.real()), to_exact(z.imag())};
}

/// Both parts, rounded to the nearest doubles.
template <class Scalar>
  requires is_complex<Scalar>
ComplexDouble to_double(const Scalar& z) {
  return {to_double(z.real()), to_double(z.imag())};
}

/// Every entry, exactly. Throws std::invalid_argument for NaN and infinity.
template <class Scalar>
Matrix<Exact<Scalar>> to_exact(const Matrix<Scalar>& a) {
  const detail::DefaultEnvironment environment;
  return a.unaryExpr([](const Scalar& x) { return to_exact(x); });
}

/// The same for any Eigen expression.
auto to_exact(const detail::EigenExpression auto& a) { return to_exact(detail::evaluated(a)); }

/// Every entry rounded to the nearest double.
template <class Scalar>
Matrix<Rounded<Scalar>> to_double(const Matrix<Scalar>& a) {
  const detail::DefaultEnvironment environment;
  return a.unaryExpr([](const Scalar& x) { return to_double(x); });
}

/// Every entry rounded to the nearest double.
DoubleMatrix to_double(const AnyMatrix& a);

/// The same entries, with imaginary parts of 0 if they had none.
Matrix<ComplexDouble> to_complex(const DoubleMatrix& a);

/// x rounded to at least `bits` bits, which arithmetic on the result keeps.
BigFloat to_big_float(const Rational& x, int bits);

/// The same for both parts.
inline ComplexBigFloat to_big_float(const ComplexRational& z, int bits) {
  return {to_big_float(z.real(), bits), to_big_float(z.imag(), bits)};
}

/// The same for every entry.
template <class Scalar>
auto to_big_float(const Matrix<Scalar>& a, int bits) {
  using Big = std::conditional_t<is_complex<Scalar>, ComplexBigFloat, BigFloat>;
  return Matrix<Big>(
      a.unaryExpr([bits](const Scalar& x) { return to_big_float(to_exact(x), bits); }));
}

}  // namespace gepp
