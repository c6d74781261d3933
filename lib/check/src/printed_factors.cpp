#include "calls.hpp"
#include "check/separate_factors.hpp"
#include "core/refuse.hpp"
#include "quick_algebra.hpp"

namespace gepp {
namespace {

using Entries = Matrix<ComplexDouble>;

/// MATLAB's two factors have A = LU, with the swaps in L. Makes such an L triangular, and returns
/// them. Empty if it is triangular already, or no order of its rows is.
std::optional<Reply> take_swaps_from(Entries& lower, Index steps) {
  if (lower.cols() < steps || lower.rows() < steps) return std::nullopt;
  Entries sorted = lower;
  Reply reply;
  for (Index k = 0; k < steps; ++k) {
    Index i = k;
    while (i < sorted.rows() &&
           (sorted(i, k) == 0.0 || !sorted.row(i).tail(sorted.cols() - k - 1).isZero(0))) {
      ++i;
    }
    if (i == sorted.rows()) return std::nullopt;
    sorted.row(k).swap(sorted.row(reply.pivots.emplace_back(i)));
  }
  if (sorted == lower) return std::nullopt;
  lower = std::move(sorted);
  return reply;
}

/// For each row of LU, the nearest row of A that is left. Of equal ones, it is GEPP's own.
Reply rows_that_fit(const Case& given, const Entries& lower, const Entries& upper, Rule rule) {
  const Index steps = given.a.diagonalSize();
  const Entries product =
      detail::times_upper<ComplexDouble>(lower.leftCols(steps), upper.topRows(steps)).transpose();
  const Entries a = given.a.transpose();
  std::vector<Index> rows = detail::exact_pivots(given, rule).value().swaps.permutation().rows();
  for (Index i = 0; i < a.cols(); ++i) {
    const auto distance = [&](Index row) {
      return (a.col(row) - product.col(i)).cwiseAbs().maxCoeff();
    };
    if (distance(rows[i]) == 0) continue;
    std::swap(rows[i], *std::ranges::min_element(rows.begin() + i, rows.end(), {}, distance));
  }
  return {std::move(rows), true};
}

/// A textbook loop subtracts under the diagonal too, and leaves its rounding errors there.
void clear_residue(Entries& upper, const detail::Precision& precision) {
  for (Index j = 0; j < std::min(upper.cols(), upper.rows()); ++j) {
    const detail::Wide noise = precision.error(j) * upper.col(j).head(j + 1).cwiseAbs().sum();
    for (ComplexDouble& entry : upper.col(j).tail(upper.rows() - j - 1)) {
      if (std::abs(entry) <= noise) entry = 0;
    }
  }
}

}  // namespace

CheckReport check_printed(const Case& given, Entries lower, Entries upper,
                          std::optional<Reply> pivots, const CheckOptions& options) {
  const detail::DefaultEnvironment environment;
  if (given.a.size() == 0 || !given.a.allFinite()) {
    detail::refuse("the matrix is empty, or too large for {}", to_string(given.type));
  }
  CheckReport report;
  detail::Ledger ledger({given}, options, report);
  const bool has_pivots = pivots.has_value();
  if (!has_pivots) pivots = take_swaps_from(lower, given.a.diagonalSize());
  if (!has_pivots && pivots) {
    report.notes.emplace_back(
        "L is triangular only once its rows are swapped, so the pivots are taken from it");
  }
  clear_residue(upper, detail::Precision(given.type));
  auto lu = detail::packed(lower, upper, given, options.terms);
  if (const auto* failure = std::get_if<Failure>(&lu)) {
    ledger.record({0}, {*failure}, false);
  } else {
    if (!pivots) {
      pivots = rows_that_fit(given, lower, upper, options.rule.value_or(Rule::modulus));
      report.notes.push_back(
          std::ranges::is_sorted(pivots->pivots)
              ? "no pivots were given, and LU is nearest to A with no swaps"
              : "no pivots were given, and LU is not A but nearest to PA, for the row order " +
                    detail::spaced(pivots->pivots, options.terms.first));
    }
    pivots->lu = std::get<0>(std::move(lu));
    ledger.record({0}, {*pivots}, false);
  }
  std::vector<detail::Answer> answers = ledger.close();
  if (has_factors(answers[0])) {
    answers[0].standard.printing = detail::printing_by_entry(given, *pivots->lu);
  }
  detail::judge_all(std::move(answers), {}, options, report);
  return report;
}

}  // namespace gepp
