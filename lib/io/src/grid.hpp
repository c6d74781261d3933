#pragma once

#include <span>

#include "cells.hpp"
#include "gepp/io/matrix_file.hpp"

namespace gepp::detail {

/// Delimited text as lines of cells, less its comments, empty rows and empty margins.
class Grid {
 public:
  /// `text` must outlive the grid. What is skipped is added to `notes`. Throws
  /// std::invalid_argument if no line is left.
  Grid(std::string_view text, const ReadOptions& options, std::vector<std::string>& notes);

  [[nodiscard]] std::span<const Line> lines() const { return lines_; }
  /// Never empty.
  [[nodiscard]] Cells cells_of(const Line& line) const;
  [[nodiscard]] char delimiter() const { return delimiter_; }
  /// The empty cells that every line has, on both sides together.
  [[nodiscard]] Index padding() const { return padding_; }
  /// The commonest width among the lines that hold a number.
  [[nodiscard]] Index usual_width() const { return usual_width_; }

 private:
  /// Returns the delimiter that a first line such as "sep=;" declares.
  std::optional<char> collect_lines(std::string_view text, std::vector<std::string>& notes);
  void find_margins();

  std::vector<Line> lines_;
  char delimiter_ = ' ';
  Index left_margin_ = 0;
  Index filled_width_ = 0;
  Index padding_ = 0;
  Index usual_width_ = 0;
};

}  // namespace gepp::detail
