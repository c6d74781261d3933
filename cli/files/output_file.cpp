#include "files/output_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include "files/paths.hpp"
#include "terminal/output.hpp"

namespace gepp::cli {
namespace {

namespace fs = std::filesystem;

using OpenFile = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

std::string last_error() { return std::generic_category().message(errno); }

/// Opens a new file beside `target`, and sets `name`. It never follows a link left at that name.
OpenFile open_beside(const fs::path& target, fs::path& name) {
  name = hidden_beside(target, fmt::format("{}.tmp", getpid()));
  unlink(name.c_str());
  return {std::fopen(name.c_str(), "wbxe"), std::fclose};
}

/// To open a descriptor's file anew would empty it, though the shell opened it to append.
OpenFile open_stream(const fs::path& path) {
  const std::optional<int> descriptor = descriptor_of(path);
  if (!descriptor) return {std::fopen(path.c_str(), "wbe"), std::fclose};
  static_cast<void>(std::fflush(stdout));  // A failure stays on record in the stream.
  return {fdopen(fcntl(*descriptor, F_DUPFD_CLOEXEC, 0), "wb"), std::fclose};
}

}  // namespace

void require_writable(const fs::path& path) {
  const auto fail = [&](const std::string& cause) {
    refuse("cannot write {}: {}", display_name(path), cause);
  };
  std::error_code ignored;
  if (path.empty() || fs::is_directory(path, ignored)) fail("it does not name a file");
  if (const std::optional<int> descriptor = descriptor_of(path)) {
    const int flags = fcntl(*descriptor, F_GETFL);
    if (flags < 0 || (flags & O_ACCMODE) == O_RDONLY) fail("it is not open for writing");
    return;
  }
  if (access(path.c_str(), W_OK) != 0 && errno != ENOENT) fail(last_error());
  if (is_stream(path)) return;
  fs::path probe;
  if (!open_beside(path, probe)) fail(last_error());
  fs::remove(probe, ignored);
}

OutputFile::OutputFile(const fs::path& path)
    : path_(path),
      file_(is_stream(path) ? open_stream(path) : open_beside(resolved(path), temporary_)) {
  require(file_ != nullptr);
}

OutputFile::OutputFile(const fs::path& path, std::uintmax_t kept_bytes)
    : path_(path), file_(std::fopen(path.c_str(), "abe"), std::fclose) {
  require(file_ && ftruncate(fileno(file_.get()), static_cast<off_t>(kept_bytes)) == 0);
}

OutputFile::~OutputFile() {
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void OutputFile::require(bool has_worked) const {
  if (has_worked) return;
  const int cause = errno;
  throw std::system_error(cause, std::generic_category(), "cannot write " + display_name(path_));
}

void OutputFile::write(std::string_view bytes) {
  require(bytes.empty() || std::fwrite(bytes.data(), 1, bytes.size(), file_.get()) == bytes.size());
}

void OutputFile::commit() {
  require(std::fflush(file_.get()) == 0);
  if (is_stream(path_)) return;
  require(fsync(fileno(file_.get())) == 0);
  if (temporary_.empty()) return;
  const fs::path target = resolved(path_);
  std::error_code ignored;
  const fs::file_status old = fs::status(target, ignored);
  if (fs::exists(old)) fs::permissions(temporary_, old.permissions(), ignored);
  require(std::rename(temporary_.c_str(), target.c_str()) == 0);
  temporary_.clear();
}

void write_atomically(const fs::path& path, std::string_view bytes) {
  OutputFile file(path);
  file.write(bytes);
  file.commit();
}

void write_each(std::initializer_list<std::function<void()>> outputs) {
  std::string failure;
  for (const auto& write : outputs) {
    try {
      write();
    } catch (const std::runtime_error& error) {
      if (!failure.empty()) warn(failure);
      failure = error.what();
    }
  }
  if (!failure.empty()) throw std::runtime_error(failure);
}

}  // namespace gepp::cli
