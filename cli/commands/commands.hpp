#pragma once

#include <memory>

#include "common/command.hpp"

namespace gepp::cli {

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

}  // namespace gepp::cli
