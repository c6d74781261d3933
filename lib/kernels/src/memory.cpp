#include "gepp/kernels/memory.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>

#include "cgroup.hpp"
#include "gepp/numbers/detail/environment.hpp"
#include "refuse.hpp"

namespace gepp {

double detail::usable_memory() {
  double bytes =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0) {
      bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
    }
  }
  return std::min(bytes, cgroup_memory_limit());
}

void require_memory(double bytes, std::string_view job) {
  constexpr double gibibyte = 1 << 30;
  if (bytes < gibibyte / 64) return;  // Not worth asking the system.
  const detail::DefaultEnvironment environment;
  const double usable = detail::usable_memory();
  if (bytes <= usable) return;
  detail::refuse("{} is too large: it needs {:.4g} GiB of memory, and there are {:.3g} GiB", job,
                 bytes / gibibyte, usable / gibibyte);
}

}  // namespace gepp
