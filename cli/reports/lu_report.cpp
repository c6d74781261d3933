#include "reports/lu_report.hpp"

#include "terminal/output.hpp"

namespace gepp::cli {
namespace {

std::string join_from_one(const std::vector<Index>& indices) {
  return fmt::to_string(fmt::join(from_one(indices), " "));
}

/// The rows whose final place is known.
std::vector<Index> settled_rows(const Certificate& certificate) {
  std::vector<Index> rows = certificate.pivots.swaps.permutation().rows();
  if (!certificate.complete) rows.resize(certificate.pivots.swaps.steps());
  return rows;
}

/// A JSON number with no unproved digit. It is text, since it may be past the largest double.
std::string growth_number(const Enclosure& growth) {
  const double nearest = to_double((growth.lower + growth.upper) / 2);
  const bool is_sharp = growth.upper - growth.lower <= times_power_of_two(growth.lower, -56);
  return is_sharp && std::isfinite(nearest) ? Json(nearest).dump() : settled_digits(growth, 16);
}

Json exact_rows(const Matrix<ComplexRational>& a, bool is_complex) {
  Json rows = Json::array();
  for (Index i = 0; i < a.rows(); ++i) {
    Json& row = rows.emplace_back(Json::array());
    for (const ComplexRational& z : a.row(i)) {
      row.push_back(is_complex ? Json::array({z.real().str(), z.imag().str()})
                               : Json(z.real().str()));
    }
  }
  return rows;
}

void say_exact_matrix(std::string_view name, const Matrix<ComplexRational>& a) {
  std::vector<std::vector<std::string>> columns(a.cols());
  std::vector<std::size_t> widths(a.cols());
  for (Index j = 0; j < a.cols(); ++j) {
    for (const ComplexRational& z : a.col(j)) {
      const std::string imaginary = fmt::format("{}{}i", z.imag() > 0 ? "+" : "", z.imag().str());
      columns[j].push_back(z.real().str() + (z.imag() == 0 ? "" : imaginary));
      widths[j] = std::max(widths[j], columns[j].back().size());
    }
  }
  say("\n{}", name);
  for (Index i = 0; i < a.rows(); ++i) {
    for (Index j = 0; j < a.cols(); ++j) {
      write_output(fmt::format("  {:>{}}", columns[j][i], widths[j]));
    }
    say("");
  }
}

std::string describe_double(const LuReport& report) {
  if (!report.in_double) return "not computed";
  const auto step = report.first_difference();
  if (!step) return report.certificate.complete ? "takes the same pivots" : "agrees so far";
  const Index exact = report.certificate.pivots.swaps[*step] + 1;
  const Index rival = (*report.in_double)[*step] + 1;
  std::string text = fmt::format("first differs at step {}, where it takes row {} and not row {}.",
                                 *step + 1, rival, exact);
  if (!report.contest) return text;
  const auto& [pivot, other, gap] = *report.contest;
  if (gap.upper == 0) {
    return text +
           fmt::format(" Both have magnitude {}: the gap is exactly 0, so the upper row wins.",
                       settled_digits(pivot, 12));
  }
  return text + fmt::format(" Row {} has magnitude {} and row {} has {}: a relative gap of {}.",
                            exact, settled_digits(pivot, 12), rival, settled_digits(other, 12),
                            settled_digits(gap, 3));
}

}  // namespace

std::optional<Index> LuReport::first_difference() const {
  const SwapList& exact = certificate.pivots.swaps;
  for (Index k = 0; in_double && k < exact.steps(); ++k) {
    if (exact[k] != (*in_double)[k]) return k;
  }
  return std::nullopt;
}

void LuReport::print_json() const {
  const Pivots& pivots = certificate.pivots;
  const auto step = first_difference();
  Json json{{"shape", {rows, cols}},
            {"rule", to_string(certificate.rule)},
            {"ipiv", from_one(pivots.swaps.targets())},
            {"rows", from_one(settled_rows(certificate))},
            {"swaps", pivots.swaps.swap_count()},
            {"info", certificate.complete || pivots.info != 0 ? Json(pivots.info) : Json()},
            {"ties", from_one(pivots.ties)},
            {"growth", nullptr},
            {"certified", finished},
            {"steps_proved", pivots.swaps.steps()},
            {"method", to_string(certificate.method)},
            {"double",
             {{"ipiv", in_double ? Json(from_one(in_double->targets())) : Json()},
              {"first_difference", step ? Json(*step + 1) : Json()}}}};
  if (factors) {
    json["L"] = exact_rows(factors->lower, is_complex);
    json["U"] = exact_rows(factors->upper, is_complex);
  }
  std::string text = json.dump();
  constexpr std::string_view key = "\"growth\":";
  if (growth) {
    text.replace(text.find(key) + key.size(), std::strlen("null"), growth_number(*growth));
  }
  say("{}", text);
}

void LuReport::print_text() const {
  const Pivots& pivots = certificate.pivots;
  const Index steps = std::min(rows, cols);
  say_field("Matrix",
            fmt::format("{} x {}, {}", rows, cols,
                        is_complex ? fmt::format("complex, rule {}", to_string(certificate.rule))
                                   : "real"));
  say_field("Certified", finished
                             ? fmt::format("yes (method: {})", to_string(certificate.method))
                             : fmt::format("no: stopped with {} of {} steps proved, shown below",
                                           pivots.swaps.steps(), steps));
  say_field("Swaps", fmt::to_string(pivots.swaps.swap_count()));
  say_field("ipiv", join_from_one(pivots.swaps.targets()));
  say_field("Row order", join_from_one(settled_rows(certificate)));
  say_field("Cycles", to_string(pivots.swaps.permutation()));
  say_field("Transpositions", to_string(pivots.swaps));
  say_field("Ties", pivots.ties.empty()
                        ? "none"
                        : fmt::format("at step{} {}", pivots.ties.size() > 1 ? "s" : "",
                                      join_from_one(pivots.ties)));
  say_field("info", pivots.info != 0
                        ? fmt::format("{0}: every candidate of step {0} is zero", pivots.info)
                    : certificate.complete ? "0"
                                           : "not known");
  say_field("Growth", growth     ? settled_digits(*growth, 12)
                      : finished ? "undefined, as no entry is nonzero"
                                 : "not computed");
  say_field("Double", describe_double(*this));
  if (!factors) return;
  say_exact_matrix("L", factors->lower);
  say_exact_matrix("U", factors->upper);
}

}  // namespace gepp::cli
