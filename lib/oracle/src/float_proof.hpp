#pragma once

#include "block.hpp"
#include "problem.hpp"
#include "scratch.hpp"

namespace gepp::detail {

/// Stage 1: factors in double, then bounds how far that is from exact elimination along the same
/// pivots. The letters are those of docs/oracle.md: with X ≈ U⁻¹ and Y ≈ L⁻¹, PAX = L + D and
/// |D| ≤ r·cᵀ. `Float` is double or ComplexDouble, like the matrix.
template <class Float>
class FloatProof {
 public:
  /// Follows `known`, and guesses the steps after it.
  FloatProof(const Problem& problem, Steps known);

  /// The steps followed and guessed. Ties are not marked.
  [[nodiscard]] const std::vector<Step>& steps() const { return steps_; }
  /// For each step that the bounds reach, who can be its pivot if the earlier steps are right.
  [[nodiscard]] const std::vector<Shortlist>& shortlists() const { return shortlists_; }
  /// Whether the bounds hold for the matrix after k steps.
  [[nodiscard]] bool reaches(Index k) const { return k <= reach_; }

  using Accept = std::function<bool(const std::vector<Ball>&)>;
  /// Stage 2 for one column, at O(n²) a pass: hands `accept` ever tighter enclosures of column j
  /// after k steps, indexed by row, until it returns true. Needs `reaches(k)`. Returns false if
  /// it gives up, at the latest past `most_bits`.
  // NOLINTNEXTLINE(modernize-use-nodiscard): `accept` may keep what it needs itself.
  bool refine(Index k, Index j, long most_bits, const Accept& accept) const;

  static constexpr std::size_t most_peaks = 8;
  /// The largest modulus in column `column` after `steps` steps is about `size`.
  struct Peak {
    Index column;
    Index steps;
    Range<long double> size;
  };
  using Peaks = std::optional<std::vector<Peak>>;
  /// The places that may hold the largest modulus after the first step, among those that may
  /// reach `floor`. If there are `most_peaks` of them, lesser ones may have been left out. Empty
  /// optional if the bounds do not cover the whole elimination.
  [[nodiscard]] Peaks peaks(long double floor) const;

  /// Whether a floating-point elimination that took the first k steps must find `row` smaller at
  /// step k than this proof's pivot. It has PA + Δ = LU with |Δ| ≤ error·|L||U| + underflow·(1 +
  /// |U|), and no multiplier above 1.5. None of the steps to k may be a zero step. If it
  /// `inverts` blocks of L, the bound has |L||L⁻¹||L| in place of |L|.
  [[nodiscard]] bool rules_out(Index k, Index row, double error, double underflow,
                               bool inverts = false) const;

 private:
  /// The tests hold the envelope to exact arithmetic.
  friend struct EnvelopeCheck;

  Block<Float> allocate(Index rows, Index cols);
  void guess(Steps known);
  void invert_factors();
  void bound_deviation();
  void bound_steps();
  [[nodiscard]] Shortlist shortlist_of(Index k, const std::vector<double>& weights) const;
  /// Adds what step k, if it is not a zero step, passes on to the rows under it.
  void add_weights_of(Index k, std::vector<double>& weights) const;
  /// r + |L|·g over the first k steps, by place: how errors in the pivot rows reach the others.
  [[nodiscard]] std::vector<double> weights_after(Index k) const;
  /// Subtracts from v the multiples of the pivot columns that nearly clear its pivot rows.
  bool reduce(Index k, long bits, std::vector<Ball>& v) const;

  const Problem& problem_;
  Scratch memory_;
  /// PA with column j divided by 2^exponents_[j], the packed factors, and the two inverses.
  Block<Float> a_, lu_, x_, y_;
  std::vector<long> exponents_;
  std::vector<Step> steps_;
  std::vector<Index> row_at_;
  std::vector<double> r_, c_, g_;
  std::vector<Shortlist> shortlists_;
  Index reach_ = 0;
};

// The pieces that the three float_*.cpp files share.

/// Covers the second-order terms, and the rounding of the bounds themselves.
inline constexpr double bound_slack = 1.25;

/// At least the modulus.
inline double size_bound(double x) { return std::abs(x); }
inline double size_bound(ComplexDouble z) { return std::abs(z.real()) + std::abs(z.imag()); }

/// Bounds the relative error of a sum of this many products, the rounding of the input included.
template <class Float>
double product_error(Index terms) {
  return (is_complex<Float> ? 4 : 1) * static_cast<double>(terms + 4) * 0x1p-53;
}

/// Writes column j, divided by a power of two that brings its largest part near 1, and returns
/// the exponent. Each part is rounded once or underflows.
template <class Float>
long load_scaled_column(const Problem& problem, Index j, Float* out);

}  // namespace gepp::detail
