#pragma once

#include "figures/figure.hpp"
#include "gepp/experiment/spectrum.hpp"

namespace gepp::cli {

struct RadialPoint {
  double r = 0;
  double sampled = 0;
  std::optional<double> predicted;
};

/// The radial law at r = 1/count, 2/count, …, 1, beside ν_α if there is an α.
std::vector<RadialPoint> radial_points(const Spectrum& spectrum, std::optional<double> alpha,
                                       int count = 20);

/// The largest difference between the two. Empty without a prediction.
std::optional<double> radial_distance(const std::vector<RadialPoint>& points);

/// Which panels of a spectrum to draw.
enum class Panels : std::uint8_t { plane, radial, both };

/// `noun` says what the points are.
Figure spectrum_figure(std::string_view title, std::string_view noun, const Spectrum& spectrum,
                       const std::vector<RadialPoint>& radial, Panels panels);

}  // namespace gepp::cli
