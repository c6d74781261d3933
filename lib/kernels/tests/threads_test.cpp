
#include <latch>
#include <thread>

#include "gepp/kernels/memory.hpp"
#include "kernels/parallel.hpp"
#include "support/memory.hpp"

// How many threads start, and how much memory is said to be there.
namespace gepp::support {
namespace {

TEST(Memory, ARefusalGivesBothAmounts) {
  SKIP_UNLESS_MEMORY_CAN_BE_LIMITED();
  const AddressLimit limit(1024 * mebibyte);
  EXPECT_EQ(refusal([&] { require_memory(limit.bytes(), "it"); }), "");
  EXPECT_EQ(
      refusal([] { require_memory(0x1p40, "the job"); }),
      fmt::format("the job is too large: it needs 1024 GiB of memory, and there are {:.3g} GiB",
                  limit.bytes() / 0x1p30));
}

// A further thread maps its own memory, a stack of 8 MiB, and an arena of 64 MiB.
TEST(Memory, AsManyThreadsStartAsHaveRoom) {
  SKIP_UNLESS_MEMORY_CAN_BE_LIMITED();
  for (const auto& [spare, threads] : {std::pair(50, 1), {266, 1}, {280, 2}, {438, 2}, {452, 3}}) {
    const AddressLimit limit(spare * mebibyte);
    EXPECT_EQ(detail::threads_that_fit(8, 100 * mebibyte), threads) << spare;
  }
}

// docs/commands.md: OpenBLAS needs 185 MiB, and 137 MiB for each further thread.
TEST(Memory, AsManyThreadsOfTheBlasStartAsHaveRoom) {
  SKIP_UNLESS_MEMORY_CAN_BE_LIMITED();
  for (const auto& [spare, threads] : {std::pair(280, 0), {290, 1}, {417, 1}, {427, 2}, {564, 3}}) {
    const AddressLimit limit(spare * mebibyte);
    EXPECT_EQ(blas_threads_that_fit(8, 100 * mebibyte), threads) << spare;
  }
}

TEST(Threads, WorkIsSharedAmongAsManyAsWereAskedForAndOnlyTheCallerReports) {
  const std::thread::id caller = std::this_thread::get_id();
  std::vector<std::thread::id> workers(40);
  std::latch all_have_started(3);
  std::atomic<bool> only_the_caller = true;
  detail::in_parallel(
      3, std::ssize(workers),
      [&](Index part) {
        workers[part] = std::this_thread::get_id();
        if (part < 3) all_have_started.arrive_and_wait();
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
      },
      [&](Index) { only_the_caller = only_the_caller && std::this_thread::get_id() == caller; });
  EXPECT_EQ(std::set(workers.begin(), workers.end()).size(), 3U);
  EXPECT_TRUE(only_the_caller);
}

}  // namespace
}  // namespace gepp::support
