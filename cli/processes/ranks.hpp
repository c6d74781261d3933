#pragma once

#include "gepp/experiment/result.hpp"

/// Sharing a run among processes.
namespace gepp::cli {

/// The processes that share a run. This base is a single process.
class Communicator {
 public:
  virtual ~Communicator() = default;

  /// The root receives every rank's message, in order. The others receive none.
  virtual std::vector<std::string> gather(std::string message) { return {std::move(message)}; }
  /// Every rank receives the root's message.
  virtual std::string broadcast(std::string message) { return message; }

  /// Every rank runs `work`. If it throws in any, it throws in all, so that none is left waiting.
  void together(const std::function<void()>& work);

  [[nodiscard]] bool is_root() const { return rank == 0; }

  int rank = 0;
  int size = 1;
  int on_this_machine = 1;
  bool samples_only = false;
};

/// Runs the trials that `result` still lacks of its one shard, in slices of a fraction of a
/// second that the ranks divide. Only the root's `result` counts. After each slice the root
/// calls `after_slice`. A stop signal to any rank ends the run there, and so does the end of a
/// source. If `take_rows` is set, the root first passes it the slice's rows of --each, in the order
/// of the trials.
void run_in_time_slices(Runner& runner, Communicator& world, Result& result,
                        const std::function<void(std::string_view)>& take_rows,
                        const std::function<void()>& after_slice);

}  // namespace gepp::cli
