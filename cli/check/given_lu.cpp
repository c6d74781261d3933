#include "check/subjects.hpp"

#include "files/lists.hpp"
#include "files/outputs.hpp"

namespace gepp::cli {
namespace {

constexpr std::array<const char*, 2> factor_names{"L", "U"};

/// Whether the reply is a well-formed list of pivots, so that rounding could bear on its verdict.
bool is_well_formed(const Response& response, const Case& given) {
  const auto* reply = std::get_if<Reply>(&response);
  if (reply == nullptr) return false;
  const std::string cause = judge(given, *reply, Rule::modulus, Ties::any).cause;
  return cause != "protocol" && cause != "out-of-range";
}

/// Of several arrays in the file, the default is the one that has the factor's name.
MatrixFile load_factor(const std::string& path, const std::string& name, ReadOptions options) {
  options.terms = our_terms("--" + name + "-variable");
  try {
    return load_matrix(path, options);
  } catch (const std::invalid_argument& error) {
    const std::string cause = message_of(error).text(options.terms);
    if (options.variable || path == "-") throw std::invalid_argument(cause);
    options.variable = name;
    try {
      return load_matrix(path, options);
    } catch (const std::invalid_argument&) {
      throw std::invalid_argument(cause);
    }
  }
}

/// A permutation matrix has two readings, and the report is on the first that passes.
CheckReport judge_readings(const std::vector<Response>& readings,
                           const std::function<CheckReport(const Response&)>& judge) {
  CheckReport report = judge(readings[0]);
  if (readings.size() == 1) return report;
  std::optional<CheckReport> transposed;
  if (!report.passed()) transposed = judge(readings[1]);
  const bool is_transposed = transposed && transposed->passed();
  if (is_transposed) report = std::move(*transposed);
  report.notes.emplace_back(
      is_transposed ? "the permutation matrix is right as the P of A = PLU, as SciPy and "
                      "PyTorch give it; as that of PA = LU it is wrong"
      : transposed  ? "the permutation matrix is read as the P of PA = LU; as that of A = PLU "
                      "it does not pass either"
                    : "the permutation matrix is read as the P of PA = LU");
  return report;
}

}  // namespace

Case case_of(const MatrixFile& file, const std::string& path, NumberType type) {
  const std::string name = display_name(path);
  Case given{name, type, rounded_to(type, to_complex(to_double(file.matrix))), true};
  if (given.a.size() == 0) refuse("{}: it has no entries, so there is no pivot to judge", name);
  if (file.format.is_complex && !is_complex_type(type)) {
    refuse("{}: it is complex, and --type is not", name);
  }
  if (!given.a.allFinite()) refuse("{}: an entry is too large for {}", name, to_string(type));
  return given;
}

Arguments GivenLu::arguments() {
  return {
      text_argument("--ipiv", "FILE", "Judge this swap list", ipiv_path_),
      text_argument("--rows", "FILE", "Judge this final row order", rows_path_),
      text_argument("--pivots-variable", "NAME", "Which array of a .mat or .npz holds those pivots",
                    pivots_variable_),
      count_argument("--base", "0|1", "What --ipiv or --rows counts from (default 1)", base_, 0, 1),
      text_argument("--L", "FILE", "Judge this lower factor, as saved or printed",
                    factor_paths_[0]),
      text_argument("--U", "FILE", "The upper factor that goes with it", factor_paths_[1]),
      text_argument("--L-variable", "NAME", "Which array holds L (default L)",
                    factor_variables_[0]),
      text_argument("--U-variable", "NAME", "Which array holds U (default U)",
                    factor_variables_[1])};
}

bool GivenLu::is_given() const {
  const bool has_pivots = ipiv_path_ || rows_path_;
  const auto& [lower, upper] = factor_paths_;
  if (ipiv_path_ && rows_path_) refuse("give exactly one of --ipiv and --rows");
  if (base_ && !has_pivots) {
    refuse("--base needs --ipiv or --rows; a reply says \"base\": 0 itself");
  }
  if (pivots_variable_ && !has_pivots) refuse("--pivots-variable needs --ipiv or --rows");
  if ((lower || upper || factor_variables_[0] || factor_variables_[1]) && !(lower && upper)) {
    refuse("factors need both --L and --U");
  }
  return has_pivots || lower;
}

CheckOutcome GivenLu::judge(const std::string& matrix_path, std::optional<NumberType> type,
                            const ReadOptions& read_options, CheckOptions options) const {
  const std::optional<std::string> path = ipiv_path_ ? ipiv_path_ : rows_path_;
  if (path) claim_input(*path, ipiv_path_ ? "--ipiv" : "--rows");
  if (std::ranges::count(
          std::array{std::optional(matrix_path), path, factor_paths_[0], factor_paths_[1]}, "-") >
      1) {
    refuse("stdin cannot hold both the matrix and the pivots, nor a factor with either");
  }
  const MatrixFile file = load_matrix(matrix_path, read_options);
  bool is_narrow = file.format.fits_in(float32_format);
  bool is_complex = file.format.is_complex;
  std::vector<Matrix<ComplexDouble>> factors;
  for (std::size_t k = 0; k < 2 && factor_paths_[k]; ++k) {
    ReadOptions of_factor = read_options;
    of_factor.variable = factor_variables_[k];
    of_factor.expect_square = shape_of(file.matrix).first == shape_of(file.matrix).second;
    const MatrixFile factor = load_factor(*factor_paths_[k], factor_names[k], of_factor);
    is_narrow |= factor.format.fits_in(float32_format);
    is_complex |= factor.format.is_complex;
    factors.push_back(to_complex(to_double(factor.matrix)));
  }
  using enum NumberType;
  const Case given =
      case_of(file, matrix_path,
              type.value_or(is_complex ? (is_narrow ? c32 : c64) : (is_narrow ? f32 : f64)));
  options.shrink = false;
  const auto judge = [&](const Response& response) {
    const auto* pivots = std::get_if<Reply>(&response);
    if (factors.empty() || pivots == nullptr) {
      return check([&](const Case&) { return response; }, {given}, options);
    }
    return check_printed(given, factors[0], factors[1], *pivots, options);
  };
  std::vector<Response> readings{Reply{Permutation::identity(given.a.rows()).images()}};
  if (path) {
    readings = PivotsFile{*path, rows_path_.has_value(), base_, pivots_variable_}.readings(given);
  }
  CheckReport report = path ? judge_readings(readings, judge)
                            : check_printed(given, factors[0], factors[1], {}, options);
  if (!float32_format.fits_in(file.format) && !type && report.wrong > 0 &&
      is_well_formed(readings[0], given)) {
    report = judge(Declined{});
    report.notes = {fmt::format(
        "the matrix is in floats with a significand of {} bits, whose rounding may explain these "
        "pivots; if the code worked in float or double, say so with --type",
        file.format.digits)};
  }
  return {.subject = factors.empty()
                         ? "the pivots in " + display_name(*path)
                         : fmt::format("the factors in {} and {}", display_name(*factor_paths_[0]),
                                       display_name(*factor_paths_[1])),
          .report = std::move(report)};
}

}  // namespace gepp::cli
