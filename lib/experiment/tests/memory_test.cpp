#include "support/memory.hpp"

#include "gepp/experiment/enumerate.hpp"
#include "gepp/experiment/sample.hpp"
#include "gepp/experiment/spectrum.hpp"

// The memory that each job asks for, against the limits in docs/commands.md.
namespace gepp::support {
namespace {

/// The bytes of one real matrix.
double copy_at(Index n) { return static_cast<double>(8 * n * n); }

TEST(Memory, ADrawTakesItsCopies) {
  SKIP_UNLESS_MEMORY_CAN_BE_LIMITED();
  constexpr Index n = 1 << 20;
  const std::pair<Recipe, double> copies[]{
      {{.ensemble = "goe", .n = n}, 1.5},
      {{.ensemble = "gue", .n = n}, 3},
      {{.ensemble = "haar-o", .n = n}, 2},
      {{.ensemble = "haar-o", .n = n, .model = Model::worst_case}, 3},
      {{.ensemble = "goe", .n = n, .model = Model::worst_case}, 7}};
  for (const auto& row : copies) {
    EXPECT_TRUE(asks_for(row.second * copy_at(n), [&] { validated(row.first); }));
  }
}

TEST(Memory, ASampleTakesMoreCopiesForWhatItRecords) {
  SKIP_UNLESS_MEMORY_CAN_BE_LIMITED();
  constexpr Index n = 16384;
  const std::pair<Method, double> copies[]{
      {{.arithmetic = Arithmetic::certified}, 7},
      {{.record_growth = true}, 2},
      {{.arithmetic = Arithmetic::certified, .record_growth = true, .record_permutations = true},
       10}};
  for (const auto& [method, more] : copies) {
    const AddressLimit limit(1.6 * copy_at(n));
    const std::string needs =
        fmt::format("on 1 thread is too large: it needs {} GiB", (1.5 + more) * 2);
    EXPECT_TRUE(refused_with(needs, [&, m = method] { Runner({.ensemble = "goe", .n = n}, m); }));
  }
  const MatrixSource source{1 << 20, true, [](std::uint64_t, std::span<double>) { return false; }};
  EXPECT_TRUE(asks_for(4 * copy_at(source.n), [&] { Runner(source, {}); }));
}

TEST(Memory, AFunctionsMatrixIsHeldTwice) {
  SKIP_UNLESS_MEMORY_CAN_BE_LIMITED();
  constexpr Index n = 1024;
  const MatrixFunction zeros = [](RandomStream&) {
    return Matrix<double>(Matrix<double>::Zero(n, n));
  };
  EXPECT_TRUE(asks_for((2 + 7 + 2) * copy_at(n), [&] {
    Runner(zeros, {.arithmetic = Arithmetic::certified, .record_growth = true}, 1);
  }));
}

TEST(Memory, ASpectrumTakesTwoCopiesOrFiveWithALeftFactor) {
  SKIP_UNLESS_MEMORY_CAN_BE_LIMITED();
  constexpr Index n = 16384;
  const Recipe pl{.ensemble = "pl", .n = n};
  const AddressLimit limit(1.6 * copy_at(n));
  EXPECT_TRUE(refused_with("needs 4 GiB", [&] { require_spectrum(pl, {}); }));
  EXPECT_TRUE(refused_with("needs 10 GiB", [&] { require_spectrum(pl, "goe"); }));
  const AddressLimit more(3.1 * copy_at(n));
  EXPECT_TRUE(refused_with("needs 20 GiB", [&] { require_spectrum(pl, "gue"); }));
}

// docs/research.md: order 8 was measured at 1.0 GiB. Its arrays may have twice the room that they
// fill, and the count of its states is rough.
TEST(Memory, AnEnumerationAsksForWhatItTakesAndAtMostFourTimesThat) {
  SKIP_UNLESS_MEMORY_CAN_BE_LIMITED();
  const double asked = bytes_asked([] { enumerate(8, {{0}, {1}}); }) / 0x1p30;
  EXPECT_TRUE(asked >= 1 && asked <= 4) << asked;
  // Long integers take several times the room of words, and signs merge better than 0 and 1.
  const double weighted = bytes_asked([] { enumerate(8, {{0, 2}, {1}}); }) / 0x1p30;
  EXPECT_TRUE(weighted > 3 * asked && weighted < 10 * asked) << weighted;
  const double signs = bytes_asked([] { enumerate(9, {{-1}, {1}}); }) / 0x1p30;
  EXPECT_TRUE(signs > asked / 20 && signs < asked) << signs;
  EXPECT_TRUE(refused_with("too large for any memory", [] { enumerate(60, {{0}, {1}}); }));
}

}  // namespace
}  // namespace gepp::support
