#include <numbers>

#if __has_include(<Random123/philox.h>)
#include <Random123/philox.h>
#endif

#include "support/support.hpp"

// The random streams against their definition in docs/sampling.md.
namespace gepp::support {
namespace {

TEST(Streams, ArePhiloxWithItsPublishedAnswer) {
  // Random123's known answer for a zero key and counter.
  RandomStream stream(0, 0);
  EXPECT_EQ(stream.bits(), 0xe169c58d6627e8d5);
  EXPECT_EQ(stream.bits(), 0x9b00dbd8bc57ac4c);
}

TEST(Streams, AreThoseOfRandom123) {
#ifdef PHILOX_M4x32_0
  const auto low = [](std::uint64_t x) { return static_cast<std::uint32_t>(x); };
  for (int pair = 0; pair < 100; ++pair) {
    const std::uint64_t seed = fresh_seed();
    const std::uint64_t trial = fresh_seed();
    RandomStream stream(seed, trial);
    for (std::uint32_t block = 0; block < 100; ++block) {
      const auto words = r123::Philox4x32()({{block, 0, low(trial), low(trial >> 32)}},
                                            {{low(seed), low(seed >> 32)}});
      ASSERT_EQ(stream.bits(), words[0] | std::uint64_t{words[1]} << 32);
      ASSERT_EQ(stream.bits(), words[2] | std::uint64_t{words[3]} << 32);
    }
  }
#else
  GTEST_SKIP() << "Random123 is not installed";
#endif
}

TEST(Streams, TheVectorCodeGivesTheScalarWordsOnEveryTarget) {
  const RandomStream start(fresh_seed(), fresh_seed());
  on_every_target([&] {
    RandomStream vector = start;
    RandomStream scalar = start;
    for (const std::size_t count : {0, 1, 2, 7, 32, 33, 130}) {
      std::vector<double> values(count);
      vector.fill_uniform(values);
      for (const double value : values) ASSERT_EQ(value, scalar.uniform());
      if (count % 2 == 1) scalar.bits();  // A fill ends on a whole block.
    }
  });
}

TEST(Streams, NormalsAndAnglesAreBoxMullerToAFewUlps) {
  const RandomStream start = fresh_stream();
  std::vector<double> normals(20'000);
  std::vector<ComplexDouble> complex(10'000);
  std::vector<ComplexDouble> circle(10'000);
  std::vector<ComplexDouble> disk(10'000);
  RandomStream(start).fill_normal(normals);
  RandomStream(start).fill_normal(complex);
  RandomStream(start).fill_circle(circle);
  RandomStream(start).fill_disk(disk);
  RandomStream words = start;
  EXPECT_EQ(RandomStream(start).normal(), normals[0]);
  for (std::size_t k = 0; k < circle.size(); ++k) {
    const long double u = words.uniform();
    const std::uint64_t bits = words.bits();
    const long double turns =
        static_cast<long double>(bits & 3) + ((bits >> 12) + 0.5L) * 0x1p-52L - 0.5L;
    const auto is_at = [&](ComplexDouble z, long double radius) {
      const auto exact = std::polar(radius, turns * std::numbers::pi_v<long double> / 2);
      return std::abs(std::complex<long double>(z) - exact) < 6e-16 * radius;
    };
    ASSERT_TRUE(is_at({normals[2 * k], normals[2 * k + 1]}, std::sqrt(-2 * std::log(u))));
    ASSERT_TRUE(is_at(complex[k], std::sqrt(-std::log(u))));
    ASSERT_TRUE(is_at(circle[k], 1));
    ASSERT_TRUE(is_at(disk[k], std::sqrt(u)));
  }
}

TEST(Streams, EveryTargetGivesTheSameBits) {
  const RandomStream start = fresh_stream();
  for (const char* ensemble : {"ginibre", "goe", "butterfly-diagonal", "dct", "pl"}) {
    const DoubleMatrix first = draw({.ensemble = ensemble, .n = 32}, RandomStream(start));
    on_every_target([&] {
      EXPECT_TRUE(draw({.ensemble = ensemble, .n = 32}, RandomStream(start)) == first) << ensemble;
    });
  }
}

TEST(Streams, BoundedIntegersRejectTheDrawsThatWouldBiasThem) {
  // With this bound a word w gives ⌊3w/4⌋, and one word in four must be drawn again.
  constexpr std::uint64_t bound = std::uint64_t{3} << 62;
  RandomStream stream = fresh_stream();
  RandomStream words = stream;
  for (int k = 0; k < 100; ++k) {
    std::uint64_t word = words.bits();
    while (word % 4 == 0) word = words.bits();
    ASSERT_EQ(stream.below(bound), static_cast<std::uint64_t>(3 * __uint128_t{word} / 4));
  }
  EXPECT_TRUE(refused_with("below 0", [&] { stream.below(0); }));
}

}  // namespace
}  // namespace gepp::support
