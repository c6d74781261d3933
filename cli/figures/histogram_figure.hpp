#pragma once

#include "figures/figure.hpp"
#include "gepp/fit/fit.hpp"

namespace gepp::cli {

/// The share of trials at each swap count, under the law if there is one. `only_to_compare`
/// marks a law that no theorem gives for this ensemble.
Figure histogram_figure(std::string_view title, const Histogram& swaps, std::optional<LawName> law,
                        bool only_to_compare = false);

/// The paper's Figure 1: the steps at which a Haar-butterfly matrix swaps.
Figure configurations_figure(Index order);

}  // namespace gepp::cli
