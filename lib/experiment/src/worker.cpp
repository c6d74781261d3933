#include "worker.hpp"

#include "gepp/oracle/certify.hpp"
#include "peaks.hpp"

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
      const std::uint64_t first = range.first + done * range.stride;
      for (Index slot = 0; slot < count; ++slot, ++done) {
        RandomStream stream(method_.seed, first + slot * range.stride);
        draw_(stream, matrix(slot));
      }
      factor_group(count);
      for (Index slot = 0; slot < count; ++slot) record(slot, first + slot * range.stride, tally);
    }
  }

 private:
  [[nodiscard]] Block<Scalar> matrix(Index slot) const { return matrices_.columns(slot * n_, n_); }

  void factor_group(Index count) {
    const bool wants_peaks = method_.record_growth && method_.arithmetic == Arithmetic::floating;
    if (group_size(n_) > 1) {
      factor_batch({as_real(matrices_).data, n_, count, is_complex<Scalar>,
                    method_.rule == Rule::abs1, as_real(work_).data, targets_.data(), info_.data(),
                    wants_peaks ? peaks_.data() : nullptr});
    } else if (wants_peaks) {
      factor_with_peaks_of(0, false);
    } else {
      if (work_.data != matrices_.data) work_.assign(matrices_);
      info_[0] = factor_blocked(work_, targets_.data(), method_.rule, Keep::pivots);
    }
    for (Index slot = 0; is_complex<Scalar> && wants_peaks && slot < count; ++slot) {
      if (!peaks_[slot].are_in_range()) factor_with_peaks_of(slot, true);
    }
  }

  void factor_with_peaks_of(Index slot, bool is_careful) {
    const Block<Scalar> a = work_.columns(0, n_);
    a.assign(matrix(slot));
    const PivotChoice<Scalar> choose = [this](Index, std::span<Scalar> candidates) {
      return choose_largest(candidates, method_.rule);
    };
    info_[slot] =
        factor_with_peaks(a, &targets_[slot * n_], choose, peaks_[slot], panels_, is_careful);
  }

  void record(Index slot, std::uint64_t trial, Tally& tally) {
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
      growth = peaks_[slot].given == 0 ? 0 : peaks_[slot].any / peaks_[slot].given;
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
    if (growth == 0) return;
    if (std::isnan(growth)) growth = HUGE_VAL;  // Only an overflow makes it.
    ++tally.growth[growth_bin(growth)];
    tally.growth_sums.add(growth, trial);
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
  std::array<LargestModuli, batch_size> peaks_;
  Scratch panels_;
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
