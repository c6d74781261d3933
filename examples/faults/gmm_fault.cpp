// Without gepp: Gmm++ never looks at its last pivot, so [1 1; 1 1] gets info 0. Exits with 0 if so.
#include <gmm/gmm_kernel.h>
// It needs the kernel first.
#include <gmm/gmm_dense_lu.h>

int main() try {
  gmm::dense_matrix<double> a(2, 2);
  a(0, 0) = a(0, 1) = a(1, 0) = a(1, 1) = 1;
  gmm::lapack_ipvt pivots(2);
  return gmm::lu_factor(a, pivots) == 0 && a(1, 1) == 0 ? 0 : 1;
} catch (const std::exception&) {
  return 2;
}
