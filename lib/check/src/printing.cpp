#include <charconv>

#include "answer.hpp"

namespace gepp::detail {
namespace {

/// Factors with fewer digits than this say nothing of rounding, and are taken at their word.
constexpr int fewest_digits = 3;
/// No one prints a fixed number of decimals above this.
constexpr int most_decimals = 17;

/// The significant digits and the decimals of the shortest text that identifies x in its type.
Printing shortest_form(double x, const Precision& precision) {
  std::array<char, 32> text{};
  const bool is_float = precision.shows_as_float(x);
  constexpr auto format = std::chars_format::scientific;
  char* end =
      (is_float ? std::to_chars(text.begin(), text.end(), std::abs(static_cast<float>(x)), format)
                : std::to_chars(text.begin(), text.end(), std::abs(x), format))
          .ptr;
  char* mark = std::find(text.begin(), end, 'e');
  int exponent = 0;
  std::from_chars(mark + (mark[1] == '+' ? 2 : 1), end, exponent);
  const int digits = std::max(1, static_cast<int>(mark - text.begin()) - 1);
  return {digits, digits - 1 - exponent};
}

/// The most digits and the most decimals of any finite part, or those so far if they are more.
Printing longest_form(const Matrix<ComplexDouble>& a, const Precision& precision,
                      Printing most = {}) {
  for (const ComplexDouble z : a.reshaped()) {
    for (const double part : {z.real(), z.imag()}) {
      if (part == 0 || !std::isfinite(part)) continue;
      const Printing form = shortest_form(part, precision);
      most.digits = std::max(most.digits, form.digits);
      most.decimals = std::max(most.decimals, form.decimals);
    }
  }
  return most;
}

/// Half of 10 to the power −count, or 0 for a count of 0.
Wide half_unit(int count) { return count == 0 ? 0 : std::pow(10.0, -count) / 2; }

}  // namespace

Wide Printing::loss(const Matrix<ComplexDouble>& lu, Index i, Index j, bool is_complex) const {
  if (by_entry) return (*by_entry)(i, j);
  return 10 * half_unit(digits) * abs1(widen(lu(i, j))) +
         (is_complex ? 2 : 1) * half_unit(decimals);
}

// A console chooses a format for each matrix or column, and the zeros that end a number are gone by
// now. So an entry has lost at most half of its last digit that is not zero. And however short it
// is, it shows as many decimals as any other, or as many digits of its matrix's largest entry.
Printing printing_by_entry(const Case& given, const Matrix<ComplexDouble>& lu) {
  constexpr int fewest_decimals = 2;
  constexpr int digits_of_a_column = 7;  // R gives each column at least these, and some many more.
  const Precision precision(given.type);
  Printing found = longest_form(lu, precision);
  if (found.digits > Precision(NumberType::f64).decimal_digits() || !lu.allFinite()) return {};
  const int digits = found.digits < fewest_digits ? 0 : std::min(found.digits, digits_of_a_column);
  const int decimals = found.decimals < fewest_decimals ? 0 : found.decimals;
  const auto most_lost = [&](const Matrix<ComplexDouble>& matrix) {
    const Wide of_largest = 10 * half_unit(digits) * matrix.cwiseAbs().maxCoeff();
    return static_cast<double>(std::max(of_largest, half_unit(decimals)));
  };
  const double in_lower = most_lost(Matrix<ComplexDouble>::Ones(1, 1));
  const double in_upper = most_lost(lu.triangularView<Eigen::Upper>());
  const auto lost = [&](double part, double most) {
    return part == 0 ? most
                     : std::min(most, std::pow(10, -shortest_form(part, precision).decimals) / 2);
  };
  found.by_entry = std::make_shared<Matrix<double>>(
      Matrix<double>::NullaryExpr(lu.rows(), lu.cols(), [&](Index i, Index j) {
        const double most = i > j ? in_lower : in_upper;
        return lost(lu(i, j).real(), most) +
               (precision.is_complex ? lost(lu(i, j).imag(), most) : 0);
      }));
  const Printing matrix = longest_form(given.a, precision);
  const bool is_long = matrix.decimals >= fewest_decimals || matrix.digits >= fewest_digits;
  if (is_long && std::abs(matrix.digits - found.digits) <= 2) {
    found.of_matrix = (precision.is_complex ? 2 : 1) * most_lost(given.a);
  }
  return found;
}

Printing find_printing(const Answers& answers) {
  if (answers.at(0)->standard.printing.by_entry) return answers[0]->standard.printing;
  Printing most;
  const Precision precision(answers.at(0)->given().type);
  // With more digits than these, what is lost is within the allowance for rounding.
  const int most_digits = precision.decimal_digits();
  for (const Answer* answer : answers) {
    if (has_factors(*answer)) most = longest_form(*answer->reply()->lu, precision, most);
    if (most.digits > most_digits && most.decimals > most_decimals) break;
  }
  const auto within = [](int count, int limit) {
    return count >= fewest_digits && count <= limit ? count : 0;
  };
  const Printing found{within(most.digits, most_digits), within(most.decimals, most_decimals)};
  // Factors that are right to the last bit are short only by chance.
  const auto is_off = [](const Answer* answer) {
    if (!has_factors(*answer) || !answer->reply()->lu->allFinite()) return false;
    const Fault fault = find_fault(answer->given(), *answer->reply(), {.design = loosest_design});
    return fault && (fault->cause == "factors" || !swaps_of(answer->given(), *answer->reply()));
  };
  return found != Printing{} && std::ranges::any_of(answers, is_off) ? found : Printing{};
}

}  // namespace gepp::detail
