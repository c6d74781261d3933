#pragma once

#include <fmt/ranges.h>

#include <boost/algorithm/string.hpp>
#include <chrono>
#include <nlohmann/json.hpp>

#include "gepp/io/input.hpp"
#include "gepp/laws/law.hpp"
#include "gepp/oracle/certify.hpp"

namespace gepp::cli {

using Json = nlohmann::ordered_json;

template <class Value>
Json or_null(const std::optional<Value>& value) {
  return value ? Json(*value) : Json();
}

/// Bad input, which ends the command with exit 2 and this message.
template <class... Args>
[[noreturn]] void refuse(fmt::format_string<Args...> message, Args&&... args) {
  throw std::invalid_argument(fmt::format(message, std::forward<Args>(args)...));
}

/// Writes to stdout, and throws std::system_error if that fails.
void write_output(std::string_view text);
void flush_output();
/// A failure stays on record, for the next `flush_output` to throw.
void try_to_flush_output();

template <class... Args>
void say(fmt::format_string<Args...> line, Args&&... args) {
  write_output(fmt::format(line, std::forward<Args>(args)...) + '\n');
}

inline void say_json(const Json& json) { write_output(json.dump() + '\n'); }

/// One JSON object followed by the keys of another, without parsing the first.
inline std::string with_keys(std::string object, const Json& more) {
  object.back() = ',';
  return object.append(more.dump(), 1);
}

/// A label and its value, which is wrapped at spaces and stays in its column.
void say_field(std::string_view label, std::string_view value);
template <class Head, class... Tail>
void say_field(const char* label, fmt::format_string<Head, Tail...> form, Head&& a, Tail&&... b) {
  say_field(label, fmt::format(form, std::forward<Head>(a), std::forward<Tail>(b)...));
}

/// The library's options as our flags, of which one depends on the file that is being read.
Terms our_terms(const std::string& variable_flag = "--variable");

/// One line on stderr, made safe for a terminal.
void warn(std::string_view message);

/// The lines of a text, each made safe for a terminal.
std::vector<std::string> printable_lines(const std::string& text);

inline std::pair<Index, Index> shape_of(const auto& any_matrix) {
  return std::visit([](const auto& a) { return std::pair(a.rows(), a.cols()); }, any_matrix);
}

/// Indices as users see them.
std::vector<Index> from_one(std::vector<Index> indices);

/// JSON has `to_string(law)` instead.
inline std::string_view law_label(LawName law) {
  return law == LawName::uniform ? uniform_law_alias : to_string(law);
}

/// A dash for NaN.
std::string fixed(double x, int decimals);

/// To so many significant digits. A bound is rounded outward, so that it holds as it is shown.
std::string rounded(const Rational& x, int digits, mpfr_rnd_t direction = MPFR_RNDN);

/// The number to as many digits as its bounds settle, and no more than `most_digits`.
std::string settled_digits(const Enclosure& x, int most_digits);

/// A decimal, and beside it the fraction if that is short.
std::string exact_text(const Rational& x);

// Text that we did not write enters another language only through these, and stays text there.

/// For an element or a quoted attribute of HTML or XML. Lines stay lines.
std::string escaped(std::string_view text);

/// A string of gnuplot's, with its quotes.
std::string gnuplot_string(std::string_view text);

/// One word of a POSIX shell, quoted if it needs that.
std::string shell_word(std::string_view text);

/// Buffers bytes for a descriptor, which it does not own. Unlike stdio it heeds a stop signal, if
/// nobody reads the pipe that it writes to. Once a call has thrown std::system_error, every later
/// one does.
class Writer {
 public:
  /// `name` is for messages.
  Writer(int descriptor, std::string name);

  void write(std::string_view bytes);
  void flush();

 private:
  void send(std::string_view bytes);

  int descriptor_;
  std::string name_;
  bool is_terminal_;
  bool can_stall_;
  std::string pending_;
  int error_ = 0;
};

/// Fills those of stdin, stdout and stderr that are closed, so that no file of ours takes their
/// number. To read or write them still fails.
void hold_standard_descriptors();

// Long work: the clock, the progress bar, and being told to stop.

class Stopwatch {
 public:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// Draws on stderr once the work has taken a moment. Where stderr is no terminal, it writes a
/// line every half minute instead.
class ProgressBar {
 public:
  explicit ProgressBar(bool enabled = true);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar() { clear(); }

  /// A negative fraction means that it is unknown.
  void show(std::string_view label, double fraction);
  /// Makes room for other output.
  void clear();

 private:
  bool enabled_;
  bool on_terminal_;
  bool visible_ = false;
  Stopwatch clock_;
  double next_draw_;
};

/// From now on Ctrl-C and SIGTERM only set `stop_requested`. One that comes a second or more after
/// the first ends the process.
void catch_stop_signals();
bool stop_requested();
/// Has `stop_requested` hold, as a signal would.
void request_stop();
/// Whether to give up on another process: a stop is asked for, and it has had a moment to answer.
bool has_waited_enough(const Stopwatch& waited);

}  // namespace gepp::cli
