#pragma once

#include <span>

#include "ball.hpp"
#include "gepp/oracle/certify.hpp"

/// What the stages of the proof share. Rows are always named by their place in the given matrix.
namespace gepp::detail {

/// Thrown through a stage when the monitor says to stop.
struct Stopped : std::exception {};

/// Which way a proof starts. The tests force at small orders what cost alone would choose only at
/// large ones.
enum class Route : std::uint8_t { by_cost, sparse, plain, doubled };

/// A matrix under proof.
struct Problem {
  /// Throws std::invalid_argument for NaN or infinity.
  Problem(MatrixRef matrix, Rule chosen_rule, const Monitor& watcher);

  [[nodiscard]] Index steps() const { return std::min(rows, cols); }
  /// Reports progress, and throws Stopped if asked to.
  void poll(ProofStage stage, Index done, Index total) const;
  /// Sets `ball` to an entry. Returns false, and leaves it alone, if that is zero.
  bool load(Index row, Index column, Ball& ball) const;
  /// A whole column as balls.
  [[nodiscard]] std::vector<Ball> column(Index j, long bits) const;

  MatrixRef a;
  Rule rule;
  const Monitor& monitor;
  Index rows = 0;
  Index cols = 0;
  bool is_complex = false;
  Route route = Route::by_cost;
};

/// One decided step.
struct Step {
  Index row = 0;
  bool tied = false;
  /// Every candidate is zero. The top row leaves the elimination unused, and so does the column.
  bool zero = false;

  friend bool operator==(const Step&, const Step&) = default;
};

using Steps = std::span<const Step>;

/// The order of the rows as steps are taken.
class RowOrder {
 public:
  explicit RowOrder(Index rows, Steps taken = {});

  /// Swaps `row` into the next place, and returns where it was.
  Index take(Index row);
  [[nodiscard]] Index at(Index place) const { return row_at_[place]; }
  [[nodiscard]] Index place_of(Index row) const { return place_of_[row]; }
  /// The candidates of the next step, from the top.
  [[nodiscard]] std::span<const Index> remaining() const {
    return std::span(row_at_).subspan(taken_);
  }

 private:
  std::vector<Index> row_at_;
  std::vector<Index> place_of_;
  Index taken_ = 0;
};

/// The rows that bounds cannot rule out as the pivot. None means that all are proved zero.
struct Shortlist {
  std::vector<Index> rows;
  bool pivot_is_nonzero = false;
  /// Their bounds are one and the same point, so they tie.
  bool are_equal = false;
};

/// `ranges[i]` bounds the magnitude of the candidate in `rows[i]`.
template <class Number>
Shortlist shortlist(std::span<const Index> rows, const std::vector<Range<Number>>& ranges) {
  const Number zero{};
  const Number* floor = &zero;
  for (const auto& range : ranges) floor = *floor < range.lower ? &range.lower : floor;
  Shortlist result{{}, zero < *floor, true};
  for (std::size_t i = 0; i < ranges.size(); ++i) {
    if (!(zero < ranges[i].upper) || ranges[i].upper < *floor) continue;
    result.rows.push_back(rows[i]);
    result.are_equal = result.are_equal && !(ranges[i].lower < ranges[i].upper);
  }
  return result;
}

/// The same for a column of balls, of which `rows` are the candidates.
Shortlist shortlist(std::span<const Index> rows, const std::vector<Ball>& column, Rule rule);

Certificate to_certificate(Index rows, Steps steps);
std::vector<Step> to_steps(const Certificate& certificate);

}  // namespace gepp::detail
