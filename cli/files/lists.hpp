#pragma once

#include "gepp/check/check.hpp"
#include "gepp/io/matrix_file.hpp"

/// Files of whole numbers: counts and pivots.
namespace gepp::cli {

/// Reads counts or indices as a matrix is read, but they may also be one list wrapped over lines.
MatrixFile parse_list(std::string bytes, ReadOptions options);

/// These columns, or all if none is named. Throws std::invalid_argument unless they hold whole
/// numbers.
Matrix<Index> whole_numbers(const MatrixFile& file, const std::vector<Index>& columns = {});

/// Pivots that were computed elsewhere, and how to read them.
struct PivotsFile {
  std::string path;
  /// A list in it is the final row order, and no swap list.
  bool holds_rows = false;
  std::optional<Index> base;
  std::optional<std::string> variable;

  /// The reply that it stands for. A permutation matrix gives two, since it does not say whether
  /// PA = LU, the first, or A = PLU. Throws std::invalid_argument if it does not fit the case.
  [[nodiscard]] std::vector<Response> readings(const Case& given) const;
};

}  // namespace gepp::cli
