#pragma once

#include <filesystem>

namespace gepp::cli {

/// Keeps other runs from a file, until this goes away or the process dies. The lock is on a hidden
/// file beside it, since every save replaces the file itself.
class FileLock {
 public:
  /// Throws std::invalid_argument if another run holds it. Warns if it cannot be locked at all.
  explicit FileLock(const std::filesystem::path& path);
  FileLock(const FileLock&) = delete;
  FileLock& operator=(const FileLock&) = delete;
  ~FileLock();

 private:
  std::filesystem::path name_;
  int descriptor_ = -1;
};

}  // namespace gepp::cli
