#include "gepp/ensembles/random_stream.hpp"

#include <Random123/philox.h>

#include <stdexcept>

#include "gepp/numbers/detail/environment.hpp"
#include "pairs.hpp"

namespace gepp {
namespace {

std::uint32_t low_half(std::uint64_t x) { return static_cast<std::uint32_t>(x); }
std::uint32_t high_half(std::uint64_t x) { return static_cast<std::uint32_t>(x >> 32); }

}  // namespace

std::uint64_t RandomStream::bits() {
  has_spare_ = !has_spare_;
  if (!has_spare_) return spare_bits_;
  const std::uint64_t block = next_block_++;
  const auto words =
      r123::Philox4x32()({{low_half(block), high_half(block), low_half(trial_), high_half(trial_)}},
                         {{low_half(seed_), high_half(seed_)}});
  spare_bits_ = words[2] | std::uint64_t{words[3]} << 32;
  return words[0] | std::uint64_t{words[1]} << 32;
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
