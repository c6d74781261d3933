#pragma once

#include <functional>

#include "gepp/elimination/kronecker.hpp"
#include "gepp/ensembles/transforms.hpp"

/// Definitions written out naively, which share no method with the library.
namespace gepp::support {

/// By expansion along the first column.
Rational determinant(const Matrix<Rational>& a);

/// As the product of the textbook's pivots, with the sign of its swaps.
ComplexDouble rounded_determinant(const Matrix<ComplexDouble>& a);

/// The Q of A = QR by Householder's reflections, with LAPACK's signs.
Matrix<double> householder_q(Matrix<double> a);

/// By reduction to echelon form.
Index rank(Matrix<Rational> a);

/// Calls `visit` on each of the n! permutations.
void for_each_permutation(Index n, const std::function<void(const Permutation&)>& visit);

/// By the recursion B = [C S; −S C]·(A₁ ⊕ A₂), with the angles in the documented order.
Matrix<double> dense_butterfly(ButterflyKind kind, Index order, std::span<const double> angles);

/// The rows of Sylvester's Hadamard matrix, over N, in the natural order or by their sign changes.
Matrix<double> dense_walsh(Index order, bool sequency = true);

/// By its cosines, at this many bits.
Matrix<BigFloat> dense_dct(Index order, int bits);

/// Whether these are factors of A that GEPP could give: PA = LU, with no multiplier that shows a
/// larger candidate.
template <class Scalar>
bool are_gepp_factors(const Matrix<Scalar>& a, const Factors<Scalar>& factors,
                      Rule rule = Rule::modulus);

}  // namespace gepp::support
