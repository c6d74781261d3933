#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace gepp::detail {

/// The file's name for a message, or "stdin" for "-".
std::string display_name(const std::filesystem::path& path);

/// A whole file, or stdin for "-". Throws std::invalid_argument with the cause.
std::string read_bytes(const std::filesystem::path& path);

/// Runs `parse` on the file's bytes, and puts the file's name before any refusal.
template <class Parse>
auto parse_file(const std::filesystem::path& path, Parse parse) {
  try {
    return parse(read_bytes(path));
  } catch (const std::invalid_argument& error) {
    throw std::invalid_argument(display_name(path) + ": " + error.what());
  }
}

/// Throws std::invalid_argument unless `write_atomically` is likely to work. It changes nothing.
void require_writable(const std::filesystem::path& path);

/// Replaces the file in one step, so that a kill or a full disk leaves the old one whole. A device
/// or a pipe is written in place. Throws std::system_error.
void write_atomically(const std::filesystem::path& path, std::string_view bytes);

}  // namespace gepp::detail
