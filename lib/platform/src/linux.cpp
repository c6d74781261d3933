#include <fcntl.h>
#include <linux/magic.h>
#include <sched.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <fstream>
#include <sstream>

#include "platform/platform.hpp"

namespace gepp::platform {

int allowed_cores() {
  cpu_set_t allowed;
  return sched_getaffinity(0, sizeof(allowed), &allowed) == 0 ? CPU_COUNT(&allowed) : 0;
}

double bytes_in_use(int resource) {
  std::ifstream usage("/proc/self/statm");
  double pages = 0;
  for (int field = resource == RLIMIT_AS ? 1 : 6; field > 0; --field) usage >> pages;
  return pages * static_cast<double>(sysconf(_SC_PAGESIZE));
}

std::string own_program() { return "/proc/self/exe"; }

void end_with_parent() { prctl(PR_SET_PDEATHSIG, SIGKILL); }

std::vector<pid_t> adopt_orphans() {
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  std::vector<pid_t> found;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator("/proc", ignored)) {
    if (std::isdigit(entry.path().filename().string()[0]) == 0) continue;
    std::string stat;
    std::getline(std::ifstream(entry.path() / "stat"), stat, '\0');
    char state = 0;
    pid_t parent = 0;
    pid_t group = 0;
    std::istringstream(stat.substr(stat.rfind(')') + 1)) >> state >> parent >> group;
    if (parent == getpid() && group != getpgrp()) found.push_back(std::stoi(stat));
  }
  return found;
}

void call_at_exit(void (*handler)(int, void*)) { on_exit(handler, nullptr); }

int open_unnamed_file(const char* folder) {
  return open(folder, O_WRONLY | O_TMPFILE | O_CLOEXEC, 0666);
}

bool mark_byte(int folder, off_t byte) {
  // A folder takes only shared locks, so we take one, and then ask whether anyone else has one.
  struct flock lock{
      .l_type = F_RDLCK, .l_whence = SEEK_SET, .l_start = byte, .l_len = 1, .l_pid = 0};
  if (fcntl(folder, F_OFD_SETLK, &lock) != 0) return false;
  lock.l_type = F_WRLCK;
  return fcntl(folder, F_OFD_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
}

bool are_marks_shared(int folder) {
  constexpr std::array<std::uint32_t, 5> local_kinds{
      EXT4_SUPER_MAGIC, XFS_SUPER_MAGIC, BTRFS_SUPER_MAGIC, TMPFS_MAGIC, OVERLAYFS_SUPER_MAGIC};
  struct statfs system{};
  return fstatfs(folder, &system) == 0 &&
         std::ranges::count(local_kinds, static_cast<std::uint32_t>(system.f_type)) > 0;
}

}  // namespace gepp::platform
