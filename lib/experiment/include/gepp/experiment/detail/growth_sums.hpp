#pragma once

#include "gepp/numbers/scalars.hpp"

namespace gepp::detail {

/// Growth factors summed without rounding, so that their order does not matter.
struct GrowthSums {
  /// A growth factor is a double of at least 1, and so a whole multiple of 2 to minus this power.
  static constexpr int fraction_bits = 52;

  struct Extreme {
    friend bool operator==(const Extreme&, const Extreme&) = default;
    double growth = 0;
    /// The first that has it.
    std::uint64_t trial = 0;
  };

  /// An infinite growth counts as an extreme, and in neither sum.
  void add(double growth, std::uint64_t trial);
  GrowthSums& operator+=(const GrowthSums& other);
  friend bool operator==(const GrowthSums&, const GrowthSums&) = default;

  std::uint64_t count = 0;
  /// Of the growth factors in those units.
  Integer sum;
  Integer sum_of_squares;
  Extreme least;
  Extreme greatest;

 private:
  void include(std::uint64_t trials, Extreme low, Extreme high);
};

}  // namespace gepp::detail
