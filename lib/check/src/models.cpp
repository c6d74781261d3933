#include "models.hpp"

namespace gepp::detail {
namespace {

using Scores = std::vector<Replay::Bounds>;

/// The swaps that a reply gives. Empty if they are out of range.
std::vector<Index> given_swaps(const Trial& trial) {
  const Reply& reply = *trial.reply();
  if (has_stopped(trial.given(), reply)) return swaps_before_stop(trial.given(), reply);
  const std::optional<SwapList> swaps = swaps_of(trial.given(), reply);
  return swaps ? swaps->targets() : std::vector<Index>();
}

Index best_of(const Scores& scores, Index k) {
  return std::ranges::max_element(scores.begin() + k, scores.end(), {}, &Replay::Bounds::low) -
         scores.begin();
}

bool may_be_best(const Scores& scores, Index k, Index place) {
  return scores[place].high >= scores[best_of(scores, k)].low;
}

/// The pivot that a search takes, where that does not hang on a threshold.
Index choice_of(const Model* search, const Replay& replay) {
  if (search != nullptr && search->habit == Habit::never_swaps) return replay.step();
  const bool is_scaled = search != nullptr && search->habit == Habit::takes_largest_score;
  return best_of(replay.scores(is_scaled ? search->scale : Scale()), replay.step());
}

/// Holds one step to the model, and narrows its threshold.
void replay_step(const Model& model, const Replay& replay, Index chosen, bool is_largest,
                 Replayed& result) {
  const Index k = replay.step();
  const Scores scores = replay.scores(model.scale);
  auto& [low, high] = result.threshold;
  if (!is_largest) high = std::min(high, scores[chosen].high);
  if (model.habit == Habit::never_swaps) {
    result.fits = chosen == k;
  } else if (model.habit == Habit::takes_largest_score) {
    result.fits = may_be_best(scores, k, chosen);
  } else if (model.habit == Habit::takes_first_above_threshold) {
    for (Index place = k; place < chosen; ++place) low = std::max(low, scores[place].low);
  } else {
    const Index favourite =
        model.habit == Habit::keeps_row_above_threshold ? replay.place_of(k) : k;
    result.fits = chosen == favourite || is_largest;
    if (chosen != favourite && favourite >= k) low = std::max(low, scores[favourite].low);
  }
}

}  // namespace

Replayed replay_search(const Model& model, const Trial& trial, Rule rule) {
  const std::vector<Index> swaps = given_swaps(trial);
  const bool stopped = has_stopped(trial.given(), *trial.reply());
  const Index steps = std::min(trial.given().a.rows(), trial.given().a.cols());
  Replayed result{.fits = stopped || !swaps.empty()};
  Replay replay(trial.given(), rule);
  for (Index k = 0; result.fits && k < steps; ++k) {
    const bool is_given = k < std::ssize(swaps);
    const Index chosen = is_given ? swaps[k] : choice_of(&model, replay);
    const Scores sizes = replay.scores({});
    const bool is_largest = may_be_best(sizes, k, chosen);
    result.broke_down = !is_largest && sizes[chosen].low == 0;
    // A code that has found no pivot worth taking may say anything of the step.
    if (trial.reply()->info == k + 1 && !result.broke_down) break;
    if (is_given) replay_step(model, replay, chosen, is_largest, result);
    result.departures += is_given && !is_largest ? 1 : 0;
    if (replay.take(chosen)) continue;
    // Without swaps, the zero that stopped it may lie past the end of the replay.
    result.broke_down |= stopped && model.habit == Habit::never_swaps;
    break;
  }
  return result;
}

Replayed replay_zero_test(const Model& model, const Model* search, const Trial& trial) {
  const std::vector<Index> swaps = given_swaps(trial);
  const Index info = trial.reply()->info.value_or(0);
  const bool hides_step = trial.reply()->singular && info == 0;
  const Index steps = std::min(trial.given().a.rows(), trial.given().a.cols());
  Replayed result;
  auto& [low, high] = result.threshold;
  Wide least = HUGE_VALL;
  Replay replay(trial.given(), trial.standard.rule);
  for (Index k = 0; k < steps; ++k) {
    const bool is_given = k < std::ssize(swaps) && info != k + 1;
    const Index chosen = is_given ? swaps[k] : choice_of(search, replay);
    const Replay::Bounds score = replay.scores(model.scale)[chosen];
    if (info == k + 1) {
      low = score.low;
      break;
    }
    least = std::min(least, score.low);
    if (!hides_step) high = std::min(high, score.high);
    if (!replay.take(chosen)) {
      least = 0;
      break;
    }
  }
  if (hides_step) low = least;
  result.departures = low > 0 ? 1 : 0;
  return result;
}

Reply in_standard_form(const Model& model, const Trial& trial) {
  Reply reply = *trial.reply();
  const std::optional<SwapList> swaps = swaps_of(trial.given(), reply);
  if (!swaps || !reply.lu) return reply;
  Matrix<ComplexDouble>& lu = *reply.lu;
  for (Index k = 0; k < swaps->steps(); ++k) {
    auto lower = lu.col(k).tail(lu.rows() - k - 1);
    if (model.habit != Habit::unit_upper) {
      lu.row(k).head(k).swap(lu.row((*swaps)[k]).head(k));
      if (model.habit == Habit::unswapped_negated_lower) lower *= -1;
      continue;
    }
    const WideComplex pivot = widen(lu(k, k));
    if (lu(k, k) == 0.0) return {reply.pivots, reply.pivots_are_rows, std::nullopt, reply.info};
    for (ComplexDouble& entry : lower) {
      const WideComplex quotient = widen(entry) / pivot;
      entry = {static_cast<double>(quotient.real()), static_cast<double>(quotient.imag())};
    }
    lu.row(k).tail(lu.cols() - k - 1) *= lu(k, k);
  }
  return reply;
}

}  // namespace gepp::detail
