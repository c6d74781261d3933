#include <fmt/format.h>
#include <hwy/targets.h>

#include <algorithm>
#include <map>

#include "benchmark.hpp"

extern "C" void openblas_set_num_threads(int threads);
extern "C" char* openblas_get_corename();

namespace gepp::bench {
namespace {

/// The implementations take turns, so that a busy moment slows them alike. Each counter is a
/// median.
void run_benchmark(benchmark::State& state, const Benchmark& row) {
  std::vector<Implementation> implementations = row.others;
  implementations.push_back({"gepp", row.ours});
  std::map<std::string, std::vector<double>> times;
  while (state.KeepRunning()) {
    for (const Implementation& implementation : implementations) {
      if (!implementation.is_peer) times[implementation.name].push_back(implementation.run());
    }
  }
  double baseline = 0;
  for (const Implementation& implementation : implementations) {
    auto& seconds = times[implementation.name];
    if (implementation.is_peer) continue;
    std::ranges::sort(seconds);
    const double median = state.counters[implementation.name] = seconds[seconds.size() / 2];
    if (implementation.name != "gepp" && (baseline == 0 || median < baseline)) baseline = median;
  }
  if (baseline > 0) {
    const double ours = state.counters["gepp"];
    state.SetLabel(ours < baseline ? fmt::format("{:.2f}x as fast", baseline / ours)
                                   : fmt::format("{:.2f}x the time", ours / baseline));
  }
}

void add(const Benchmark& row) {
  const bool starts_processes = row.name.starts_with("lu/") || row.name.starts_with("python/");
  benchmark::RegisterBenchmark(row.name.c_str(), run_benchmark, row)
      ->UseRealTime()
      ->MinTime(starts_processes ? 8 : 1.5)  // Enough of those for a median.
      ->Unit(benchmark::kMillisecond);
  for (const Implementation& implementation : row.others) {
    if (!implementation.is_peer) continue;
    const auto run_peer = [implementation](benchmark::State& state) {
      while (state.KeepRunning()) state.counters[implementation.name] = implementation.run();
    };
    benchmark::RegisterBenchmark((row.name + "/" + implementation.name).c_str(), run_peer)
        ->UseRealTime()
        ->Unit(benchmark::kMillisecond);
  }
}

}  // namespace
}  // namespace gepp::bench

int main(int argc, char** argv) try {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  openblas_set_num_threads(1);
  if (std::getenv("GEPP_BENCH_AVX2") != nullptr) {
    hwy::SetSupportedTargetsForTest(hwy::SupportedTargets() & -HWY_AVX2);
  }
  const std::int64_t targets = hwy::SupportedTargets() & HWY_TARGETS;
  benchmark::AddCustomContext("OpenBLAS kernel", openblas_get_corename());
  benchmark::AddCustomContext("Highway target", hwy::TargetName(targets & -targets));
  for (const auto& row : gepp::bench::command_benchmarks()) gepp::bench::add(row);
  for (const auto& row : gepp::bench::oracle_benchmarks()) gepp::bench::add(row);
  for (const auto& row : gepp::bench::python_benchmarks()) gepp::bench::add(row);
  for (const auto& row : gepp::bench::sampling_benchmarks()) gepp::bench::add(row);
  benchmark::RunSpecifiedBenchmarks();
} catch (const std::exception& error) {
  static_cast<void>(std::fputs(error.what(), stderr));
  return 1;
}
