#pragma once

#include "processes/team.hpp"

namespace gepp::cli {

/// Parses the arguments, runs the command, and returns the exit code.
int run_program(const std::vector<std::string>& arguments, Team& team);

}  // namespace gepp::cli
