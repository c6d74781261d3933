#pragma once

#include "block.hpp"
#include "gepp/experiment/sample.hpp"
#include "scratch.hpp"

namespace gepp::detail {

/// One thread's share of an experiment: it draws, factors and records trials.
template <class Scalar>
class Worker {
 public:
  /// Fills a contiguous n × n block.
  using Draw = std::function<void(RandomStream&, Block<Scalar>)>;

  Worker(Index n, const Method& method, Draw draw);

  /// How many trials it factors at once. The order alone decides, and with it the kernel.
  static Index group_size(Index n);
  /// The bytes that it holds, the drawing aside.
  static double bytes_needed(Index n, const Method& method);

  void run(TrialRange range, Tally& tally);

 private:
  [[nodiscard]] Block<Scalar> matrix(Index slot) const { return matrices_.columns(slot * n_, n_); }
  void factor_group(Index count);
  void record(Index slot, Tally& tally);
  /// The growth of a matrix in double, given a copy of it and its factors.
  double growth_in_double(Index slot);

  Index n_;
  Method method_;
  Draw draw_;
  Scratch memory_;
  Block<Scalar> matrices_;
  /// A batch's interleaved copy, or the one matrix that is factored in place.
  Block<Scalar> work_;
  std::span<Index> targets_;
  std::span<Index> info_;
  Matrix<Scalar> copy_;
};

}  // namespace gepp::detail
