#pragma once

#include <complex>

/// What a user would write without gepp. Each function returns a count of swaps, so that none of
/// its work can be optimized away.
#pragma GCC visibility push(default)
namespace baseline {

enum class Lu : unsigned char { eigen, fixed_eigen, dgetrf };

/// Factors a copy of each of `count` matrices. `fixed_eigen` is for orders 8 and 16 alone.
long factor_all(Lu lu, const double* matrices, int n, int count);

/// Draws and factors Gaussian matrices, with std::mt19937_64 and std::normal_distribution.
long sample_ginibre(Lu lu, int n, int trials);

/// The seconds inside LAPACK alone, on a copy of the matrix.
double time_dgetrf(const double* matrix, int n);
double time_zgetrf(const std::complex<double>* matrix, int n);

}  // namespace baseline
#pragma GCC visibility pop
