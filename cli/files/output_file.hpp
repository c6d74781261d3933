#pragma once

#include <filesystem>
#include <functional>

namespace gepp::cli {

/// Throws std::invalid_argument unless `write_atomically` is likely to work. It changes nothing.
void require_writable(const std::filesystem::path& path);

/// Replaces the file in one step, so that a kill or a full disk leaves the old one whole. A device,
/// a pipe or an open descriptor is written in place. Throws std::system_error.
void write_atomically(const std::filesystem::path& path, std::string_view bytes);

/// Runs every one, so that an output that fails takes no other with it. Then throws the last
/// failure, having warned of any before it.
void write_each(std::initializer_list<std::function<void()>> outputs);

}  // namespace gepp::cli
