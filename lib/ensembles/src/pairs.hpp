#pragma once

#include "gepp/ensembles/random_stream.hpp"

namespace gepp::detail {

struct PhiloxPosition {
  std::uint64_t seed;
  std::uint64_t trial;
  std::uint64_t block;
};

/// Fills `out` with the pairs of successive blocks. It uses only +, −, ×, ÷ and √, unfused, so
/// every processor gives the same bits.
void fill_pairs(PairLaw law, PhiloxPosition start, std::span<double> out);

}  // namespace gepp::detail
