#include "circuit.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "circuit_simd.cpp"
#include <hwy/foreach_target.h>  // Must precede highway.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace gepp::detail::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

void run_gates(std::span<const Gate> gates, Block<double> m) {
  const hn::ScalableTag<double> tag;
  constexpr Index lanes = HWY_LANES(double);
  for (const auto [i, j, a, b, c, d] : gates) {
    double* HWY_RESTRICT first = m.column(i);
    double* HWY_RESTRICT second = m.column(j);
    Index row = 0;
    for (; row + lanes <= m.rows; row += lanes) {
      const auto x = hn::LoadU(tag, first + row);
      const auto y = hn::LoadU(tag, second + row);
      hn::StoreU(hn::Set(tag, a) * x + hn::Set(tag, b) * y, tag, first + row);
      hn::StoreU(hn::Set(tag, c) * x + hn::Set(tag, d) * y, tag, second + row);
    }
    for (; row < m.rows; ++row) {
      const double x = first[row];
      const double y = second[row];
      first[row] = a * x + b * y;
      second[row] = c * x + d * y;
    }
  }
}

}  // namespace
}  // namespace gepp::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gepp::detail {

HWY_EXPORT(run_gates);

void apply_to_rows(std::span<const Gate> gates, Block<double> m) {
  HWY_DYNAMIC_DISPATCH(run_gates)(gates, m);
}

}  // namespace gepp::detail
#endif
