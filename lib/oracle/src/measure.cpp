#include "ball_elimination.hpp"
#include "exact_proof.hpp"
#include "float_proof.hpp"
#include "gepp/elimination/detail/arithmetic.hpp"
#include "gepp/oracle/certify.hpp"
#include "refuse.hpp"

// Enclosures of real quantities along certified pivots: the growth, and the gap at a step.
namespace gepp {
namespace detail {
namespace {

constexpr long growth_bits = 60;
constexpr long fallback_growth_bits = 26;
constexpr long contest_bits = 44;

bool is_tight(const Enclosure& x, long bits) {
  return x.upper - x.lower <= times_power_of_two(x.lower, -bits);
}

Enclosure exactly(const Range<Mpfr>& range) { return {range.lower.exact(), range.upper.exact()}; }

void raise(Enclosure& peak, const Enclosure& other) {
  peak = {std::max(peak.lower, other.lower), std::max(peak.upper, other.upper)};
}

void require_certificate(const Problem& problem, const Certificate& certificate, Index steps) {
  const SwapList& swaps = certificate.pivots.swaps;
  if (swaps.rows() != problem.rows || swaps.steps() < steps || swaps.steps() > problem.steps()) {
    refuse("the certificate does not cover these steps of this matrix");
  }
}

Enclosure largest_entry(const Problem& problem) {
  return problem.a.visit([&](const auto& a) {
    const auto size = [](const auto& x) { return magnitude(x, Rule::modulus); };
    // A complex double's size is rounded, so every entry near the top is measured again.
    auto floor = size(*std::ranges::max_element(a.data(), a.data() + a.size(), {}, size));
    if constexpr (std::is_same_v<decltype(floor), long double>) floor *= 1 - 0x1p-50L;
    Enclosure peak;
    Ball ball(127, problem.is_complex);
    for (const auto& entry : a.reshaped()) {
      if (size(entry) < floor) continue;
      ball.set(entry);
      raise(peak, exactly(ball.magnitude(Rule::modulus)));
      if constexpr (!std::is_same_v<decltype(floor), long double>) break;
    }
    return peak;
  });
}

/// Finds the peak in double and sharpens only the few places that can hold it.
template <class Float>
std::optional<Enclosure> peak_from_double(const Problem& problem, Steps steps, Enclosure peak) {
  const FloatProof<Float> proof(problem, steps);
  Mpfr floor;
  mpfr_set_q(*floor, peak.lower.backend().data(), MPFR_RNDD);
  const auto places = proof.peaks(mpfr_get_ld(*floor, MPFR_RNDD));
  if (!places) return std::nullopt;

  if (places->size() == proof.most_peaks) {
    auto range = places->front().size;
    for (const auto& place : *places) {
      range = {std::max(range.lower, place.size.lower), std::max(range.upper, place.size.upper)};
    }
    raise(peak, {to_exact(range.lower), to_exact(range.upper)});
    const bool balls_are_slow = problem.rows * problem.cols * problem.steps() > 8'000'000;
    if (balls_are_slow && is_tight(peak, fallback_growth_bits)) return peak;
    return std::nullopt;
  }
  for (const auto& place : *places) {
    const RowOrder order(problem.rows, steps.first(place.steps));
    const auto sharpen = [&](const std::vector<Ball>& column) {
      Enclosure with_column = peak;
      for (const Index row : order.remaining()) {
        raise(with_column, exactly(column[row].magnitude(Rule::modulus)));
      }
      const bool tight = is_tight(with_column, growth_bits);
      if (tight) peak = with_column;
      return tight;
    };
    if (!proof.refine(place.steps, place.column, 512, sharpen)) return std::nullopt;
  }
  return peak;
}

Enclosure peak_from_balls(const Problem& problem, Steps steps) {
  for (long bits = BallElimination::initial_bits(problem);; bits *= 2) {
    BallElimination elimination(problem, bits);
    if (!elimination.replay(steps)) continue;
    for (Index j = problem.steps(); j < problem.cols; ++j) elimination.column(j);
    if (is_tight(elimination.peak(), growth_bits)) return elimination.peak();
  }
}

/// The contest between two balls, if they are sharp enough. `equal` says that they tie.
std::optional<Contest> contest_of(const Ball& pivot, const Ball& rival, Rule rule, bool equal) {
  Contest contest{exactly(pivot.magnitude(rule)), exactly(rival.magnitude(rule)), {}};
  // A rival that is truly zero stays a ball around zero, so it is measured against the pivot.
  const Rational width = contest.rival.upper - contest.rival.lower;
  if (!is_tight(contest.pivot, contest_bits) ||
      width > times_power_of_two(contest.pivot.lower, -contest_bits)) {
    return std::nullopt;
  }
  if (equal) return contest;
  contest.gap = {1 - contest.rival.upper / contest.pivot.lower,
                 1 - contest.rival.lower / contest.pivot.upper};
  return is_tight(contest.gap, contest_bits) ? std::optional(contest) : std::nullopt;
}

template <class Float>
Contest weigh_by_bounds(const Problem& problem, Steps steps, Index k, Index rival, bool equal) {
  std::optional<Contest> contest;
  const auto weigh = [&](const auto& column) {
    contest = contest_of(column[steps[k].row], column[rival], problem.rule, equal);
    return contest.has_value();
  };
  const FloatProof<Float> proof(problem, steps);
  if (proof.reaches(k)) proof.refine(k, k, 8192, weigh);
  for (long bits = BallElimination::initial_bits(problem); !contest; bits *= 2) {
    BallElimination elimination(problem, bits);
    if (elimination.replay(steps.first(k))) weigh(elimination.column(k));
  }
  return *contest;
}

}  // namespace
}  // namespace detail

std::optional<Enclosure> enclose_growth(MatrixRef a, const Certificate& certificate,
                                        const Monitor& monitor) try {
  const detail::DefaultEnvironment environment;
  const detail::Problem problem(std::move(a), Rule::modulus, monitor);
  detail::require_certificate(problem, certificate, problem.steps());
  if (problem.steps() == 0) return std::nullopt;
  const Enclosure given = detail::largest_entry(problem);
  if (given.upper == 0) return std::nullopt;

  const auto steps = detail::to_steps(certificate);
  auto peak = problem.is_complex ? detail::peak_from_double<ComplexDouble>(problem, steps, given)
                                 : detail::peak_from_double<double>(problem, steps, given);
  if (!peak) peak = detail::peak_from_balls(problem, steps);
  return Enclosure{std::max(Rational(1), peak->lower / given.upper), peak->upper / given.lower};
} catch (const detail::Stopped&) {
  return std::nullopt;
}

std::optional<Contest> weigh_candidates(MatrixRef a, const Certificate& certificate, Index step,
                                        Index rival, const Monitor& monitor) try {
  const detail::DefaultEnvironment environment;
  const detail::Problem problem(std::move(a), certificate.rule, monitor);
  if (step < 0 || rival < step || rival >= problem.rows) {
    detail::refuse("row {} is not a candidate at step {}", rival, step);
  }
  detail::require_certificate(problem, certificate, step + 1);
  const auto steps = detail::to_steps(certificate);
  if (steps[step].zero) return Contest{};

  const detail::RowOrder order(problem.rows, std::span(steps).first(step));
  const Index row = order.at(rival);
  const std::vector<Index> both{steps[step].row, row};
  const bool equal = row == steps[step].row ||
                     (steps[step].tied && detail::ExactProof(problem).largest(
                                              std::span(steps).first(step), both) == both);
  return problem.is_complex
             ? detail::weigh_by_bounds<ComplexDouble>(problem, steps, step, row, equal)
             : detail::weigh_by_bounds<double>(problem, steps, step, row, equal);
} catch (const detail::Stopped&) {
  return std::nullopt;
}

}  // namespace gepp
