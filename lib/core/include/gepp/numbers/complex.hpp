#pragma once

#include <ostream>
#include <utility>

#include "gepp/numbers/matrix.hpp"

/// @file
/// Complex numbers over any real type.

namespace gepp {

/// Complex numbers over rationals or MPFR, for which std::complex is unspecified. The formulas
/// are the textbook ones, since these parts cannot overflow.
template <class Real>
class Complex {
 public:
  /// The type of each part.
  using value_type = Real;

  Complex() = default;
  /// Implicit, as Eigen makes its zeros and ones from int.
  Complex(int re) : re_(re) {}
  /// From its parts.
  Complex(Real re, Real im = static_cast<Real>(0)) : re_(std::move(re)), im_(std::move(im)) {}

  ///@{
  /// As for std::complex.
  [[nodiscard]] const Real& real() const { return re_; }
  [[nodiscard]] const Real& imag() const { return im_; }

  friend bool operator==(const Complex&, const Complex&) = default;
  friend Complex conj(const Complex& z) { return {z.re_, -z.im_}; }
  friend Real norm(const Complex& z) { return z.re_ * z.re_ + z.im_ * z.im_; }
  friend Complex operator-(const Complex& z) { return {-z.re_, -z.im_}; }
  friend Complex operator+(const Complex& a, const Complex& b) {
    return {a.re_ + b.re_, a.im_ + b.im_};
  }
  friend Complex operator-(const Complex& a, const Complex& b) {
    return {a.re_ - b.re_, a.im_ - b.im_};
  }
  friend Complex operator*(const Complex& a, const Complex& b) {
    return {a.re_ * b.re_ - a.im_ * b.im_, a.re_ * b.im_ + a.im_ * b.re_};
  }
  friend Complex operator/(const Complex& a, const Complex& b) {
    const Complex product = a * conj(b);
    const Real divisor = norm(b);
    return {product.re_ / divisor, product.im_ / divisor};
  }
  Complex& operator+=(const Complex& z) { return *this = *this + z; }
  Complex& operator-=(const Complex& z) { return *this = *this - z; }
  Complex& operator*=(const Complex& z) { return *this = *this * z; }
  Complex& operator/=(const Complex& z) { return *this = *this / z; }

  friend std::ostream& operator<<(std::ostream& out, const Complex& z) {
    return out << '(' << z.re_ << ',' << z.im_ << ')';
  }
  ///@}

 private:
  Real re_{0};
  Real im_{0};
};

}  // namespace gepp

/// @cond
template <class Part>
struct Eigen::NumTraits<gepp::Complex<Part>> : Eigen::GenericNumTraits<gepp::Complex<Part>> {
  using Real = Part;
  enum : std::uint8_t { IsComplex = 1, IsSigned = 1, RequireInitialization = 1 };
  static int digits10() { return 0; }
};
/// @endcond
