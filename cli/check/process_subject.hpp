#pragma once

#include <memory>

#include "gepp/io/protocol.hpp"
#include "processes/child.hpp"

namespace gepp::cli {

/// A program that speaks the protocol. It is started again after each failure.
class ProcessSubject {
 public:
  /// `name` is how messages call it. The default timeout leaves a slow interpreter time enough.
  ProcessSubject(std::vector<std::string> command, std::string name,
                 std::optional<double> timeout_seconds);
  ~ProcessSubject();

  /// Throws std::runtime_error if the program does not start, or on a stop signal.
  Response ask(const Case& given);

  /// What the program last wrote.
  [[nodiscard]] const std::string& last_line() const { return line_; }

 private:
  Response read_reply(const Request& request);
  Failure diagnose_end();
  /// Stops the program, and adds the end of its stderr to the message.
  Failure give_up(std::string cause, std::string message);

  std::vector<std::string> command_;
  std::string name_;
  std::optional<double> timeout_;
  std::unique_ptr<Child> child_;
  std::uint64_t id_ = 0;
  bool has_started_ = false;
  /// The present process has answered something.
  bool has_answered_ = false;
  std::string line_;
};

}  // namespace gepp::cli
