#pragma once

#include <functional>
#include <map>
#include <memory>
#include <span>

#include "gepp/elimination/pivots.hpp"
#include "gepp/ensembles/ensemble.hpp"
#include "gepp/experiment/detail/growth_sums.hpp"
#include "gepp/fit/fit.hpp"

/// Many trials into one result. Trial t draws from RandomStream(seed, t), so the result does not
/// depend on how the trials are divided among threads, runs or machines.
namespace gepp {

enum class Arithmetic : std::uint8_t {
  floating,   ///< GEPP in double.
  certified,  ///< The exact GEPP of each drawn matrix.
};

/// Throws std::invalid_argument, listing the known names, for any but "double" and "certified".
Arithmetic parse_arithmetic(std::string_view name);
std::string_view to_string(Arithmetic arithmetic);

/// How trials are run, and what is recorded beside the number of swaps.
struct Method {
  std::uint64_t seed = default_seed;
  Rule rule = Rule::modulus;
  Arithmetic arithmetic = Arithmetic::floating;
  bool skip_singular = false;
  bool record_steps = false;
  bool record_growth = false;
  bool record_permutations = false;

  friend bool operator==(const Method&, const Method&) = default;
};

/// Growth factors are counted in bins whose edges are 2^(b/256), about 0.27% apart.
inline constexpr int growth_bins_per_octave = 256;

/// Up to this order, every permutation has its own counter.
inline constexpr Index largest_counted_permutation = 8;

/// What some trials showed. Nothing in it is rounded, so tallies add exactly and in any order.
struct Tally {
  Tally() = default;
  /// No trials yet.
  Tally(Index n, const Method& method);

  /// Trials run, with any that `skip_singular` left out of the records below.
  std::uint64_t drawn = 0;
  std::uint64_t singular = 0;
  /// In certified arithmetic: the recorded trials in which double pivots differently.
  std::uint64_t disagreements = 0;
  /// Trials by their number of swaps, from 0 to n − 1.
  Histogram swaps;
  /// With `record_steps`: entry k counts the trials that swap at step k.
  Histogram steps;
  /// With `record_growth`: trials by ⌊256·log₂ ρ⌋. Zero matrices are left out.
  std::map<int, std::uint64_t> growth;
  /// With `record_permutations`: the targets of step 0, then those of step 1, and so on, each
  /// counted from its own row. That is n(n + 1)/2 counters.
  Histogram targets;
  /// The same, at small orders: trials by the rank of their swap list in dictionary order.
  Histogram permutations;
  /// With `record_growth`: what `growth_summary` needs.
  detail::GrowthSums growth_sums;

  /// Throws std::invalid_argument, and changes nothing, if the two do not record the same things.
  Tally& operator+=(const Tally& other);
  friend bool operator==(const Tally&, const Tally&) = default;
};

/// Your own ensemble. It must be safe to call from several threads, use no randomness but the
/// stream, and always return a square matrix of the same order and field.
using MatrixFunction = std::function<DoubleMatrix(RandomStream&)>;

/// Matrices that come from elsewhere, one after another.
struct MatrixSource {
  Index n = 0;
  bool is_complex = false;
  /// Writes the matrix of a trial by columns, with complex parts interleaved, or returns false if
  /// there is no such trial. It is called in the caller's own thread, in the order of the trials.
  std::function<bool(std::uint64_t trial, std::span<double> entries)> read;
};

/// The trials first, first + stride, and so on: `count` of them.
struct TrialRange {
  std::uint64_t first = 0;
  std::uint64_t count = 0;
  std::uint64_t stride = 1;
};

/// What one trial showed.
struct Trial {
  /// From 0.
  std::uint64_t index = 0;
  Index swaps = 0;
  Index info = 0;
  /// LAPACK's ipiv, from 0.
  std::vector<Index> targets;
  /// With `record_growth`: the growth factor, which is NaN for a zero matrix, and the largest
  /// modulus in A and in U. In certified arithmetic that U is made in double, along the exact
  /// pivots.
  double growth = 0;
  double max_a = 0;
  double max_u = 0;
};

/// Called in the caller's own thread, in the order of the trials. It also gets those that
/// `skip_singular` leaves out of the tally.
using TrialCallback = std::function<void(const Trial&)>;

/// Runs the trials of one experiment, a range at a time. With `threads` 0 it uses every core, or
/// as many as memory allows. It takes fewer than `threads` if no more can start.
class Runner {
 public:
  Runner(const Recipe& recipe, const Method& method, int threads = 0);
  Runner(const MatrixFunction& function, const Method& method, int threads = 0);
  /// A range ends early where the source does, as `Tally::drawn` shows.
  Runner(const MatrixSource& source, const Method& method, int threads = 0);
  Runner(const Runner&) = delete;
  Runner& operator=(const Runner&) = delete;
  ~Runner();

  /// An exception in a trial ends the range and is thrown again here.
  Tally run(TrialRange range);
  /// The same, with a record of each trial. Its memory does not grow with the range.
  Tally run(TrialRange range, const TrialCallback& each);
  [[nodiscard]] int threads() const;

 private:
  struct WorkerPool;
  std::unique_ptr<WorkerPool> pool_;
};

inline Tally sample(const Recipe& recipe, std::uint64_t trials, const Method& method = {},
                    int threads = 0) {
  return Runner(recipe, method, threads).run({.count = trials});
}

inline Tally sample(const MatrixFunction& function, std::uint64_t trials, const Method& method = {},
                    int threads = 0) {
  return Runner(function, method, threads).run({.count = trials});
}

/// The law of the swap count, where a theorem gives it.
std::optional<LawName> swap_law(const Recipe& recipe);

}  // namespace gepp
