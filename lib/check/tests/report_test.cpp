#include "gepp/check/check.hpp"
#include "support/support.hpp"
#include "toy_lu.hpp"

// What a report says, word for word, on cases small enough to work by hand.
namespace gepp::support {
namespace {

using enum NumberType;

Case needing_a_swap(std::string family = "mine", NumberType type = f64) {
  return {std::move(family), type, Entries{{1, 2}, {3, 4}}};
}

/// The cause and the message, or the verdict if it is not wrong.
std::string said(const Entries& a, const Reply& reply, NumberType type = f64,
                 Ties ties = Ties::first) {
  const Judgement found = judge({"", type, a}, reply, Rule::modulus, ties);
  if (found.verdict != Verdict::wrong) return std::string(to_string(found.verdict));
  return found.cause + ": " + found.message;
}

void expect_said(const std::vector<std::pair<std::string, std::string>>& rows) {
  for (const auto& [seen, start] : rows) EXPECT_EQ(seen.substr(0, start.size()), start);
}

TEST(Reports, AMalformedReplyIsDescribedCountingFromOne) {
  const Entries a{{4, 0, 0}, {2, 4, 0}, {1, 2, 4}};
  expect_said({
      {said(a, {{0, 0, 2}}), "out-of-range: ipiv(2) is 1, outside 2 to 3"},
      {said(a, {{0, 1, 3}}), "out-of-range: ipiv(3) is 4, outside 3 to 3"},
      {said(a, {{0, 1, -1}, true}), "out-of-range: rows(3) is 0, outside 1 to 3"},
      {said(a, {{2, 1, 2}, true}), "out-of-range: rows holds 3 twice"},
      {said(a.leftCols(2), {{0, 1}, true}),
       "protocol: rows has 2 entries, and this matrix needs 3"},
      {said(a, {{0, 1, 2}, false, a.leftCols(2)}), "protocol: lu is 3 x 2"},
      {said(a, {{0, 1, 2}, false, a.topRows(2)}), "protocol: lu is 2 x 3"},
      {said(a, {{0, 1, 2}, false, {}, 4}), "info: info is 4, outside 0 to 3"},
      {said(a, {{0, 1, 2}, false, {}, -1}), "info: info is -1, outside 0 to 3"},
  });
}

TEST(Reports, AWrongPivotOrInfoIsDescribedWithItsStepAndRows) {
  const Entries a{{4, 0, 0}, {0, 1, 0}, {0, -3, 4}};
  const Entries tied{{4, 0, 0}, {0, 3, 0}, {0, -3, 4}};
  const Entries singular{{4, 0, 0}, {0, 0, 1}, {0, 0, 4}};
  expect_said({
      {said(a, {{0, 1, 2}}),
       "not-largest: step 2 took row 2, of magnitude 1, but row 3 has magnitude 3"},
      {said(tied, {{0, 2, 2}}),
       "tie-break: step 2 took row 3, but row 2 has exactly the same magnitude, 3,"},
      {said(tied, {{0, 2, 2}}, f64, Ties::any), "rounding"},
      {said(singular, {{0, 2, 2}}), "tie-break: step 2"},
      {said(singular, {{0, 1, 2}, false, {}, 0}), "info: info is 0, but the pivot of step 2 is"},
      {said(singular, {{0, 1, 2}, false, {}, 3}), "info: info is 3, but step 3 has a pivot"},
      {said(tied, {{0, 1, 2}, false, {}, 2}), "info: info is 2, but"},
      {said(singular, {{0}, false, {}, 2}), "exact"},
      {said(singular, {.pivots = {}, .singular = true}), "exact"},
      {said(singular, {{}, false, {}, 1}),
       "info: it stopped at step 1, whose pivot has magnitude 4"},
      {said(singular, {{0}, false, {}, 3}), "info: info is 3, but the pivot of step 2 is exactly"},
      {said(singular, {{0}, false, {}, 4}), "info: info is 4, outside"},
      {said(singular, {{3}, false, {}, 2}), "out-of-range: ipiv(1) is 4"},
      {said(singular, {{1}, false, {}, 2}), "not-largest: step 1 took row 2"},
      {said(singular, {{0, 1}, true, {}, 2}), "exact"},
      {said(tied, {.pivots = {}, .singular = true}), "info: it calls the matrix singular"},
  });
}

TEST(Reports, WrongFactorsAreDescribedWithTheirEntryAndTheAllowance) {
  const Entries a{{2, 4}, {1, 6}};
  const auto with = [&](double corner, std::optional<Index> info = {}, NumberType type = f64) {
    return said(a, {{0, 1}, false, Entries{{2, 4}, {0.5, corner}}, info}, type);
  };
  // The allowance is 2γ₂|L||U|, with γ₂ = 8u, or four times that in a complex type. It is rounded
  // up.
  EXPECT_EQ(with(6),
            "factors: PA is not LU: entry (2, 2) is 6 in PA and 8 in LU, and rounding "
            "allows a difference of 1.5e-14");
  EXPECT_TRUE(with(6, {}, c64).ends_with("a difference of 5.7e-14"));
  EXPECT_TRUE(with(4 + 0x1p-15).ends_with("narrower type?"));
  EXPECT_FALSE(with(4 + 0x1p-13).ends_with("narrower type?"));
  EXPECT_TRUE(
      with(NAN, 0).starts_with("factors: the factors hold NaN or infinity while info is 0"));
  EXPECT_TRUE(with(NAN).starts_with("factors: the factors hold NaN or infinity, though"));
  // These are so small that no printing can explain them.
  constexpr double unit = 0x1p-70;
  for (const NumberType type : {f64, c64}) {
    const double allowed = (type == f64 ? 16 : 64) * 0x1p-53 * 6;
    for (const double share : {0.9, 1.1}) {
      const Entries lu{{2 * unit, 4 * unit}, {0.5, (4 + share * allowed) * unit}};
      EXPECT_EQ(said(unit * a, {{0, 1}, false, lu}, type) == "exact", share < 1);
    }
  }
}

TEST(Reports, AFindingShowsItsMatricesAsLiterals) {
  Finding finding{"cause",
                  "why",
                  {"mine", c32, Entries{{0.1F, {1, -2}}, {{0, 3}, 4}}},
                  Pivots{SwapList({1, 1}), 0, {}},
                  Reply{{0, 1}, false, {}, 2},
                  1,
                  {c32}};
  EXPECT_EQ(to_string(finding),
            "cause, in 1 case (c32): why\n"
            "  case      2 x 2 in c32, from mine\n"
            "  matrix    [0.1 1-2i; 0+3i 4]\n"
            "  expected  ipiv [2 2], info 0\n"
            "  got       ipiv [1 2], info 2\n");
  finding.count = 2;
  finding.got = {{0, 1}, true};
  const auto shows = [&](const Entries& a, const char* words) {
    finding.example.a = a;
    return to_string(finding).find(words) != std::string::npos;
  };
  EXPECT_TRUE(shows(Entries::Ones(3, 3), "in 2 cases"));
  EXPECT_TRUE(shows(Entries::Ones(3, 3), "[1 1 1; 1 1 1; 1 1 1]\n  expected  rows [2 1]"));
  EXPECT_TRUE(shows(Entries::Ones(2, 5), "[1 1 1 1 1;\n "));
  EXPECT_FALSE(shows(Entries::Ones(12, 12), "too large"));
  EXPECT_TRUE(shows(Entries::Ones(13, 1), "too large") && shows(Entries::Ones(1, 13), "too large"));
}

TEST(Reports, CoverageAndProgressCountTheCases) {
  std::vector<Case> cases;
  for (const auto& [family, rows, cols] :
       {std::tuple("a", 1, 1), {"a", 2, 2}, {"b", 3, 1}, {"c", 1, 4}}) {
    cases.push_back({family, f64, Entries::Identity(rows, cols)});
  }
  std::vector<double> shares;
  const CheckReport report = check(toy_subject(Toy::right_looking), cases,
                                   {.progress = [&](double share) { shares.push_back(share); }});
  const auto& families = report.coverage.at(f64);
  EXPECT_EQ(to_string(families.at("a").judged), "2 of order 1 to 2 (square)");
  EXPECT_EQ(to_string(families.at("b").judged), "1 of order 3 (tall)");
  EXPECT_EQ(to_string(families.at("c").judged), "1 of order 4 (wide)");
  EXPECT_EQ(to_string(families.at("c").declined), "none");
  EXPECT_TRUE(std::ranges::is_sorted(shares) && shares.front() == 0 && shares.back() == 1);
  EXPECT_NEAR(shares.at(3), 8.0 / 24, 0.1);  // By entries, smallest first, and about as many again.
}

TEST(Reports, ACrashingSubjectIsAskedTwiceForEachKindAndTwoHundredTimesInAll) {
  const auto crashing = [](int kinds, int each) {
    std::vector<Case> cases;
    for (int k = 0; k < kinds * each; ++k) {
      cases.push_back(needing_a_swap(std::to_string(k % kinds)));
    }
    return check([](const Case&) { return Failure{"crash", ""}; }, cases, {.shrink = false}).wrong;
  };
  EXPECT_EQ(crashing(3, 5), 6U);
  EXPECT_EQ(crashing(250, 1), 200U);
}

TEST(Reports, UnreadKeysAreNamedOnceAndUpToTwentyFour) {
  const auto note = [](int count) {
    Reply reply{{1, 1}};
    for (int key = 1; key <= count; ++key) reply.unread_keys.push_back(std::to_string(key));
    return check([&](const Case&) { return reply; }, {needing_a_swap(), needing_a_swap()})
        .notes.at(0);
  };
  EXPECT_TRUE(note(2).ends_with("not read: 1, 2"));
  EXPECT_TRUE(note(24).ends_with("23, 24"));
  EXPECT_TRUE(note(30).ends_with("23, 24, and more"));
}

TEST(Reports, APassAfterDecliningMostNeedsTenTellingCases) {
  const Entries telling{{1, 0, 0}, {2, 1, 0}, {0, 0, 1}};
  const auto passes = [](const Entries& answered, int count, int declined) {
    std::vector<Case> cases(count, {"answered", f64, answered});
    cases.insert(cases.end(), declined, needing_a_swap());
    const Subject correct = toy_subject(Toy::right_looking);
    return check(
               [&](const Case& given) {
                 return given.family == "mine" ? Declined{} : correct(given);
               },
               cases)
        .passed();
  };
  EXPECT_TRUE(passes(telling, 10, 11));
  EXPECT_FALSE(passes(telling, 9, 10));
  EXPECT_TRUE(passes(telling, 9, 9));
  EXPECT_FALSE(passes(telling.leftCols(1), 10, 11));
  EXPECT_TRUE(passes(Entries::Ones(1, 1), 1, 0));
  EXPECT_FALSE(passes(Entries::Ones(1, 1), 1, 1));
  EXPECT_FALSE(passes(Entries::Ones(1, 1), 2, 0));
}

TEST(Reports, TheoremOneIsTestedOnItsOwnFamilyFromFiveCasesAPermutation) {
  std::vector<Case> cases{{"other", f64, Entries::Identity(4, 4)},
                          {std::string(uniformity_family), f64, Entries::Identity(5, 4)},
                          {std::string(uniformity_family), f64, Entries::Identity(4, 3)}};
  std::vector<Index> images{0, 1, 2, 3};
  for (int k = 0; k < 120; ++k, std::ranges::next_permutation(images)) {
    cases.push_back({std::string(uniformity_family), f64,
                     Permutation(images) * Entries(Entries::Identity(4, 4))});
  }
  EXPECT_EQ(check(toy_subject(Toy::right_looking), cases).uniformity.value().statistic, 0);
  cases.pop_back();
  EXPECT_FALSE(check(toy_subject(Toy::right_looking), cases).uniformity);
}

TEST(Reports, ACauseIsOneFindingUnlessOnlyCasesThatStandAloneShowIt) {
  const auto findings = [](std::vector<Case> cases) {
    for (Case& given : cases) given.stands_alone = given.family != "mine";
    return check([](const Case&) { return Failure{"crash", "why"}; }, cases, {.shrink = false});
  };
  const CheckReport apart = findings(
      {needing_a_swap("x"), needing_a_swap("y"), needing_a_swap("x", f32), needing_a_swap("x")});
  ASSERT_EQ(apart.findings.size(), 2U);
  EXPECT_EQ(apart.findings[0].types, (std::vector{f32, f64}));
  EXPECT_EQ(apart.coverage.at(f64).at("x").findings, std::vector<std::size_t>{0});
  EXPECT_EQ(apart.coverage.at(f64).at("y").findings, std::vector<std::size_t>{1});
  EXPECT_EQ(findings({needing_a_swap("x"), needing_a_swap()}).findings.size(), 1U);
  // Its example is the smallest, or a square one that is not much larger.
  for (const Index order : {4, 5}) {
    const CheckReport report = findings(
        {{"mine", f64, Entries::Ones(2, 1)}, {"mine", f64, Entries::Identity(order, order)}});
    EXPECT_EQ(report.findings.at(0).example.a.rows(), order == 4 ? 4 : 2);
  }
}

TEST(Reports, OnlyAComplexPivotThatIsTooSmallNamesItsRule) {
  const auto names_rule = [](NumberType type, const Entries& a, const Reply& reply) {
    const CheckReport report = check([&](const Case&) { return reply; }, {{"", type, a}},
                                     {.rule = Rule::abs1, .shrink = false});
    return report.findings.at(0).message.ends_with("under the rule abs1");
  };
  EXPECT_TRUE(names_rule(c64, Entries{{3, 0}, {1, 1}}, {{1, 1}}));
  EXPECT_FALSE(names_rule(f64, Entries{{3, 0}, {1, 1}}, {{1, 1}}));
  EXPECT_FALSE(names_rule(c64, Entries{{1, 0}, {1, 1}}, {{1, 1}}));
}

}  // namespace
}  // namespace gepp::support
