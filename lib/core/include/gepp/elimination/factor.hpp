#pragma once

#include <optional>

#include "gepp/elimination/pivots.hpp"
#include "gepp/numbers/scalars.hpp"

/// GEPP and GENP, as the textbook gives them. In rationals this is the definition against which
/// every faster path is tested. `Scalar` is float, double, BigFloat, Rational, or a complex type
/// over one of them.
namespace gepp {

/// PA = LU for an m×n matrix A.
template <class Scalar>
class Factorization {
 public:
  /// `largest_given` and `largest_seen` are entries of the greatest modulus in A and in any
  /// intermediate matrix.
  Factorization(Matrix<Scalar> packed, Pivots pivots, Scalar largest_given, Scalar largest_seen);

  [[nodiscard]] const Pivots& pivots() const { return pivots_; }
  [[nodiscard]] const SwapList& swaps() const { return pivots_.swaps; }
  [[nodiscard]] Permutation permutation() const { return swaps().permutation(); }
  [[nodiscard]] Index info() const { return pivots_.info; }
  [[nodiscard]] const std::vector<Index>& ties() const { return pivots_.ties; }

  /// U on and above the diagonal and L below it, as LAPACK stores them.
  [[nodiscard]] const Matrix<Scalar>& packed() const { return packed_; }
  /// m × min(m, n), with a unit diagonal.
  [[nodiscard]] Matrix<Scalar> lower() const;
  /// min(m, n) × n.
  [[nodiscard]] Matrix<Scalar> upper() const;

  /// ρ: the largest modulus in any intermediate matrix over the largest in A. NaN if A is zero or
  /// empty, and infinite if the elimination overflowed.
  [[nodiscard]] double growth() const;
  /// ρ² without rounding; ρ itself may be irrational. Throws where `growth` is NaN or overflowed.
  [[nodiscard]] Rational growth_squared() const;

  /// X with AX = B. Throws std::invalid_argument unless A is square with `info` 0 and B fits it.
  [[nodiscard]] Matrix<Scalar> solve(const Matrix<Scalar>& b) const;

 private:
  Matrix<Scalar> packed_;
  Pivots pivots_;
  Scalar largest_given_;
  Scalar largest_seen_;
};

/// GEPP on any shape, in O(mn·min(m, n)) operations. The upper row wins a tie, and a step whose
/// candidates are all zero does nothing. Throws std::invalid_argument for NaN or infinity.
template <class Scalar>
Factorization<Scalar> factor(Matrix<Scalar> a, Rule rule = Rule::modulus);

/// GENP. Empty if it would have to divide by zero.
template <class Scalar>
std::optional<Factorization<Scalar>> factor_without_pivoting(Matrix<Scalar> a);

/// The paper's A^(steps+1): the matrix after `steps` steps of GEPP, with zeros in place of the
/// multipliers.
template <class Scalar>
Matrix<Scalar> intermediate(Matrix<Scalar> a, Index steps, Rule rule = Rule::modulus);

}  // namespace gepp
