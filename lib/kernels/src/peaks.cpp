#include "kernels/blocked.hpp"

#include "kernels/dense.hpp"
#include "kernels/doubled.hpp"

namespace gepp::detail {
namespace {

constexpr Index peak_panel_width = 32;

/// Of a block whose columns are adjacent.
template <class Scalar>
double largest_modulus(Block<Scalar> a) {
  return subtract_and_peak(a.data, a.data, Scalar(0), a.rows * a.cols);
}

/// Moves U out of the top of a factored panel, and leaves L with its ones and zeros written out.
template <class Scalar>
void split_factors(Block<Scalar> panel, Block<Scalar> upper) {
  for (Index j = 0; j < panel.cols; ++j) {
    std::fill_n(upper.column(j), upper.rows, Scalar(0));
    std::swap_ranges(panel.column(j), panel.column(j) + j + 1, upper.column(j));
    panel(j, j) = 1;
  }
}

}  // namespace

template <class Scalar>
Index factor_with_peaks(Block<Scalar> a, Index* targets, const PivotChoice<Scalar>& choose,
                        LargestModuli& peaks, Scratch& memory, bool is_careful) {
  peaks = {largest_modulus(a)};
  Index info = 0;
  for (Index k = 0; k < a.cols; k += peak_panel_width) {
    const Index size = a.cols - k;
    const Index width = std::min(peak_panel_width, size);
    const Block<Scalar> rest = a.part(k, k, size, size);
    memory.rewind();
    const Block<Scalar> lower = memory.matrix<Scalar>(size, width);
    const Block<Scalar> upper = memory.matrix<Scalar>(width, size);
    const std::span<double> column_peaks = memory.values<double>(size);

    lower.assign(rest);
    const PivotChoice<Scalar> shifted = [&](Index step, std::span<Scalar> candidates) {
      return choose(k + step, candidates);
    };
    const Index zero_step = factor_blocked(lower, targets + k, shifted);
    if (info == 0 && zero_step != 0) info = k + zero_step;
    for (Index j = 0; j < size; ++j) {
      for (Index t = 0; t < width; ++t) std::swap(rest(t, j), rest(targets[k + t], j));
    }
    for (Index t = k; t < k + width; ++t) targets[t] += k;
    upper.assign(rest);
    solve_unit_lower(lower.part(0, 0, width, width), upper.columns(width, size - width));
    split_factors(lower, upper);
    peaks.upper = std::max(peaks.upper, largest_modulus(upper));

    // The panel's own rows and columns take their updates again, so that every entry is seen.
    std::ranges::fill(column_peaks, 0);
    const Product<Scalar> update{rest, lower, upper};
    if (!is_careful) subtract_product_with_peaks(update, column_peaks.data());
    for (Index j = 0; is_careful && j < size; ++j) {
      for (Index t = 0; t < width; ++t) {
        column_peaks[j] = std::max(
            column_peaks[j], subtract_and_peak(rest.column(j), lower.column(t), upper(t, j), size));
      }
    }
    peaks.any = std::max({peaks.any, peaks.given, peaks.upper, std::ranges::max(column_peaks)});
  }
  return info;
}

template Index factor_with_peaks(Block<double>, Index*, const PivotChoice<double>&, LargestModuli&,
                                 Scratch&, bool);
template Index factor_with_peaks(Block<ComplexDouble>, Index*, const PivotChoice<ComplexDouble>&,
                                 LargestModuli&, Scratch&, bool);

}  // namespace gepp::detail
