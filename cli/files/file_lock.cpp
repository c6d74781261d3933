#include "files/file_lock.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "files/paths.hpp"
#include "terminal/output.hpp"

namespace gepp::cli {

FileLock::FileLock(const std::filesystem::path& path) : name_(hidden_beside(path, "lock")) {
  while (true) {
    descriptor_ = open(name_.c_str(), O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666);
    if (descriptor_ < 0 && errno == EACCES) {  // It is another user's.
      descriptor_ = open(name_.c_str(), O_RDONLY | O_NOFOLLOW | O_CLOEXEC);
    }
    if (descriptor_ < 0 || flock(descriptor_, LOCK_EX | LOCK_NB) != 0) break;
    // Its last holder may have removed it between those two calls.
    struct stat held{};
    struct stat named{};
    if (fstat(descriptor_, &held) != 0) return;
    if (stat(name_.c_str(), &named) == 0 && named.st_ino == held.st_ino) return;
    close(descriptor_);
  }
  const int cause = errno;
  if (descriptor_ >= 0 && cause == EWOULDBLOCK) {
    close(descriptor_);
    refuse("{} is in use by another run; wait for it to end, or name another file",
           display_name(path));
  }
  warn(fmt::format("cannot lock {} ({}); make sure that no other run uses it", display_name(path),
                   std::generic_category().message(cause)));
}

FileLock::~FileLock() {
  if (descriptor_ < 0) return;
  unlink(name_.c_str());
  close(descriptor_);
}

}  // namespace gepp::cli
