#pragma once

#include "gepp/io/matrix_file.hpp"

namespace gepp::cli {

/// A table of counts or indices, read as a matrix is. What was skipped goes to stderr under `name`.
/// Throws std::invalid_argument for an entry that is not a whole number.
Matrix<Index> parse_whole_numbers(std::string bytes, std::string_view name, ReadOptions options);

}  // namespace gepp::cli
