#include "table.hpp"
#include "readers.hpp"

// The numbers of delimited text, once its grid and layout are known.
namespace gepp::detail {
namespace {

/// Checks that every row has `width` cells, and weighs them for the decimal mark.
DecimalMarkEvidence survey_rows(const Grid& grid, const Layout& layout, Index width) {
  DecimalMarkEvidence evidence;
  for (const Line& line : layout.rows) {
    const Cells cells = grid.cells_of(line);
    if (std::ssize(cells) != width) {
      const bool ends_early = &line == &layout.rows.back() && std::ssize(cells) < width;
      refuse_line(line.number, "ragged row: it has {} cell{}, and line {} has {}{}", cells.size(),
                  cells.size() == 1 ? "" : "s", layout.rows[0].number, width,
                  ends_early ? "; is the file cut short?" : "");
    }
    for (Index j = 0; j < width; ++j) {
      if (!layout.ignored_columns.contains(j)) evidence.see(cells[j], line.number);
    }
  }
  return evidence;
}

/// Empty cells around the table are padding, unless they are just what a square matrix lacks.
void refuse_doubtful_margins(const Grid& grid, const Layout& layout, Index cols) {
  const Index rows = std::ssize(layout.rows);
  if (rows == cols || rows != cols + grid.padding() || grid.delimiter() == '\t') return;
  refuse_line(layout.rows[0].number,
              "every row has an empty cell. Either a column of a {0} x {0} matrix is "
              "missing, or this is a {0} x {1} matrix: naming its ReadOptions::delimiter says so",
              rows, cols);
}

Number read_cell(std::string_view cell, char mark, bool exact_decimals, Index line, Index column) {
  const auto is_punctuation = [](char c) { return c == ',' || c == ' ' || c == '\''; };
  if (mark == '.' && std::ranges::none_of(cell, is_punctuation)) {
    return require_number(cell, exact_decimals, line, column);
  }
  const std::optional<std::string> plain = with_decimal_point(cell, mark);
  if (!plain) {
    refuse("line {}, column {}: {} is not a number with a decimal {}", line, column, excerpt(cell),
           mark == ',' ? "comma" : "point");
  }
  return require_number(*plain, exact_decimals, line, column, cell);
}

}  // namespace

MatrixFile parse_table(std::string_view text, const ReadOptions& options) {
  std::vector<std::string> notes;
  const Grid grid(text, options, notes);
  const Layout layout = find_layout(grid, options, notes);
  const Index width = std::ssize(grid.cells_of(layout.rows[0]));
  const DecimalMarkEvidence evidence = survey_rows(grid, layout, width);
  const char mark =
      options.decimal_mark ? *options.decimal_mark : evidence.verdict(grid.delimiter());
  const Index cols = width - std::ssize(layout.ignored_columns);
  if (cols == 0) refuse("there are no numbers in it, beside the row labels");
  if (options.expect_square && !options.delimiter) refuse_doubtful_margins(grid, layout, cols);

  MatrixBuilder builder(std::ssize(layout.rows), cols);
  for (Index i = 0; i < std::ssize(layout.rows); ++i) {
    const Line& line = layout.rows[i];
    const Cells cells = grid.cells_of(line);
    for (Index j = 0, col = 0; j < width; ++j) {
      if (layout.ignored_columns.contains(j)) continue;
      builder.set(i, col++, read_cell(cells[j], mark, options.exact_decimals, line.number, j + 1));
    }
  }
  return {std::move(builder).finish(), std::move(notes)};
}

}  // namespace gepp::detail
