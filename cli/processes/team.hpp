#pragma once

#include <functional>
#include <string>
#include <vector>

namespace gepp::cli {

/// The processes that share a run. This base is the team of one.
class Team {
 public:
  virtual ~Team() = default;

  /// The leader receives every member's message, in order. The others receive none.
  virtual std::vector<std::string> gather(std::string message) { return {std::move(message)}; }
  /// Every member receives the leader's message.
  virtual std::string broadcast(std::string message) { return message; }

  /// Every member runs `work`. If it throws in any, it throws in all, so that none is left waiting.
  void together(const std::function<void()>& work);

  [[nodiscard]] bool leads() const { return rank == 0; }

  int rank = 0;
  int size = 1;
  int on_this_machine = 1;
  bool samples_only = false;
};

}  // namespace gepp::cli
