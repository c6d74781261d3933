#include <set>

#include "models.hpp"

namespace gepp::detail {
namespace {

using Of = Scale::Of;
using Norm = Scale::Norm;

// In each table, a model stands before any that includes it.
constexpr Model search_models[]{
    {"no-pivoting", "it never swaps rows", Habit::never_swaps},
    {"first-nonzero", "it takes the first candidate that is not zero, or not tiny",
     Habit::takes_first_above_threshold},
    {"scaled-pivoting",
     "it compares candidates after dividing each by the largest magnitude in its row of A",
     Habit::takes_largest_score,
     {Of::row}},
    {"scaled-pivoting",
     "it compares candidates after dividing each by the 1-norm of its row of A",
     Habit::takes_largest_score,
     {Of::row, Norm::sum}},
    {"scaled-pivoting",
     "it compares candidates after dividing each by the 2-norm of its row of A",
     Habit::takes_largest_score,
     {Of::row, Norm::euclidean}},
    {"scaled-pivoting",
     "it compares candidates after dividing each by the largest magnitude left in its row",
     Habit::takes_largest_score,
     {Of::rest_of_row}},
    {"scaled-pivoting",
     "it compares candidates after dividing each by the 1-norm of what is left of its row",
     Habit::takes_largest_score,
     {Of::rest_of_row, Norm::sum}},
    {"scaled-pivoting",
     "it compares candidates after dividing each by the 2-norm of what is left of its row",
     Habit::takes_largest_score,
     {Of::rest_of_row, Norm::euclidean}},
    {"scaled-pivoting",
     "it compares candidates after dividing each by the largest magnitude in a row of A, and does "
     "not swap those scales with the rows",
     Habit::takes_largest_score,
     {Of::unswapped_row}},
    {"threshold-pivoting",
     "it swaps only if the diagonal entry is under about {} times the largest",
     Habit::keeps_place_above_threshold,
     {Of::largest_candidate}},
    {"threshold-pivoting",
     "it takes A's own diagonal row unless its entry is under about {} times the largest",
     Habit::keeps_row_above_threshold,
     {Of::largest_candidate}},
    {"threshold-pivoting",
     "it takes the first candidate that is above about {} times the largest",
     Habit::takes_first_above_threshold,
     {Of::largest_candidate}},
    {"threshold-pivoting", "it swaps only if the diagonal entry is under about {}",
     Habit::keeps_place_above_threshold},
};

constexpr Model zero_models[]{
    {"singularity-threshold",
     "it takes a pivot for zero under a fixed threshold, of about {} or more",
     Habit::zero_under_threshold},
    {"singularity-threshold",
     "it takes a pivot for zero if it is small beside the matrix",
     Habit::zero_under_threshold,
     {Of::matrix}},
    {"singularity-threshold",
     "it takes a pivot for zero if it is small beside its row",
     Habit::zero_under_threshold,
     {Of::row}},
    {"singularity-threshold",
     "it takes a pivot for zero if it is small beside its column",
     Habit::zero_under_threshold,
     {Of::column}},
};

constexpr Model form_models[]{
    {"unit-upper", "its U has the unit diagonal and its L has the pivots, as in Crout's form",
     Habit::unit_upper},
    {"unswapped-lower", "its swaps leave the earlier columns of L as they were",
     Habit::unswapped_lower},
    {"unswapped-lower",
     "its swaps leave the earlier columns of L as they were, and the multipliers are negated, as "
     "in LINPACK",
     Habit::unswapped_negated_lower},
};

/// Whether one threshold suits all the replies in a type, and is one that a code might have.
bool is_plausible(const Model& model, Replay::Bounds threshold) {
  constexpr Wide tiny = 0.01L;
  // A test for zero may also depend on the order, and on which norm is taken.
  if (model.habit == Habit::zero_under_threshold) {
    return threshold.low <= std::min(tiny, 1000 * threshold.high);
  }
  if (model.habit == Habit::never_swaps || model.habit == Habit::takes_largest_score) return true;
  if (model.scale.of == Of::nothing) return threshold.low <= std::min(tiny, threshold.high);
  // Closer to 1 than this, it is a careless comparison and no design.
  return threshold.low <= std::min(0.999L, threshold.high);
}

/// A model that fits every reply.
struct Match {
  const Model* model = nullptr;
  std::map<const Trial*, Replayed> replays{};
  /// The least threshold that suits the first type.
  Wide threshold = 0;

