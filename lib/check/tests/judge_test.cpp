#include "gepp/oracle/certify.hpp"
#include "support/support.hpp"
#include "toy_lu.hpp"

// The verdict on one reply, on both sides of the line between rounding and a fault.
namespace gepp::support {
namespace {

using enum Toy;
using enum NumberType;

TEST(Judge, TellsExactFromRoundingFromWrong) {
  const Case false_tie{"", f64, Entries{{1, 0x1p-59, 0}, {0.5, 1, 0}, {0, 1, 1}}};
  EXPECT_EQ(judge(false_tie, {{0, 2, 2}}).verdict, Verdict::exact);
  EXPECT_EQ(judge(false_tie, {{0, 1, 2}}).verdict, Verdict::rounding);
  EXPECT_EQ(judge(false_tie, {{1, 2, 2}}).cause, "not-largest");
  EXPECT_EQ(judge(false_tie, {{0, 2}}).cause, "protocol");
  EXPECT_EQ(judge(false_tie, {{0, 0, 2}, true}).cause, "out-of-range");
  EXPECT_EQ(judge(false_tie, {{0, 2, 2}, false, {}, -1}).cause, "info");
  const Case hidden{"", f64, Entries{{1, 5, 7}, {2, 10, -3}, {5, 25, 1}}};
  EXPECT_EQ(judge(hidden, {{2, 1, 2}, false, {}, 0}).verdict, Verdict::rounding);
  EXPECT_TRUE(refused_with("f32", [] { judge({"", f32, Entries{{0.1}}}, {{0}}); }));
}

TEST(Judge, TakesTheArithmeticFromAnEigenExpression) {
  // Step 2 compares 1 − 2⁻³¹ with 1, which only double can tell apart.
  const Eigen::Matrix3f a{{1, 0x1p-30F, 0}, {0.5, 1, 0}, {0, 1, 1}};
  const Reply unswapped{{0, 1, 2}};
  EXPECT_EQ(judge(a, unswapped).verdict, Verdict::rounding);
  EXPECT_EQ(judge(a.cast<std::complex<float>>(), unswapped).verdict, Verdict::rounding);
  EXPECT_EQ(judge(a.cast<double>(), unswapped).verdict, Verdict::wrong);
  EXPECT_EQ(judge(a.transpose().leftCols(1), {{0}}).verdict, Verdict::exact);
}

TEST(Judge, FactorsMayBeOffByAFewUlpsButNotByHundreds) {
  const Case given{"", f64, Entries{{2, 0}, {1, 1}}};
  const auto off_by = [&](double ulps) {
    return judge(given, {{0, 1}, false, Entries{{2, 0}, {0.5, 1 + ulps * 0x1p-52}}}).verdict;
  };
  EXPECT_EQ(off_by(2), Verdict::exact);
  EXPECT_EQ(off_by(100), Verdict::wrong);
}

/// The verdict on a toy in double, with its message if there is one.
std::string verdict_on(Toy toy, const Entries& a) {
  const Case given{"", a.imag().isZero(0) ? f64 : c64, a};
  const Judgement found = judge(given, std::get<Reply>(toy_subject(toy)(given)));
  return std::string(to_string(found.verdict)) + found.message;
}

TEST(Judge, OneRoundingIsEnoughToExcuseAnotherAnswer) {
  // In double, 49·(1/49) is not 1, and 1 + 2⁻⁵³, |1 + 2⁻³⁰i| and (1 + 2⁻³⁰)(1 − 2⁻³⁰) are.
  EXPECT_EQ(verdict_on(reciprocal, Entries{{49, 1}, {49, 1}}), "rounding");
  EXPECT_EQ(verdict_on(right_looking, Entries{{1, 0x1p-53}, {0, 1}, {-1, 1}}), "rounding");
  EXPECT_EQ(verdict_on(right_looking, Entries{{1, 0}, {{1, 0x1p-30}, 1}}), "rounding");
  EXPECT_EQ(verdict_on(right_looking, Entries{{1, 1 + 0x1p-30}, {1 - 0x1p-30, 1}}), "rounding");
}

TEST(Judge, AGapOfOneUlpWithoutRoundingIsNoExcuse) {
  const Case given{"", f64, Entries{{1, 0x1p-52}, {0, 1}, {-1, 1}}};
  EXPECT_EQ(judge(given, {{0, 1}}).cause, "not-largest");
}

TEST(Judge, TwoMagnitudesThatOverflowMayLookAlike) {
  const Case given{"", c64, Entries{{{1e308, 1e308}}, {{1.5e308, 1e308}}}};
  EXPECT_EQ(judge(given, {{0}}, Rule::abs1).verdict, Verdict::rounding);
  EXPECT_EQ(judge(given, {{0}}, Rule::modulus).cause, "not-largest");
}

TEST(Judge, AProductOrAMultiplierMayUnderflow) {
  EXPECT_EQ(verdict_on(right_looking, Entries{{1, 0x1p-600}, {0x1p-600, 0}, {0, 1}}), "exact");
  EXPECT_EQ(verdict_on(right_looking, Entries{{0x1p600, 0}, {0x1p-600, 1}}), "exact");
}

TEST(Judge, ACodeThatFlushesAProductToZeroIsExcusedAtAnyStep) {
  for (const Index n : {2, 40}) {
    // The last candidates are 2 − 3/4 and 3/2 units. If the 3/4 is flushed, the upper row wins.
    const auto verdict_at = [n](double unit) {
      Entries a = Entries::Identity(n + 1, n);
      a.bottomRightCorner(3, 2) = Entries{{1, 1.5 * unit}, {0.5, 2 * unit}, {0, 1.5 * unit}};
      return judge({"", f64, a}, {Permutation::identity(n).images()}).verdict;
    };
    EXPECT_EQ(verdict_at(0x1p-1022), Verdict::rounding);
    EXPECT_EQ(verdict_at(0x1p-1000), Verdict::wrong);
  }
}

TEST(Judge, TheMultipliersShowABadPivotAmongRoundingErrors) {
  const Case given{"", f64, Entries::Constant(3, 2, 49)};
  const auto with_multiplier = [&](double l) {
    return judge(given, {{0, 1}, false, Entries{{49, 49}, {1, 0x1p-50}, {1, l}}});
  };
  EXPECT_EQ(with_multiplier(-1).message, "");
  EXPECT_EQ(with_multiplier(-1.01).cause, "not-largest");
}

TEST(Judge, InfoMayNameAZeroThatRoundingMadeButMustMatchTheFactors) {
  // The second pivot is 2⁻⁶⁰, or 0 without fusing. The third is 0 in every code.
  const Entries a{{1, 1 + 0x1p-30, 0}, {1 - 0x1p-30, 1, 0}, {0, 0, 0}};
  EXPECT_EQ(verdict_on(fused, a), "exact");
  EXPECT_EQ(verdict_on(right_looking, a), "rounding");
  const Case given{"", f64, a};
  Reply reply = std::get<Reply>(toy_subject(right_looking)(given));
  reply.info = 3;
  EXPECT_EQ(judge(given, reply).cause, "info");
}

TEST(Judge, DividingByARoundingErrorExcusesInfiniteFactorsButDividingByZeroDoesNot) {
  const auto on_constant = [](double entry) {
    const Entries lu{{entry, entry}, {1, 0}, {1, HUGE_VAL}};
    return judge({"", f64, Entries::Constant(3, 2, entry)}, {{0, 1}, false, lu});
  };
  EXPECT_EQ(on_constant(49).verdict, Verdict::rounding);
  EXPECT_EQ(on_constant(64).cause, "factors");
}

TEST(Judge, ATallMatrixMayHaveASwapForEveryRowIfTheExtraOnesStay) {
  const Case given{"", f64, Entries{{1, 0}, {2, 0}, {0, 3}, {0, 1}}};
  EXPECT_EQ(judge(given, {{1, 2, 2, 3}}).verdict, Verdict::exact);
  EXPECT_EQ(judge(given, {{1, 2, 3, 3}}).cause, "out-of-range");
}

TEST(Judge, NeverBlamesCorrectPivotsAtATieBlurredByCancellation) {
  RandomStream stream = fresh_stream();
  std::uint64_t rounded = 0;
  for (std::uint64_t trial = 0; trial < scaled(400); ++trial) {
    // The last two rows tie at the last step, and take their error from the rows above alone.
    Matrix<double> lower =
        draw_as({.ensemble = "iid", .n = 5}, stream).triangularView<Eigen::UnitLower>();
    lower.bottomLeftCorner(2, 1).setZero();
    lower(4, 3) = 1;
    Matrix<double> upper =
        draw_as({.ensemble = "ginibre", .n = 5}, stream).triangularView<Eigen::Upper>();
    upper(0, 3) = 0x1p24 * (1 + stream.uniform());
    const Case given{"", f64, (lower * upper).cast<ComplexDouble>()};
    const Judgement verdict = judge(given, std::get<Reply>(toy_subject(reciprocal, false)(given)));
    EXPECT_EQ(verdict.message, "");
    rounded += verdict.verdict == Verdict::rounding ? 1 : 0;
  }
  EXPECT_GT(rounded, 0U);
}

TEST(Judge, TrueOverflowIsNotBlamed) {
  const Case given{"", f32, wilkinson(140).cast<ComplexDouble>()};
  EXPECT_EQ(judge(given, std::get<Reply>(toy_subject(right_looking)(given))).verdict,
            Verdict::rounding);
}

TEST(Judge, FindsOneBadPivotLateInALargeMatrixWithoutFactors) {
  for (const char* ensemble : {"ginibre", "ginibre-complex"}) {
    const DoubleMatrix a = draw({.ensemble = ensemble, .n = 150}, fresh_stream());
    const Case given{"", a.index() == 0 ? f64 : c64, to_complex(a)};
    Reply reply{certify(a, Rule::abs1).pivots.swaps.targets()};
    reply.pivots[140] = reply.pivots[140] == 149 ? 148 : 149;
    const Judgement verdict = judge(given, reply, Rule::abs1);
    EXPECT_EQ(verdict.cause, "not-largest");
    EXPECT_TRUE(verdict.message.starts_with("step 141 ")) << verdict.message;
  }
}

TEST(Judge, NeverBlamesCorrectPivotsOnIllConditionedMatrices) {
  RandomStream stream = fresh_stream();
  std::uint64_t rounded = 0;
  for (std::uint64_t trial = 0; trial < scaled(60); ++trial) {
    const NumberType type = std::array{f32, f64, c32, c64}[trial % 4];
    const auto n = static_cast<Index>(3 + stream.below(40));
    Entries a = draw_as<ComplexDouble>({.ensemble = "ginibre-complex", .n = n}, stream);
    const double gap =
        std::ldexp(1.0, -static_cast<int>(stream.below(12)) - (is_single(type) ? 14 : 43));
    a.col(n / 2) = a.col(0) + gap * a.col(n / 2);
    const Case given{"", type, rounded_to(type, a)};
    for (const Toy toy : {left_looking, recursive, reciprocal, fused}) {
      const Judgement verdict = judge(given, std::get<Reply>(toy_subject(toy, false)(given)));
      EXPECT_EQ(verdict.message, "");
      rounded += verdict.verdict == Verdict::rounding ? 1 : 0;
    }
  }
  EXPECT_GT(rounded, 0U);
}

}  // namespace
}  // namespace gepp::support
