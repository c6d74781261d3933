#pragma once

#include "gepp/testing/generators.hpp"
#include "support/support.hpp"

/// Generated inputs that several files of properties share. Call them inside a property.
namespace gepp::support {

inline Rule any_rule() { return *rc::gen::element(Rule::modulus, Rule::abs1); }

inline std::uint64_t any_seed() {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::arbitrary<std::uint64_t>()) ^ suite_seed();
}

inline RandomStream any_stream() { return {any_seed(), 0}; }

template <class Scalar>
Matrix<Scalar> gaussian(Index rows, Index cols) {
  Matrix<Scalar> a(rows, cols);
  any_stream().fill_normal(std::span(a.data(), a.size()));
  return a;
}

}  // namespace gepp::support

/// Defines a property of `Scalar`, and runs it on a real and on a complex type.
// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names.
#define GEPP_REAL_AND_COMPLEX(suite, name, Real, Other) \
  template <class Scalar>                               \
  void name();                                          \
  GEPP_PROPERTY(suite, name) {                          \
    name<Real>();                                       \
    name<Other>();                                      \
  }                                                     \
  template <class Scalar>                               \
  void name()
// NOLINTEND(bugprone-macro-parentheses)
