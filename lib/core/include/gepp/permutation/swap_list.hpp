#pragma once

#include "gepp/permutation/permutation.hpp"

/// @file
/// The swaps of an elimination, one for each step.

namespace gepp {

/// The swaps of an elimination: step k exchanges row k with row `targets()[k]`, which is not
/// above it. This is LAPACK's ipiv, counted from 0.
class SwapList {
 public:
  SwapList() = default;
  /// One step for each row.
  explicit SwapList(const std::vector<Index>& targets) : SwapList(targets, std::ssize(targets)) {}
  /// A tall matrix has fewer steps than rows. Throws std::invalid_argument unless every target
  /// lies in [k, rows).
  SwapList(std::vector<Index> targets, Index rows);
  /// The one full list whose product is σ (Lemma 1).
  explicit SwapList(const Permutation& sigma);

  /// The length of the list.
  [[nodiscard]] Index steps() const { return std::ssize(targets_); }
  /// The rows of the matrix.
  [[nodiscard]] Index rows() const { return rows_; }
  /// The row that this step takes.
  [[nodiscard]] Index operator[](Index step) const { return targets_[step]; }
  /// The same for every step.
  [[nodiscard]] const std::vector<Index>& targets() const { return targets_; }
  /// The paper's Π: the number of steps that move a row.
  [[nodiscard]] Index swap_count() const;
  /// σ = (n−1 iₙ₋₁)⋯(1 i₁), so that P_σ A = LU.
  [[nodiscard]] Permutation permutation() const;

  /// Equal in rows and in every target.
  friend bool operator==(const SwapList&, const SwapList&) = default;

 private:
  std::vector<Index> targets_;
  Index rows_ = 0;
};

/// The paper's transposition form, counting from 1: "(5 6)(3 4)(2 4)(1 3)", or "()".
std::string to_string(const SwapList& swaps);
/// Writes its `to_string`.
std::ostream& operator<<(std::ostream& out, const SwapList& swaps);

}  // namespace gepp
