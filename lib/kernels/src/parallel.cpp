#include "kernels/parallel.hpp"

#include <atomic>
#include <future>
#include <vector>

#include "gepp/numbers/detail/environment.hpp"

namespace gepp::detail {

void in_parallel(int threads, Index parts, const std::function<void(Index)>& work,
                 const std::function<void(Index)>& between) {
  std::atomic<Index> next = 0;
  const auto take_parts = [&](bool is_caller) {
    const DefaultEnvironment environment;
    try {
      for (Index part = next++; part < parts; part = next++) {
        if (is_caller && between) between(part);
        work(part);
      }
    } catch (...) {
      next = parts;
      throw;
    }
  };
  std::vector<std::future<void>> helpers;  // Each waits for its thread when it is destroyed.
  try {
    while (std::ssize(helpers) + 1 < std::min<Index>(threads, parts)) {
      helpers.push_back(std::async(std::launch::async, take_parts, false));
    }
  } catch (const std::system_error&) {  // NOLINT(bugprone-empty-catch): fewer threads do the work.
  }
  take_parts(true);
  for (auto& helper : helpers) helper.get();
}

}  // namespace gepp::detail
