// A small getrf for the tests of `check --lapack`, compiled with a FAULT and its types.
#include <algorithm>
#include <cfenv>
#include <cmath>
#include <cstdlib>
#include <string_view>

#include "host_state.hpp"

extern "C" void ROUTINE(const INTEGER* rows, const INTEGER* cols, REAL* a, const INTEGER* stride,
                        INTEGER* ipiv, INTEGER* info) {
  constexpr std::string_view fault = FAULT;
  if (fault == "hollow") return;
  const long m = *rows;
  const long n = *cols;
  const auto at = [&](long i, long j) -> REAL& {
    return a[i + j * (fault == "ignores-lda" ? m : *stride)];
  };
  if (fault == "crashes" && m == 3) std::abort();
  if (fault == "long-ipiv") ipiv[std::min(m, n)] = 1;
  if (fault == "leaves-modes") std::fesetenv(FE_DFL_ENV);
  *info = 0;
  for (long k = 0; k < std::min(m, n); ++k) {
    long best = k;
    for (long i = k; i < m; ++i) best = std::abs(at(i, k)) > std::abs(at(best, k)) ? i : best;
    if (fault == "tight-path" && *stride == m && at(best, k) != 0 && at(m - 1, k) == at(best, k)) {
      best = m - 1;
    }
    if (fault != "unset-pivot" || k + 1 < m) {
      ipiv[k] = static_cast<int>(fault == "from-zero" ? best : best + 1);
    }
    for (long j = 0; j < n; ++j) std::swap(at(k, j), at(best, j));
    if (at(k, k) == 0 && *info == 0) *info = static_cast<INTEGER>(k + 1);
    for (long i = k + 1; i < m && at(k, k) != 0; ++i) {
      at(i, k) /= at(k, k);
      for (long j = k + 1; j < n; ++j) at(i, j) -= at(i, k) * at(k, j);
    }
  }
  if (fault == "leaves-modes") host::flush_subnormals();
}

#ifdef STUB
// A name that a forwarding library exports with nothing behind it.
extern "C" void STUB() {
  if (std::string_view(FAULT) == "forwards-or-aborts") std::abort();
}
#endif
