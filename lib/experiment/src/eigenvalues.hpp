#pragma once

#include <vector>

#include "gepp/numbers/matrix.hpp"

namespace gepp::detail {

/// By LAPACK, which overwrites the square matrix.
std::vector<ComplexDouble> eigenvalues(Matrix<double>& a);
std::vector<ComplexDouble> eigenvalues(Matrix<ComplexDouble>& a);

}  // namespace gepp::detail
