#include "processes/ranks.hpp"

#include "terminal/output.hpp"

namespace gepp::cli {

void Communicator::together(const std::function<void()>& work) {
  if (size == 1) return work();
  constexpr char bad_input = '2';
  constexpr char unfinished = '3';
  const std::string who = is_root() ? "" : "rank " + std::to_string(rank) + ": ";
  std::string failure;
  try {
    work();
  } catch (const std::invalid_argument& error) {
    failure = bad_input + who + message_of(error).text(our_terms());
  } catch (const std::exception& error) {
    failure = unfinished + who + error.what();
  }
  std::string first;
  for (std::string& message : gather(failure)) {
    if (first.empty()) first = std::move(message);
  }
  first = broadcast(first);
  if (first.empty()) return;
  if (first[0] == bad_input) throw std::invalid_argument(first.substr(1));
  throw std::runtime_error(first.substr(1));
}

}  // namespace gepp::cli
