// Gmm++'s lu_factor for `gepp check --square --exec`.
#include <gmm/gmm_kernel.h>
// It needs the kernel first.
#include <gmm/gmm_dense_lu.h>

#include "serve.hpp"

namespace {
template <class Scalar>
json factor(const json& rows) {
  const std::size_t n = rows.size();
  gmm::dense_matrix<Scalar> a(n, n);
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < n; ++j) a(i, j) = rows[i][j].get<Scalar>();
  }
  gmm::lapack_ipvt pivots(n);
  const std::size_t info = gmm::lu_factor(a, pivots);
  json reply{{"info", info}, {"singular", info > 0}};  // It stops at a zero pivot.
  for (std::size_t i = 0; i < n; ++i) {
    reply["ipiv"][i] = pivots.get(i);
    for (std::size_t j = 0; j < n; ++j) reply["lu"][i][j] = a(i, j);
  }
  return reply;
}
}  // namespace

int main() {
  return serve({{"f32", factor<float>},
                {"f64", factor<double>},
                {"c32", factor<std::complex<float>>},
                {"c64", factor<std::complex<double>>}});
}
