#include <Random123/philox.h>

#include <algorithm>
#include <array>
#include <bit>
#include <numbers>

#include "ensembles/pairs.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "ensembles/pairs_simd.cpp"
#include <hwy/foreach_target.h>  // Must precede highway.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace gepp::detail::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::ScalableTag<double> d;
constexpr hn::ScalableTag<std::uint64_t> du;
using Doubles = hn::Vec<decltype(d)>;
using Words = hn::Vec<decltype(du)>;
constexpr std::size_t lanes = hn::MaxLanes(d);

/// Vectors of blocks in flight together, which hides the latency of the rounds and polynomials.
constexpr std::size_t ways = 2;

HWY_INLINE Doubles real(double x) { return hn::Set(d, x); }
HWY_INLINE Words word(std::uint64_t x) { return hn::Set(du, x); }

/// The 64-bit products of the low halves.
HWY_INLINE Words multiply_low(Words x, std::uint32_t factor) {
#if HWY_TARGET == HWY_SCALAR
  return word((hn::GetLane(x) & 0xFFFFFFFF) * factor);
#else
  const hn::Repartition<std::uint32_t, decltype(du)> halves;
  return hn::MulEven(hn::BitCast(halves, x), hn::Set(halves, factor));
#endif
}

/// A Philox4x32 state in each lane. Only the low half of each word counts.
struct Philox {
  Words c0, c1, c2, c3;

  HWY_INLINE void round(Words key0, Words key1) {
    const Words first = multiply_low(c0, PHILOX_M4x32_0);
    const Words second = multiply_low(c2, PHILOX_M4x32_1);
    *this = {hn::Xor3(hn::ShiftRight<32>(second), c1, key0), second,
             hn::Xor3(hn::ShiftRight<32>(first), c3, key1), first};
  }
};

HWY_INLINE Words join(Words low, Words high) {
  return hn::OrAnd(hn::ShiftLeft<32>(high), low, word(0xFFFFFFFF));
}

/// (k + 1/2)/2⁵², for the top 52 bits k.
HWY_INLINE Doubles to_unit(Words bits) {
  return hn::Or(hn::BitCast(d, hn::ShiftRight<12>(bits)), real(1)) - real(1 - 0x1p-53);
}

/// Σ coefficient(k)·xᵏ over k < Terms, as two interleaved Horner chains.
template <int Terms, class Coefficient>
HWY_INLINE Doubles polynomial(Doubles x, Coefficient /*coefficient*/) {
  static_assert(Terms % 2 == 0);
  static constexpr auto table = [] {
    std::array<double, Terms> values{};
    for (int k = 0; k < Terms; ++k) values[k] = Coefficient{}(k);
    return values;
  }();
  const Doubles square = x * x;
  Doubles even = real(table[Terms - 2]);
  Doubles odd = real(table[Terms - 1]);
  for (int k = Terms - 4; k >= 0; k -= 2) {
    even = even * square + real(table[k]);
    odd = odd * square + real(table[k + 1]);
  }
  return odd * x + even;
}

struct AtanhCoefficient {
  constexpr double operator()(int k) const { return 1.0 / (2 * k + 1); }
};

/// The Taylor coefficients of cos x (Offset 0) and sin x / x (Offset 1), after the leading 1.
template <int Offset>
struct TrigCoefficient {
  constexpr double operator()(int k) const {
    double factorial = 1;
    for (int i = 2; i <= 2 * k + 2 + Offset; ++i) factorial *= i;
    return (k % 2 == 0 ? -1 : 1) / factorial;
  }
};

/// −ln x for x in (0, 1). With x = 2ᵉm and m in [√½, √2), ln m = 2 atanh((m − 1)/(m + 1)).
HWY_INLINE Doubles negative_log(Doubles x) {
  constexpr auto one = std::bit_cast<std::uint64_t>(1.0);
  constexpr auto root_half = std::bit_cast<std::uint64_t>(std::numbers::sqrt2 / 2);
  const Words shifted = hn::BitCast(du, x) + word(one - root_half);
  const Doubles minus_e =
      real(0x1p52 + 1023) - hn::Or(hn::BitCast(d, hn::ShiftRight<52>(shifted)), real(0x1p52));
  const Doubles m = hn::BitCast(d, hn::And(shifted, word((1ULL << 52) - 1)) + word(root_half));
  const Doubles s = (m - real(1)) / (m + real(1));
  return minus_e * real(std::numbers::ln2) - (s + s) * polynomial<10>(s * s, AtanhCoefficient{});
}

