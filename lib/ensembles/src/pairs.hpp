#pragma once

#include <cstdint>
#include <span>

namespace gepp::detail {

/// What the two 64-bit words of one Philox block become: a point of the plane with this law.
enum class PairLaw : std::uint8_t { unit_square, circle, disk, normal, complex_normal };

struct PhiloxPosition {
  std::uint64_t seed;
  std::uint64_t trial;
  std::uint64_t block;
};

/// Fills `out` with the pairs of successive blocks. It uses only +, −, ×, ÷ and √, unfused, so
/// every processor gives the same bits.
void fill_pairs(PairLaw law, PhiloxPosition start, std::span<double> out);

}  // namespace gepp::detail
