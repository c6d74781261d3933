#include "commands/commands.hpp"
#include "files/whole_numbers.hpp"
#include "reports/fit_report.hpp"

namespace gepp::cli {
namespace {

class FitCommand {
 public:
  Exit run(Context& context) {
    context.parse(
        "gepp sample goe -n 16 --json | gepp fit - --law uniform",
        Arguments{
            required(text_argument("file", "FILE",
                                   "A column of counts, a row of ipiv for each trial, or the "
                                   "JSON of sample; - is stdin",
                                   path_)),
            required(law_argument("--law", "The law", law_)),
            order_argument(n_),
            real_argument("--level", "P", "Reject below this p-value (default 0.001)", level_),
            {"--base", "0|1", "What rows of ipiv count from (default: as the last entry shows)",
             [this](const std::string& text) { base_ = parse_count(text, "--base", 0, 1); }}} +
            table_arguments(options_));
    const double level = level_.value_or(default_level);
    if (!(level > 0 && level < 1)) refuse("--level must lie between 0 and 1, not {}", level);
    const std::string path = path_.value_or("-");
    const LawName name = law_.value_or(LawName::uniform);
    const Histogram observed = parse_file(path, [&](std::string bytes) {
      const auto object = parse_json_object(bytes);
      Histogram counts =
          object ? from_result(Json::parse(*object))
                 : from_table(parse_whole_numbers(std::move(bytes), display_name(path), options_));
      if (counts.total() == 0) refuse("it holds no trials");
      return counts;
    });

    const FloatingLaw law(name, n_);
    const Fit fit = test_fit(observed, law);
    const Distance distance = distance_to(observed, law);
    const bool rejected = fit.p_value < level;
    if (context.json) {
      const Json more{
          {"law", to_string(name)}, {"n", n_}, {"level", level}, {"trials", observed.total()}};
      say("{}", with_keys(format_summary(fit, distance, level), more));
    } else {
      say("{} trials against the law {} at n = {}\n", observed.total(), to_string(name), n_);
      say_histogram(observed, law, "value");
      if (largest_seen_ > n_) {
        say_field("Note",
                  fmt::format("values past n, up to {}, are shown as n + 1", largest_seen_));
      }
      say_field("Fit", fit_text(fit));
      say_field("Distance", distance_text(distance));
      say_field("Verdict",
                fmt::format("{} at level {}", rejected ? "rejected" : "not rejected", level));
    }
    return rejected ? Exit::finding : Exit::done;
  }

 private:
  Histogram from_result(const Json& json) {
    const auto is_count = [](const Json& value) {
      return value.is_number_unsigned() && value <= 1e15;
    };
    if (!json.contains("histogram") || !json["histogram"].is_array() ||
        !std::ranges::all_of(json["histogram"], is_count)) {
      refuse("it is no result of gepp sample: it lacks a 'histogram' of counts");
    }
    const Index found = std::ssize(json["histogram"]);
    if (n_ != 0 && n_ != found) refuse("the result has order {}, but -n is {}", found, n_);
    n_ = found;
    return Histogram(json["histogram"].get<std::vector<std::uint64_t>>());
  }

  Histogram from_table(const Matrix<Index>& table) {
    if (table.size() == 0) return {};
    const bool is_ipiv = table.cols() > 1 && (table.rows() > 1 || table.cols() == n_);
    if (is_ipiv) return from_swap_lists(table);
    if (n_ == 0) refuse("a list of counts needs the order: give -n N");
    if (n_ > Index{1} << 24) refuse("order {} is too large for a histogram", n_);
    Histogram counts(n_ + 2);
    for (Index at = 0; at < table.size(); ++at) {
      if (table(at) < 0) {
        refuse("value {} is {}, and a count cannot be negative", at + 1, table(at));
      }
      largest_seen_ = std::max(largest_seen_, table(at));
      counts.add(std::min(table(at), n_ + 1));
    }
    return counts;
  }

  /// Under the law `stirling`, a list counts its cycles.
  Histogram from_swap_lists(const Matrix<Index>& table) {
    if (n_ != 0 && table.cols() != n_) {
      refuse(
          "it has {} columns: it must be one column of counts, or rows of ipiv with -n = {} "
          "entries (--row-labels yes skips a first column)",
          table.cols(), n_);
    }
    n_ = table.cols();
    // The last step has no choice, so its entry shows the base.
    const Index base = base_.value_or(table(table.rows() - 1, n_ - 1) == n_ - 1 ? 0 : 1);
    if (base == 0 && !base_) warn("the swap lists end in n - 1, and are read as counting from 0");
    Histogram counts(n_ + 1);
    for (Index i = 0; i < table.rows(); ++i) {
      Index swaps = 0;
      for (Index k = 0; k < n_; ++k) {
        if (table(i, k) - base < k || table(i, k) - base >= n_) {
          refuse("row {} of the data is not a swap list: entry {} is {}, outside {} to {}", i + 1,
                 k + 1, table(i, k), k + base, n_ - 1 + base);
        }
        swaps += table(i, k) - base != k ? 1 : 0;
      }
      counts.add(law_ == LawName::stirling ? n_ - swaps : swaps);
    }
    return counts;
  }

  std::optional<std::string> path_;
  std::optional<LawName> law_;
  Index n_ = 0;
  std::optional<double> level_;
  std::optional<Index> base_;
  ReadOptions options_;
  Index largest_seen_ = 0;
};

}  // namespace

Exit fit_command(Context& context) { return FitCommand().run(context); }

}  // namespace gepp::cli
