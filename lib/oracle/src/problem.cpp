#include "problem.hpp"

#include "gepp/elimination/detail/arithmetic.hpp"
#include "refuse.hpp"

namespace gepp::detail {

Problem::Problem(MatrixRef matrix, Rule chosen_rule, const Monitor& watcher)
    : a(std::move(matrix)), rule(chosen_rule), monitor(watcher) {
  a.visit([this]<class Scalar>(const Matrix<Scalar>& entries) {
    rows = entries.rows();
    cols = entries.cols();
    is_complex = gepp::is_complex<Scalar>;
    if constexpr (std::is_same_v<Scalar, Rounded<Scalar>>) {
      // 0·x is zero unless x is NaN or infinite. Unlike allFinite(), this sum is vectorized.
      if (!is_zero((entries * 0.0).sum())) refuse("the matrix holds NaN or infinity");
    }
  });
}

void Problem::poll(ProofStage stage, Index done, Index total) const {
  const double fraction = static_cast<double>(done) / static_cast<double>(total);
  if (monitor && !call_host(monitor, stage, computed(fraction))) throw Stopped();
}

bool Problem::load(Index row, Index column, Ball& ball) const {
  return a.visit([&](const auto& entries) {
    const bool nonzero = !is_zero(entries(row, column));
    if (nonzero) ball.set(entries(row, column));
    return nonzero;
  });
}

std::vector<Ball> Problem::column(Index j, long bits) const {
  std::vector<Ball> balls(rows, Ball(bits, is_complex));
  for (Index i = 0; i < rows; ++i) load(i, j, balls[i]);
  return balls;
}

RowOrder::RowOrder(Index rows, Steps taken)
    : row_at_(Permutation::identity(rows).images()), place_of_(row_at_) {
  for (const Step& step : taken) take(step.row);
}

Index RowOrder::take(Index row) {
  const Index place = place_of_[row];
  std::swap(place_of_[row], place_of_[row_at_[taken_]]);
  std::swap(row_at_[place], row_at_[taken_++]);
  return place;
}

Shortlist shortlist(std::span<const Index> rows, const std::vector<Ball>& column, Rule rule) {
  std::vector<Index> nonzero;
  std::vector<Range<Mpfr>> ranges;
  ranges.reserve(rows.size());
  for (const Index row : rows) {
    if (column[row].is_zero()) continue;
    nonzero.push_back(row);
    ranges.push_back(column[row].magnitude(rule));
  }
  return shortlist(nonzero, ranges);
}

Certificate to_certificate(Index rows, Steps steps) {
  Certificate certificate;
  RowOrder order(rows);
  std::vector<Index> targets(steps.size());
  for (Index k = 0; k < std::ssize(steps); ++k) {
    targets[k] = order.take(steps[k].row);
    if (steps[k].tied) certificate.pivots.ties.push_back(k);
    if (steps[k].zero) certificate.zero_steps.push_back(k);
  }
  certificate.pivots.swaps = SwapList(std::move(targets), rows);
  if (!certificate.zero_steps.empty()) certificate.pivots.info = certificate.zero_steps[0] + 1;
  return certificate;
}

std::vector<Step> to_steps(const Certificate& certificate) {
  const std::vector<Index> rows = certificate.pivots.swaps.permutation().rows();
  std::vector<Step> steps(certificate.pivots.swaps.steps());
  for (std::size_t k = 0; k < steps.size(); ++k) steps[k].row = rows[k];
  for (const Index k : certificate.pivots.ties) steps.at(k).tied = true;
  for (const Index k : certificate.zero_steps) steps.at(k).zero = true;
  return steps;
}

}  // namespace gepp::detail
