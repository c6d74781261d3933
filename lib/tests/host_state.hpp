#pragma once

#include <mpfr.h>

#include <array>
#include <cfenv>
#include <cstdint>
#include <map>
#include <string>

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

/// The states that a host can be in, set and read without any help from the library.
namespace host {

/// The modes, and then the flags that have been raised.
using State = std::array<long, 8>;

#ifdef __x86_64__
/// The x87 unit's control word, and the modes of the vector unit.
inline std::array<long, 2> control_registers() {
  std::uint16_t x87 = 0;
  asm volatile("fnstcw %0" : "=m"(x87));
  return {x87, _mm_getcsr() & ~0x3FU};
}

inline void flush_subnormals() { _mm_setcsr(_mm_getcsr() | 0x8040); }

inline void shorten_long_double() {
  const auto x87 = static_cast<std::uint16_t>(control_registers()[0] & ~0x300);
  asm volatile("fldcw %0" : : "m"(x87));
}
#else
/// Arm has one, FPCR.
inline std::array<long, 2> control_registers() {
  long fpcr = 0;
  asm volatile("mrs %0, fpcr" : "=r"(fpcr));
  return {fpcr, 0};
}

inline void set_control_bit(int bit) {
  asm volatile("msr fpcr, %0" : : "r"(control_registers()[0] | 1L << bit));
}

inline void flush_subnormals() { set_control_bit(24); }
#endif

inline State state() {
  const auto [first, second] = control_registers();
  return {std::fegetround(),
          mpfr_get_emin(),
          mpfr_get_emax(),
          mpfr_get_default_rounding_mode(),
          first,
          second,
          std::fetestexcept(FE_ALL_EXCEPT),
          mpfr_flags_save()};
}

inline bool same_modes(const State& a, const State& b) {
  return std::equal(a.begin(), a.begin() + 6, b.begin());
}

/// To a float's range, which is narrower still than one emulating doubles would set.
inline void narrow_mpfr() {
  mpfr_set_emin(-148);
  mpfr_set_emax(128);
  mpfr_set_default_rounding_mode(MPFR_RNDU);
}

inline void enter(const std::string& name) {
  const std::map<std::string, void (*)()> states{
      {"AsBuilt", [] {}},
      {"Upward", [] { std::fesetround(FE_UPWARD); }},
      {"Downward", [] { std::fesetround(FE_DOWNWARD); }},
      {"TowardZero", [] { std::fesetround(FE_TOWARDZERO); }},
      {"FlushToZero", flush_subnormals},
#ifdef __x86_64__
      {"ShortLongDouble", shorten_long_double},
#else
      {"DefaultNaN", [] { set_control_bit(25); }},
#endif
#ifdef __GLIBC__
      {"Traps", [] { feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW | FE_UNDERFLOW); }},
#endif
      {"NarrowMpfr", narrow_mpfr}};
  states.at(name)();
}

/// What a careless callback might leave behind.
inline void scramble() {
  std::fesetround(std::fegetround() == FE_UPWARD ? FE_DOWNWARD : FE_UPWARD);
  flush_subnormals();
  narrow_mpfr();
  mpfr_set_emax(64);
}

}  // namespace host
