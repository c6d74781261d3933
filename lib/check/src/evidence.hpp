#pragma once

#include <fmt/format.h>

#include "gepp/messages/message.hpp"
#include "standard.hpp"

/// The two kinds of proof that a reply is wrong: from its pivots, and from its factors.
namespace gepp::detail {

/// Why a reply is wrong.
struct Proof {
  std::string cause;
  Message message;
};
using Fault = std::optional<Proof>;

Proof wrong(std::string cause, const auto&... parts) {
  return {std::move(cause), Message(parts...)};
}

/// What following a subject's own swaps proves about them.
struct PivotEvidence {
  /// `info` names a step whose pivot no correct code can find zero.
  Fault false_zero;
  /// The first step with a pivot that no correct code can choose.
  Fault pivot;
  /// `info` passes over a step that every correct code finds zero.
  Fault missed_zero;
  /// A correct code may have overflowed, or divided by a pivot that is all rounding error.
  bool excuses_overflow = false;
};

PivotEvidence examine_pivots(const Case& given, const SwapList& swaps, std::optional<Index> info,
                             const Standard& standard);

/// Whether finite factors differ from the exact ones in an entry where a classical code cannot
/// round.
bool shows_rounding(const Case& given, const SwapList& swaps, const Matrix<ComplexDouble>& lu,
                    const Standard& standard);

/// Whether PA = LU to rounding. `rows` is the row order, and `lu` is finite and shaped like A.
Fault examine_residual(const Case& given, const std::vector<Index>& rows,
                       const Matrix<ComplexDouble>& lu, const Standard& standard);

/// Whether each pivot was the largest, by the multipliers under it.
Fault examine_multipliers(const Case& given, const Matrix<ComplexDouble>& lu,
                          const Standard& standard);

/// The step is exactly zero for every correct code, and `info` passes over it.
inline Proof missed_zero(Index info, Index step) {
  return wrong("info", "info is ", info, ", but the pivot of step ", Ordinal{step},
               " is exactly zero, and info names the first such step, counting from 1");
}

/// Whether `info` names the first zero on the diagonal of U.
Fault examine_info(const Matrix<ComplexDouble>& lu, Index info, const Printing& printing);

/// The exact pivots, by the quickest way that proves them.
Pivots exact_pivots(const Case& given, Rule rule);

/// The proof that a reply is wrong, if there is one. It needs no exact pivots, which can cost
/// minutes, but is quicker if they are given.
Fault find_fault(const Case& given, const Reply& reply, const Standard& held_to,
                 const std::optional<Pivots>& exact = {});

/// Whether a reply has these pivots and this info, and no factor that is not finite.
bool is_exact(const Case& given, const Reply& reply, const Pivots& exact);

/// Whether a reply says that the subject went no further than a zero pivot.
bool has_stopped(const Case& given, const Reply& reply);

/// The swaps that such a reply gives before its stop, as far as they are in range.
std::vector<Index> swaps_before_stop(const Case& given, const Reply& reply);

/// Whether those swaps are right, and a correct code can find a zero where it stopped.
Fault examine_stop(const Case& given, const Reply& reply, const Standard& standard);

/// The swaps that a whole reply means, if it is in range.
std::optional<SwapList> swaps_of(const Case& given, const Reply& reply);

/// Throws std::invalid_argument if the case's type would round an entry.
void require_held_exactly(const Case& given);

/// An entry in the fewest digits that identify it in its type.
std::string entry_text(ComplexDouble z, NumberType type);

}  // namespace gepp::detail
