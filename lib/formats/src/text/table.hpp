#pragma once

#include "text/printout.hpp"

/// What the reader of a table works out in turn: its grid and its layout.
namespace gepp::detail {

/// Delimited text as lines of cells, less its empty rows and empty margins.
class Grid {
 public:
  /// Throws std::invalid_argument if no line is left.
  Grid(std::span<const Line> lines, const ReadOptions& options, Statements& stated);

  [[nodiscard]] std::span<const Line> lines() const { return lines_; }
  /// Never empty.
  [[nodiscard]] Cells cells_of(const Line& line) const;
  [[nodiscard]] char delimiter() const { return delimiter_; }
  /// The empty cells that every line has, on both sides together.
  [[nodiscard]] Index padding() const { return padding_; }
  /// The commonest width among the lines that hold a number.
  [[nodiscard]] Index usual_width() const { return usual_width_; }
  /// How many lines have it.
  [[nodiscard]] Index usual_height() const { return usual_height_; }

 private:
  void find_margins();

  std::vector<Line> lines_;
  char delimiter_ = ' ';
  Index left_margin_ = 0;
  Index filled_width_ = 0;
  Index padding_ = 0;
  Index usual_width_ = 0;
  Index usual_height_ = 0;
};

/// Where in a grid the matrix lies.
struct Layout {
  /// Never empty.
  std::span<const Line> rows;
  /// Row labels, and other columns of words.
  std::set<Index> ignored_columns;
  std::string_view header;
};

/// Tells the data from titles, a header, labels and totals, and notes what it skips.
/// Throws std::invalid_argument, naming the option that settles it, if two readings fit.
Layout find_layout(const Grid& grid, const ReadOptions& options, Statements& stated);

}  // namespace gepp::detail
