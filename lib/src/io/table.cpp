#include <map>
#include <set>

#include "io/builder.hpp"
#include "io/dialect.hpp"

// Delimited text. The work is in telling the data from titles, headers and row labels.
namespace gepp::detail {
namespace {

/// A lone i or j is far more often a name than a number.
bool is_text(std::string_view cell) {
  return !cell.empty() && (!is_numeric(cell) || (cell.size() == 1 && !is_digit(cell[0])));
}

bool is_data(std::string_view cell) { return !cell.empty() && !is_text(cell); }

/// Whether the cells are start, start + 1, and so on.
bool counts_up(std::span<const std::string_view> cells, Index start) {
  return std::ranges::all_of(cells, [&](auto cell) { return cell == std::to_string(start++); });
}

bool counts_up(std::span<const std::string_view> cells) {
  return counts_up(cells, 0) || counts_up(cells, 1);
}

class TableReader {
 public:
  TableReader(std::string_view text, const ReadOptions& options) : options_(options) {
    collect_lines(text);
  }

  MatrixFile read() && {
    find_margins();
    skip_titles();
    const bool corner_has_label = read_header();
    find_labels(corner_has_label);
    AnyMatrix matrix = read_body();
    return {std::move(matrix), std::move(notes_)};
  }

 private:
  void collect_lines(std::string_view text) {
    LineReader reader(text);
    std::optional<char> declared;
    Index comments = 0;
    for (Line line; reader.next(line);) {
      if (trimmed(line.text).empty()) continue;
      line.text = without_comment(line.text);
      if (all_lines_.empty() && line.text.size() == 5 && lowercase(line.text).starts_with("sep=")) {
        declared = line.text.back();
      } else if (line.text.empty()) {
        ++comments;
      } else if (line.text.find_first_not_of(",;\t \"") != std::string_view::npos) {
        all_lines_.push_back(line);
      } else {
        notes_.push_back(fmt::format("line {}: skipped a row of empty cells", line.number));
      }
    }
    if (comments > 0) {
      notes_.push_back(fmt::format("skipped {} comment line{}", comments, comments > 1 ? "s" : ""));
    }
    lines_ = all_lines_;
    if (lines_.empty()) refuse("it is empty: there are no numbers in it");
    delimiter_ = options_.delimiter ? *options_.delimiter
                 : declared         ? *declared
                                    : detect_delimiter(lines_);
    const std::string_view only = lines_[0].text;
    if (lines_.size() == 1 && !options_.delimiter && !options_.decimal_mark &&
        only.find(';') != std::string_view::npos && only.find(',') != std::string_view::npos) {
      refuse_line(lines_[0].number,
                  "this is one row with decimal commas (--decimal-mark comma), "
                  "or several rows, which need brackets around them: [1, 2; 3, 4]");
    }
  }

  /// The cells of a line, less the empty columns around the table.
  [[nodiscard]] Cells cells_of(const Line& line) const {
    Cells cells;
    split_cells(line.text, delimiter_, cells);
    cells.erase(cells.begin(), cells.begin() + std::min(left_margin_, std::ssize(cells) - 1));
    while (std::ssize(cells) > std::max<Index>(filled_width_, 1) && cells.back().empty())
      cells.pop_back();
    return cells;
  }

  /// Finds the columns that are empty in every line, and the usual width of a row of data.
  void find_margins() {
    Index left = std::numeric_limits<Index>::max();
    Index right = 0;
    Index shortest = left;
    std::map<Index, Index> rows_of_width;
    Cells cells;
    for (const Line& line : lines_) {
      split_cells(line.text, delimiter_, cells);
      const auto filled = [](auto cell) { return !cell.empty(); };
      const Index end = std::find_if(cells.rbegin(), cells.rend(), filled).base() - cells.begin();
      left = std::min(left, std::ranges::find_if(cells, filled) - cells.begin());
      right = std::max(right, end);
      shortest = std::min(shortest, std::ssize(cells));
      if (std::any_of(cells.rbegin(), cells.rend(), is_data)) ++rows_of_width[end];
    }
    left_margin_ = std::min(left, right);
    filled_width_ = right - left_margin_;
    padding_ = left_margin_ + std::max<Index>(0, shortest - right);
    if (padding_ > 0) notes_.emplace_back("skipped the empty cells that start or end every line");
    const auto commonest = std::ranges::max_element(
        rows_of_width, {}, [](const auto& entry) { return std::pair(entry.second, entry.first); });
    usual_width_ = commonest == rows_of_width.end() ? 0 : commonest->first - left_margin_;
  }

  /// A title has words, and too few numbers to be a mistyped row.
  [[nodiscard]] bool is_title(const Cells& cells) const {
    const auto numbers = std::ranges::count_if(cells, is_data);
    const auto words = std::ranges::count_if(cells, is_text);
    const auto is_name = [](auto cell) {
      return is_text(cell) && !is_digit(cell[0]) && cell[0] != '-';
    };
    if (numbers == 0) return std::ranges::any_of(cells, is_name);
    if (words >= 2 && words >= numbers) return delimiter_ == ' ' || words + numbers != usual_width_;
    const Cells last = cells_of(lines_.back());
    return is_name(cells[0]) && words + numbers != usual_width_ && is_data(last.at(0));
  }

