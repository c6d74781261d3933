#include "commands/commands.hpp"
#include "files/lists.hpp"
#include "gepp/io/result_file.hpp"
#include "reports/reports.hpp"

namespace gepp::cli {
namespace {

/// In lower case, and without a spreadsheet's quotes. An empty corner has none.
std::vector<std::string> column_names(const std::string& header) {
  const char* const delimiters = header.find_first_of("\t,;|") == std::string::npos ? " " : "\t,;|";
  std::vector<std::string> names;
  boost::split(names, boost::to_lower_copy(header),
               [&](char c) { return std::strchr(delimiters, c) != nullptr; });
  for (std::string& name : names) boost::trim_if(name, !boost::is_alnum());
  std::erase(names, "");
  return names;
}

enum class Column : std::uint8_t { value, trials, probability, other };

Column column_named(std::string_view name) {
  const auto is_one_of = [name](std::initializer_list<std::string_view> words) {
    return std::ranges::count(words, name) > 0;
  };
  if (is_one_of({"swaps", "cycles", "value"})) return Column::value;
  if (is_one_of({"trials", "count", "counts", "freq", "frequency"})) return Column::trials;
  return name == "probability" ? Column::probability : Column::other;
}

/// The columns of the values and of their trials, if the header is that of `sample --csv` or the
/// like.
std::optional<std::vector<Index>> histogram_columns(const MatrixFile& file) {
  std::vector<Column> columns;
  std::ranges::transform(column_names(file.header), std::back_inserter(columns), column_named);
  const Index width = shape_of(file.matrix).second;
  // The reader has skipped any column of words.
  if (std::ssize(columns) > width) std::erase(columns, Column::other);
  if (std::ssize(columns) != width || file.wrapped_at != 0) return std::nullopt;
  const bool names_values = std::ranges::count(columns, Column::value) > 0;
  std::vector<Index> places;
  for (const Column wanted : {names_values ? Column::value : Column::other, Column::trials}) {
    if (std::ranges::count(columns, wanted) != 1) return std::nullopt;
    places.push_back(std::ranges::find(columns, wanted) - columns.begin());
  }
  return places;
}

/// From 0 or from 1.
bool is_swap_list(const auto& list) {
  const Index n = list.size();
  const Index base = list(n - 1) - (n - 1);
  for (Index k = 0; k < n; ++k) {
    if (list(k) - base < k || list(k) - base >= n) return false;
  }
  return base == 0 || base == 1;
}

class FitCommand {
 public:
  Exit run(Context& context) {
    context.parse(
        "gepp sample goe -n 16 --json | gepp fit - --law stirling-swaps",
        Arguments{
            required(text_argument("file", "FILE",
                                   "A list of counts, a row of ipiv for each trial, or the JSON or "
                                   "CSV of sample; - is stdin",
                                   path_)),
            required(law_argument("--law", "The law", law_)), order_argument(n_),
            real_argument("--level", "P", "Reject below this p-value (default 0.001)", level_),
            count_argument("--base", "0|1",
                           "What rows of ipiv count from (default: as the last entry shows)", base_,
                           0, 1)} +
            table_arguments(options_));
    const double level = level_.value_or(default_level);
    if (!(level > 0 && level < 1)) refuse("--level must lie between 0 and 1, not {}", level);
    const std::string path = path_.value_or("-");
    const LawName name = law_.value_or(LawName::uniform);
    const Histogram observed = parse_file(path, [&](std::string bytes) {
      const auto object = parse_json_object(bytes);
      Histogram counts =
          object ? from_result(Json::parse(*object))
                 : from_file(parse_list(std::move(bytes), options_), display_name(path));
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
      say("{} trials against the law {} at n = {}\n", observed.total(), law_label(name), n_);
      say_histogram(observed, law, "value");
      if (largest_seen_ > n_) {
        say_field("Note", "values past n, up to {}, are shown as n + 1", largest_seen_);
      }
      say_field("Fit", fit_text(fit));
      say_field("Distance", distance_text(distance));
      say_field("Verdict", "{} at level {}", rejected ? "rejected" : "not rejected", level);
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
    if (json.contains("checksum")) parse_result(json.dump());  // It refuses one that was edited.
    const Index found = std::ssize(json["histogram"]);
    if (n_ != 0 && n_ != found) refuse("the result has order {}, but -n is {}", found, n_);
    n_ = found;
    return Histogram(json["histogram"].get<std::vector<std::uint64_t>>());
  }

  Histogram from_file(const MatrixFile& file, std::string_view name) {
    const auto pairs = histogram_columns(file);
    for (const std::string& note : file.notes) {
      if (!pairs || note != file.header_note) warn(fmt::format("{}: {}", name, note));
    }
    if (pairs) return from_histogram(whole_numbers(file, *pairs));
    const Matrix<Index> table = whole_numbers(file);
    if (table.size() == 0) return {};
    if (table.cols() == n_ && n_ > 1) return from_swap_lists(table);
    if (file.wrapped_at == 0 && table.diagonalSize() == 1) return from_counts(table);

    // Lines of several numbers are swap lists, or else counts as a console wraps them.
    const Index width = file.wrapped_at > 0 ? file.wrapped_at : table.cols();
    const auto line = table.row(0).head(width);
    const bool is_no_wrap = width < 4 || is_swap_list(line) || is_swap_list(line.tail(width - 1));
    if (file.wrapped_at > 0 && is_no_wrap) {
      refuse(
          "its lines are of unequal length; is a row of ipiv cut short? Counts may go one on a "
          "line");
    }
    if (file.wrapped_at == 0 && (is_no_wrap || n_ == 0 || width == n_ + 1)) {
      return from_swap_lists(table);
    }
    const Matrix<Index> list = table.reshaped<Eigen::RowMajor>();
    if (n_ > 3 && list.size() >= n_ && is_swap_list(list.col(0).head(n_))) {
      if (list.size() % n_ != 0) {
        refuse("it starts with a swap list, and {} numbers are no whole rows of {}", list.size(),
               n_);
      }
      return from_swap_lists(list.reshaped<Eigen::RowMajor>(list.size() / n_, n_));
    }
    Histogram counts = from_counts(list);
    warn(fmt::format("{}: read as {} counts, wrapped over lines", name, list.size()));
    return counts;
  }

  /// Rows of a value and the trials that gave it. The values 0, 1, …, n − 1 show the order.
  Histogram from_histogram(const Matrix<Index>& pairs) {
    const Index rows = pairs.rows();
    if (pairs.col(0) == Eigen::VectorX<Index>::LinSpaced(rows, 0, rows - 1)) {
      if (n_ != 0 && n_ != rows) refuse("the histogram has order {}, but -n is {}", rows, n_);
      n_ = rows;
    }
    Histogram counts = empty_histogram();
    for (Index i = 0; i < rows; ++i) {
      if (pairs.row(i).minCoeff() < 0 || pairs(i, 1) > 1'000'000'000'000'000) {
        refuse("row {} of the histogram is negative or too large", i + 1);
      }
      if (pairs(i, 1) > 0) add(counts, pairs(i, 0), pairs(i, 1));
    }
    return counts;
  }

  Histogram from_counts(const Matrix<Index>& list) {
    Histogram counts = empty_histogram();
    for (Index at = 0; at < list.size(); ++at) {
      if (list(at) < 0) refuse("value {} is {}, and a count cannot be negative", at + 1, list(at));
      add(counts, list(at), 1);
    }
    return counts;
  }

  [[nodiscard]] Histogram empty_histogram() const {
    if (n_ == 0) refuse("a list of counts needs the order: give -n N");
    if (n_ > Index{1} << 24) refuse("order {} is too large for a histogram", n_);
    return Histogram(n_ + 2);
  }

  void add(Histogram& counts, Index value, Index times) {
    largest_seen_ = std::max(largest_seen_, value);
    counts.add(std::min(value, n_ + 1), times);
  }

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
    return tally_swap_lists(table, law_.value_or(LawName::uniform), base);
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
