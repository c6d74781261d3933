#pragma once

#include "gepp/laws/law.hpp"

namespace gepp::detail {

/// The cumulants of orders 1 to `count`. Unless `exact`, harmonic numbers are cut off at a
/// precision that leaves the result good to a double, which is far quicker at large n.
std::vector<Rational> law_cumulants(LawName law, Index n, int count, bool exact);

/// Raw moments from cumulants. Both lists start at order 1.
std::vector<Rational> moments_from_cumulants(const std::vector<Rational>& cumulants);

}  // namespace gepp::detail
