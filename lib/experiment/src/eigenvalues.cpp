#include "eigenvalues.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#define lapack_complex_float std::complex<float>
#define lapack_complex_double std::complex<double>
#include <lapacke.h>

namespace gepp::detail {
namespace {

/// LAPACK is loaded on demand. Linked in, its BLAS would start threads and claim buffers in every
/// command, and would be present in the process that tests someone else's.
void* lapacke_symbol(const char* name) {
  // A library built with -ffast-math changes the environment as it loads, which this undoes.
  const HostEnvironment loading{Environment()};
  void* library = dlopen("liblapacke.so.3", RTLD_NOW | RTLD_LOCAL);
  void* symbol = library == nullptr ? nullptr : dlsym(library, name);
  if (symbol == nullptr) {
    throw std::runtime_error(
        "spectra need liblapacke.so.3, which could not be loaded: install the "
        "packages liblapacke and libopenblas0");
  }
  return symbol;
}

#define GEPP_LAPACKE(routine) \
  reinterpret_cast<decltype(&LAPACKE_##routine)>(lapacke_symbol("LAPACKE_" #routine))

void require_success(lapack_int info) {
  if (info == LAPACK_WORK_MEMORY_ERROR) throw std::bad_alloc();
  if (info != 0) {
    throw std::runtime_error(fmt::format("LAPACK found no eigenvalues (info {})", info));
  }
}

}  // namespace

std::vector<ComplexDouble> eigenvalues(Matrix<double>& a) {
  const auto n = static_cast<lapack_int>(a.rows());
  std::vector<double> re(n);
  std::vector<double> im(n);
  require_success(a == a.transpose()
                      ? GEPP_LAPACKE(dsyev)(LAPACK_COL_MAJOR, 'N', 'L', n, a.data(), n, re.data())
                      : GEPP_LAPACKE(dgeev)(LAPACK_COL_MAJOR, 'N', 'N', n, a.data(), n, re.data(),
                                            im.data(), nullptr, 1, nullptr, 1));
  std::vector<ComplexDouble> values(n);
  for (lapack_int k = 0; k < n; ++k) values[k] = {re[k], im[k]};
  return values;
}

std::vector<ComplexDouble> eigenvalues(Matrix<ComplexDouble>& a) {
  const auto n = static_cast<lapack_int>(a.rows());
  if (a == a.adjoint()) {
    std::vector<double> re(n);
    require_success(GEPP_LAPACKE(zheev)(LAPACK_COL_MAJOR, 'N', 'L', n, a.data(), n, re.data()));
    return {re.begin(), re.end()};
  }
  std::vector<ComplexDouble> values(n);
  require_success(GEPP_LAPACKE(zgeev)(LAPACK_COL_MAJOR, 'N', 'N', n, a.data(), n, values.data(),
                                      nullptr, 1, nullptr, 1));
  return values;
}

#undef GEPP_LAPACKE

}  // namespace gepp::detail
