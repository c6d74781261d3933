#pragma once

#include <array>

#include "gepp/check/check.hpp"

/// Other people's LU codes in miniature: correct ones that round differently, and faulty ones.
namespace gepp::support {

enum class Toy : std::uint8_t {
  // Correct.
  right_looking,
  left_looking,
  recursive,
  reciprocal,
  fused,
  abs1,
  rough_reciprocal,
  // Faults of the search.
  last_tie_wins,
  last_tie_wins_late,
  ignores_small_gaps,
  ignores_sign,
  skips_last_row,
  skips_diagonal,
  compares_in_float,
  reads_original_column,
  threshold,
  scaled_pivoting,
  scaled_by_current_sums,
  scaled_without_swapping,
  first_nonzero,
  never_pivots,
  real_part_only,
  mixes_rules,
  ties_by_lane,
  searches_64_rows,
  // Faults of the elimination.
  leaves_l_unswapped,
  negates_and_leaves_l_unswapped,
  unit_upper,
  adds_the_update,
  forgets_last_column,
  conjugates_multiplier,
  updates_in_float,
  divides_by_zero,
  update_stops_at_64,
  solves_in_float,
  // Faults around zero pivots.
  small_is_zero,
  relatively_small_is_zero,
  stops_at_zero,
  info_is_last_zero,
  info_from_zero,
  info_never_set,
  swaps_at_zero,
};

inline constexpr std::array correct_toys{Toy::right_looking, Toy::left_looking, Toy::recursive,
                                         Toy::reciprocal,    Toy::fused,        Toy::abs1};

/// How a blocked toy multiplies L by U. The first four are correct.
enum class Product : std::uint8_t {
  classical,
  strassen,
  winograd,
  fixed_point,
  short_fixed_point,
  in_11_bits,
  in_16_bits
};

/// What correct codes do otherwise than LAPACK. Any toy can do it too.
struct Build {
  /// It divides the matrix by its largest modulus, and multiplies U by that at the end.
  bool scales = false;
  /// If not 0, it works in panels of this width, and multiplies by the inverse of each one's L.
  Index inverted_block = 0;
  /// If set, its factors pass through this format of printf.
  const char* format = nullptr;
  /// At its first zero pivot, it may return the pivots so far and `info`, or only say "singular".
  enum class AtZero : std::uint8_t { goes_on, returns, throws } at_zero = AtZero::goes_on;
  /// If not 0, it works in panels of this width, and substitutes.
  Index block = 0;
  /// For its updates of more rows and columns than `large`.
  Product product = Product::classical;
  Index large = 0;
};

/// The toy as a subject in all four types. Without `with_factors` it returns pivots and info alone.
Subject toy_subject(Toy toy, bool with_factors = true, Build build = {});

}  // namespace gepp::support
