#pragma once

#include <span>

#include "text/text.hpp"

/// From a line of delimited text to its cells, and from a cell to a plain numeral.
namespace gepp::detail {

inline constexpr auto absent = std::string_view::npos;

/// Views into the line, trimmed and without their quotes.
using Cells = std::vector<std::string_view>;

/// A delimiter of ' ' is any run of blanks. It does not split "1 + 2i", and no delimiter splits
/// quotes or "(1,2)".
void split_cells(std::string_view line, char delimiter, Cells& cells);

/// Joins "1", "+", "2i" into one cell, and with `tight` also NumPy's "1.", "+2.j".
void join_complex_parts(Cells& cells, bool tight);

/// Whether words such as "1.0000 +12.0000i" are the parts of one entry, and not two. In MATLAB's
/// brackets a lone pair is two.
bool has_tight_parts(const Cells& words, bool is_in_brackets);

std::string_view unquoted(std::string_view cell);

/// The brackets, braces and parentheses that open, less those that close.
Index bracket_balance(std::string_view text);

/// The line without its comment.
std::string_view without_comment(std::string_view line);

/// The cell with `mark` as a point and without groups of thousands. Nothing if its commas, points
/// and spaces do not fit that reading.
std::optional<std::string> with_decimal_point(std::string_view cell, char mark);

/// Whether the cell is meant as a number, under either decimal mark.
bool is_numeric(std::string_view cell);

/// Whether the cell holds words. A lone i or j does: it is far more often a name than a number.
bool is_text(std::string_view cell);
inline bool is_data(std::string_view cell) { return !cell.empty() && !is_text(cell); }
/// Whether it starts with a letter of any script, perhaps after a bracket, and is no formula.
bool is_name(std::string_view cell);

/// Whether the cells are start, start + 1, and so on.
bool counts_up(std::span<const std::string_view> cells, Index start);

}  // namespace gepp::detail
