#pragma once

#include <sys/types.h>

#include <future>

#include "files/paths.hpp"
#include "gepp/experiment/result.hpp"
#include "gepp/kernels/memory.hpp"

/// Other processes, and the limits on this one.
namespace gepp::cli {

/// A program that cannot be trusted to read, answer or end. It runs in its own process group, and
/// is killed with everything it started when this goes away.
class Child {
 public:
  /// `command[0]` is looked up on the PATH. If it cannot be run, the child exits with 127.
  explicit Child(const std::vector<std::string>& command);
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child();

  enum class Outcome : std::uint8_t { line, ended, timed_out, flooded, interrupted };

  /// Sends `input`, and waits for a line that is not blank. `output` receives it without its end,
  /// or else whatever came. A line longer than `most_bytes` is a flood.
  Outcome ask(std::string_view input, double seconds, std::size_t most_bytes, std::string& output);
  /// Sends `input`, closes stdin, and takes all the output until the program ends. A request
  /// to stop does not cut it short, since a stopped run still writes its results.
  Outcome converse(std::string_view input, double seconds, std::size_t most_bytes,
                   std::string& output);
  /// Closes stdin, and gives the program this long to end by itself. Returns its wait status, or
  /// -1 if it had to be killed.
  int finish(double seconds);

  /// Whether it has taken any of its input.
  [[nodiscard]] bool has_read() const;
  /// The end of what it wrote to stderr.
  [[nodiscard]] const std::string& errors() const { return errors_; }

 private:
  Outcome pump(std::string_view input, bool to_the_end, double seconds, std::size_t most_bytes);
  void transfer(std::string_view& input, int milliseconds);
  [[nodiscard]] bool has_line();
  [[nodiscard]] bool has_exited(bool with_failure = false) const;

  pid_t pid_ = -1;
  int status_ = -1;
  Descriptor in_, out_, err_;
  std::size_t written_ = 0;
  std::size_t scanned_ = 0;
  std::string output_;
  std::string errors_;
  std::vector<pid_t> older_children_;
};

/// For work that cannot be polled. It has a thread of its own, which is left behind, with no
/// result, once `keep_going` returns false.
auto run_watched(auto work, const auto& keep_going) -> std::optional<decltype(work())> {
  std::packaged_task<decltype(work())()> task(std::move(work));
  auto result = task.get_future();
  std::thread helper(std::move(task));
  while (result.wait_for(std::chrono::milliseconds(100)) != std::future_status::ready) {
    if (keep_going()) continue;
    helper.detach();
    return std::nullopt;
  }
  helper.join();
  return result.get();
}

// Sharing a run among processes.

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

// Running under `ulimit`, or a scheduler's limits.

/// Tells the BLAS, which the first spectrum loads, to use `threads` (0 is every core), or as many
/// as fit beside a spectrum of this order. Throws std::invalid_argument if none does.
/// Returns that number, or 0 for every core.
int limit_blas_threads(int threads, Index order);

/// Whether the limits that a child inherits could by themselves make a correct LU hang or crash.
bool limits_are_tight();

/// From now on GMP ends the program as unfinished if it runs out of memory, and does not abort.
void exit_if_gmp_lacks_memory();

}  // namespace gepp::cli
