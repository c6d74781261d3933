#pragma once

#include <optional>

#include "doubled.hpp"
#include "gepp/elimination/pivots.hpp"
#include "gepp/numbers/scalars.hpp"

namespace gepp::detail {

/// Owns an MPFR number, at first zero. Unlike BigFloat it touches no shared state, and leaves
/// each rounding direction to the caller.
class Mpfr {
 public:
  /// The precision of radii and other bounds.
  static constexpr long bound_bits = 53;

  explicit Mpfr(long bits = bound_bits) {
    mpfr_init2(value_, bits);
    mpfr_set_zero(value_, 1);
  }
  static Mpfr of(double x) {
    Mpfr number;
    mpfr_set_d(*number, x, MPFR_RNDU);
    return number;
  }
  Mpfr(const Mpfr& other) : Mpfr(mpfr_get_prec(other.value_)) {
    mpfr_set(value_, other.value_, MPFR_RNDN);
  }
  Mpfr(Mpfr&& other) noexcept : Mpfr() { mpfr_swap(value_, other.value_); }
  Mpfr& operator=(Mpfr other) noexcept {
    mpfr_swap(value_, other.value_);
    return *this;
  }
  ~Mpfr() { mpfr_clear(value_); }

  mpfr_ptr operator*() { return value_; }
  mpfr_srcptr operator*() const { return value_; }
  [[nodiscard]] bool is_zero() const { return mpfr_zero_p(value_); }
  [[nodiscard]] Rational exact() const { return detail::mpfr_to_exact(value_); }

  friend bool operator<(const Mpfr& a, const Mpfr& b) { return mpfr_less_p(*a, *b) != 0; }

 private:
  mpfr_t value_;
};

/// Bounds on a magnitude.
template <class Number>
struct Range {
  Number lower;
  Number upper;
};

/// A real or complex number known to lie within a radius of a midpoint. The radius stays zero for
/// as long as the arithmetic is exact.
class Ball {
 public:
  /// Exactly zero.
  Ball(long bits, bool is_complex);

  void set(double x);
  void set(ComplexDouble z);
  void set(const Rational& x);
  void set(const ComplexRational& z);
  template <class Float>
  void set(const Doubled<Float>& x) {
    set(x.hi);
    add(x.lo);
  }
  /// Multiplies by 2^exponent, exactly.
  void scale(long exponent);
  void negate();
  void widen(const Mpfr& error);

  /// Adds a·b. Neither may be this ball.
  void add_product(const Ball& a, const Ball& b);
  /// 1/x, or nothing if the ball holds zero.
  [[nodiscard]] std::optional<Ball> reciprocal() const;

  [[nodiscard]] bool is_zero() const {
    return re_.is_zero() && radius_.is_zero() && (!im_ || im_->is_zero());
  }
  [[nodiscard]] const Mpfr& radius() const { return radius_; }
  /// At least the modulus of every member.
  [[nodiscard]] const Mpfr& size() const;
  /// The midpoint over 2^exponent, rounded.
  [[nodiscard]] Doubled<ComplexDouble> approximation(long exponent) const;
  [[nodiscard]] Range<Mpfr> magnitude(Rule rule) const;
  /// Raises `peak` to the midpoint's modulus, rounded down, if that is larger.
  void raise(Mpfr& peak) const;

 private:
  void add(ComplexDouble z);
  void midpoint_modulus(Mpfr& out, mpfr_rnd_t direction) const;
  /// Covers the rounding of `part` by an MPFR call that returned `inexact`.
  void account(const Mpfr& part, int inexact);

  Mpfr re_;
  std::optional<Mpfr> im_;
  Mpfr radius_;
  /// Computed when it is first asked for after a change.
  mutable Mpfr size_;
  mutable bool is_measured_ = false;
};

/// A row's entry in the column of some step.
struct Candidate {
  Index row;
  Ball value;
};
/// The rows that are left out hold exact zeros.
using Candidates = std::vector<Candidate>;

}  // namespace gepp::detail