  void skip(std::string_view what) {
    notes_.push_back(fmt::format("line {}: skipped {}, {}", lines_.front().number, what,
                                 excerpt(trimmed(lines_.front().text))));
    lines_ = lines_.subspan(1);
    if (lines_.empty()) refuse("there are no numbers in it, after {}", notes_.back());
  }

  /// Leaves at most one line of words, which may be a header.
  void skip_titles() {
    while (lines_.size() > 1 && is_title(cells_of(lines_[0]))) {
      const Cells cells = cells_of(lines_[0]);
      const Index width = std::ranges::count_if(cells, [](auto cell) { return !cell.empty(); });
      const bool spans = (width == usual_width_ || (width == usual_width_ - 1 && width > 1)) &&
                         std::ranges::none_of(cells, is_data);
      if ((spans || cells[0].empty()) && !is_title(cells_of(lines_[1]))) return;
      skip("a title");
    }
  }

  [[nodiscard]] Cells first_column(std::size_t from) const {
    Cells column;
    for (std::size_t i = from; i < lines_.size(); ++i) column.push_back(cells_of(lines_[i]).at(0));
    return column;
  }

  /// Skips a header. Returns whether it leaves room for row labels.
  bool read_header() {
    const Cells top = cells_of(lines_[0]);
    const Index width = lines_.size() > 1 ? std::ssize(cells_of(lines_[1])) : std::ssize(top);
    const bool empty_corner = top[0].empty();
    const bool one_short = std::ssize(top) == width - 1;
    if (!options_.header.value_or(has_header(top, empty_corner, one_short))) return false;
    const bool is_quoted = trimmed(lines_[0].text).starts_with('"');
    skip("the header");
    had_header_ = true;
    // R's write.table leaves the corner out, but a title may also be one cell short by chance.
    if (!one_short || empty_corner || options_.row_labels) return empty_corner;
    if (!counts_up(first_column(0))) return false;
    if (is_quoted || counts_up(top) || std::ssize(lines_) != width) return true;
    refuse_line(lines_[0].number,
                "the first column counts up, under a line that is one cell short. It holds "
                "labels (--row-labels yes), or belongs to a square matrix (--row-labels no)");
  }

  [[nodiscard]] bool has_header(const Cells& top, bool empty_corner, bool one_short) const {
    if (options_.header || lines_.size() == 1) return false;
    if (is_title(top)) return true;
    const auto names = std::span(top).subspan(empty_corner ? 1 : 0);
    const Cells labels = first_column(1);
    const bool has_words = std::ranges::all_of(labels, is_text);
    if (empty_corner) {
      if (has_words ||
          (counts_up(names) && (counts_up(labels) || (names.size() > 1 && names[0] == "0")))) {
        return true;
      }
      refuse_line(lines_[0].number,
                  "the first cell is empty. Either an entry is missing, or this "
                  "is a header over row labels: --header yes --row-labels yes");
    }
    if (one_short)
      return counts_up(top, 0) && (has_words || counts_up(labels, 0)) && labels.size() > 1;
    if (is_text(top[0]) && has_words && top.size() > 2 && counts_up(names.subspan(1))) {
      question_header(true);
    }
    if (top.size() > 1 && counts_up(top, 0)) question_header(false);
    return false;
  }

  /// pandas without an index writes 0, 1, 2 over the data, and that may also be a row of it.
  void question_header(bool labelled) const {
    const Index rows = std::ssize(lines_);
    const Index cols = usual_width_ - (labelled ? 1 : 0);
    const auto is_decimal = [](auto cell) {
      return cell.find_first_of(".,") != std::string_view::npos;
    };
    const bool looks_apart = std::ranges::all_of(cells_of(lines_[1]), is_decimal);
    if (!options_.expect_square || rows == cols || (rows != cols + 1 && !looks_apart)) return;
    refuse_line(lines_[0].number,
                "the first row counts up, so this is a {} x {} matrix under a "
                "header (--header yes), or a {} x {} matrix (--header no)",
                rows - 1, cols, rows, cols);
  }

  /// The columns that hold words in every row, such as names or remarks.
  [[nodiscard]] std::set<Index> columns_of_words() const {
    const Cells top = cells_of(lines_[0]);
    std::set<Index> found;
    for (Index j = 0; top.size() > 1 && j < (lines_.size() > 1 ? std::ssize(top) : 1); ++j) {
      if (is_text(top[j]) && (lines_.size() > 1 || !is_digit(top[j][0]))) found.insert(j);
    }
    std::set<Index> only_units = found;
    for (std::size_t i = 0; i < lines_.size() && !found.empty(); ++i) {
      const Cells cells = cells_of(lines_[i]);
      std::erase_if(found, [&](Index j) { return j >= std::ssize(cells) || !is_text(cells[j]); });
      std::erase_if(only_units,
                    [&](Index j) { return !found.contains(j) || !is_numeric(cells[j]); });
    }
    // A column of nothing but i is imaginary. One of cells such as "1.5kg" is data gone wrong.
    std::erase_if(found, [&](Index j) {
      const bool is_spoiled = j > 0 && std::ranges::any_of(top[j], is_digit) &&
                              std::isalpha(static_cast<unsigned char>(top[j][0])) == 0;
      return only_units.contains(j) || is_spoiled;
    });
    return std::ssize(found) == std::ssize(top) ? std::set<Index>() : found;
  }

