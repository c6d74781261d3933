#pragma once

#include "arguments/shared.hpp"
#include "processes/communicator.hpp"

namespace gepp::cli {

enum class Exit : std::uint8_t { done = 0, finding = 1, bad_input = 2, unfinished = 3 };

/// What every command accepts.
struct Context {
  Communicator& world;
  bool json = false;
  /// 0 stands for every core.
  int threads = 0;

  /// Passes --threads on to the BLAS, which reads it when the first spectrum loads it.
  void limit_blas_threads() const {
    for (const char* name : {"OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"}) {
      if (threads != 0) setenv(name, std::to_string(threads).c_str(), 1);
    }
  }
};

/// A subcommand. Its arguments write to its own members, and `run` reads them.
class Command {
 public:
  struct Manual {
    std::string name;
    std::string summary;
    std::string example;
    std::vector<Argument> arguments;
  };

  virtual ~Command() = default;
  virtual Manual manual() = 0;
  /// Bad input is thrown as std::invalid_argument. Any other exception means "could not finish".
  virtual Exit run(const Context& context) = 0;
};

std::unique_ptr<Command> check_command();
std::unique_ptr<Command> fit_command();
std::unique_ptr<Command> generate_command();
std::unique_ptr<Command> law_command();
std::unique_ptr<Command> list_command();
std::unique_ptr<Command> lu_command();
std::unique_ptr<Command> merge_command();
std::unique_ptr<Command> reproduce_command();
std::unique_ptr<Command> sample_command();
std::unique_ptr<Command> spectrum_command();
std::unique_ptr<Command> vectors_command();

/// Parses the arguments, runs the command, and returns the exit code.
int run_program(const std::vector<std::string>& arguments, Communicator& world);

}  // namespace gepp::cli
