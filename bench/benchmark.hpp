#pragma once

#include <benchmark/benchmark.h>

#include <chrono>
#include <functional>
#include <string>
#include <vector>

namespace gepp::bench {

/// Does some work, and returns the seconds that one unit of it took.
using Timed = std::function<double()>;

/// Times all of `work`, which does this many units.
template <class Work>
Timed timed(double units, const Work& work) {
  return [units, work] {
    const auto start = std::chrono::steady_clock::now();
    benchmark::DoNotOptimize(work());
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() / units;
  };
}

struct Implementation {
  std::string name;
  Timed run;
  /// Shown, but not the baseline of the ratio.
  bool is_peer = false;
};

/// One row of a table: ours against the fastest of the baselines.
struct Benchmark {
  std::string name;
  Timed ours;
  std::vector<Implementation> others;
};

std::vector<Benchmark> command_benchmarks();
std::vector<Benchmark> oracle_benchmarks();
std::vector<Benchmark> python_benchmarks();
std::vector<Benchmark> sampling_benchmarks();

}  // namespace gepp::bench
