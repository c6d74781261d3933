#pragma once

#include <Eigen/Core>
#include <complex>
#include <variant>

#include "gepp/numbers/detail/allocator.hpp"
#include "gepp/numbers/detail/environment.hpp"

/// @file
/// The matrix and index types.

namespace gepp {

/// A size or a position. The library counts from 0.
using Index = Eigen::Index;
static_assert(std::is_same_v<Index, std::ptrdiff_t>, "gepp needs Eigen's default index type");

/// Eigen's dynamic matrix, stored by columns.
template <class Scalar>
using Matrix = Eigen::Matrix<Scalar, Eigen::Dynamic, Eigen::Dynamic, Eigen::ColMajor>;

/// The hardware's complex number.
using ComplexDouble = std::complex<double>;

/// A matrix of doubles that is real or complex, as only the run knows.
using DoubleMatrix = std::variant<Matrix<double>, Matrix<ComplexDouble>>;

/// Whether the scalar has an imaginary part.
template <class Scalar>
inline constexpr bool is_complex = Eigen::NumTraits<Scalar>::IsComplex != 0;

namespace detail {

template <class Derived>
Matrix<typename Derived::Scalar> evaluated(const Eigen::EigenBase<Derived>& a) {
  return a.derived();
}

template <class Real>
concept FitsDouble = std::is_same_v<Real, float> || std::is_same_v<Real, double>;

template <class Type>
concept EigenExpression = requires(const Type& a) { detail::evaluated(a); };

}  // namespace detail

}  // namespace gepp
