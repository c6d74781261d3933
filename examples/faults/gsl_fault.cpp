// Without gepp: GSL divides 0 by 0 under a zero pivot, as in [0 1; 0 1]. Exits with 0 if it does.
#include <gsl/gsl_linalg.h>

#include <array>
#include <cmath>

int main() {
  std::array<double, 4> a{0, 1, 0, 1};
  std::array<std::size_t, 2> order{};
  auto view = gsl_matrix_view_array(a.data(), 2, 2);
  gsl_permutation permutation{2, order.data()};
  int sign = 0;
  const int status = gsl_linalg_LU_decomp(&view.matrix, &permutation, &sign);
  return status == GSL_SUCCESS && std::isnan(a[2]) ? 0 : 1;
}
