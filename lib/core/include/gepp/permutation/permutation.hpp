#pragma once

#include <iosfwd>
#include <string>
#include <vector>

#include "gepp/numbers/matrix.hpp"

/// @file
/// Permutations, and their action on rows.

namespace gepp {

/// A bijection σ of {0, …, n−1}. Its matrix P has P eᵢ = e_σ(i).
class Permutation {
 public:
  Permutation() = default;
  /// Throws std::invalid_argument unless `images` holds each of 0, …, n−1 once.
  explicit Permutation(std::vector<Index> images);
  /// The one that moves nothing.
  static Permutation identity(Index size);

  /// n.
  [[nodiscard]] Index size() const { return std::ssize(images_); }
  /// σ(i), for i in [0, n).
  [[nodiscard]] Index operator()(Index i) const { return images_[i]; }
  /// σ(0), …, σ(n − 1).
  [[nodiscard]] const std::vector<Index>& images() const { return images_; }
  /// Entry k is the row of A that is row k of PA.
  [[nodiscard]] std::vector<Index> rows() const { return inverse().images_; }
  /// σ⁻¹, whose matrix is Pᵀ.
  [[nodiscard]] Permutation inverse() const;
  /// Every cycle, fixed points included. Each starts at its least element, and they are in order.
  [[nodiscard]] std::vector<std::vector<Index>> cycles() const;

  /// Equal in size and in every image.
  friend bool operator==(const Permutation&, const Permutation&) = default;

 private:
  std::vector<Index> images_;
};

/// σ∘τ: first τ, then σ.
Permutation operator*(const Permutation& sigma, const Permutation& tau);

/// Cycle notation without fixed points, counting from 1: "(1 4 2 3)(5 6)", or "()".
std::string to_string(const Permutation& sigma);
/// Writes its `to_string`.
std::ostream& operator<<(std::ostream& out, const Permutation& sigma);

namespace detail {
/// The numbers, each plus `base`, with spaces between them.
std::string spaced(const std::vector<Index>& numbers, Index base = 0);
}  // namespace detail

/// PA, which moves row i of A to row σ(i).
template <class Scalar>
Matrix<Scalar> operator*(const Permutation& sigma, const Matrix<Scalar>& a) {
  if (sigma.size() != a.rows()) {
    throw std::invalid_argument("the permutation's size is not the matrix's number of rows");
  }
  return a(sigma.rows(), Eigen::seqN(0, a.cols()));
}

}  // namespace gepp
