#include "designs.hpp"

#include <fmt/format.h>

#include "planted.hpp"

namespace gepp::detail {
namespace {

/// Factors to the last bit, which show what the subject's arithmetic did.
bool has_whole_factors(const Answer& answer) {
  return has_factors(answer) && answer.standard.printing == Printing{};
}

/// The factors prove that the subject does not round as a classical code does.
bool shows_other_rounding(Answer& answer) {
  const auto& lu = answer.reply()->lu;
  if (!has_factors(answer) || !lu->allFinite()) return false;
  if (answer.fault()->cause == "factors") return true;
  return shows_rounding(answer.given(), *swaps_of(answer.given(), *answer.reply()), *lu,
                        answer.standard);
}

/// What became of the follow-ups: matrices with the shapes, pivots, ties and zeros of the excused
/// answers. No design can round their pivots away.
struct FollowUps {
  /// Each excused answer whose follow-up failed, with that follow-up.
  std::vector<std::pair<Answer*, Answer>> failed;
  /// The subject's search is right in a kind of case that it gets wrong after arithmetic.
  bool blame_arithmetic = false;

  [[nodiscard]] bool show(std::string_view cause, Design design) {
    return std::ranges::any_of(failed, [&](auto& pair) {
      return pair.second.fault(pair.second.standard.with(design))->cause == cause;
    });
  }
};

FollowUps put_follow_ups(const Answers& excused, Design design, const Subject& subject) {
  // A faulty code can pass one follow-up by chance, so each kind gets at least this many.
  constexpr Index fewest = 16;
  RandomStream stream(default_seed, 0);
  FollowUps follow_ups;
  for (const bool with_ties : {false, true}) {
    const Answers kind = those(excused, [&](Answer& answer) {
      return answer.exact(answer.standard.rule)->ties.empty() != with_ties;
    });
    bool all_pass = !kind.empty();
    for (Answer* answer : kind) {
      const Pivots& exact = *answer->exact(answer->standard.rule);
      Plan plan{exact.swaps,
                answer->given().a.cols(),
                is_complex_type(answer->given().type),
                {exact.ties.begin(), exact.ties.end()},
                {},
                true};
      if (exact.info > 0) plan.zeros.insert(exact.info - 1);
      for (Index put = 0; put < fewest; put += std::ssize(kind)) {
        std::optional<Answer> follow_up =
            retry({"follow-up", answer->given().type, planted_matrix(plan, stream)},
                  answer->standard, subject);
        if (follow_up) follow_up->exact(answer->standard.rule);
        if (follow_up && !follow_up->fault(answer->standard.with(design))) continue;
        if (follow_up) follow_ups.failed.emplace_back(answer, std::move(*follow_up));
        all_pass = false;
        break;
      }
    }
    follow_ups.blame_arithmetic |= all_pass;
  }
  return follow_ups;
}

std::string printing_note(Printing printing) {
  const bool is_fixed = printing.digits == 0;
  return fmt::format(
      "its factors have at most {} {}, and could be held only to those digits; its pivots were "
      "judged in full",
      is_fixed ? printing.decimals : printing.digits, is_fixed ? "decimals" : "significant digits");
}

/// What a design makes of the answers that have a fault under the classical one.
struct Effect {
  /// Those whose fault it removes, though it may leave another.
  Answers excused;
  /// The factors of one of them show the rounding.
  bool is_shown = false;
  bool leaves_small_pivot = false;
};

/// Empty if the design leaves a residual unexplained, or excuses fewer than are `wanted`.
std::optional<Effect> effect_of(Design design, const Answers& faulty, std::size_t wanted) {
  Effect effect;
  std::size_t left = faulty.size();
  for (Answer* answer : faulty) {
    // Scaling that has not shown in the small cases is not worth seeking in the large ones.
    const bool is_lost = design.scales && effect.leaves_small_pivot && !effect.is_shown &&
                         answer->given().a.size() > 1000;
    if (is_lost || effect.excused.size() + left-- < wanted) break;
    const Fault fault = answer->fault(answer->standard.with(design));
    if (!fault || (fault->cause != "factors" && answer->fault()->cause == "factors")) {
      effect.excused.push_back(answer);
      effect.is_shown = effect.is_shown || shows_other_rounding(*answer);
    } else if (fault->cause == "factors" && answer->reply()->lu->allFinite()) {
      return std::nullopt;
    } else {
      effect.leaves_small_pivot |= fault->cause == "not-largest";
    }
  }
  return effect.excused.size() < wanted ? std::nullopt : std::optional(effect);
}

/// Whether the design may be at work where no factors can show it. Scaling must then explain a lost
/// tie or zero. If it explains only near ties that went the wrong way, a search that compares too
/// few digits is the likelier cause.
bool may_be_unseen(Design design, const Effect& effect) {
  return !effect.leaves_small_pivot && std::ranges::any_of(effect.excused, [&](Answer* answer) {
    return !has_whole_factors(*answer) &&
           (!design.scales || answer->fault()->cause != "not-largest");
  });
}

/// The outcome of its follow-ups if the factors or the follow-ups are evidence for the design, and
/// otherwise nothing. A loose bound can cover a faulty update in a case, but not in its follow-up.
std::optional<FollowUps> seek_evidence(Design design, const Effect& effect,
                                       const Subject& subject) {
  if (!effect.is_shown && !(subject && may_be_unseen(design, effect))) return std::nullopt;
  FollowUps follow_ups = subject ? put_follow_ups(effect.excused, design, subject) : FollowUps{};
  const bool is_borne_out =
      effect.is_shown ? !follow_ups.show("factors", design)
                      : follow_ups.blame_arithmetic && !follow_ups.show("not-largest", design);
  return is_borne_out ? std::optional(std::move(follow_ups)) : std::nullopt;
}

struct Choice {
  Design design;
  FollowUps follow_ups;
  /// Scaling could explain the faults, but neither factors nor follow-ups were there to show it.
  bool is_untested = false;
};

/// The design that excuses the most faults, among those for which there is evidence.
Choice choose_design(const Answers& answers, const Subject& subject) {
  const Answers faulty =
      those(answers, [](Answer& answer) { return answer.reply() != nullptr && answer.fault(); });
  Choice choice;
  std::size_t most_excused = 0;
  for (const Design design : {Design{.scales = true}, Design{.inverts = true}, loosest_design}) {
    // With no follow-ups and no factors there is no evidence, and only a tie or a zero earns a
    // note.
    const bool is_worth_trying =
        subject || std::ranges::any_of(faulty, [&](Answer* answer) {
          return has_factors(*answer) ||
                 (!design.inverts && answer->fault()->cause != "not-largest");
        });
    // Inverting leaves small cases exact, so it is the stricter where both explain as much.
    const std::size_t wanted = std::max<std::size_t>(1, most_excused + (design.scales ? 1 : 0));
    const auto effect = is_worth_trying ? effect_of(design, faulty, wanted) : std::nullopt;
    if (!effect) continue;
    choice.is_untested |= !subject && design.scales && may_be_unseen(design, *effect);
    if (auto follow_ups = seek_evidence(design, *effect, subject)) {
      choice.design = design;
      choice.follow_ups = std::move(*follow_ups);
      most_excused = effect->excused.size();
    }
  }
  return choice;
}

/// The fault is only that the subject did not go on past a zero pivot, and did not say so.
bool is_unannounced_stop(Answer& answer) {
  const Fault fault = answer.fault();
  const auto& exact = answer.exact(answer.standard.rule);
  if (!fault || !exact || exact->info == 0) return false;
  if (answer.reply() == nullptr) return fault->cause == "crash";
  Reply announced = *answer.reply();
  announced.singular = true;
  const bool is_finite = !announced.lu || announced.lu->allFinite();
  return announced.info > 0 && is_finite && fault->cause != "tie-break" && fault->cause != "info" &&
         !find_fault(answer.given(), announced, answer.standard);
}

void note_stops(const Answers& answers, std::vector<std::string>& notes) {
  const auto has_said_so = [](Answer* answer) {
    return answer->reply() != nullptr && has_stopped(answer->given(), *answer->reply());
  };
  const Answers faulty = faulty_among(answers);
  const Answers singular = those(answers, [](Answer& answer) {
    const auto& exact = answer.exact(answer.standard.rule);
    return exact && exact->info > 0;
  });
  if (std::ranges::any_of(answers, has_said_so)) {
    notes.emplace_back("it stops at a zero pivot, and was judged up to that step");
  } else if (const std::size_t stops = those(faulty, is_unannounced_stop).size();
             2 * stops > faulty.size() && 4 * stops > singular.size()) {
    notes.emplace_back(
        "it seems to stop at a zero pivot, where LAPACK goes on; if that is meant, a reply with "
        "\"singular\": true is judged only up to that step");
  }
}

}  // namespace

std::vector<std::string> settle_design(const Answers& answers, const Subject& subject) {
  std::vector<std::string> notes;
  const auto needs_printing = [](Answer* answer) {
    return answer->fault({answer->standard.rule, answer->standard.ties}) &&
           !answer->fault(answer->standard.with(loosest_design));
  };
  const Printing printing = answers.at(0)->standard.printing;
  if (printing != Printing{} && std::ranges::any_of(answers, needs_printing)) {
    notes.push_back(printing_note(printing));
  }

  auto [found, kept, is_untested] = choose_design(answers, subject);
  for (auto& [answer, follow_up] : kept.failed) *answer = std::move(follow_up);
  for (Answer* answer : answers) answer->standard.design = found;
  if (found.scales) {
    notes.emplace_back(
        "it scales the matrix first, or rounds as if it did, so a tie or a zero that arises by "
        "cancellation may be lost");
  }
  if (found.inverts) {
    notes.emplace_back(
        "it inverts blocks of L, or rounds as if it did, so it was held to the weaker bound of "
        "that design");
  }
  if (is_untested && found == Design{}) {
    notes.emplace_back(
        "a code that scales the matrix first could rightly give these pivots; its factors would "
        "show whether this one does");
  }
  note_stops(answers, notes);
  return notes;
}

}  // namespace gepp::detail
