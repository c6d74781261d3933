#pragma once

#include "arguments/shared.hpp"
#include "processes/communicator.hpp"

namespace gepp::cli {

enum class Exit : std::uint8_t { done = 0, finding = 1, bad_input = 2, unfinished = 3 };

/// What every command is given.
struct Context {
  Communicator& world;
  /// A command's first call. It fills the arguments' targets and the two members below, or throws.
  std::function<void(const std::string& example, Arguments arguments)> parse{};
  bool json = false;
  /// 0 stands for every core.
  int threads = 0;
};

// The subcommands. Bad input is thrown as std::invalid_argument, and any other exception means
// "could not finish".
Exit check_command(Context& context);
Exit enumerate_command(Context& context);
Exit fit_command(Context& context);
Exit generate_command(Context& context);
Exit law_command(Context& context);
Exit list_command(Context& context);
Exit lu_command(Context& context);
Exit merge_command(Context& context);
Exit reproduce_command(Context& context);
Exit sample_command(Context& context);
Exit spectrum_command(Context& context);
Exit vectors_command(Context& context);

/// Parses the arguments, runs the command, and returns the exit code.
int run_program(const std::vector<std::string>& arguments, Communicator& world);

}  // namespace gepp::cli
