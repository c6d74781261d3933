#pragma once

#include <sys/stat.h>
#include <unistd.h>

#include <boost/crc.hpp>
#include <filesystem>
#include <optional>
#include <string_view>
#include <utility>

/// How files are named, held open and known again.
namespace gepp::cli {

/// The absolute path with every link followed, though the file at its end may not exist yet.
std::filesystem::path resolved(const std::filesystem::path& path);

/// The descriptor that a path such as /dev/stdout or /dev/fd/3 stands for.
std::optional<int> descriptor_of(const std::filesystem::path& path);

/// A path that stands for the descriptor.
std::filesystem::path path_of(int descriptor);

/// A descriptor, a device or a pipe: writing to it replaces nothing.
bool is_stream(const std::filesystem::path& path);

/// A hidden name in the folder of the file that `path` leads to, and that file's alone.
std::filesystem::path hidden_beside(const std::filesystem::path& path, std::string_view suffix);

/// Owns what `open` returned, which is negative if that failed.
class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor() {
    if (number_ >= 0) close(number_);
  }

  explicit operator bool() const { return number_ >= 0; }
  int operator*() const { return number_; }

  /// Whether the name still leads to this file.
  [[nodiscard]] bool is_at(const std::filesystem::path& name) const {
    struct stat held{};
    struct stat named{};
    return fstat(number_, &held) == 0 && lstat(name.c_str(), &named) == 0 &&
           named.st_ino == held.st_ino;
  }

 private:
  int number_;
};

/// CRC-64/XZ, of bytes that come in parts.
using Checksum = boost::crc_optimal<64, 0x42F0E1EBA9EA3693, ~0ULL, ~0ULL, true, true>;

inline std::uint64_t checksum_of(std::string_view bytes) {
  Checksum sum;
  sum.process_bytes(bytes.data(), bytes.size());
  return sum.checksum();
}

}  // namespace gepp::cli
