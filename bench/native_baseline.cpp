#include "native_baseline.hpp"

#include <Eigen/LU>
#include <chrono>
#include <random>

extern "C" void dgetrf_(const int* m, const int* n, double* a, const int* lda, int* ipiv,
                        int* info);
extern "C" void zgetrf_(const int* m, const int* n, std::complex<double>* a, const int* lda,
                        int* ipiv, int* info);

namespace baseline {
namespace {

/// `fill` writes each matrix straight into the storage that is factored.
template <int Order, class Fill>
long with_eigen(int n, int count, Fill fill) {
  using Square = Eigen::Matrix<double, Order, Order>;
  Square a = Square::Identity(n, n);
  Eigen::PartialPivLU<Eigen::Ref<Square>> lu(a);
  long swaps = 0;
  for (int trial = 0; trial < count; ++trial) {
    fill(a.data(), trial);
    swaps += lu.compute(a).permutationP().indices()[0] != 0 ? 1 : 0;
  }
  return swaps;
}

template <class Fill>
long with_lu(Lu lu, int n, int count, Fill fill) {
  if (lu == Lu::eigen) return with_eigen<Eigen::Dynamic>(n, count, fill);
  if (lu == Lu::fixed_eigen) {
    return n == 8 ? with_eigen<8>(n, count, fill) : with_eigen<16>(n, count, fill);
  }
  Eigen::MatrixXd a(n, n);
  std::vector<int> ipiv(n);
  long swaps = 0;
  for (int trial = 0, info = 0; trial < count; ++trial) {
    fill(a.data(), trial);
    dgetrf_(&n, &n, a.data(), &n, ipiv.data(), &info);
    swaps += ipiv[0] != 1 ? 1 : 0;
  }
  return swaps;
}

template <class Scalar, class Getrf>
double time_getrf(Getrf getrf, const Scalar* matrix, int n) {
  Eigen::MatrixX<Scalar> a = Eigen::MatrixX<Scalar>::Map(matrix, n, n);
  std::vector<int> ipiv(n);
  int info = 0;
  const auto start = std::chrono::steady_clock::now();
  getrf(&n, &n, a.data(), &n, ipiv.data(), &info);
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

}  // namespace

long factor_all(Lu lu, const double* matrices, int n, int count) {
  const long size = long{n} * n;
  return with_lu(lu, n, count,
                 [=](double* a, int trial) { std::copy_n(matrices + trial * size, size, a); });
}

long sample_ginibre(Lu lu, int n, int trials) {
  std::mt19937_64 bits(n);
  std::normal_distribution<double> normal;
  return with_lu(lu, n, trials,
                 [&](double* a, int) { std::generate_n(a, n * n, [&] { return normal(bits); }); });
}

double time_dgetrf(const double* matrix, int n) { return time_getrf(dgetrf_, matrix, n); }
double time_zgetrf(const std::complex<double>* matrix, int n) {
  return time_getrf(zgetrf_, matrix, n);
}

}  // namespace baseline
