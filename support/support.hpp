#pragma once

#include <fmt/ranges.h>
#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <Eigen/Dense>
#include <filesystem>
#include <functional>
#include <map>
#include <set>

#include "gepp/elimination/kronecker.hpp"
#include "gepp/ensembles/ensemble.hpp"
#include "support/evidence.hpp"

/// What the three suites share.
namespace gepp::support {

/// What a case of `check` holds, whatever its type.
using Entries = Matrix<ComplexDouble>;

/// From GEPP_SEED. Every random choice in the suites follows from it.
std::uint64_t suite_seed();

/// `count` times GEPP_EFFORT.
std::uint64_t scaled(std::uint64_t count);
/// The same, counted among the running test's trials.
std::uint64_t trials_of(std::uint64_t count);

/// Another seed at each call, fixed by the suite's seed and the running test's name.
std::uint64_t fresh_seed();
inline RandomStream fresh_stream() { return {fresh_seed(), 0}; }

/// The folder that GEPP_MATRICES names, if it is set.
std::optional<std::filesystem::path> public_matrices();

/// Runs `work` once on each instruction set that this processor has.
void on_every_target(const std::function<void()>& work);

/// Equal in shape and in every entry.
template <class A, class B>
bool same(const A& a, const B& b) {
  return a.rows() == b.rows() && a.cols() == b.cols() && a == b;
}

template <class A, class B>
bool close(const A& a, const B& b, double tolerance = 1e-13) {
  return a.rows() == b.rows() && a.cols() == b.cols() && ((a - b).array().abs() <= tolerance).all();
}

/// A·B without Eigen's blocked product, which is slow to compile. Each scalar is compiled once.
template <class Scalar>
Matrix<Scalar> times(const Matrix<Scalar>& a, const Matrix<Scalar>& b);

template <class Scalar = double>
Matrix<Scalar> draw_as(const Recipe& recipe, RandomStream& stream) {
  return std::get<Matrix<Scalar>>(draw(recipe, stream));
}

/// Indices as the paper and LAPACK write them, from 1, in the library's form.
std::vector<Index> from_paper(std::vector<Index> indices);

/// The message of the std::invalid_argument that `work` throws, or "" if it throws none.
std::string refusal(const std::function<void()>& work);

/// Whether `work` is refused with a message that has `words` in it.
::testing::AssertionResult refused_with(std::string_view words, const std::function<void()>& work);

}  // namespace gepp::support
