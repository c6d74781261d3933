#pragma once

#include "gepp/experiment/result.hpp"
#include "processes/team.hpp"

namespace gepp::cli {

/// Runs the trials that `result` still lacks of its one shard, in rounds of a fraction of a
/// second that the team divides. Only the leader's `result` counts. After each round the leader
/// calls `after_round`. A stop signal to any member ends the run there.
void run_in_rounds(Runner& runner, Team& team, Result& result,
                   const std::function<void()>& after_round);

}  // namespace gepp::cli
