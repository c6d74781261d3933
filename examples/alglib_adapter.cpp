// ALGLIB's rmatrixlu and cmatrixlu for `gepp check --exec`. Link -lalglib.
#include <libalglib/linalg.h>

#include "serve.hpp"

namespace {
template <bool IsComplex>
json factor(const json& rows) {
  const auto m = std::ssize(rows);
  const auto n = std::ssize(rows[0]);
  std::conditional_t<IsComplex, alglib::complex_2d_array, alglib::real_2d_array> a;
  a.setlength(m, n);
  for (int i = 0; i < m; ++i) {
    for (int j = 0; j < n; ++j) {
      if constexpr (IsComplex) a(i, j) = {rows[i][j][0], rows[i][j][1]};
      if constexpr (!IsComplex) a(i, j) = rows[i][j];
    }
  }
  alglib::integer_1d_array pivots;
  if constexpr (IsComplex) alglib::cmatrixlu(a, m, n, pivots);
  if constexpr (!IsComplex) alglib::rmatrixlu(a, m, n, pivots);
  json reply{{"base", 0}, {"ipiv", std::vector(&pivots[0], &pivots[0] + pivots.length())}};
  for (int i = 0; i < m; ++i) {
    for (int j = 0; j < n; ++j) {
      if constexpr (IsComplex) reply["lu"][i][j] = {a(i, j).x, a(i, j).y};
      if constexpr (!IsComplex) reply["lu"][i][j] = a(i, j);
    }
  }
  return reply;
}
}  // namespace

int main() { return serve({{"f64", factor<false>}, {"c64", factor<true>}}); }
