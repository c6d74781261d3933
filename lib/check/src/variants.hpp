#pragma once

#include "answer.hpp"
#include "replay.hpp"

/// LU codes that are not GEPP by design, and what each would have replied.
namespace gepp::detail {

/// The one way in which a variant differs from GEPP.
enum class Habit : std::uint8_t {
  // In its search.
  never_swaps,
  takes_largest_score,
  takes_first_above_threshold,
  keeps_place_above_threshold,
  keeps_row_above_threshold,  ///< At step k, the row that began as row k.
  // In its test for a zero pivot.
  zero_under_threshold,
  // In the form of its factors.
  unit_upper,
  unswapped_lower,
  unswapped_negated_lower,
};

/// A pivot within this share of the largest comes from a careless comparison, and from no design.
inline constexpr Wide nearly_one = 0.999L;

struct Variant {
  const char* diagnosis;
  const char* description;
  Habit habit;
  Scale scale{};
};

/// What replaying a variant on one reply shows.
struct Replayed {
  /// The variant could have given this reply, if its threshold is within these bounds.
  bool fits = true;
  Replay::Bounds threshold{0, HUGE_VALL};
  /// The steps at which it did what GEPP cannot.
  Index departures = 0;
  /// It took, or may have taken, a zero for its pivot and passed over a candidate that is not one.
  bool broke_down = false;
};

/// For a variant that differs in its search.
Replayed replay_search(Rule rule, const Variant& variant, const Answer& answer);

/// For a variant that differs in its test for zero. Where the reply has no pivots, `search`
/// chooses.
Replayed replay_zero_test(const Variant& variant, const Variant* search, const Answer& answer);

/// For a variant that differs in its factors: the reply with them in LAPACK's form. It has none if
/// that form cannot be recovered.
Reply in_standard_form(const Variant& variant, const Answer& answer);

/// A variant that fits most replies, and the faults that it accounts for.
struct Diagnosis {
  std::string name;
  std::string description;
  Answers explained;
};

/// Explains nothing unless the pivots that are too small all lie where a tournament's can.
Diagnosis find_tournament(const Answers& answers);

/// At most one for the search, one for the test for zero and one for the factors.
std::vector<Diagnosis> diagnose(std::span<Answer> answers);

}  // namespace gepp::detail
