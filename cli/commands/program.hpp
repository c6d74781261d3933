#pragma once

#include "processes/communicator.hpp"

namespace gepp::cli {

/// Parses the arguments, runs the command, and returns the exit code.
int run_program(const std::vector<std::string>& arguments, Communicator& world);

}  // namespace gepp::cli
