#include "processes/rounds.hpp"

#include <iterator>
#include <numeric>
#include <sstream>

#include "gepp/io/result_file.hpp"
#include "terminal/progress.hpp"

namespace gepp::cli {
namespace {

constexpr double round_seconds = 0.25;

/// How many trials a member should take next, to fill a round at the pace it has just shown.
std::uint64_t next_appetite(std::uint64_t trials, double seconds, std::uint64_t threads) {
  const double wanted = static_cast<double>(trials) * std::min(8.0, round_seconds / seconds);
  return std::max<std::uint64_t>(1, static_cast<std::uint64_t>(wanted) / threads) * threads;
}

/// Where each member's trials start, and then where the last one's end. The last round is cut
/// to what is left, in proportion.
std::string plan_round(TrialRange left, const std::vector<std::uint64_t>& appetites) {
  const std::uint64_t total = std::reduce(appetites.begin(), appetites.end());
  std::string plan = std::to_string(left.first);
  __uint128_t before = 0;
  for (const std::uint64_t appetite : appetites) {
    before += appetite;
    const auto count = static_cast<std::uint64_t>(before * std::min(total, left.count) / total);
    plan += ' ' + std::to_string(left.first + count * left.stride);
  }
  return plan;
}

/// This member's part of a plan. Empty if the plan has no trials for anyone.
std::optional<TrialRange> share_of(const std::string& plan, std::uint64_t stride, int rank) {
  std::istringstream words(plan);
  const std::vector<std::uint64_t> edges(std::istream_iterator<std::uint64_t>(words), {});
  if (edges.front() == edges.back()) return std::nullopt;
  return TrialRange{edges[rank], (edges[rank + 1] - edges[rank]) / stride, stride};
}

/// A member's share travels as a result file of its own, so that it names its experiment.
std::string as_result(Result share, Tally tally) {
  share.requested = std::numeric_limits<std::uint64_t>::max();
  share.drawn_by_shard = {{1, tally.drawn}};
  share.tally = std::move(tally);
  return format_result(share);
}

Tally from_result(const std::string& text, const Result& ours) {
  Result theirs = parse_result(text);
  const std::string mismatch = difference(ours, theirs);
  if (!mismatch.empty()) throw std::invalid_argument("the ranks disagree: " + mismatch);
  return std::move(theirs.tally);
}

}  // namespace

void run_in_rounds(Runner& runner, Team& team, Result& result,
                   const std::function<void()>& after_round) {
  const Shard shard{result.drawn_by_shard.begin()->first, result.shard_count};
  std::vector<std::uint64_t> appetites(team.size, 1);
  for (bool stop = false;;) {
    const TrialRange left =
        stop ? TrialRange{} : shard.trials(result.requested, result.tally.drawn);
    const auto share =
        share_of(team.broadcast(plan_round(left, appetites)), shard.count, team.rank);
    if (!share) return;

    Tally tally;
    std::string message;  // The next appetite, or 0 to stop, and then the member's result.
    team.together([&] {
      const Stopwatch clock;
      tally = runner.run(*share);
      message = std::to_string(
          stop_requested() ? 0 : next_appetite(share->count, clock.seconds(), runner.threads()));
      if (!team.leads()) message += ' ' + as_result(result, tally);
    });
    const std::vector<std::string> messages = team.gather(message);
    team.together([&] {
      if (!team.leads()) return;
      for (int rank = 0; rank < team.size; ++rank) {
        std::size_t digits = 0;
        appetites[rank] = std::stoull(messages[rank], &digits);
        stop = stop || appetites[rank] == 0;
        appetites[rank] = std::max<std::uint64_t>(appetites[rank], 1);
        if (rank > 0) tally += from_result(messages[rank].substr(digits), result);
      }
      result.tally += tally;
      result.drawn_by_shard[shard.index] += tally.drawn;
      after_round();
    });
  }
}

}  // namespace gepp::cli
