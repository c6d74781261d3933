#include "file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cstdio>
#include <memory>
#include <system_error>

#include "memory.hpp"
#include "refuse.hpp"
#include "text.hpp"

namespace gepp::detail {
namespace {

namespace fs = std::filesystem;

struct CloseFile {
  void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
};
using OpenFile = std::unique_ptr<std::FILE, CloseFile>;

std::string last_error() { return std::generic_category().message(errno); }

bool is_special(const fs::path& path) {
  std::error_code ignored;
  return fs::is_other(fs::status(path, ignored));
}

/// A link keeps pointing at the file that it named.
fs::path resolved(const fs::path& path) {
  std::error_code error;
  const fs::path target = fs::weakly_canonical(path, error);
  return error ? path : target;
}

/// Opens a new file beside `target`, and sets `name`. It never follows a link left at that name.
OpenFile open_beside(const fs::path& target, fs::path& name) {
  name =
      target.parent_path() / fmt::format(".{:.100}.{}.tmp", target.filename().string(), getpid());
  unlink(name.c_str());
  return OpenFile(std::fopen(name.c_str(), "wbxe"));
}

}  // namespace

std::string display_name(const fs::path& path) {
  return path == "-" ? "stdin" : printable(path.string());
}

std::string read_bytes(const fs::path& path) {
  const OpenFile opened(path == "-" ? nullptr : std::fopen(path.c_str(), "rbe"));
  std::FILE* file = path == "-" ? stdin : opened.get();
  if (file == nullptr) refuse("cannot read it: {}", last_error());

  std::error_code not_regular;
  const auto size = opened ? fs::file_size(path, not_regular) : 0;
  std::string bytes;
  for (std::size_t room = not_regular ? 4096 : size + 4096; std::feof(file) == 0; room *= 2) {
    require_memory(3 * static_cast<double>(room), "the input");
    const std::size_t filled = bytes.size();
    bytes.resize(room);
    bytes.resize(filled + std::fread(&bytes[filled], 1, room - filled, file));
    if (std::ferror(file) != 0) refuse("cannot read it: {}", last_error());
    // No format of ours starts this way, and such input is often endless.
    if (bytes.starts_with(std::string(8, '\0'))) refuse("it is binary data of no known format");
  }
  return bytes;
}

void require_writable(const fs::path& path) {
  const auto fail = [&](const std::string& cause) {
    refuse("cannot write {}: {}", display_name(path), cause);
  };
  std::error_code ignored;
  if (path.empty() || fs::is_directory(path, ignored)) fail("it does not name a file");
  if (access(path.c_str(), W_OK) != 0 && errno != ENOENT) fail(last_error());
  if (is_special(path)) return;
  fs::path probe;
  if (!open_beside(resolved(path), probe)) fail(last_error());
  fs::remove(probe, ignored);
}

void write_atomically(const fs::path& path, std::string_view bytes) {
  const bool in_place = is_special(path);
  const fs::path target = resolved(path);
  fs::path temporary;
  OpenFile file =
      in_place ? OpenFile(std::fopen(path.c_str(), "wbe")) : open_beside(target, temporary);
  bool done = file && std::fwrite(bytes.data(), 1, bytes.size(), file.get()) == bytes.size() &&
              std::fflush(file.get()) == 0;
  std::error_code ignored;
  if (done && !in_place) {
    const fs::file_status old = fs::status(target, ignored);
    if (fs::exists(old)) fs::permissions(temporary, old.permissions(), ignored);
    done = fsync(fileno(file.get())) == 0 && std::rename(temporary.c_str(), target.c_str()) == 0;
  }
  if (done) return;
  const int cause = errno;
  if (!in_place) fs::remove(temporary, ignored);
  throw std::system_error(cause, std::generic_category(), "cannot write " + display_name(path));
}

}  // namespace gepp::detail
