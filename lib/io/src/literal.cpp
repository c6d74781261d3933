#include "cells.hpp"
#include "readers.hpp"

// A matrix as it is typed: [1 2; 3 4], or nested lists in brackets or braces.
namespace gepp::detail {
namespace {

bool opens(char c) { return c == '[' || c == '{'; }
bool closes(char c) { return c == ']' || c == '}'; }

/// Where the first bracket is, if only comments and the likes of "A = np.array(" come before it.
std::optional<std::size_t> literal_start(std::string_view text) {
  LineReader lines(text);
  for (Line line; lines.next(line);) {
    const std::string_view content = trimmed(without_comment(line.text));
    const auto* bracket = std::ranges::find_if(content, opens);
    const std::string_view lead = trimmed({content.begin(), bracket});
    if (!lead.empty() && !lead.ends_with('=') && !lead.ends_with('(')) break;
    if (bracket == content.end()) continue;
    if (content.starts_with("[,1]")) break;  // R prints a table under this header.
    return bracket - text.begin();
  }
  return std::nullopt;
}

class LiteralReader {
 public:
  LiteralReader(std::string_view text, std::size_t start)
      : rest_(text.substr(start + 1)), line_(1 + std::ranges::count(text.substr(0, start), '\n')) {}

  AnyMatrix read(bool exact_decimals) {
    for (int depth = 1; depth > 0;) {
      if (rest_.empty()) refuse_line(line_, "the literal is cut short: a bracket is not closed");
      depth = scan_token(depth);
    }
    require_nothing_more();

    const Index cols = rows_.empty() ? 0 : std::ssize(rows_[0].cells);
    for (const Row& row : rows_) {
      if (std::ssize(row.cells) == cols) continue;
      refuse_line(row.line, "ragged row: row {} has {} entries, and row 1 has {}",
                  &row - rows_.data() + 1, row.cells.size(), cols);
    }
    MatrixBuilder builder(std::ssize(rows_), cols);
    for (Index i = 0; i < std::ssize(rows_); ++i) {
      for (Index j = 0; j < cols; ++j) {
        builder.set(i, j, require_number(rows_[i].cells[j], exact_decimals, rows_[i].line, j + 1));
      }
    }
    return std::move(builder).finish();
  }

 private:
  struct Row {
    Cells cells;
    Index line = 0;
  };

  /// Consumes one token, and returns the depth of brackets after it.
  int scan_token(int depth) {
    const char c = rest_.front();
    std::size_t length = 1;
    if (c == '#' || c == '%') {
      length = std::min(rest_.find('\n'), rest_.size());
    } else if (!nested_ && rest_.starts_with("...")) {  // MATLAB's continuation.
      length = std::min(rest_.find('\n'), rest_.size() - 1) + 1;
      ++line_;
    } else if (opens(c)) {
      if (depth == 2 || (!nested_ && !(rows_.empty() && row_.cells.empty() && words_.empty()))) {
        refuse_line(line_, "a literal is [1 2; 3 4] or [[1, 2], [3, 4]], and nests no deeper");
      }
      nested_ = true;
      ++depth;
    } else if (closes(c) || c == ';' || (c == '\n' && !nested_)) {
      end_row(closes(c) && depth == 2);
      depth -= closes(c) ? 1 : 0;
    } else if (c == ',') {
      if (words_.empty() && (depth == 2 || !nested_)) row_.cells.emplace_back();
      end_words();
    } else if (!is_blank(c)) {
      length = scan_word(depth);
    }
    line_ += c == '\n' ? 1 : 0;
    rest_.remove_prefix(length);
    return depth;
  }

  std::size_t scan_word(int depth) {
    const std::size_t start = rest_.front() == '(' ? rest_.find(')') : 0;
    const std::size_t length = std::min(rest_.find_first_of(" \t\n,;[]{}", start), rest_.size());
    std::string_view word = rest_.substr(0, length);
    if (nested_ && depth == 1) refuse_line(line_, "{} is outside every row", excerpt(word));
    if (word.size() >= 2 && (word[0] == '"' || word[0] == '\'') && word.back() == word[0]) {
      word = word.substr(1, word.size() - 2);
    }
    if (row_.line == 0) row_.line = line_;
    words_.push_back(word);
    return length;
  }

  void end_words() {
    join_complex_parts(words_, nested_);
    row_.cells.insert(row_.cells.end(), words_.begin(), words_.end());
    words_.clear();
  }

  void end_row(bool even_if_empty) {
    end_words();
    if (row_.line == 0) row_.line = line_;
    if (even_if_empty || !row_.cells.empty()) rows_.push_back(row_);
    row_ = {};
  }

  /// A call may close, with a dtype. Anything else, such as a transpose, would change the matrix.
  void require_nothing_more() {
    LineReader lines(rest_);
    for (Line line; lines.next(line);) {
      std::string_view text = without_comment(line.text);
      text = text.substr(0, text.find('%'));
      const std::size_t first = text.find_first_not_of(" \t,;)");
      if (first == std::string_view::npos) continue;
      text = trimmed(text.substr(first));
      if (text.starts_with("dtype") && text.ends_with(')')) continue;
      refuse_line(line_ + line.number - 1, "{} follows the literal", excerpt(text));
    }
  }

  std::string_view rest_;
  Index line_;
  bool nested_ = false;
  std::vector<Row> rows_;
  Row row_;
  Cells words_;
};

}  // namespace

std::optional<MatrixFile> parse_literal(std::string_view text, const ReadOptions& options) {
  const auto start = literal_start(text);
  if (!start) return std::nullopt;
  return MatrixFile{LiteralReader(text, *start).read(options.exact_decimals), {}};
}

}  // namespace gepp::detail
