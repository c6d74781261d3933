#include "common/rounds.hpp"

#include <sstream>

#include "common/progress.hpp"
#include "gepp/io/result_file.hpp"

namespace gepp::cli {
namespace {

constexpr double round_seconds = 0.25;

TrialRange share_of(TrialRange round, const Team& team) {
  const std::uint64_t each = round.count / team.size;
  const std::uint64_t extra = round.count % team.size;
  const auto rank = static_cast<std::uint64_t>(team.rank);
  return {round.first + (rank * each + std::min(rank, extra)) * round.stride,
          each + (rank < extra ? 1 : 0), round.stride};
}

TrialRange announce(TrialRange round, Team& team) {
  std::istringstream(team.broadcast(std::to_string(round.first) + ' ' + std::to_string(round.count))) >>
      round.first >> round.count;
  return round;
}

/// A member's share travels as a result file of its own, so that it names its experiment.
std::string as_message(Result share, Tally tally) {
  share.requested = std::numeric_limits<std::uint64_t>::max();
  share.drawn_by_shard = {{1, tally.drawn}};
  share.tally = std::move(tally);
  return (stop_requested() ? '!' : ' ') + format_result(share);
}

}  // namespace

void run_in_rounds(Runner& runner, Team& team, Result& result,
                   const std::function<void()>& after_round) {
  auto& [index, drawn] = *result.drawn_by_shard.begin();
  const Shard shard{index, result.shard_count};
  const std::uint64_t workers = static_cast<std::uint64_t>(runner.threads()) * team.size;
  std::uint64_t each = 1;
  bool stop = false;
  while (true) {
    TrialRange round = shard.trials(result.requested, drawn);
    round.count = stop ? 0 : std::min(round.count, each * workers);
    round = announce(round, team);
    if (round.count == 0) return;

    const Stopwatch clock;
    Tally tally;
    team.together([&] { tally = runner.run(share_of(round, team)); });
    const auto messages = team.gather(team.leads() ? "" : as_message(result, tally));
    team.together([&] {
      if (!team.leads()) return;
      stop = stop_requested();
      for (const std::string& message : std::span(messages).subspan(1)) {
        const Result other = parse_result(message.substr(1));
        const std::string mismatch = difference(result, other);
        if (!mismatch.empty()) throw std::invalid_argument("the ranks disagree: " + mismatch);
        tally += other.tally;
        stop = stop || message[0] == '!';
      }
      result.tally += tally;
      drawn += tally.drawn;
      const double pace = std::min(8.0, round_seconds / clock.seconds());
      each = static_cast<std::uint64_t>(std::max(1.0, static_cast<double>(each) * pace));
      after_round();
    });
  }
}

}  // namespace gepp::cli
