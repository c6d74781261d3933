#include "check/process_subject.hpp"

#include <sys/wait.h>

#include <cstring>

#include "terminal/output.hpp"

namespace gepp::cli {
namespace {

/// How long a program that has been told to end, or has closed its output, gets to exit.
constexpr double grace_seconds = 1;

/// Its last lines, indented and safe to print.
std::string quoted_errors(const std::string& errors) {
  const auto lines = printable_lines(boost::trim_copy(errors));
  return lines.empty() ? "" : ". Its stderr ends:\n    | " + boost::join(lines, "\n    | ");
}

}  // namespace

ProcessSubject::ProcessSubject(std::vector<std::string> command, std::string name,
                               std::optional<double> timeout_seconds)
    : command_(std::move(command)), name_(std::move(name)), timeout_(timeout_seconds) {}

ProcessSubject::~ProcessSubject() {
  if (child_) child_->finish(grace_seconds);
}

Response ProcessSubject::ask(const Case& given) {
  if (!child_) {
    child_ = std::make_unique<Child>(command_);
    has_answered_ = false;
  }
  const std::size_t longest_reply = (1 << 20) + 256 * given.a.size();
  const Index operations = given.a.size() * std::min(given.a.rows(), given.a.cols());
  const double seconds = timeout_.value_or(10 + std::floor(2e-6 * static_cast<double>(operations)));
  const Request request{++id_, given};
  const auto outcome = child_->ask(format_request(request) + '\n', seconds, longest_reply, line_);
  if (outcome == Child::Outcome::ended) return diagnose_end();
  has_started_ = true;
  if (outcome == Child::Outcome::interrupted) throw std::runtime_error("interrupted");
  if (outcome == Child::Outcome::line) return read_reply(request);
  if (outcome == Child::Outcome::flooded) {
    return give_up("protocol",
                   fmt::format("it wrote over {} bytes without ending a line, starting {}",
                               longest_reply, excerpt(line_)));
  }
  const char* advice = !line_.empty()  ? ": its reply lacks a newline"
                       : has_answered_ ? ""
                                       : ": does it flush stdout after each reply?";
  return give_up("timeout",
                 fmt::format("no reply within the --timeout of {} s{}", seconds, advice));
}

Response ProcessSubject::read_reply(const Request& request) {
  try {
    Response response = parse_reply(line_, request);
    has_answered_ = true;
    return response;
  } catch (const std::invalid_argument& error) {
    return give_up("protocol",
                   fmt::format("the reply {} is malformed: {}", excerpt(line_), error.what()));
  }
}

Failure ProcessSubject::diagnose_end() {
  const bool has_read = child_->has_read();
  const int status = child_->finish(grace_seconds);
  if (status == -1) return give_up("protocol", "it closed its stdout without replying");
  const int code = WIFEXITED(status) ? WEXITSTATUS(status) : 0;
  // The shell reports the signal that ended its command as 128 and its number.
  const int signal = WIFSIGNALED(status)             ? WTERMSIG(status)
                     : code > 128 && code < 128 + 32 ? code - 128
                                                     : 0;
  if (!has_started_ && signal == 0 && code != 0 && (!has_read || code == 126 || code == 127)) {
    throw std::runtime_error(
        fmt::format("{} did not start: it exited with status {} before reading a request{}", name_,
                    code, quoted_errors(child_->errors())));
  }
  has_started_ = true;
  if (signal != 0) {
    return give_up("crash",
                   fmt::format("it was ended by signal {} ({})", signal, strsignal(signal)));
  }
  return give_up(
      "crash", fmt::format("it exited with status {} and no reply{}", code,
                           code == 0 && has_answered_ ? "; it must answer until stdin ends" : ""));
}

Failure ProcessSubject::give_up(std::string cause, std::string message) {
  child_->finish(0);
  message += quoted_errors(child_->errors());
  child_.reset();
  return {std::move(cause), std::move(message)};
}

}  // namespace gepp::cli
