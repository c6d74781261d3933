#include "ball_elimination.hpp"

#include "gepp/kernels/memory.hpp"

namespace gepp::detail {

constexpr long peak_bits = 96;

BallElimination::BallElimination(const Problem& problem, long bits)
    : problem_(problem), bits_(bits), order_(problem.rows), largest_midpoint_(peak_bits) {}

std::vector<Ball> BallElimination::column(Index j) {
  std::vector<Ball> balls = problem_.column(j, bits_);
  for (const Ball& ball : balls) ball.raise(largest_midpoint_);
  for (const auto& [pivot_row, multipliers] : lower_) {
    Ball& upper = balls[pivot_row];
    if (upper.is_zero()) continue;
    problem_.poll(ProofStage::multiprecision, j, problem_.cols);
    for (const auto& [row, multiplier] : multipliers) {
      balls[row].add_product(multiplier, upper);
      balls[row].raise(largest_midpoint_);
    }
  }
  // A radius never shrinks, so the last one covers every step.
  for (const Ball& ball : balls) {
    if (largest_radius_ < ball.radius()) largest_radius_ = ball.radius();
  }
  problem_.poll(ProofStage::multiprecision, j, problem_.cols);
  return balls;
}

bool BallElimination::take(const Step& step, std::vector<Ball> column) {
  order_.take(step.row);
  if (step.zero) return true;
  std::optional<Ball> factor = column[step.row].reciprocal();
  if (!factor) return false;
  factor->negate();

  LowerColumn& lower = lower_.emplace_back(LowerColumn{step.row, {}});
  for (const Index row : order_.remaining()) {
    if (column[row].is_zero()) continue;
    Ball& multiplier = lower.multipliers.emplace_back(row, Ball(bits_, problem_.is_complex)).second;
    multiplier.add_product(column[row], *factor);
  }
  const auto bytes_each = 256 + (problem_.is_complex ? 2 : 1) * static_cast<double>(bits_) / 8;
  stored_ += bytes_each * static_cast<double>(lower.multipliers.size());
  try {
    require_memory(stored_, "the multiprecision elimination");
  } catch (const std::invalid_argument& error) {
    throw std::length_error(error.what());  // A limit reached by work under way is not bad input.
  }
  return true;
}

bool BallElimination::replay(Steps steps) {
  for (Index k = 0; k < std::ssize(steps); ++k) {
    if (!take(steps[k], column(k))) return false;
  }
  return true;
}

Enclosure BallElimination::peak() const {
  const Rational midpoint = largest_midpoint_.exact();
  const Rational radius = largest_radius_.exact();
  return {midpoint - radius, midpoint + times_power_of_two(midpoint, 1 - peak_bits) + radius};
}

}  // namespace gepp::detail
