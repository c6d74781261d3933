#include "files/trial_rows.hpp"

#include <fmt/compile.h>

#include <charconv>
#include <fstream>

#include "terminal/output.hpp"

namespace gepp::cli {
namespace {

/// A row's trial, swaps and info.
std::optional<std::array<std::uint64_t, 3>> leading_numbers(std::string_view row) {
  std::array<std::uint64_t, 3> numbers{};
  for (std::uint64_t& number : numbers) {
    const auto [end, error] = std::from_chars(row.begin(), row.end(), number);
    if (error != std::errc() || end == row.end() || *end != ',') return std::nullopt;
    row = {end + 1, row.end()};
  }
  return numbers;
}

}  // namespace

std::string trial_header(const Method& method) {
  return fmt::format("trial,swaps,info,ipiv{}\n",
                     method.record_growth ? ",growth,max_a,max_u" : "");
}

void append_trial_row(const Trial& trial, const Method& method, std::string& text) {
  fmt::memory_buffer row;
  const fmt::appender out(row);
  fmt::format_to(out, FMT_COMPILE("{},{},{},{}"), trial.index + 1, trial.swaps, trial.info,
                 trial.targets[0] + 1);
  for (const Index target : std::span(trial.targets).subspan(1)) {
    fmt::format_to(out, FMT_COMPILE(" {}"), target + 1);
  }
  if (method.record_growth) {
    row.push_back(',');
    if (!std::isnan(trial.growth)) fmt::format_to(out, FMT_COMPILE("{}"), trial.growth);
    fmt::format_to(out, FMT_COMPILE(",{},{}"), trial.max_a, trial.max_u);
  }
  text.append(row.data(), row.size()).push_back('\n');
}

std::uintmax_t length_of_saved_rows(const std::filesystem::path& path, const Result& result) {
  const Tally& tally = result.tally;
  const auto fail = [&](const std::string& cause) {
    refuse(
        "--each {}: {}. Name the file that was written with this checkpoint, or go on without "
        "--each",
        display_name(path), cause);
  };
  std::ifstream file(path, std::ios::binary);
  std::string line;
  // A line without its end was cut short.
  const auto next_line = [&] { return std::getline(file, line) && !file.eof(); };
  if (!next_line() || line + '\n' != trial_header(result.method)) {
    fail(fmt::format("it lacks the rows of the checkpoint's {} trials", tally.drawn));
  }
  Histogram swaps(result.recipe.n);
  for (std::uint64_t row = 0; row < tally.drawn; ++row) {
    const std::uint64_t trial = result.drawn_by_shard.begin()->first + row * result.shard_count;
    const auto [number, count, info] = leading_numbers(next_line() ? line : std::string_view())
                                           .value_or(std::array<std::uint64_t, 3>{});
    if (number != trial || count >= swaps.counts().size()) {
      fail(fmt::format("it lacks the row of trial {}", trial));
    }
    if (info == 0 || !result.method.skip_singular) swaps.add(static_cast<Index>(count));
  }
  if (swaps != tally.swaps) fail("its swaps are not those of the checkpoint");
  return file.tellg();
}

}  // namespace gepp::cli
