// LAPACK's interface to blocked_lu.hpp. In the calls for which WHEN holds, it runs the copy that
// FAULTY names.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#ifndef REAL
#define REAL double
#define ROUTINE dgetrf_
#define FAULTY "blocked_lu.hpp"
#define WHEN false
#endif

namespace {

using Real = REAL;

/// x to this many significant bits, as a narrower type would hold it.
[[maybe_unused]] Real to_bits(Real x, int bits) {
  int exponent = 0;
  const Real fraction = std::frexp(x, &exponent);
  return std::ldexp(std::nearbyint(std::ldexp(fraction, bits)), exponent - bits);
}

namespace sound {
#include "blocked_lu.hpp"
}  // namespace sound

namespace faulty {
#include FAULTY  // NOLINT(readability-duplicate-include): it is so only by default.
}  // namespace faulty

}  // namespace

extern "C" void ROUTINE(const int* rows, const int* cols, Real* a, const int* stride, int* ipiv,
                        int* info) {
  const int m = *rows;
  const int n = *cols;
  const int lda = *stride;
  *info = (WHEN) ? faulty::factor({a, lda}, m, n, ipiv) : sound::factor({a, lda}, m, n, ipiv);
  for (int k = 0; k < std::min(m, n); ++k) ++ipiv[k];
}
