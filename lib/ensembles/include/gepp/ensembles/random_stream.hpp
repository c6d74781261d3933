#pragma once

#include <complex>
#include <cstdint>
#include <span>

#include "gepp/numbers/detail/allocator.hpp"

/// @file
/// Reproducible random numbers.

namespace gepp {

namespace detail {
/// What the two 64-bit words of one Philox block become: a point of the plane with this law.
enum class PairLaw : std::uint8_t { unit_square, circle, disk, normal, complex_normal };
}  // namespace detail

/// The seed that is used when none is given: the digits of the paper's arXiv number.
inline constexpr std::uint64_t default_seed = 230113452;

/// The random numbers of one trial: Philox4x32-10, with the seed as its key and the trial's number
/// in its counter. What a sequence of calls returns is fixed, on every machine and in every
/// release. docs/sampling.md defines it.
class RandomStream {
 public:
  /// The stream of this trial, from 0, at its start.
  RandomStream(std::uint64_t seed, std::uint64_t trial) : seed_(seed), trial_(trial) {}

  /// 64 uniform bits.
  std::uint64_t bits();
  /// Uniform on {0, …, bound − 1}, without bias. `bound` must be positive.
  std::uint64_t below(std::uint64_t bound);
  /// Uniform on the open interval (0, 1).
  double uniform();
  /// A standard normal.
  double normal();

  /// Uniform on (0, 1). A fill is much quicker for each value than the calls above.
  void fill_uniform(std::span<double> out) { fill(Law::unit_square, out); }
  /// Standard normals.
  void fill_normal(std::span<double> out) { fill(Law::normal, out); }
  /// Standard complex normals, with E|z|² = 1.
  void fill_normal(std::span<std::complex<double>> out) { fill(Law::complex_normal, out); }
  /// cos θ + i sin θ, for uniform θ.
  void fill_circle(std::span<std::complex<double>> out) { fill(Law::circle, out); }
  /// Uniform on the unit disk.
  void fill_disk(std::span<std::complex<double>> out) { fill(Law::disk, out); }

 private:
  using Law = detail::PairLaw;
  void fill(Law law, std::span<double> out);
  void fill(Law law, std::span<std::complex<double>> out);

  std::uint64_t seed_;
  std::uint64_t trial_;
  std::uint64_t next_block_ = 0;
  std::uint64_t spare_bits_ = 0;
  bool has_spare_ = false;
};

}  // namespace gepp
