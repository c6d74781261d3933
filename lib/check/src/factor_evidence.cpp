#include <fmt/format.h>

#include "evidence.hpp"

namespace gepp::detail {

Fault examine_residual(const Case& given, const std::vector<Index>& rows,
                       const Matrix<ComplexDouble>& lu) {
  const Precision precision(given.type);
  const Index m = lu.rows();
  const Index steps = std::min(m, lu.cols());
  const Wide tolerance = 2 * precision.error(steps);
  std::vector<WideComplex> product(m);
  std::vector<Wide> mass(m);
  for (Index j = 0; j < lu.cols(); ++j) {
    std::ranges::fill(product, WideComplex());
    std::ranges::fill(mass, 0);
    for (Index k = 0; k <= std::min(j, steps - 1); ++k) {
      const WideComplex upper = widen(lu(k, j));
      const Wide size = abs1(upper);
      for (Index i = k; size != 0 && i < m; ++i) {
        const WideComplex lower = i == k ? WideComplex(1) : widen(lu(i, k));
        product[i] += lower * upper;
        mass[i] += abs1(lower) * size;
      }
    }
    // A product that underflows loses half the least subnormal. A multiplier that does loses that
    // much of its pivot.
    const Wide pivot = j < steps ? abs1(widen(lu(j, j))) : 0;
    for (Index i = 0; i < m; ++i) {
      const Wide allowed = tolerance * (mass[i] + precision.least_normal * (1 + pivot));
      const Wide residual = abs1(widen(given.a(rows[i], j)) - product[i]);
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
              residual < 1e-5L * mass[i]
                  ? ". Were the factors printed or stored with too few digits?"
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
    for (Index i = k + 1; i < lu.rows(); ++i) {
      const Wide candidate = size_under(rule, widen(lu(i, k)) * pivot);
      if (candidate <= allowed || (precision.is_complex && allowed > precision.greatest)) continue;
      return Judgement{
          Verdict::wrong, "not-largest",
          fmt::format("the multiplier L({}, {}) = {} shows a candidate {:.9g} times the "
                      "magnitude of the pivot of step {}",
                      i + 1, k + 1, entry_text(lu(i, k), given.type), candidate / size, k + 1)};
    }
  }
  return std::nullopt;
}

Fault examine_info(const Matrix<ComplexDouble>& lu, Index info) {
  Index first_zero = 0;
  for (Index k = std::min(lu.rows(), lu.cols()); k >= 1; --k) {
    if (lu(k - 1, k - 1) == 0.0) first_zero = k;
  }
  if (info == first_zero) return std::nullopt;
  return Judgement{
      Verdict::wrong, "info",
      fmt::format("info is {}, but the diagonal of the U returned calls for {}", info, first_zero)};
}

}  // namespace gepp::detail
