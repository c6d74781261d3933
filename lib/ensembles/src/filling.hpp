#pragma once

#include <unsupported/Eigen/FFT>

#include "ensembles/catalogue.hpp"
#include "gepp/ensembles/transforms.hpp"
#include "kernels/dense.hpp"
#include "kernels/scratch.hpp"

/// The functions that fill a matrix with one draw.
namespace gepp::detail {

// Butterflies, Walsh and the DCT are all products of O(N log N) two-by-two steps. A transform T
// acts on every row of a matrix, M ← M·Tᵀ, so that one step is vector work on two columns.

using Circuit = std::vector<Gate>;

/// Rewrites `gates` as a butterfly. Each rotation is cos θ + i sin θ.
void butterfly_circuit(ButterflyKind kind, Index order, std::span<const ComplexDouble> rotations,
                       Circuit& gates);

Circuit walsh_circuit(Index order);

/// The DCT-II of one order, prepared for repeated use.
class CosineTransform {
 public:
  explicit CosineTransform(Index order);
  /// M ← M·Tᵀ.
  void apply(Block<double> m);

 private:
  Index order_;
  /// For a power of two. Any other order goes through Bluestein's convolution, below.
  Circuit gates_;
  Eigen::FFT<double> fft_;
  std::vector<ComplexDouble> chirp_, kernel_, twiddles_, signal_, spectrum_;
};

/// What outlasts a trial, so that the next allocates nothing.
struct Workspace {
  Scratch scratch;
  Circuit gates;
  std::optional<CosineTransform> dct;
};

/// What an ensemble's function is given.
struct Source {
  const Recipe& recipe;
  RandomStream& stream;
  Workspace& work;
};

void fill_wilkinson(Block<double> m);

/// The P of P·L: the identity, a uniform permutation, or a uniform n-cycle.
enum class Shuffle : std::uint8_t { none, uniform, cycle };

/// `source.recipe` gives ξ and the band.
template <class Scalar, Shuffle Rows>
void fill_pl(Source source, Block<Scalar> m);

/// m ← m·Q, with Q from Haar measure on O(n) or U(n), or on SO(n) or SU(n) if `Special`.
template <class Scalar, bool Special>
void multiply_haar(Source source, Block<Scalar> m);

}  // namespace gepp::detail
