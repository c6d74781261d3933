// GSL's gsl_linalg_LU_decomp for `gepp check --exec`. Link -lgsl -lgslcblas.
#include <gsl/gsl_linalg.h>

#include "serve.hpp"

namespace {
template <class Scalar>
json factor(const json& rows) {
  const std::size_t m = rows.size();
  const std::size_t n = rows[0].size();
  std::vector<Scalar> a;  // By rows, as GSL stores it.
  for (const json& row : rows) {
    for (const json& entry : row) a.push_back(entry.get<Scalar>());
  }
  std::vector<std::size_t> order(m);
  gsl_permutation permutation{m, order.data()};
  int sign = 0;
  if constexpr (std::is_same_v<Scalar, double>) {
    auto view = gsl_matrix_view_array(a.data(), m, n);
    gsl_linalg_LU_decomp(&view.matrix, &permutation, &sign);
  } else {
    auto view = gsl_matrix_complex_view_array(reinterpret_cast<double*>(a.data()), m, n);
    gsl_linalg_complex_LU_decomp(&view.matrix, &permutation, &sign);
  }
  json reply{{"base", 0}, {"rows", order}};
  for (std::size_t i = 0; i < m; ++i) reply["lu"][i] = std::vector(&a[i * n], &a[i * n] + n);
  return reply;
}
}  // namespace

int main() { return serve({{"f64", factor<double>}, {"c64", factor<std::complex<double>>}}); }
