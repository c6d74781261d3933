#include <fmt/format.h>
#include <hwy/targets.h>

#include <algorithm>
#include <map>

#include "race.hpp"

extern "C" void openblas_set_num_threads(int threads);
extern "C" char* openblas_get_corename();

namespace gepp::bench {
namespace {

/// The entrants take turns, so that a busy moment slows them alike. Each counter is a median.
void run_race(benchmark::State& state, const Race& race) {
  std::vector<Entrant> entrants = race.others;
  entrants.push_back({"gepp", race.ours});
  std::map<std::string, std::vector<double>> times;
  while (state.KeepRunning()) {
    for (const Entrant& entrant : entrants) {
      if (!entrant.is_peer) times[entrant.name].push_back(entrant.run());
    }
  }
  double baseline = 0;
  for (const Entrant& entrant : entrants) {
    auto& seconds = times[entrant.name];
    if (entrant.is_peer) continue;
    std::ranges::sort(seconds);
    const double median = state.counters[entrant.name] = seconds[seconds.size() / 2];
    if (entrant.name != "gepp" && (baseline == 0 || median < baseline)) baseline = median;
  }
  if (baseline > 0) {
    const double ours = state.counters["gepp"];
    state.SetLabel(ours < baseline ? fmt::format("{:.2f}x as fast", baseline / ours)
                                   : fmt::format("{:.2f}x the time", ours / baseline));
  }
}

void add(const Race& race) {
  benchmark::RegisterBenchmark(race.name.c_str(), run_race, race)
      ->UseRealTime()
      ->MinTime(1.5)
      ->Unit(benchmark::kMillisecond);
  for (const Entrant& entrant : race.others) {
    if (!entrant.is_peer) continue;
    const auto run_peer = [entrant](benchmark::State& state) {
      while (state.KeepRunning()) state.counters[entrant.name] = entrant.run();
    };
    benchmark::RegisterBenchmark((race.name + "/" + entrant.name).c_str(), run_peer)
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
  for (const auto& race : gepp::bench::oracle_races()) gepp::bench::add(race);
  for (const auto& race : gepp::bench::sampling_races()) gepp::bench::add(race);
  benchmark::RunSpecifiedBenchmarks();
} catch (const std::exception& error) {
  static_cast<void>(std::fputs(error.what(), stderr));
  return 1;
}
