#pragma once

#include <filesystem>

#include "gepp/experiment/paper_tables.hpp"

namespace gepp::cli {

/// One cell of the paper, run again.
struct CellRun {
  PaperCell cell;
  std::uint64_t seed = 0;
  Histogram swaps;
  /// Of the subsample, the trials whose count in double is not their exact one.
  std::uint64_t miscounted = 0;
};

struct Reproduction {
  std::uint64_t seed = 0;
  std::uint64_t trials = 0;
  /// The first trials of each cell, which are run again in certified arithmetic.
  std::uint64_t subsample = 0;
  std::vector<CellRun> cells;
  /// The Bernoulli draws at N = 16 again, in certified arithmetic.
  std::optional<Tally> exact_bernoulli;
};

std::string_view table_title(Model model);
std::string describe_changed(std::uint64_t miscounted, const Reproduction& done);
std::string describe_exact_bernoulli(const Tally& tally);

/// Makes the folder of `reproduce --out`. Throws std::invalid_argument if it cannot be written, or
/// the spectra would not fit in memory.
void prepare_report(const std::filesystem::path& folder, Index spectrum_order);

/// One HTML file with its pictures inside, and their sources beside it.
void write_report(const std::filesystem::path& folder, Index spectrum_order,
                  const Reproduction& done, std::string_view command);

}  // namespace gepp::cli
