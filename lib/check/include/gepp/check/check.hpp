#pragma once

#include <functional>
#include <map>
#include <variant>

#include "gepp/check/cases.hpp"
#include "gepp/check/coverage.hpp"
#include "gepp/fit/fit.hpp"
#include "gepp/messages/message.hpp"

/// @file
/// Puts many cases to someone else's LU, and explains what is wrong with it.

namespace gepp {

/// The subject does not handle this type, shape or matrix.
struct Declined {};

/// The subject gave no reply to judge: a "crash", a "timeout", and so on.
struct Failure {
  std::string cause;    ///< A short fixed name.
  std::string message;  ///< What happened, for people.
};

/// Whatever a subject does with a case.
using Response = std::variant<Reply, Declined, Failure>;
/// The LU code under test.
using Subject = std::function<Response(const Case&)>;

/// How `check` holds a subject to account.
struct CheckOptions {
  /// Unset, each complex type is held to the rule that suits it better.
  std::optional<Rule> rule{};
  Ties ties = Ties::first;  ///< Who must win a tie.
  /// Whether the subject may be asked about other matrices: to find smaller failures, and to tell
  /// a design that rounds more from a fault.
  bool shrink = true;
  /// Called with the share of the cases done.
  std::function<void(double)> progress{};
  /// In which the findings and notes are worded. A subject words its own failures.
  Terms terms{};
};

/// One cause, with the smallest case found for it.
struct Finding {
  std::string cause;    ///< A short fixed name, such as "tie-break".
  std::string message;  ///< The evidence, by default counting from 1.
  Case example;         ///< The smallest case found.
  /// Unset for a matrix with NaN or infinity.
  std::optional<Pivots> expected;
  std::optional<Reply> got;  ///< The subject's reply to it, if it gave one.
  /// How many cases failed this way.
  std::uint64_t count = 0;
  std::vector<NumberType> types;  ///< The types in which they failed.
  /// The known design that explains these cases and fits most replies, such as "scaled-pivoting".
  std::optional<std::string> diagnosis{};
};

/// All that `check` learned of a subject.
struct CheckReport {
  std::uint64_t exact = 0;        ///< Cases with the verdict `exact`.
  std::uint64_t rounding = 0;     ///< Cases with the verdict `rounding`.
  std::uint64_t wrong = 0;        ///< Cases with the verdict `wrong`, or a failure.
  std::uint64_t unsupported = 0;  ///< Cases that the subject declined.
  /// Cases not put, because the subject kept crashing or hanging.
  std::uint64_t skipped = 0;
  std::vector<Finding> findings;  ///< One for each cause.
  /// The types in which something was judged.
  std::vector<NumberType> types;
  /// The rule of each complex type, where it was demanded or the replies tell.
  std::map<NumberType, Rule> rules;
  /// Theorem 1 on the subject's permutations. It has no part in the verdict.
  std::optional<Fit> uniformity;
  /// What is no fault but worth knowing, such as that the subject scales the matrix first.
  std::vector<std::string> notes{};
  /// By type and then by family, with every family of the cases given.
  std::map<NumberType, std::map<std::string, Coverage>> coverage{};
  /// Nothing was wrong, but too little was judged to call that a pass. The notes say why.
  bool inconclusive = false;

  /// Enough was judged, and nothing was wrong.
  [[nodiscard]] bool passed() const { return wrong == 0 && !inconclusive && exact + rounding > 0; }
};

/// Exceptions from the subject pass through.
CheckReport check(const Subject& subject, std::vector<Case> cases,
                  const CheckOptions& options = {});

/// A finding in several lines: the evidence, the matrix, what was expected and what came back.
std::string to_string(const Finding& finding);

}  // namespace gepp
