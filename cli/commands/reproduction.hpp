#pragma once

#include "gepp/experiment/paper_tables.hpp"

namespace gepp::cli {

/// One cell of the paper, run again.
struct CellRun {
  PaperCell cell;
  std::uint64_t seed = 0;
  Histogram swaps;
};

struct Reproduction {
  std::uint64_t seed = 0;
  std::uint64_t trials = 0;
  std::vector<CellRun> cells;
  /// The Bernoulli draws at N = 16 again, in certified arithmetic.
  std::optional<Tally> exact_bernoulli;
};

std::string_view table_title(Model model);
std::string describe_exact_bernoulli(const Tally& tally);

}  // namespace gepp::cli
