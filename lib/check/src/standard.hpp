#pragma once

#include "precision.hpp"

namespace gepp::detail {

/// How factors were cut short on their way to us, as by printf's %.6g or %.6f. A limit of 0 is
/// none.
struct Printing {
  int digits = 0;
  int decimals = 0;
  /// Where a console printed the factors, each entry has a bound of its own in place of those.
  std::shared_ptr<const Matrix<double>> by_entry{};
  /// What each entry of the matrix has lost, if it was printed with them.
  double of_matrix = 0;

  /// Bounds |re| + |im| of what an entry of the factors has lost.
  [[nodiscard]] Wide loss(const Matrix<ComplexDouble>& lu, Index i, Index j, bool is_complex) const;

  friend bool operator==(const Printing&, const Printing&) = default;
};

/// The ways in which a correct code may round more than LAPACK does. docs/verdicts.md derives the
/// bounds for each.
struct Design {
  /// It multiplies the matrix by any factor first, and divides U by it afterwards.
  bool scales = false;
  /// It multiplies by the inverses of diagonal blocks of L, in place of solving with them.
  bool inverts = false;
  /// Its products of matrices mix large entries with small ones, as Strassen's and those in fixed
  /// point do, and so are stable only in norm.
  bool mixes = false;

  friend bool operator==(const Design&, const Design&) = default;
};

inline constexpr Design loosest_design{.scales = true, .inverts = true};

/// What a reply is held to.
struct Standard {
  Rule rule = Rule::modulus;
  Ties ties = Ties::first;
  Printing printing{};
  Design design{};

  [[nodiscard]] Standard with(Design other) const { return {rule, ties, printing, other}; }
  [[nodiscard]] Standard with(Rule other) const { return {other, ties, printing, design}; }

  friend bool operator==(const Standard&, const Standard&) = default;
};

/// Under this size, a value may be subnormal in the subject's arithmetic. A code that scales may
/// divide by any norm of the matrix.
inline Wide underflow_limit(const Case& given, Design design) {
  Wide norm = 0;
  for (Index at = 0; design.scales && at < given.a.size(); ++at) norm += abs1(widen(given.a(at)));
  return Precision(given.type).least_normal * std::max<Wide>(norm, 1);
}

}  // namespace gepp::detail
