#include "worker.hpp"

#include "batch.hpp"
#include "blocked.hpp"
#include "dense.hpp"
#include "gepp/oracle/certify.hpp"

namespace gepp::detail {
namespace {

void record_permutation(std::span<const Index> targets, Tally& tally) {
  const Index n = std::ssize(targets);
  Index row_start = 0;
  Index rank = 0;
  for (Index k = 0; k < n; row_start += n - k, ++k) {
    tally.targets.add(row_start + targets[k] - k);
    if (n <= largest_counted_permutation) rank = rank * (n - k) + targets[k] - k;
  }
  if (n <= largest_counted_permutation) tally.permutations.add(rank);
}

/// A growth past the range of a double counts as the first power of two that is.
int growth_bin(double growth) {
  const double octaves = std::isfinite(growth) ? std::max(0.0, std::log2(growth)) : 1024;
  return static_cast<int>(octaves * growth_bins_per_octave);
}

template <class Scalar>
class Worker {
 public:
  Worker(Index n, const Method& method, Draw<Scalar> draw)
      : n_(n),
        method_(method),
        draw_(std::move(draw)),
        matrices_(memory_.matrix<Scalar>(n, n * group_size(n))),
        work_(group_size(n) > 1 || method.record_growth ||
                      method.arithmetic == Arithmetic::certified
                  ? memory_.matrix<Scalar>(n, n * group_size(n))
                  : matrices_),
        targets_(memory_.values<Index>(n * group_size(n))),
        info_(memory_.values<Index>(group_size(n))) {}

  void run(TrialRange range, Tally& tally) {
    for (std::uint64_t done = 0; done < range.count;) {
      const auto count =
          static_cast<Index>(std::min<std::uint64_t>(group_size(n_), range.count - done));
      for (Index slot = 0; slot < count; ++slot, ++done) {
        RandomStream stream(method_.seed, range.first + done * range.stride);
        draw_(stream, matrix(slot));
      }
      factor_group(count);
      for (Index slot = 0; slot < count; ++slot) record(slot, tally);
    }
  }

 private:
  [[nodiscard]] Block<Scalar> matrix(Index slot) const { return matrices_.columns(slot * n_, n_); }

  void factor_group(Index count) {
    if (group_size(n_) > 1) {
      return factor_batch({as_real(matrices_).data, n_, count, is_complex<Scalar>,
                           method_.rule == Rule::abs1, as_real(work_).data, targets_.data(),
                           info_.data()});
    }
    if (work_.data != matrices_.data) work_.assign(matrices_);
    info_[0] = factor_blocked(work_, targets_.data(), method_.rule,
                              method_.record_growth ? Keep::factors : Keep::pivots);
  }

  /// From the copy of a matrix and its factors.
  double growth_in_double(Index slot) {
    const Block<Scalar> a = matrix(slot);
    const Block<Scalar> lu = work_.columns(0, n_);
    Index* targets = &targets_[slot * n_];
    if (group_size(n_) > 1) {  // A batch keeps no factors. These pivots are the same.
      lu.assign(a);
      factor_blocked(lu, targets, method_.rule);
    }
    const double given = subtract_and_peak(a.data, a.data, Scalar(0), n_ * n_);
    double peak = given;
    for (Index j = 1; j < n_; ++j) {
      for (Index k = 0; k < n_; ++k) std::swap(a(k, j), a(targets[k], j));
      for (Index k = 0; k < j; ++k) {
        peak = std::max(peak, subtract_and_peak(&a(k + 1, j), &lu(k + 1, k), a(k, j), n_ - k - 1));
      }
    }
    return given == 0 ? 0 : peak / given;
  }

  void record(Index slot, Tally& tally) {
    const std::span<Index> targets = targets_.subspan(slot * n_, n_);
    bool singular = info_[slot] != 0;
    bool disagrees = false;
    double growth = 0;
    if (method_.arithmetic == Arithmetic::certified) {
      copy_ = Matrix<Scalar>::Map(matrix(slot).data, n_, n_);
      const Certificate exact = certify(copy_, method_.rule);
      singular = exact.pivots.info != 0;
      disagrees = !std::ranges::equal(targets, exact.pivots.swaps.targets());
      std::ranges::copy(exact.pivots.swaps.targets(), targets.begin());
      if (method_.record_growth) {
        growth = to_double(enclose_growth(copy_, exact).value_or(Enclosure{}).upper);
      }
    } else if (method_.record_growth) {
      growth = growth_in_double(slot);
    }

    ++tally.drawn;
    tally.singular += singular ? 1 : 0;
    if (singular && method_.skip_singular) return;
    tally.disagreements += disagrees ? 1 : 0;
    Index swap_count = 0;
    for (Index k = 0; k < n_; ++k) swap_count += targets[k] != k ? 1 : 0;
    tally.swaps.add(swap_count);
    for (Index k = 0; method_.record_steps && k < n_; ++k) {
      tally.steps.add(k, targets[k] != k ? 1 : 0);
    }
    if (method_.record_permutations) record_permutation(targets, tally);
    if (growth != 0) ++tally.growth[growth_bin(growth)];
  }

  Index n_;
  Method method_;
  Draw<Scalar> draw_;
  Scratch memory_;
  Block<Scalar> matrices_;
  /// A batch's interleaved copy, or the one matrix that is factored in place.
  Block<Scalar> work_;
  std::span<Index> targets_;
  std::span<Index> info_;
  Matrix<Scalar> copy_;
};

}  // namespace

Index group_size(Index n) { return n <= largest_batch_order ? batch_size : 1; }

template <class Scalar>
Job make_worker(Index n, const Method& method, Draw<Scalar> draw) {
  return std::bind_front(&Worker<Scalar>::run,
                         std::make_shared<Worker<Scalar>>(n, method, std::move(draw)));
}

template Job make_worker(Index, const Method&, Draw<double>);
template Job make_worker(Index, const Method&, Draw<ComplexDouble>);

}  // namespace gepp::detail
