#include <fmt/format.h>

#include "evidence.hpp"

namespace gepp::detail {

namespace {

using Column = std::vector<Wide>;

/// Packed factors, and the products with them that bound a column of the residual.
class PackedFactors {
 public:
  PackedFactors(const Matrix<ComplexDouble>& lu, bool is_complex)
      : lu_(lu), steps_(std::min(lu.rows(), lu.cols())), is_complex_(is_complex) {}

  /// Column j of LU, and of |L||U|.
  [[nodiscard]] std::pair<std::vector<WideComplex>, Column> product(Index j) const {
    std::vector<WideComplex> sum(lu_.rows());
    Column mass(lu_.rows());
    const Index terms = std::min(j + 1, steps_);
    for (Index i = 0; i < lu_.rows(); ++i) {
      // In locals, since a long double is slow to store.
      WideComplex entry = i < terms ? widen(lu_(i, j)) : WideComplex();
      Wide size = abs1(entry);
      for (Index k = 0; k < std::min(i, terms); ++k) {
        const WideComplex lower = widen(lu_(i, k));
        const WideComplex upper = widen(lu_(k, j));
        entry += lower * upper;
        size += abs1(lower) * abs1(upper);
      }
      sum[i] = entry;
      mass[i] = size;
    }
    return {std::move(sum), std::move(mass)};
  }

  /// How far printing can have moved entry (i, j) of LU.
  [[nodiscard]] Wide printing_error(Index i, Index j, Printing printing) const {
    Wide error = 0;
    for (Index k = 0; k <= std::min({i, j, steps_ - 1}); ++k) {
      const Wide lost_upper = printing.loss(lu_(k, j), is_complex_);
      const Wide lost_lower = i == k ? 0 : printing.loss(lu_(i, k), is_complex_);
      error += lost_lower * abs1(widen(lu_(k, j))) + (lower_size(i, k) + lost_lower) * lost_upper;
    }
    return error;
  }

  /// |L||L⁻¹|·mass, over the square part of L.
  Column amplified(const Column& mass) {
    if (inverse_.empty()) invert();
    Column solved(steps_);
    Column result(steps_);
    for (Index k = 0; k < steps_; ++k) {
      for (Index i = k; i < steps_; ++i) solved[i] += inverse_[k][i] * mass[k];
      for (Index i = k; i < steps_; ++i) result[i] += lower_size(i, k) * solved[k];
    }
    return result;
  }

 private:
  [[nodiscard]] Wide lower_size(Index i, Index k) const {
    return i == k ? 1 : abs1(widen(lu_(i, k)));
  }

  void invert() {
    for (Index j = 0; j < steps_; ++j) {
      std::vector<WideComplex> x(steps_);
      Column& sizes = inverse_.emplace_back(steps_);
      for (Index i = j; i < steps_; ++i) {
        WideComplex entry(i == j ? 1 : 0);
        for (Index k = j; k < i; ++k) entry -= widen(lu_(i, k)) * x[k];
        sizes[i] = abs1(x[i] = entry);
      }
    }
  }

  const Matrix<ComplexDouble>& lu_;
  Index steps_;
  bool is_complex_;
  /// The columns of |L⁻¹|, once they are needed.
  std::vector<Column> inverse_;
};

}  // namespace

Fault examine_residual(const Case& given, const std::vector<Index>& rows,
                       const Matrix<ComplexDouble>& lu, const Standard& standard) {
  const Precision precision(given.type);
  const Index steps = std::min(lu.rows(), lu.cols());
  const Wide tolerance = 2 * precision.error(steps);
  const Wide underflow = underflow_limit(given, standard.design);
  PackedFactors factors(lu, precision.is_complex);
  for (Index j = 0; j < lu.cols(); ++j) {
    const auto [product, mass] = factors.product(j);
    Column amplified;
    // A product that underflows loses half the least subnormal. A multiplier that does loses that
    // much of its pivot.
    const Wide pivot = j < steps ? abs1(widen(lu(j, j))) : 0;
    const Wide floor = underflow + precision.least_normal * pivot;
    for (Index i = 0; i < lu.rows(); ++i) {
      const Wide residual = abs1(widen(given.a(rows[i], j)) - product[i]);
      Wide allowed = tolerance * (mass[i] + floor);
      // An inverse only ever yields entries above the diagonal.
      if (residual > allowed && standard.design.inverts && i < j) {
        if (amplified.empty()) amplified = factors.amplified(mass);
        allowed = tolerance * (amplified[i] + floor);
      }
      if (residual > allowed) allowed += factors.printing_error(i, j, standard.printing);
      if (residual <= allowed) continue;
      const ComplexDouble seen(static_cast<double>(product[i].real()),
                               static_cast<double>(product[i].imag()));
      return Judgement{
          Verdict::wrong, "factors",
          fmt::format(
              "PA is not LU: entry ({}, {}) is {} in PA and {} in LU, and rounding allows a "
              "difference of {:.2g}{}",
              i + 1, j + 1, entry_text(given.a(rows[i], j), given.type),
              entry_text(seen, NumberType::c64), allowed,
              residual < 1e-5L * mass[i] ? ". Were they computed or stored in a narrower type?"
                                         : "")};
    }
  }
  return std::nullopt;
}

Fault examine_multipliers(const Case& given, const Matrix<ComplexDouble>& lu,
                          const Standard& standard) {
  const Rule rule = standard.rule;
  const Precision precision(given.type);
  for (Index k = 0; k < std::min(lu.rows(), lu.cols()); ++k) {
    const WideComplex pivot = lu(k, k) == 0.0 ? WideComplex(1) : widen(lu(k, k));
    const Wide size = size_under(rule, pivot);
    const Wide allowed = size + 2 * precision.error(2) *
                                    (size + (precision.is_complex ? precision.least_normal : 0));
    const Wide lost = precision.is_complex ? standard.printing.loss(lu(k, k), true) : 0;
    const Wide lost_pivot = lu(k, k) == 0.0 && lost > 0 ? 1 : lost;
    for (Index i = k + 1; i < lu.rows(); ++i) {
      const Wide candidate = size_under(rule, widen(lu(i, k)) * pivot);
      // Printing keeps a real multiplier within 1, but turns a complex one and its pivot a little.
      const Wide lost_lower = precision.is_complex ? standard.printing.loss(lu(i, k), true) : 0;
      const Wide blur = lost_lower * (abs1(pivot) + lost_pivot) + 3 * lost_pivot;
      if (candidate <= allowed + blur || (precision.is_complex && allowed > precision.greatest))
        continue;
      return Judgement{
          Verdict::wrong, "not-largest",
          fmt::format("the multiplier L({}, {}) = {} shows a candidate {:.9g} times the "
                      "magnitude of the pivot of step {}",
                      i + 1, k + 1, entry_text(lu(i, k), given.type), candidate / size, k + 1)};
    }
  }
  return std::nullopt;
}

Fault examine_info(const Matrix<ComplexDouble>& lu, Index info, Printing printing) {
  Index first_zero = 0;
  for (Index k = std::min(lu.rows(), lu.cols()); k >= 1; --k) {
    if (lu(k - 1, k - 1) == 0.0) first_zero = k;
  }
  if (info == first_zero) return std::nullopt;
  // With fixed decimals, a small pivot is printed as 0.
  if (printing.decimals > 0 && (info == 0 || lu(info - 1, info - 1) == 0.0)) return std::nullopt;
  return Judgement{
      Verdict::wrong, "info",
      fmt::format("info is {}, but the diagonal of the U returned calls for {}", info, first_zero)};
}

}  // namespace gepp::detail
