#include "text/fortran_fields.hpp"
#include "text/stored_entries.hpp"

// Compressed columns under a header of four lines: a title, counts of lines, the type and shape,
// and Fortran's formats. See Duff, Grimes and Lewis, "The Rutherford-Boeing Sparse Matrix
// Collection" (RAL-TR-97-031), whose format differs from Harwell-Boeing's only in its types and
// right-hand sides.
namespace gepp::detail {
namespace {

struct BoeingHeader {
  /// r, c, i or p: real, complex, integer or a pattern.
  char values = 'r';
  Symmetry symmetry = Symmetry::general;
  Index rows = 0;
  Index cols = 0;
  Index entries = 0;
  bool has_right_hand_sides = false;
  /// Of the column pointers, the row indices and the values.
  std::array<Line, 3> formats{};
};

/// The bracketed parts of the line, which may touch.
std::array<Line, 3> formats_in(const Line& line) {
  static const Pattern bracketed(R"(\s*(\([^()]*(?:\([^()]*\)[^()]*)?\)))");
  std::array<Line, 3> formats;
  std::string_view rest = line.text;
  for (Line& format : formats) {
    const auto match = bracketed.at_start(rest);
    format = {match.empty() ? trimmed(rest) : match[1], line.number};
    if (!match.empty()) rest.remove_prefix(match[0].size());
  }
  return formats;
}

/// Nothing if the text is of another format.
std::optional<BoeingHeader> read_boeing_header(LineReader& lines) {
  static const Pattern line_counts(R"(\s*\d+\s+\d+\s+\d+(?:\s+\d+(?:\s+(\d+))?)?\s*$)");
  static const Pattern type_and_shape(
      R"(\s*([RCIPQrcipq][SUHZRsuhzr][AEae])\s+(\d+)\s+(\d+)\s+(\d+)(?:\s+\d+)?\s*$)");
  std::array<Line, 4> top;
  for (Line& line : top) lines.next(line);
  const auto counts = line_counts.at_start(top[1].text);
  const auto shape = type_and_shape.at_start(top[2].text);
  if (counts.empty() || shape.empty()) return std::nullopt;
  if (top[3].number == 0) refuse_line(3, "the file is cut short in its Harwell-Boeing header");

  const std::string type = lowercase(shape[1]);
  if (type[2] == 'e') {
    refuse_line(3, "the type {} is a list of finite elements; assemble the matrix first",
                excerpt(shape[1]));
  }
  if (type[0] == 'q') {
    refuse_line(3, "the type {} has its values in another file", excerpt(shape[1]));
  }
  BoeingHeader header{type[0],
                      type[1] == 's'   ? Symmetry::symmetric
                      : type[1] == 'z' ? Symmetry::skew
                      : type[1] == 'h' ? Symmetry::hermitian
                                       : Symmetry::general,
                      require_count(shape[2], "the number of rows", 3),
                      require_count(shape[3], "the number of columns", 3),
                      require_count(shape[4], "the number of entries", 3),
                      counts[1].find_first_not_of('0') != std::string_view::npos,
                      formats_in(top[3])};
  require_shape(header.rows, header.cols, header.symmetry, 3);
  if (Line description; header.has_right_hand_sides) lines.next(description);
  return header;
}

/// Where each column's entries start, from 0, and then where the last one's end.
std::vector<Index> read_column_starts(LineReader& lines, const BoeingHeader& header) {
  FortranFields pointers(header.formats[0], lines, header.cols + 1, "column pointers");
  std::vector<Index> starts;
  for (Index j = 0; j <= header.cols; ++j) {
    const Line field = pointers.next();
    const Index start = require_count(field.text, "a column pointer", field.number) - 1;
    if ((j == 0 ? start != 0 : start < starts.back()) ||
        (j == header.cols && start != header.entries)) {
      refuse_line(field.number,
                  "column pointer {} is {}, and they must rise from 1 to the {} entries plus 1",
                  j + 1, start + 1, header.entries);
    }
    starts.push_back(start);
  }
  return starts;
}

}  // namespace

std::optional<MatrixFile> parse_harwell_boeing(std::string_view text, const ReadOptions& options) {
  using enum StoredEntries::Repeats;
  LineReader lines(text);
  const std::optional<BoeingHeader> header = read_boeing_header(lines);
  if (!header) return std::nullopt;
  const std::vector<Index> starts = read_column_starts(lines, *header);
  FortranFields indices(header->formats[1], lines, header->entries, "row indices");
  std::vector<Line> rows;
  while (std::ssize(rows) < header->entries) rows.push_back(indices.next());

  const bool is_complex = header->values == 'c';
  const bool is_exact = options.exact_decimals || header->values == 'i';
  std::optional<FortranFields> values;
  if (header->values != 'p') {
    values.emplace(header->formats[2], lines, header->entries * (is_complex ? 2 : 1), "values");
  }
  StoredEntries entries(header->symmetry, !values    ? ignored
                                          : is_exact ? summed_exactly
                                                     : summed_in_double);
  for (Index j = 0; j < header->cols; ++j) {
    for (Index k = starts[j]; k < starts[j + 1]; ++k) {
      Number entry{values ? values->next_value(options.exact_decimals) : Part{1}, {}, is_complex};
      if (values && is_complex) entry.im = values->next_value(options.exact_decimals);
      entries.add(require_index(rows[k].text, "the row index", header->rows, rows[k].number), j,
                  entry, rows[k].number);
    }
  }
  for (Line line; !header->has_right_hand_sides && lines.next(line);) {
    if (!trimmed(line.text).empty()) {
      refuse_line(line.number, "more entries than the header announces");
    }
  }

  MatrixFile file = std::move(entries).finish(header->rows, header->cols, is_complex);
  if (header->has_right_hand_sides) file.notes.emplace_back("skipped the right-hand sides");
  if (values && values->has_implied_points()) {
    file.notes.push_back(fmt::format("a value with no point has the decimals of {}, as in Fortran",
                                     excerpt(header->formats[2].text)));
  }
  return file;
}

}  // namespace gepp::detail
