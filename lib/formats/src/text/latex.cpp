#include "text/printout.hpp"

namespace gepp::detail {

LatexTable::LatexTable(Line& at, std::span<const Line>& lines) {
  static const Pattern begin(
      R"(\\begin\{([pbBvV]?(?:small)?matrix\*?|(array|(tabular)))\}(?:\[[lcr]\]|\{([lcr| ]*|\*\{\d+\}([lcr]|\{[lcr]\}))\})?)");
  static const Pattern layout(
      R"(\\(hline|toprule|midrule|bottomrule|h?phantom\{[-0]\}|displaystyle|[,;! ])|[~$])");
  static const Pattern row_end(R"(\\(\\(\[[-\d.]+[a-z]+\])?|cr\b))");
  const auto name = begin.at_start(at.text);
  if (name.empty()) refuse_line(at.number, "{} starts no matrix", excerpt(at.text));
  is_tabular_ = !name[3].empty();
  const std::string end = fmt::format("\\end{{{}}}", name[1]);
  const auto take = [&](const Pattern& pattern) {
    const auto match = at.text[0] == '\\' || at.text[0] == '~' || at.text[0] == '$'
                           ? pattern.at_start(at.text)
                           : Pattern::Groups();
    if (!match.empty()) at.text.remove_prefix(match[0].size());
    return !match.empty();
  };
  rows_.emplace_back(at.number, "");
  for (take(begin); !at.text.starts_with(end);) {
    auto& [line, row] = rows_.back();
    if (trimmed(row).empty()) line = at.number;
    if (at.text.empty() || at.text[0] == '%') {
      if (lines.empty()) refuse_line(at.number, "it is cut short before {}", end);
      at = lines.front();
      lines = lines.subspan(1);
      row += ' ';
    } else if (take(row_end)) {
      rows_.emplace_back(at.number, "");
    } else if (take(layout)) {
      row += ' ';
    } else {
      row += at.text[0];
      at.text.remove_prefix(1);
    }
  }
  at.text.remove_prefix(end.size());
}

MatrixFile LatexTable::read(Statements& stated, ReadOptions options) const {
  Block block{{}, !is_tabular_};
  for (const auto& [line, row] : rows_) {
    if (!trimmed(row).empty()) block.lines.push_back({row, line});
  }
  stated.is_printout = true;
  options.delimiter = '&';
  return parse_table({&block, 1}, stated, options);
}

}  // namespace gepp::detail
