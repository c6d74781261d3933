#pragma once

#include <set>

#include "grid.hpp"

namespace gepp::detail {

/// Where in a grid the matrix lies.
struct Layout {
  /// Never empty.
  std::span<const Line> rows;
  /// Row labels, and other columns of words.
  std::set<Index> ignored_columns;
};

/// Tells the data from titles, a header, labels and totals, and adds what it skips to `notes`.
/// Throws std::invalid_argument, naming the option that settles it, if two readings fit.
Layout find_layout(const Grid& grid, const ReadOptions& options, std::vector<std::string>& notes);

}  // namespace gepp::detail
