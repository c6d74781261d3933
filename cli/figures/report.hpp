#pragma once

#include <filesystem>

#include "commands/reproduction.hpp"
#include "figures/figure.hpp"

namespace gepp::cli {

/// The page of `reproduce --out`: one HTML file with its pictures inside, and their sources beside.
class Report {
 public:
  /// Makes the folder. Throws std::invalid_argument if it cannot be written, or the spectra would
  /// not fit in memory.
  Report(std::filesystem::path folder, Index spectrum_order);

  void write(const Reproduction& done, std::string_view command, int threads);

 private:
  std::string table_section(const Reproduction& done, Model model);
  std::string spectra_section(std::uint64_t seed);
  /// Writes a figure's files, and returns its HTML.
  std::string embed(const Figure& figure, const std::string& name, std::string_view description);

  std::filesystem::path folder_;
  Index spectrum_order_;
  bool lacks_gnuplot_ = false;
};

}  // namespace gepp::cli
