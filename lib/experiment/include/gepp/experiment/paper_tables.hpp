#pragma once

#include "gepp/experiment/sample.hpp"

/// The 48 cells of Tables 1 to 3 in arXiv:2301.13452, and how a new run is held to them.
namespace gepp {

struct Estimate {
  double trials;
  double median;
  double mean;
  double sd;
};

enum class CellVerdict : std::uint8_t {
  agrees,   ///< Within 4.5 standard errors of the paper, or equal where nothing is random.
  erratum,  ///< The paper's figure is known to be wrong, and ours agrees with the correction.
  differs,
};

std::string_view to_string(CellVerdict verdict);

struct PaperCell {
  Model model;
  std::string_view ensemble;
  Index n;
  Estimate paper;
  std::optional<Estimate> correction{};

  [[nodiscard]] Recipe recipe() const {
    return {.ensemble = std::string(ensemble), .n = n, .model = model};
  }
  /// As the paper ran it: in double, under abs1, and without singular Bernoulli draws.
  [[nodiscard]] Method method(std::uint64_t seed) const;
  /// Our mean less the paper's, in standard errors of the difference. NaN where nothing is random.
  [[nodiscard]] double z(const Histogram& ours) const;
  [[nodiscard]] CellVerdict verdict(const Histogram& ours) const;
};

/// Table by table, and within a table N = 16 first.
std::span<const PaperCell> paper_cells();

}  // namespace gepp
