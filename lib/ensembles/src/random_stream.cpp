#include "gepp/ensembles/random_stream.hpp"

#include <bit>
#include <stdexcept>
#include <tuple>

#include "gepp/numbers/detail/environment.hpp"
#include "pairs.hpp"

namespace gepp {

std::uint64_t RandomStream::bits() {
  has_spare_ = !has_spare_;
  if (!has_spare_) return spare_bits_;
  using namespace detail;
  std::uint64_t low = next_block_++;
  spare_bits_ = trial_;
  for (std::uint32_t round = 0; round < philox_rounds; ++round) {
    const auto mixed = [&](int k, std::uint64_t multiplied, std::uint64_t other) {
      const std::uint32_t key =
          static_cast<std::uint32_t>(seed_ >> 32 * k) + round * philox_key_steps[k];
      return std::rotl((multiplied & UINT32_MAX) * philox_factors[1 - k], 32) ^ other >> 32 ^ key;
    };
    std::tie(low, spare_bits_) = std::pair(mixed(0, spare_bits_, low), mixed(1, low, spare_bits_));
  }
  return low;
}

std::uint64_t RandomStream::below(std::uint64_t bound) {
  if (bound == 0) throw std::invalid_argument("no number lies below 0");
  // Lemire's method: the high word of bits·bound, less the 2⁶⁴ mod bound draws that would bias it.
  while (true) {
    const __uint128_t product = __uint128_t{bits()} * bound;
    const auto low = static_cast<std::uint64_t>(product);
    if (low >= bound || low >= -bound % bound) return static_cast<std::uint64_t>(product >> 64);
  }
}

double RandomStream::uniform() { return (static_cast<double>(bits() >> 12) + 0.5) * 0x1p-52; }

double RandomStream::normal() {
  double value = 0;
  fill_normal({&value, 1});
  return value;
}

void RandomStream::fill(Law law, std::span<double> out) {
  const detail::DefaultEnvironment environment;
  detail::fill_pairs(law, {seed_, trial_, next_block_}, out);
  next_block_ += (out.size() + 1) / 2;
}

void RandomStream::fill(Law law, std::span<std::complex<double>> out) {
  fill(law, std::span(reinterpret_cast<double*>(out.data()), 2 * out.size()));
}

}  // namespace gepp
