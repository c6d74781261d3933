#pragma once

#include "problem.hpp"

namespace gepp::detail {

/// Stage 2 for any matrix: left-looking elimination in ball arithmetic, which skips exact zeros.
/// The radii grow by about a bit with each dense step.
class BallElimination {
 public:
  BallElimination(const Problem& problem, long bits);

  /// A first precision to try. The caller doubles it until it suffices.
  static long initial_bits(const Problem& problem) { return 128 + problem.steps() / 64 * 64; }

  /// Column j after the steps taken so far, indexed by row.
  std::vector<Ball> column(Index j);
  /// Takes the next step, given its column. Returns false if the pivot's ball holds zero.
  bool take(const Step& step, std::vector<Ball> column);
  /// Takes these steps from the start, with the same result.
  bool replay(Steps steps);

  /// Encloses the largest modulus that the columns computed so far have held after any step.
  [[nodiscard]] Enclosure peak() const;

 private:
  /// A pivot row, and the negated nonzero multipliers of the rows below it.
  struct LowerColumn {
    Index pivot_row;
    std::vector<std::pair<Index, Ball>> multipliers;
  };

  const Problem& problem_;
  long bits_;
  RowOrder order_;
  std::vector<LowerColumn> lower_;
  double stored_ = 0;
  Mpfr largest_midpoint_;
  Mpfr largest_radius_;
};

}  // namespace gepp::detail
