#include "filling.hpp"

#include <bit>
#include <numbers>

#include "gepp/permutation/butterfly_permutation.hpp"
#include "gepp/permutation/swap_list.hpp"

namespace gepp {
namespace detail {
namespace {

/// Wire k is the column that holds element k of a vector. Renaming wires costs no gate.
using Wires = std::vector<Index>;

bool blocks_differ(ButterflyKind kind) {
  return kind == ButterflyKind::scalar || kind == ButterflyKind::diagonal;
}

bool rows_differ(ButterflyKind kind) {
  return kind == ButterflyKind::simple_diagonal || kind == ButterflyKind::diagonal;
}

/// The angles of the level whose blocks have 2·half rows.
Index level_angle_count(ButterflyKind kind, Index order, Index half) {
  return (blocks_differ(kind) ? order / (2 * half) : 1) * (rows_differ(kind) ? half : 1);
}

/// Appends the swaps that bring element k to column k.
void straighten(const Wires& wires, Circuit& gates) {
  const SwapList swaps(Permutation(wires).inverse());
  for (Index k = 0; k < swaps.steps(); ++k) {
    if (swaps[k] != k) gates.push_back({k, swaps[k], 0, 1, 1, 0});
  }
}

Wires interleaved(const Wires& even, const Wires& odd) {
  Wires both;
  for (std::size_t k = 0; k < even.size(); ++k) both.insert(both.end(), {even[k], odd[k]});
  return both;
}

/// The Walsh transform of a block. Sequency 2k continues its half's pattern across the middle,
/// which is a sum for even k and a difference for odd k. Sequency 2k + 1 takes the other one.
Wires walsh_gates(Index first, Index size, Circuit& gates) {
  if (size == 1) return {first};
  const Wires top = walsh_gates(first, size / 2, gates);
  const Wires bottom = walsh_gates(first + size / 2, size / 2, gates);
  for (std::size_t k = 0; k < top.size(); ++k) {
    const double sign = k % 2 == 0 ? 0.5 : -0.5;
    gates.push_back({top[k], bottom[k], 0.5, sign, 0.5, -sign});
  }
  return interleaved(top, bottom);
}

// The orthogonal splitting of Plonka and Tasche: a DCT-II is a DCT-II and a DCT-IV of half the
// size, and a DCT-IV is two DCT-IIs of half the size.
constexpr double root_half = std::numbers::sqrt2 / 2;

Wires dct4_gates(const Wires& x, Circuit& gates);

Wires dct2_gates(const Wires& x, Circuit& gates) {
  if (x.size() == 1) return x;
  const auto half = std::ssize(x) / 2;
  const Wires sums(x.begin(), x.begin() + half);
  const Wires differences(x.rbegin(), x.rbegin() + half);
  for (Index k = 0; k < half; ++k) {
    gates.push_back({sums[k], differences[k], root_half, root_half, root_half, -root_half});
  }
  const Wires even = dct2_gates(sums, gates);
  return interleaved(even, dct4_gates(differences, gates));
}

Wires dct4_gates(const Wires& x, Circuit& gates) {
  if (x.size() == 1) return x;
  const auto half = std::ssize(x) / 2;
  Wires front(x.begin(), x.begin() + half);
  Wires back(x.rbegin(), x.rbegin() + half);
  for (Index k = 0; k < half; ++k) {
    const double angle =
        std::numbers::pi * static_cast<double>(2 * k + 1) / static_cast<double>(8 * half);
    const double c = std::cos(angle);
    const double s = std::sin(angle);
    const double sign = k % 2 == 0 ? 1 : -1;  // It turns the second DCT-II into a DST-II.
    gates.push_back({front[k], back[k], c, s, sign * s, -sign * c});
  }
  front = dct2_gates(front, gates);
  back = dct2_gates(back, gates);
  Wires even = front;
  Wires odd(back.rbegin(), back.rend());
  for (Index k = 1; k < half; ++k) {
    gates.push_back({even[k], odd[k - 1], root_half, -root_half, root_half, root_half});
  }
  return interleaved(even, odd);
}

/// exp(−iπ·numerator/denominator), with the angle reduced exactly.
ComplexDouble half_turns(Index numerator, Index denominator) {
  return std::polar(1.0, -std::numbers::pi * static_cast<double>(numerator % (2 * denominator)) /
                             static_cast<double>(denominator));
}

}  // namespace

void butterfly_circuit(ButterflyKind kind, Index order, std::span<const ComplexDouble> rotations,
                       Circuit& gates) {
  gates.clear();
  // Depth first, so that small blocks are finished while they are in cache.
  for (Index end = 2; end <= order; end += 2) {
    Index level_start = 0;
    for (Index half = 1; end % (2 * half) == 0; half *= 2) {
      const Index first = end - 2 * half;
      const Index block = blocks_differ(kind) ? first / (2 * half) : 0;
      for (Index j = 0; j < half; ++j) {
        const auto z = rotations[level_start + (rows_differ(kind) ? block * half + j : block)];
        gates.push_back({first + j, first + half + j, z.real(), z.imag(), -z.imag(), z.real()});
      }
      level_start += level_angle_count(kind, order, half);
    }
  }
}

Circuit walsh_circuit(Index order) {
  binary_levels(order, "the Walsh transform");
  Circuit gates;
  straighten(walsh_gates(0, order, gates), gates);
  return gates;
}

CosineTransform::CosineTransform(Index order) : order_(order) {
  if (order == 0) return;
  if (std::has_single_bit(static_cast<std::size_t>(order))) {
    straighten(dct2_gates(Permutation::identity(order).images(), gates_), gates_);
    return;
  }
  // As 2jk = j² + k² − (k − j)², Σ x_j exp(−iπjk/N) is a convolution with a chirp.
  const std::size_t length = std::bit_ceil(static_cast<std::size_t>(2 * order));
  signal_.resize(length);
  for (Index k = 0; k < order; ++k) {
    chirp_.push_back(half_turns(k * k, 2 * order));
    signal_[k] = signal_[(length - k) % length] = std::conj(chirp_[k]);
    const double norm = std::sqrt((k == 0 ? 1 : 2) / static_cast<double>(order));
    twiddles_.push_back(norm * half_turns(k * k + k, 2 * order));
  }
  fft_.fwd(kernel_, signal_);
}

void CosineTransform::apply(Block<double> m) {
  if (chirp_.empty()) return apply_to_rows(gates_, m);
  for (Index i = 0; i < m.rows; ++i) {
    std::ranges::fill(signal_, 0);
    for (Index j = 0; j < order_; ++j) signal_[j] = m(i, j) * chirp_[j];
    fft_.fwd(spectrum_, signal_);
    for (std::size_t k = 0; k < spectrum_.size(); ++k) spectrum_[k] *= kernel_[k];
    fft_.inv(signal_, spectrum_);
    for (Index k = 0; k < order_; ++k) m(i, k) = (twiddles_[k] * signal_[k]).real();
  }
}

}  // namespace detail

Index butterfly_angle_count(ButterflyKind kind, Index order) {
  detail::binary_levels(order, "a butterfly");
  Index count = 0;
  for (Index half = 1; half < order; half *= 2) {
    count += detail::level_angle_count(kind, order, half);
  }
  return count;
}

Matrix<double> apply_butterfly(ButterflyKind kind, std::span<const double> angles,
                               const Matrix<double>& x) {
  const detail::DefaultEnvironment environment;
  if (std::ssize(angles) != butterfly_angle_count(kind, x.rows())) {
    throw std::invalid_argument("the number of angles does not fit the butterfly's kind and order");
  }
  std::vector<ComplexDouble> rotations;
  for (const double angle : angles) rotations.push_back(std::polar(1.0, angle));
  detail::Circuit gates;
  detail::butterfly_circuit(kind, x.rows(), rotations, gates);
  Matrix<double> rows = x.transpose();
  detail::apply_to_rows(gates, detail::view(rows));
  return rows.transpose();
}

Matrix<double> apply_walsh(const Matrix<double>& x) {
  const detail::DefaultEnvironment environment;
  Matrix<double> rows = x.transpose();
  detail::apply_to_rows(detail::walsh_circuit(x.rows()), detail::view(rows));
  return rows.transpose();
}

Matrix<double> apply_dct(const Matrix<double>& x) {
  const detail::DefaultEnvironment environment;
  Matrix<double> rows = x.transpose();
  detail::CosineTransform(x.rows()).apply(detail::view(rows));
  return rows.transpose();
}

}  // namespace gepp
