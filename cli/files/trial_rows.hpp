#pragma once

#include <filesystem>

#include "gepp/experiment/result.hpp"

/// The CSV of `sample --each`: a header, and a row for each trial.
namespace gepp::cli {

std::string trial_header(const Method& method);
void append_trial_row(const Trial& trial, const Method& method, std::string& text);

/// The bytes of the header and of the rows of the trials in `result`, which is one shard's. Rows
/// that were written after it was saved do not count. Throws std::invalid_argument if the file
/// lacks some, or has others.
std::uintmax_t length_of_saved_rows(const std::filesystem::path& path, const Result& result);

}  // namespace gepp::cli