  [[nodiscard]] Replayed of(const Trial* trial) const {
    const auto found = replays.find(trial);
    return found == replays.end() ? Replayed{} : found->second;
  }
};

/// Empty unless the model fits all the trials, and departs from GEPP too often for that to be
/// chance.
template <class ReplayOne>
Match match(const Model& model, const Trials& trials, Index convincing, ReplayOne replay_one) {
  Match found{&model};
  std::map<NumberType, Replay::Bounds> thresholds;
  Index departures = 0;
  for (const Trial* trial : trials) {
    const Replayed& one = found.replays[trial] = replay_one(*trial);
    auto& all = thresholds.try_emplace(trial->given().type, one.threshold).first->second;
    all = {std::max(all.low, one.threshold.low), std::min(all.high, one.threshold.high)};
    if (!one.fits || !is_plausible(model, all)) return {};
    departures += one.departures;
  }
  if (departures < convincing) return {};
  found.threshold = thresholds.begin()->second.low;
  return found;
}

Match match_search(const Trials& trials) {
  for (const Model& model : search_models) {
    // Its departures from GEPP spoil the evidence for the subject's complex rule.
    for (const Rule rule : {Rule::modulus, Rule::abs1}) {
      Match found = match(model, trials, 8,
                          [&](const Trial& trial) { return replay_search(model, trial, rule); });
      if (found.model != nullptr) return found;
    }
  }
  return {};
}

Match match_zero_test(const Trials& trials, const Match& search) {
  for (const Model& model : zero_models) {
    Match found = match(model, trials, 1, [&](const Trial& trial) {
      return search.of(&trial).broke_down ? Replayed{}
                                          : replay_zero_test(model, search.model, trial);
    });
    if (found.model != nullptr) return found;
  }
  return {};
}

/// The model of the factors that makes all of them valid, and the faults that then remain.
std::pair<const Model*, std::map<const Trial*, Fault>> match_form(const Trials& trials) {
  for (const Model& model : form_models) {
    std::map<const Trial*, Fault> remaining;
    bool is_needed = false;
    const bool fits = std::ranges::all_of(trials, [&](Trial* trial) {
      if (!has_factors(*trial)) return true;
      const Reply reply = in_standard_form(model, *trial);
      const Fault& fault = remaining[trial] =
          find_fault(trial->given(), reply, trial->standard.with(loosest_design));
      if (!reply.lu || !reply.lu->allFinite()) return true;
      is_needed |= trial->fault() && trial->fault()->cause == "factors";
      return !fault || fault->cause != "factors";
    });
    if (fits && is_needed) return {&model, std::move(remaining)};
  }
  return {};
}

/// The factors show a zero pivot over a candidate that is not zero, or they have overflowed after
/// the search went its own way.
bool has_ruined_factors(const Trial& trial, Index departures) {
  if (!has_factors(trial)) return false;
  const Matrix<ComplexDouble>& lu = *trial.reply()->lu;
  if (!lu.allFinite()) return departures > 0;
  for (Index k = 0; k < std::min(lu.rows(), lu.cols()); ++k) {
    if (lu(k, k) == 0.0 && !lu.col(k).tail(lu.rows() - k).isZero(0)) return true;
  }
  return false;
}

bool search_explains(const Match& search, const Trial& trial, const std::string& cause) {
  if (search.model == nullptr) return false;
  const Replayed replayed = search.of(&trial);
  // These two decide a tie by something other than the order of the rows.
  const bool breaks_ties = search.model->habit == Habit::takes_largest_score ||
                           search.model->habit == Habit::keeps_row_above_threshold;
  return cause == "not-largest" || (cause == "tie-break" && breaks_ties) || replayed.broke_down ||
         has_ruined_factors(trial, replayed.departures);
}

Diagnosis describe(const Model* model, Wide threshold = 0) {
  if (model == nullptr) return {};
  return {model->diagnosis,
          fmt::format(fmt::runtime(model->description), fmt::format("{:.2g}", threshold)),
          {}};
}

}  // namespace

std::vector<Diagnosis> diagnose(std::span<Trial> trials) {
  // A type without a fault may be another routine's work.
  std::map<NumberType, std::set<std::string>> causes_in;
  for (Trial& trial : trials) {
    if (const Fault fault = trial.fault()) causes_in[trial.given().type].insert(fault->cause);
  }
  const auto replies_in_types_with = [&](const std::set<std::string>& causes) {
    Trials replies;
    for (Trial& trial : trials) {
      const std::set<std::string>& seen = causes_in[trial.given().type];
      const bool is_faulty = std::ranges::find_first_of(seen, causes) != seen.end();
      if (is_faulty && trial.reply() != nullptr && trial.given().a.allFinite()) {
        replies.push_back(&trial);
      }
    }
    return replies;
  };
  const auto [form, remaining] = match_form(replies_in_types_with({"factors"}));
  const Match search =
      match_search(replies_in_types_with({"not-largest", form != nullptr ? "factors" : ""}));
  const Match zero = match_zero_test(replies_in_types_with({"info"}), search);

  std::vector found{describe(search.model, search.threshold), describe(zero.model, zero.threshold),
                    describe(form)};
  for (Trial& trial : trials) {
    if (trial.reply() == nullptr || !trial.fault()) continue;
    const Fault fault = remaining.contains(&trial) ? remaining.at(&trial) : trial.fault();
    const bool claims_zero = trial.reply()->singular || trial.reply()->info > 0;
    if (!fault) {
      found[2].explained.push_back(&trial);
    } else if (search.replays.contains(&trial) && search_explains(search, trial, fault->cause)) {
      found[0].explained.push_back(&trial);
    } else if (zero.replays.contains(&trial) && claims_zero &&
               (fault->cause == "info" || fault->cause == "factors")) {
      found[1].explained.push_back(&trial);
    } else if (remaining.contains(&trial) && without_factors(trial).fault()) {
      // Its own finding should show this other fault, and not the form of the factors again.
      trial = without_factors(trial);
    }
  }
  std::erase_if(found, [](const Diagnosis& diagnosis) { return diagnosis.explained.empty(); });
  return found;
}

}  // namespace gepp::detail
