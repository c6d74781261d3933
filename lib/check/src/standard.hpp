#pragma once

#include "precision.hpp"

namespace gepp::detail {

/// What a reply is held to.
struct Standard {
  Rule rule = Rule::modulus;
  Ties ties = Ties::first;

  friend bool operator==(const Standard&, const Standard&) = default;
};

}  // namespace gepp::detail