/// A uniform point of the circle. Bits 0 and 1 pick a quadrant, and the top bits an angle in it.
HWY_INLINE void to_circle(Words bits, Doubles& cos, Doubles& sin) {
  const Doubles x = (to_unit(bits) - real(0.5)) * real(std::numbers::pi / 2);
  const Doubles square = x * x;
  const Doubles c = real(1) + square * polynomial<8>(square, TrigCoefficient<0>{});
  const Doubles s = x + x * square * polynomial<8>(square, TrigCoefficient<1>{});
  const auto quarter_turn = hn::RebindMask(d, hn::TestBit(bits, word(1)));
  const Doubles half_turn = hn::BitCast(d, hn::ShiftLeft<63>(hn::ShiftRight<1>(bits)));
  cos = hn::Xor(hn::IfThenElse(quarter_turn, hn::Neg(s), c), half_turn);
  sin = hn::Xor(hn::IfThenElse(quarter_turn, c, s), half_turn);
}

template <PairLaw Law>
HWY_INLINE void store_pairs(Words first, Words second, double* out) {
  Doubles x = to_unit(first);
  Doubles y = to_unit(second);
  if constexpr (Law != PairLaw::unit_square) {
    Doubles radius = real(1);
    if constexpr (Law == PairLaw::disk) radius = hn::Sqrt(x);
    if constexpr (Law == PairLaw::normal) radius = hn::Sqrt(real(2) * negative_log(x));
    if constexpr (Law == PairLaw::complex_normal) radius = hn::Sqrt(negative_log(x));
    to_circle(second, x, y);
    x = x * radius;
    y = y * radius;
  }
  hn::StoreInterleaved2(x, y, d, out);
}

/// The 2·lanes·ways numbers of the blocks from `at` on.
template <PairLaw Law>
HWY_INLINE void generate(PhiloxPosition at, double* out) {
  Philox states[ways];
  for (std::size_t w = 0; w < ways; ++w) {
    const Words block = hn::Iota(du, std::uint64_t{0}) + word(at.block + w * lanes);
    states[w] = {block, hn::ShiftRight<32>(block), word(at.trial), word(at.trial >> 32)};
  }
#pragma GCC unroll 10
  for (std::uint64_t round = 0; round < 10; ++round) {
    const Words key0 = word(at.seed + round * PHILOX_W32_0);
    const Words key1 = word((at.seed >> 32) + round * PHILOX_W32_1);
    for (Philox& state : states) state.round(key0, key1);
  }
#pragma GCC unroll 4
  for (std::size_t w = 0; w < ways; ++w) {
    store_pairs<Law>(join(states[w].c0, states[w].c1), join(states[w].c2, states[w].c3),
                     out + 2 * lanes * w);
  }
}

template <PairLaw Law>
void fill_with(PhiloxPosition at, std::span<double> out) {
  constexpr std::size_t chunk = 2 * lanes * ways;
  std::array<double, chunk> tail;
  for (std::size_t done = 0; done < out.size(); done += chunk, at.block += chunk / 2) {
    const bool fits = out.size() - done >= chunk;
    generate<Law>(at, fits ? &out[done] : tail.data());
    if (!fits) std::copy_n(tail.begin(), out.size() - done, &out[done]);
  }
}

void fill_any(PairLaw law, PhiloxPosition at, std::span<double> out) {
  switch (law) {
    case PairLaw::unit_square: return fill_with<PairLaw::unit_square>(at, out);
    case PairLaw::circle: return fill_with<PairLaw::circle>(at, out);
    case PairLaw::disk: return fill_with<PairLaw::disk>(at, out);
    case PairLaw::normal: return fill_with<PairLaw::normal>(at, out);
    case PairLaw::complex_normal: return fill_with<PairLaw::complex_normal>(at, out);
  }
}

}  // namespace
}  // namespace gepp::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gepp::detail {

HWY_EXPORT(fill_any);

void fill_pairs(PairLaw law, PhiloxPosition start, std::span<double> out) {
  HWY_DYNAMIC_DISPATCH(fill_any)(law, start, out);
}

}  // namespace gepp::detail
#endif
