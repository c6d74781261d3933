#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace gepp::cli {

/// Two colours of Okabe and Ito, which colour-blind readers can tell apart.
inline constexpr const char* sample_colour = "#0072B2";
inline constexpr const char* theory_colour = "#D55E00";

/// A plot as gnuplot commands over one data file, whose name is in the variable `data`. No text
/// of the user's may go into the commands.
struct Figure {
  std::string data;
  std::string commands;
  /// In pixels.
  int width = 640;
  int height = 420;
};

/// Throws std::invalid_argument unless the path is a writable .svg, .png or .pdf.
void require_plot_path(const std::filesystem::path& path);

/// Writes the figure's data and script beside `path`, then the picture, whose bytes it returns.
/// Without gnuplot there is no picture, and a warning says what to install.
std::optional<std::string> write_figure(const Figure& figure, const std::filesystem::path& path);

}  // namespace gepp::cli
