#include "text/table.hpp"

namespace gepp::detail {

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

void DecimalMarkEvidence::see(std::string_view cell, Index line) {
  const bool has_comma = cell.find(',') != std::string_view::npos;
  if (!has_comma && (point_.number != 0 || cell.find('.') == std::string_view::npos)) return;
  const auto fits = [&](char mark) {
    const auto plain = with_decimal_point(cell, mark);
    return plain && looks_like_number(*plain);
  };
  const bool point = fits('.');
  const bool comma = fits(',');
  Line& first = point && comma ? either_ : point ? point_ : comma_;
  const bool outranks =
      &first == &either_ && has_comma && first.text.find(',') == std::string_view::npos;
  if ((point || comma) && (first.number == 0 || outranks)) first = {cell, line};
}

char DecimalMarkEvidence::verdict(char delimiter) const {
  if (point_.number != 0 && comma_.number != 0) {
    refuse_line(comma_.number, "{} has a decimal comma, but {} on line {} has a decimal point",
                excerpt(comma_.text), excerpt(point_.text), point_.number);
  }
  if (comma_.number != 0) return ',';
  if (point_.number != 0 || either_.number == 0) return '.';
  const char seen = either_.text.find(',') != std::string_view::npos ? ',' : '.';
  if (seen == (delimiter == ';' ? ',' : '.')) return seen;
  const auto under = [&](char mark) {
    return Message(printable(with_decimal_point(either_.text, mark).value_or("")), " with ",
                   option("decimal_mark", fmt::format("'{}'", mark)));
  };
  refuse_line_with(either_.number, excerpt(either_.text), " is ambiguous: it is ", under('.'),
                   ", and ", under(','));
}

}  // namespace gepp::detail