  void find_labels(bool header_leaves_room) {
    ignored_columns_ = columns_of_words();
    if (options_.row_labels.value_or(header_leaves_room)) ignored_columns_.insert(0);
    if (options_.row_labels == false) ignored_columns_.erase(0);
    const Cells top = cells_of(lines_[0]);
    for (const Index j : ignored_columns_) {
      notes_.push_back(fmt::format(
          "skipped {}, from {}",
          j == 0 ? "the row labels" : fmt::format("column {}, of words", j + 1), excerpt(top[j])));
    }
    const Cells column = first_column(0);
    const Index rows = std::ssize(column);
    if (options_.row_labels || rows == 1) return;
    if (ignored_columns_.contains(0)) {
      const std::string last = lowercase(column.back());
      if (last != "total" && last != "totals" && last != "sum" && last != "grand total") return;
      notes_.push_back(fmt::format("line {}: skipped the totals; --row-labels yes keeps them",
                                   lines_.back().number));
      lines_ = lines_.first(rows - 1);
    } else if (options_.expect_square && std::ssize(top) == rows + 1 &&
               (counts_up(column, 0) || (had_header_ && counts_up(column, 1)))) {
      refuse_line(lines_[0].number,
                  "the first column counts up, so this is a {0} x {0} matrix "
                  "with row labels (--row-labels yes), or a {0} x {1} matrix (--row-labels no)",
                  rows, top.size());
    }
  }

  /// Empty cells around the table are padding, unless they are just what a square matrix lacks.
  void question_margins(Index cols) const {
    const Index rows = std::ssize(lines_);
    if (options_.delimiter || !options_.expect_square || rows == cols || rows != cols + padding_ ||
        delimiter_ == '\t')
      return;
    refuse_line(lines_[0].number,
                "every row has an empty cell. Either a column of a {0} x {0} matrix is "
                "missing, or this is a {0} x {1} matrix: naming its --delimiter says so",
                rows, cols);
  }

  /// Checks that the rows are even, and returns their width and the decimal mark.
  [[nodiscard]] std::pair<Index, char> survey_body() const {
    Index width = std::ssize(cells_of(lines_[0]));
    DecimalMarkEvidence evidence;
    for (const Line& line : lines_) {
      Cells cells = cells_of(line);
      if (std::ssize(cells) != width) {
        refuse_line(
            line.number, "ragged row: it has {} cell{}, and line {} has {}{}", cells.size(),
            cells.size() == 1 ? "" : "s", lines_[0].number, width,
            &line == &lines_.back() && std::ssize(cells) < width ? "; is the file cut short?" : "");
      }
      for (Index j = 0; j < width; ++j) {
        if (!ignored_columns_.contains(j)) evidence.see(cells[j], line.number);
      }
    }
    return {width, options_.decimal_mark ? *options_.decimal_mark : evidence.verdict(delimiter_)};
  }

  [[nodiscard]] AnyMatrix read_body() const {
    const auto [width, mark] = survey_body();
    const Index cols = width - std::ssize(ignored_columns_);
    if (cols == 0) refuse("there are no numbers in it, beside the row labels");
    question_margins(cols);
    MatrixBuilder builder(std::ssize(lines_), cols);
    for (Index i = 0; i < std::ssize(lines_); ++i) {
      const Cells cells = cells_of(lines_[i]);
      for (Index j = 0, col = 0; j < width; ++j) {
        if (ignored_columns_.contains(j)) continue;
        const auto is_punctuation = [](char c) { return c == ',' || c == ' ' || c == '\''; };
        std::optional<std::string> plain;
        if (mark == ',' || std::ranges::any_of(cells[j], is_punctuation)) {
          plain = with_decimal_point(cells[j], mark);
          if (!plain) {
            refuse("line {}, column {}: {} is not a number with a decimal {}", lines_[i].number,
                   j + 1, excerpt(cells[j]), mark == ',' ? "comma" : "point");
          }
        }
        builder.set(i, col++,
                    require_number(plain ? *plain : cells[j], options_.exact_decimals,
                                   lines_[i].number, j + 1));
      }
    }
    return std::move(builder).finish();
  }

  const ReadOptions& options_;
  std::vector<Line> all_lines_;
  std::span<const Line> lines_;
  std::vector<std::string> notes_;
  char delimiter_ = ' ';
  Index left_margin_ = 0;
  Index filled_width_ = 0;
  /// The empty cells that every line has, on both sides together.
  Index padding_ = 0;
  Index usual_width_ = 0;
  bool had_header_ = false;
  std::set<Index> ignored_columns_;
};

}  // namespace

MatrixFile parse_table(std::string_view text, const ReadOptions& options) {
  return TableReader(text, options).read();
}

}  // namespace gepp::detail
