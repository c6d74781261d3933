#include "terminal/output.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <ctime>

namespace gepp::cli {
namespace {

constexpr double terminal_delay = 0.3;
constexpr double log_interval = 30;

/// When the first signal came, in milliseconds, or 0.
std::atomic<long> stop_time = 0;
std::atomic<bool> is_stopping = false;

extern "C" void on_stop_signal(int number) {
  timespec now{};
  static_cast<void>(clock_gettime(CLOCK_MONOTONIC, &now));
  const long milliseconds = now.tv_sec * 1000 + now.tv_nsec / 1'000'000 + 1;
  is_stopping = true;
  // `timeout` and job schedulers send one request several times over.
  long first = 0;
  if (!stop_time.compare_exchange_strong(first, milliseconds) && milliseconds - first >= 1000) {
    static_cast<void>(std::signal(number, SIG_DFL));
    static_cast<void>(std::raise(number));
  }
}

}  // namespace

ProgressBar::ProgressBar(bool enabled)
    : enabled_(enabled),
      on_terminal_(isatty(STDERR_FILENO) != 0),
      next_draw_(on_terminal_ ? terminal_delay : log_interval) {}

void ProgressBar::show(std::string_view label, double fraction) {
  const double now = clock_.seconds();
  if (!enabled_ || now < next_draw_) return;
  next_draw_ = now + (on_terminal_ ? 0.1 : log_interval);
  const std::string share = fraction < 0 ? "" : fmt::format("{:3.0f}% ", 100 * fraction);
  if (!on_terminal_) return warn(fmt::format("{}: {}after {:.0f} s", label, share, now));

  constexpr int cells = 24;
  const auto filled = static_cast<int>(cells * std::clamp(fraction, 0.0, 1.0));
  std::string line = fmt::format("{}{:.0f} s  {}", share, now, label);
  if (fraction >= 0) line = fmt::format("[{:<{}}] {}", std::string(filled, '#'), cells, line);
  winsize window{};
  if (ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 1) {
    line = line.substr(0, window.ws_col - 1);
  }
  static_cast<void>(std::fputs(("\r" + line + "\033[K").c_str(), stderr));
  visible_ = true;
}

void ProgressBar::clear() {
  if (std::exchange(visible_, false)) static_cast<void>(std::fputs("\r\033[K", stderr));
}

void catch_stop_signals() {
  for (const int number : {SIGINT, SIGTERM}) static_cast<void>(std::signal(number, on_stop_signal));
}

bool stop_requested() { return is_stopping; }

void request_stop() { is_stopping = true; }

bool has_waited_enough(const Stopwatch& waited) {
  constexpr double patience_seconds = 0.75;  // A second signal counts after 1 s.
  return stop_requested() && waited.seconds() > patience_seconds;
}

}  // namespace gepp::cli
