#include "files/outputs.hpp"

#include <fcntl.h>
#include <sys/file.h>
#ifdef __linux__
#include <linux/magic.h>
#include <sys/vfs.h>
#endif

namespace gepp::cli {
namespace {

[[noreturn]] void refuse_as_in_use(const std::filesystem::path& path) {
  refuse("{} is in use by another run; wait for it to end, or name another file",
         display_name(path));
}

Descriptor open_folder_of(const std::filesystem::path& path) {
  return Descriptor(open(resolved(path).parent_path().c_str(), O_RDONLY | O_CLOEXEC));
}

}  // namespace

Descriptor lock_name(const std::filesystem::path& path) {
  Descriptor folder = open_folder_of(path);
#ifdef F_OFD_SETLK
  // The name picks one byte of the folder. A folder takes only shared locks, so we take one, and
  // then ask whether anyone else has one there.
  struct flock byte{};
  byte.l_type = F_RDLCK;
  byte.l_start = static_cast<off_t>(checksum_of(resolved(path).filename().string()) >> 2);
  byte.l_len = 1;
  if (fcntl(*folder, F_OFD_SETLK, &byte) != 0) return Descriptor();
  byte.l_type = F_WRLCK;
  if (fcntl(*folder, F_OFD_GETLK, &byte) == 0 && byte.l_type != F_UNLCK) refuse_as_in_use(path);
#endif
  return folder;
}

bool is_name_lock_enough([[maybe_unused]] const std::filesystem::path& path) {
#ifdef __linux__
  constexpr std::array<std::uint32_t, 5> local_kinds{
      EXT4_SUPER_MAGIC, XFS_SUPER_MAGIC, BTRFS_SUPER_MAGIC, TMPFS_MAGIC, OVERLAYFS_SUPER_MAGIC};
  struct statfs system{};
  return fstatfs(*open_folder_of(path), &system) == 0 &&
         std::ranges::count(local_kinds, static_cast<std::uint32_t>(system.f_type)) > 0;
#else
  return false;
#endif
}

FileLock::FileLock(const std::filesystem::path& path) : name_(hidden_beside(path, "lock")) {
  const int cause = acquire();
  if (cause == EWOULDBLOCK) refuse_as_in_use(path);
  if (cause == 0) return;
  warn(fmt::format("cannot lock {} ({}); make sure that no other run uses it", display_name(path),
                   std::generic_category().message(cause)));
}

int FileLock::acquire() {
  constexpr int flags = O_NOFOLLOW | O_CLOEXEC;
  while (true) {
    file_ = Descriptor(open(name_.c_str(), O_RDWR | O_CREAT | flags, 0666));
    const bool is_anothers = !file_ && errno == EACCES;
    if (is_anothers) file_ = Descriptor(open(name_.c_str(), O_RDONLY | flags));
    if (!file_) return errno;
    if (flock(*file_, LOCK_EX | LOCK_NB) == 0) {
      // Its last holder may have removed it since it was opened.
      if (file_.is_at(name_)) return 0;
      continue;
    }
    // NFS gives an exclusive lock only to a writer. A shared one shows that another user's run is
    // over, and its file then makes way for ours.
    if (!is_anothers || errno != EBADF || flock(*file_, LOCK_SH | LOCK_NB) != 0) return errno;
    if (file_.is_at(name_) && unlink(name_.c_str()) != 0) return errno;
  }
}

FileLock::~FileLock() {
  if (file_.is_at(name_)) unlink(name_.c_str());
}

}  // namespace gepp::cli
