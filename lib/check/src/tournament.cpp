#include "quick_algebra.hpp"
#include "variants.hpp"

// Tournament pivoting chooses the rows of a panel in rounds of GEPP on subsets of the rows. The
// subsets differ from code to code, but two things hold for all. The winner of a panel's first
// column wins every round. And the last round is GEPP on the rows that the panel takes.
namespace gepp::detail {
namespace {

constexpr Index narrowest_panel = 4;
constexpr Index widest_panel = 256;

/// For each step whose pivot was clearly beaten, the first row of PA that beat it.
std::map<Index, Index> beaten_steps(const Answer& answer, const SwapList& swaps) {
  const Matrix<ComplexDouble> lu = factors_along(answer.given().a, swaps);
  std::map<Index, Index> beaten;
  for (Index k = 0; k < lu.cols(); ++k) {
    const WideComplex pivot = widen(lu(k, k));
    // From here on, the subject's rounding may have shown it other candidates than ours shows us.
    if (std::abs(lu(k, k)) <= 1e-3 * lu.col(k).head(k + 1).cwiseAbs().maxCoeff()) break;
    const Wide limit = size_under(answer.standard.rule, pivot) / nearly_one;
    for (Index i = k + 1; i < lu.rows() && !beaten.contains(k); ++i) {
      if (size_under(answer.standard.rule, widen(lu(i, k)) * pivot) > limit) beaten[k] = i;
    }
  }
  return beaten;
}

}  // namespace

Diagnosis find_tournament(const Answers& answers) {
  constexpr Index convincing = 8;
  const Answers faulty = those(faulty_among(answers), [](Answer& answer) {
    return answer.fault()->cause == "not-largest" || answer.fault()->cause == "tie-break";
  });
  if (std::ssize(faulty) < convincing) return {};
  std::vector<Index> fits(widest_panel + 1);
  Index tried = 0;
  for (Answer* answer : faulty) {
    const std::optional<SwapList> swaps = swaps_of(answer->given(), *answer->reply());
    if (!swaps || answer->fault()->cause != "not-largest") continue;
    const std::map<Index, Index> beaten = beaten_steps(*answer, *swaps);
    if (beaten.empty()) continue;
    ++tried;
    for (Index width = narrowest_panel; width <= widest_panel; ++width) {
      const auto is_beaten_from_outside = [&](auto step) {
        const auto [k, row] = step;
        return k % width != 0 && row >= std::min(swaps->steps(), k - k % width + width);
      };
      if (std::ranges::all_of(beaten, is_beaten_from_outside)) ++fits[width];
    }
  }
  const auto best = std::ranges::max_element(fits);
  if (*best < convincing || 4 * *best < 3 * tried) return {};
  return {"tournament-pivoting",
          fmt::format("in each panel of {} columns, its first pivot is the largest candidate, and "
                      "the others are the largest only among the rows that the panel takes",
                      best - fits.begin()),
          faulty};
}

}  // namespace gepp::detail
