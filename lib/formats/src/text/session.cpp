#include "text/printout.hpp"

// From a text that may be a whole console session to the lines of its matrix.
namespace gepp::detail {
namespace {

using Lines = std::vector<Line>;

/// Most lines of a large file, which no pattern need be tried on.
bool is_plain_row(std::string_view text) {
  const auto is_plain = [](char c) {
    return is_digit(c) || is_blank(c) ||
           std::string_view("+-.,;eE").find(c) != std::string_view::npos;
  };
  text = trimmed(text);
  return !text.starts_with("...") && !text.starts_with("+ ") &&
         std::ranges::all_of(text.substr(0, 40), is_plain) && std::ranges::any_of(text, is_digit) &&
         text.back() != '*';
}

/// knitr and reprex print code as it is, and its output in comments.
bool is_knitted_output(std::string_view line) {
  return line.starts_with("##") || line.starts_with("#>");
}

bool is_knitted(std::string_view text) {
  static const Pattern r_matrix(R"(#[#>] +\[(,1|1,)\])");
  bool has_code = false;
  LineReader reader(text);
  for (Line line; reader.next(line);) {
    if (!is_knitted_output(line.text)) {
      has_code |= !line.text.starts_with("```") && !trimmed(line.text).empty();
    } else if (r_matrix.starts(line.text)) {
      return true;
    }
  }
  return !has_code;
}

[[noreturn]] void refuse_result(const Line& command) {
  refuse_line(command.number,
              "{} gives a result, and code is not evaluated; paste the matrix alone",
              excerpt(trimmed(command.text)));
}

/// The lines with anything on them but comments.
Lines uncommented(std::string_view text, Statements& stated) {
  const bool is_in_comments = is_knitted(text);
  Lines lines;
  Index comments = 0;
  Line code;  // The last line of it above knitted output.
  LineReader reader(text);
  for (Line line; reader.next(line);) {
    if (is_in_comments && !is_knitted_output(line.text)) {
      if (!without_comment(trimmed(line.text)).empty()) code = line;
      continue;
    }
    if (code.number != 0 && computes_a_result({&code, 1})) refuse_result(code);
    code = {};
    if (is_in_comments) line.text.remove_prefix(2);
    if (trimmed(line.text).empty()) continue;
    line.text = without_comment(line.text);
    if (line.text.empty()) {
      ++comments;
    } else {
      lines.push_back(line);
    }
  }
  if (comments > 0) {
    stated.notes.push_back(
        fmt::format("skipped {} comment line{}", comments, comments > 1 ? "s" : ""));
  }
  return lines;
}

/// A command without its prompts, and what it printed. Either may be empty.
struct Exchange {
  Lines command;
  Lines output;
};

std::vector<Exchange> split_exchanges(const Lines& lines, Statements& stated) {
  std::vector<Exchange> exchanges(1);
  bool is_typing = false;
  Index open = 0;
  for (Line line : lines) {
    // Outside a session, "> 5" is a cell.
    const bool may_be_typed =
        !is_plain_row(line.text) && (exchanges[0].output.empty() || exchanges.size() > 1 ||
                                     !trimmed(line.text).starts_with("> "));
    const bool continues =
        is_typing && ((may_be_typed && (open > 0 || !line.text.starts_with('>')) &&
                       take_harmless(continuation, line, stated)) ||
                      open > 0);
    is_typing = continues || (may_be_typed && take_harmless(prompt, line, stated));
    if (!is_typing) {
      exchanges.back().output.push_back(line);
      continue;
    }
    open = std::max<Index>(open + bracket_balance(line.text), 0);
    if (trimmed(line.text).empty()) continue;
    if (!continues || exchanges.size() == 1) exchanges.emplace_back();
    exchanges.back().command.push_back(line);
  }
  return exchanges;
}

/// Takes off the headings, trailers and rules.
Lines without_harmless_lines(const Lines& lines, Statements& stated) {
  static const Pattern starts_entries(R"(\s*([-+.\d\[{(]|\S+\s+[-+.]?\d))");
  Lines kept;
  Place place = above;
  for (Line line : lines) {
    if (!is_plain_row(line.text)) take_harmless(place, line, stated);
    if (trimmed(line.text).empty()) continue;
    if (place == above && starts_entries.starts(line.text)) place = below;
    kept.push_back(line);
  }
  return kept;
}

std::optional<Matrix<ComplexDouble>> entries_if_any(const Lines& lines,
                                                    const ReadOptions& options) try {
  Statements ignored;
  return to_complex(
      to_double(parse_lines(without_harmless_lines(lines, ignored), ignored, options).matrix));
} catch (const std::invalid_argument&) {
  return std::nullopt;
}

/// A number, a list, or the answer to a question.
bool prints_a_result(const Exchange& exchange, const ReadOptions& options) {
  if (options.is_list || exchange.command.empty()) return false;
  if (computes_a_result(exchange.command)) return true;
  const auto printed = entries_if_any(exchange.output, options);
  return printed && std::min(printed->rows(), printed->cols()) == 1 &&
         !(is_literal(exchange.command) && entries_if_any(exchange.command, options));
}

/// The commands, and the one output, that may hold the matrix.
struct Session {
  std::vector<Lines> commands;
  Lines output;
  /// How many commands come before the output.
  std::size_t before_output = 0;
};

Session without_results(std::vector<Exchange> exchanges, Statements& stated,
                        const ReadOptions& options) {
  Session session;
  Line result;
  for (auto& exchange : exchanges) {
    auto& [command, output] = exchange;
    const bool is_result = prints_a_result(exchange, options);
    const bool bears_on_matrix = !is_result || changes_a_variable(command) ||
                                 (is_literal(command) && entries_if_any(command, options));
    if (!command.empty() && bears_on_matrix) session.commands.push_back(command);
    if (!bears_on_matrix && shows_a_matrix(command)) refuse_result(command[0]);
    if (!bears_on_matrix) stated.skip(result = command[0], "a command");
    if (output.empty()) continue;
    // A later result may be about a matrix that has changed since it was printed.
    if (!session.output.empty() &&
        (!is_result || session.commands.size() > session.before_output)) {
      refuse_line(output[0].number, "this is a second command's output; keep one matrix alone");
    }
    if (is_result) {
      stated.skip(output[0], "a result");
    } else {
      session.output = std::move(output);
      session.before_output = session.commands.size();
    }
  }
  if (result.number != 0 && session.output.empty() &&
      std::ranges::none_of(session.commands, is_literal)) {
    refuse_result(result);
  }
  return session;
}

/// What was typed last, if the output only echoes it to fewer digits, and otherwise the output.
const Lines& typed_or_printed(const Session& session, Statements& stated,
                              const ReadOptions& options) {
  const Lines* chosen = &session.output;
  for (const Lines& command : session.commands) {
    if (is_plain_row(command[0].text)) {
      refuse_line(command[0].number, "only some rows have a prompt");
    }
    const auto typed = is_literal(command) ? entries_if_any(command, options) : std::nullopt;
    const auto printed = typed ? entries_if_any(session.output, options) : std::nullopt;
    if (printed && std::min(typed->rows(), typed->cols()) > 1 && !options.is_list) {
      if (typed->rows() != printed->rows() || typed->cols() != printed->cols() ||
          !typed->isApprox(*printed, 1e-3)) {
        refuse_line(session.output[0].number,
                    "this is another matrix than the one typed on line {}; keep one alone",
                    command[0].number);
      }
      if (&command == &session.commands.front() + session.before_output - 1) chosen = &command;
    }
    if (chosen != &command) stated.skip(command[0], "a command");
  }
  if (chosen != &session.output) stated.skip(session.output[0], "the echo of what was typed");
  return *chosen;
}

}  // namespace

std::vector<Line> lines_of_matrix(std::string_view text, Statements& stated,
                                  const ReadOptions& options) {
  const Session session =
      without_results(split_exchanges(uncommented(text, stated), stated), stated, options);
  if (!session.output.empty()) {
    return without_harmless_lines(typed_or_printed(session, stated, options), stated);
  }
  Lines typed;
  for (const Lines& command : session.commands) {
    typed.insert(typed.end(), command.begin(), command.end());
  }
  return without_harmless_lines(typed, stated);
}

}  // namespace gepp::detail
