#include "text/table.hpp"

namespace gepp::detail {
namespace {

/// The delimiter under which most cells are numbers.
char detect_delimiter(std::span<const Line> lines) {
  constexpr std::size_t sampled_lines = 16;
  constexpr std::size_t sampled_bytes = 4096;
  char best = ' ';
  Index best_score = std::numeric_limits<Index>::min();
  Cells cells;
  // On a draw the earlier wins: a tab can mark an empty cell, and a run of blanks cannot.
  for (const char delimiter : {'\t', ';', ',', '|', ' '}) {
    Index score = 0;
    bool splits = delimiter == ' ';
    for (const Line& line : lines.last(std::min(lines.size(), sampled_lines))) {
      split_cells(line.text.substr(0, sampled_bytes), delimiter, cells);
      splits = splits || cells.size() > 1;
      // Split at its commas, "0,25 110,75" would pass for three numbers, one with grouped
      // thousands.
      const auto numbers = std::ranges::count_if(cells, [delimiter](std::string_view cell) {
        const std::size_t space = cell.find(' ');
        const bool is_grouped = space != std::string_view::npos && space + 1 < cell.size() &&
                                is_digit(cell[space + 1]) && space > 0 && is_digit(cell[space - 1]);
        return !(delimiter == ',' && is_grouped) && is_numeric(cell);
      });
      const auto has_digit = [](auto cell) { return std::ranges::any_of(cell, is_digit); };
      // Split at its blanks, "1 500,5" would count twice, though tabs show where the cells end.
      if (delimiter == '\t' && cells.size() > 1 && numbers == std::ssize(cells)) {
        score += std::ranges::count(line.text.substr(0, sampled_bytes), ' ');
      }
      // Titles and headers say little, since their words split anywhere.
      if (numbers > 0) {
        score += 2 * numbers - std::max(numbers, std::ranges::count_if(cells, has_digit));
      }
    }
    if (splits && score > best_score) {
      best = delimiter;
      best_score = score;
    }
  }
  return best;
}

}  // namespace

Grid::Grid(std::span<const Line> lines, const ReadOptions& options, Statements& stated) {
  std::optional<char> declared;  // By a first line such as "sep=;".
  for (const Line& line : lines) {
    if (lines_.empty() && line.text.size() == 5 && lowercase(line.text).starts_with("sep=")) {
      declared = line.text.back();
    } else if (line.text.find_first_not_of(",;|\t \"") != std::string_view::npos) {
      lines_.push_back(line);
    } else {
      stated.notes.push_back(fmt::format("line {}: skipped a row of empty cells", line.number));
    }
  }
  if (lines_.empty()) refuse("it is empty: there are no numbers in it");
  const std::string_view first = lines_[0].text;
  if (lines_.size() == 1 && !options.delimiter && !options.decimal_mark &&
      first.find(';') != std::string_view::npos && first.find(',') != std::string_view::npos) {
    refuse_line_with(lines_[0].number, "this is one row with decimal commas (",
                     option("decimal_mark", "','"),
                     "), or several rows, which need brackets around them: [1, 2; 3, 4]");
  }
  delimiter_ = options.delimiter ? *options.delimiter
               : declared        ? *declared
                                 : detect_delimiter(lines_);
  find_margins();
  if (padding_ > 0) {
    stated.notes.emplace_back("skipped the empty cells that start or end every line");
  }
}

void Grid::find_margins() {
  Index left = std::numeric_limits<Index>::max();
  Index right = 0;
  Index shortest = left;
  std::map<Index, Index> rows_of_width;
  Index last_width = 0;
  Cells cells;
  for (const Line& line : lines_) {
    split_cells(line.text, delimiter_, cells);
    const auto filled = [](auto cell) { return !cell.empty(); };
    const Index end = std::find_if(cells.rbegin(), cells.rend(), filled).base() - cells.begin();
    left = std::min(left, std::ranges::find_if(cells, filled) - cells.begin());
    right = std::max(right, end);
    shortest = std::min(shortest, std::ssize(cells));
    if (std::any_of(cells.rbegin(), cells.rend(), is_data)) ++rows_of_width[last_width = end];
  }
  left_margin_ = std::min(left, right);
  filled_width_ = right - left_margin_;
  padding_ = left_margin_ + std::max<Index>(0, shortest - right);
  const auto commonest = std::ranges::max_element(rows_of_width, {}, [&](const auto& entry) {
    return std::pair(entry.second, entry.first == last_width);
  });
  if (commonest == rows_of_width.end()) return;
  usual_width_ = commonest->first - left_margin_;
  usual_height_ = commonest->second;
}

Cells Grid::cells_of(const Line& line) const {
  Cells cells;
  split_cells(line.text, delimiter_, cells);
  cells.erase(cells.begin(), cells.begin() + std::min(left_margin_, std::ssize(cells) - 1));
  while (std::ssize(cells) > std::max<Index>(filled_width_, 1) && cells.back().empty()) {
    cells.pop_back();
  }
  return cells;
}

}  // namespace gepp::detail
