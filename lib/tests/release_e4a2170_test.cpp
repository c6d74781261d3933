// A program written against the release at commit e4a2170, with every public header that it had.
// It must compile and pass unchanged for good: if it stops, a user's program has stopped too.
// Aggregates are filled by position on purpose, since that pins the order of their members.

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <fstream>
#include <gepp/check/cases.hpp>
#include <gepp/check/check.hpp>
#include <gepp/check/judge.hpp>
#include <gepp/elimination/factor.hpp>
#include <gepp/elimination/kronecker.hpp>
#include <gepp/elimination/pivots.hpp>
#include <gepp/ensembles/ensemble.hpp>
#include <gepp/ensembles/random_permutation.hpp>
#include <gepp/ensembles/random_stream.hpp>
#include <gepp/ensembles/transforms.hpp>
#include <gepp/experiment/analysis.hpp>
#include <gepp/experiment/paper_tables.hpp>
#include <gepp/experiment/result.hpp>
#include <gepp/experiment/sample.hpp>
#include <gepp/experiment/spectrum.hpp>
#include <gepp/fit/fit.hpp>
#include <gepp/fit/histogram.hpp>
#include <gepp/io/matrix_file.hpp>
#include <gepp/io/result_file.hpp>
#include <gepp/laws/law.hpp>
#include <gepp/laws/stirling.hpp>
#include <gepp/numbers/complex.hpp>
#include <gepp/numbers/matrix.hpp>
#include <gepp/numbers/scalars.hpp>
#include <gepp/oracle/certify.hpp>
#include <gepp/permutation/butterfly_permutation.hpp>
#include <gepp/permutation/permutation.hpp>
#include <gepp/permutation/swap_list.hpp>
#include <gepp/testing/assertions.hpp>
#include <gepp/testing/generators.hpp>
#include <numbers>

namespace {

using namespace gepp;
using Indices = std::vector<Index>;
using Counts = std::vector<std::uint64_t>;

static_assert(std::is_same_v<Matrix<double>, Eigen::MatrixXd>);
static_assert(std::is_same_v<Exact<ComplexDouble>, Complex<Rational>> && is_complex<ComplexDouble>);
static_assert(std::is_same_v<Rounded<BigFloat>, double>);
static_assert(default_seed == 230113452 && default_least_expected == 5);
static_assert(growth_bins_per_octave == 256 && largest_counted_permutation == 8);

Matrix<double> small() { return Matrix<double>{{1, 2}, {4, 4}}; }

Reply textbook_lu(const Matrix<double>& a) {
  const Factorization<double> lu = factor(a);
  return {lu.swaps().targets(), false, to_complex(lu.packed()), lu.info()};
}

TEST(Release, Numbers) {
  ComplexRational z(1, 2);
  z *= conj(z);
  z -= 1;
  z /= ComplexRational(0, 2);
  EXPECT_EQ(z + ComplexRational(3), ComplexRational(3, -2));
  EXPECT_EQ(norm(-z), 4);
  EXPECT_EQ(to_double(z), ComplexDouble(0, -2));
  EXPECT_EQ(to_exact(0.75) + to_exact(0.125F) + to_exact(0.125L), to_exact(Rational(1)));
  EXPECT_EQ(to_double(3) + to_double(0.5F) + to_double(Rational(1, 2)), 4);
  EXPECT_EQ(times_power_of_two(3, -2), Rational(3, 4));
  EXPECT_EQ(to_exact(to_big_float(Rational(5, 8), 100)), Rational(5, 8));
  const ComplexBigFloat big = to_big_float(z, 100);
  EXPECT_EQ(to_exact(big), z);
  EXPECT_EQ(to_double(to_big_float(small(), 100)), small());
  const DoubleMatrix rounded = to_double(AnyMatrix(to_exact(small())));
  EXPECT_EQ(to_complex(rounded)(1, 0), ComplexDouble(4));
}

TEST(Release, Permutations) {
  const Permutation sigma({1, 2, 0});
  EXPECT_EQ(sigma(0) + sigma.size(), 4);
  EXPECT_EQ(sigma.rows(), sigma.inverse().images());
  EXPECT_EQ(sigma * sigma * sigma, Permutation::identity(3));
  EXPECT_EQ(sigma.cycles(), (std::vector<Indices>{{0, 1, 2}}));
  EXPECT_EQ(Permutation({1, 0}) * small(), (Matrix<double>{{4, 4}, {1, 2}}));
  const SwapList swaps(sigma);
  EXPECT_EQ(swaps, SwapList({2, 2, 2}, 3));
  EXPECT_EQ(swaps.permutation(), sigma);
  EXPECT_EQ((Indices{swaps.steps(), swaps.rows(), swaps[0], swaps.swap_count()}),
            (Indices{3, 3, 2, 2}));
  std::ostringstream text;
  text << sigma << to_string(sigma) << ' ' << swaps << to_string(swaps) << Pivots{swaps, 1, {0}};
  EXPECT_EQ(text.str(), "(1 2 3)(1 2 3) (2 3)(1 3)(2 3)(1 3){targets [2 2 2], info 1, ties [0]}");
  EXPECT_EQ(kronecker(Permutation({1, 0}), Permutation::identity(2)), butterfly_permutation(4, 2));
  const PivotConfiguration last = pivot_configurations(4).back();
  EXPECT_EQ(last.swapping_steps, (Indices{0, 1}));
  EXPECT_EQ(last.probability, 0.5);
}

template <class Scalar>
void expect_small_factors(const Matrix<Scalar>& a) {
  const Factorization<Scalar> lu = factor(a, parse_rule("abs1"));
  EXPECT_EQ(lu.pivots(), (Pivots{SwapList({1, 1}), 0, {}}));
  EXPECT_EQ(lu.permutation(), lu.swaps().permutation());
  EXPECT_TRUE(lu.ties().empty() && lu.info() == 0 && lu.growth() == 1 && lu.growth_squared() == 1);
  EXPECT_EQ(to_complex(to_double(lu.lower())), (Matrix<ComplexDouble>{{1, 0}, {0.25, 1}}));
  EXPECT_EQ(lu.upper(), intermediate(a, 1));
  EXPECT_EQ(lu.solve(a), Matrix<Scalar>::Identity(2, 2));
  EXPECT_EQ(factor_without_pivoting(a)->packed()(1, 1), Scalar(-4));
}

TEST(Release, Elimination) {
  expect_small_factors<float>(small().cast<float>());
  expect_small_factors(small());
  expect_small_factors(to_exact(small()));
  expect_small_factors(to_big_float(small(), 100));
  expect_small_factors<std::complex<float>>(small().cast<std::complex<float>>());
  expect_small_factors(to_complex(small()));
  expect_small_factors(to_exact(to_complex(small())));
  expect_small_factors(to_big_float(to_complex(small()), 100));
  EXPECT_EQ(factor<double>(small().transpose()).swaps()[0], 1);
  EXPECT_EQ(factor<Rational>(Matrix<Rational>{{1, 2}, {0, 0}}).info(), 2);
  EXPECT_EQ(Factorization<double>(small(), {}, 2, 3).growth(), 1.5);
  EXPECT_EQ(to_string(Rule::modulus), "modulus");
  EXPECT_THROW(factor(Matrix<double>{{HUGE_VAL}}), std::invalid_argument);
}

TEST(Release, KroneckerFactors) {
  const std::vector<Rotation<Rational>> rotations{{Rational(3, 5), Rational(4, 5)}};
  const Matrix<Rational> b = simple_butterfly(rotations);
  const Factors<Rational> f = butterfly_factors(rotations);
  EXPECT_EQ(f, unpack(factor(b)));
  EXPECT_EQ((Factors<Rational>{f.permutation, f.lower, f.upper}).product(), b);
  EXPECT_EQ(kronecker(f, f).product(), kronecker(b, b));
  EXPECT_EQ(butterfly_factors_without_pivoting(rotations).lower(1, 0), Rational(-4, 3));
}

TEST(Release, LawsAndFit) {
  EXPECT_EQ(stirling_cycle_row(3), (std::vector<Integer>{0, 2, 3, 1}));
  EXPECT_EQ(stirling_partition_row(3), (std::vector<Integer>{0, 1, 3, 1}));
  EXPECT_EQ(stirling_first(4, 1) + stirling_second(4, 2), -6 + 7);
  EXPECT_EQ(harmonic(2) + harmonic(2, 2), Rational(11, 4));
  const LawInfo info = laws()[0];
  EXPECT_TRUE(parse_law(info.name) == info.law && !info.summary.empty());
  EXPECT_EQ(to_string(LawName::butterfly_scalar), "butterfly-scalar");
  const ExactLaw law(LawName::stirling, 3);
  EXPECT_EQ(law.lowest() + law.highest() + law.masses()[1].first, 6);
  EXPECT_EQ(law.pmf(1) + law.cdf(2), Rational(7, 6));
  EXPECT_EQ((std::vector{law.mean(), law.variance()}), law.cumulants(2));
  EXPECT_EQ(law.moments(2)[1], Rational(23, 6));

  Histogram seen(Counts{10, 30, 0});
  seen.add(2, 19);
  seen += Histogram(Counts{0, 0, 1});
  EXPECT_EQ(seen.counts(), (Counts{10, 30, 20}));
  EXPECT_TRUE(seen.total() == 60 && seen.median() == 1 && seen.sd() < seen.mean());
  const FloatingLaw swaps(LawName::uniform, 3);
  const Fit fit = test_fit(seen, swaps);
  EXPECT_TRUE(fit.test == FitTest::chi_square && fit.df == 2 && fit.statistic < 1e-20);
  EXPECT_EQ(test_fit(seen, std::vector{0.5, 0.5}, 5).p_value, 0);
  const Distance distance = distance_to(seen, swaps);
  EXPECT_LT(distance.kolmogorov + distance.total_variation, 1e-9 * distance.margin);
  EXPECT_DOUBLE_EQ(binomial_test(0, 3, 0.5), 0.25);
}

TEST(Release, Ensembles) {
  RandomStream stream(0, 0);
  EXPECT_EQ(stream.bits(), 0xE169C58D6627E8D5);  // Random123's known answer.
  EXPECT_TRUE(stream.below(1) == 0 && stream.uniform() < 1 && std::abs(stream.normal()) < 9);
  std::vector<double> reals(3);
  std::vector<ComplexDouble> points(3);
  stream.fill_uniform(reals);
  stream.fill_normal(reals);
  stream.fill_normal(points);
  stream.fill_disk(points);
  stream.fill_circle(points);
  EXPECT_NEAR(std::abs(points[2]), 1, 1e-15);
  EXPECT_EQ(uniform_swaps(4, stream).steps() + uniform_permutation(4, stream).size(), 8);
  EXPECT_EQ(uniform_cycle_swaps(4, stream).swap_count(), 3);
  EXPECT_EQ(uniform_cycle(4, stream).cycles().size(), 1U);

  const Recipe recipe{"pl", 3, EntryLaw::disk, {}, 0.25, true, parse_model("naive"), {}};
  EXPECT_EQ(std::get<Matrix<ComplexDouble>>(draw(recipe, stream)).rows(), 3);
  EXPECT_EQ(std::get<0>(draw({.ensemble = "wilkinson", .n = 3}, {1, 2})), wilkinson(3));
  EXPECT_EQ(validated({.ensemble = "bernoulli", .n = 2}).p, 0.5);
  const EnsembleInfo info = ensembles()[0];
  EXPECT_TRUE(info.name == "ginibre" && !info.summary.empty());
  EXPECT_EQ(to_string(parse_entry_law("cauchy")), "cauchy");
  EXPECT_EQ(to_string(Model::max_movement), "max-movement");
  EXPECT_NEAR(band_density(8, band_offset(8, 0.3)), 0.7, 1e-14);

  EXPECT_EQ(butterfly_angle_count(ButterflyKind::diagonal, 8), 12);
  EXPECT_EQ(apply_butterfly(ButterflyKind::simple_scalar, std::vector{0.0}, small()), small());
  EXPECT_EQ(apply_walsh(small())(0, 0), 2.5);
  EXPECT_DOUBLE_EQ(apply_dct(small())(0, 0), 5 / std::numbers::sqrt2);
}

TEST(Release, Oracle) {
  const Matrix<double> a{{1, 1}, {-1, 1}};
  const MatrixRef reference(a);
  EXPECT_EQ(reference.visit([](const auto& held) -> const void* { return &held; }), &a);
  static_assert(std::is_constructible_v<MatrixRef::Pointer, const Matrix<Rational>*>);
  const Monitor monitor = [](Rung rung, double fraction) {
    return rung >= Rung::floating && fraction <= 1;
  };
  const Certificate proof = certify(reference, Rule::abs1, monitor);
  EXPECT_EQ(proof.pivots, (Pivots{SwapList({0, 1}), 0, {0}}));
  EXPECT_TRUE(proof.complete && proof.zero_steps.empty() && proof.rule == Rule::abs1);
  EXPECT_EQ(to_string(Rung::multiprecision), "multiprecision");
  EXPECT_EQ(certify(AnyMatrix(to_exact(a))).pivots, certify(DoubleMatrix(a)).pivots);
  const Certificate copy{proof.pivots, {}, Rule::modulus, true, Rung::exact};
  const Enclosure growth = enclose_growth(a, copy, monitor).value();
  EXPECT_TRUE(growth.lower <= 2 && 2 <= growth.upper);
  const Contest contest = weigh_candidates(a, proof, 0, 1).value();
  EXPECT_TRUE(contest.gap.upper == 0 && contest.pivot.lower <= contest.rival.upper);
  EXPECT_EQ(double_swaps(small()), SwapList({1, 1}));
}

TEST(Release, Check) {
  const NumberType type = parse_number_type("f32");
  EXPECT_TRUE(is_single(type) && !is_complex_type(type) && to_string(type) == "f32");
  const Case given{"mine", type, rounded_to(type, to_complex(small())), false};
  EXPECT_EQ(judge(given, textbook_lu(small())).verdict, Verdict::exact);
  const Judgement lazy = judge({"", type, given.a}, {{0, 1}}, Rule::modulus, Ties::any);
  EXPECT_EQ(to_string(lazy.verdict), "wrong");
  EXPECT_TRUE(lazy.cause == "not-largest" && !lazy.message.empty());
  EXPECT_EQ(forced_pivots(given).value().swaps, SwapList({1, 1}));
  EXPECT_GT(std::ranges::count(standard_cases(type, 1), uniformity_family, &Case::family), 0);
  EXPECT_TRUE(extreme_cases(type)[0].stands_alone && !nonfinite_cases(type)[0].a.allFinite());

  const Subject subject = [](const Case& asked) -> Response {
    if (asked.family == "declined") return Declined{};
    return Failure{"crash", "on purpose"};
  };
  const CheckOptions options{Rule::abs1, Ties::first, false, [](double) {}};
  const CheckReport report = check(subject, {given, {"declined", type, given.a}}, options);
  EXPECT_EQ(
      (Counts{report.exact, report.rounding, report.wrong, report.unsupported, report.skipped}),
      (Counts{0, 0, 1, 1, 0}));
  EXPECT_TRUE(!report.passed() && report.rules.empty() && !report.uniformity);
  const Finding& finding = report.findings.at(0);
  EXPECT_TRUE(finding.cause == "crash" && finding.message == "on purpose" && finding.count == 1);
  EXPECT_TRUE(finding.expected && !finding.got && finding.types == report.types);
  EXPECT_NE(to_string(finding).find(finding.example.family), std::string::npos);
}

TEST(Release, Experiments) {
  const Recipe recipe{.ensemble = "wilkinson", .n = 3};
  const Method method{7, Rule::abs1, parse_arithmetic("certified"), false, true, true, true};
  EXPECT_EQ(to_string(Arithmetic::floating), "double");
  const Tally tally = sample(recipe, 60, method, 2);
  EXPECT_EQ((Counts{tally.drawn, tally.singular, tally.disagreements, tally.steps.total(),
                    tally.targets.total(), tally.permutations.total(), tally.growth.at(512)}),
            (Counts{60, 0, 0, 0, 180, 60, 60}));
  const MatrixFunction function = [](RandomStream&) { return wilkinson(3); };
  EXPECT_EQ(sample(function, 60, method), tally);
  EXPECT_NEAR(growth_quantile(tally, 0.5), 4, 0.006);
  const Uniformity uniformity = test_uniformity(tally);
  EXPECT_TRUE(uniformity.whole && uniformity.fit.p_value < 1e-9);
  EXPECT_EQ(swap_law({.ensemble = "haar-butterfly", .n = 4}), LawName::haar_butterfly);

  Runner runner(recipe, method, 1);
  EXPECT_EQ(runner.threads(), 1);
  Result total(recipe, method, 60, Shard{1, 2});
  Result other(recipe, method, 60, {2, 2});
  const TrialRange range = Shard{2, 2}.trials(60, 0);
  other.tally += runner.run({range.first, range.count, range.stride});
  other.drawn_by_shard[2] = other.tally.drawn;
  EXPECT_EQ(difference(total, other), "");
  merge(total, parse_result(format_result(other)));
  EXPECT_TRUE(total.has_finished(2) && !total.has_finished(1) && total.method == method);
  EXPECT_TRUE(total.requested == 60 && total.shard_count == 2 && total.recipe.n == 3);
  EXPECT_TRUE(!total.law && total.matrix_digest.empty() && result_format >= 1);
  EXPECT_EQ(Tally(3, method).swaps, Histogram(3));

  const PaperCell& cell = paper_cells()[4];
  const Estimate paper = cell.paper;
  EXPECT_TRUE(cell.ensemble == "walsh" && cell.n == 16 && cell.model == Model::naive);
  EXPECT_EQ((std::vector{paper.trials, paper.median, paper.mean, paper.sd}),
            (std::vector<double>{10000, 6, 6, 0}));
  const Histogram ours = sample(cell.recipe(), 5, cell.method(1)).swaps;
  EXPECT_TRUE(cell.verdict(ours) == CellVerdict::agrees && std::isnan(cell.z(ours)));
  EXPECT_TRUE(!cell.correction && to_string(CellVerdict::erratum) == "erratum");
}

TEST(Release, Spectra) {
  const Spectrum spectrum = spectrum_of(Matrix<double>{{4, 1}, {0, 0}}, 2);
  EXPECT_EQ(spectrum.eigenvalues, (std::vector<ComplexDouble>{2, 0}));
  EXPECT_TRUE(spectrum.scale == 2 && spectrum.zeros == 1 && spectrum.radius() == 2);
  EXPECT_EQ(spectrum.fraction_within(1), 0.5);
  EXPECT_EQ(spectrum_scale({.ensemble = "ginibre", .n = 9}), 3);
  EXPECT_EQ(draw_spectrum({.ensemble = "pl", .n = 4}, {1, 0}, "haar-o").eigenvalues.size(), 4U);
  EXPECT_EQ(limiting_sparsity({.ensemble = "pl", .n = 4}), 0.5);
  EXPECT_EQ(predicted_radial_law(0, 0.5), 0.25);
}

TEST(Release, Files) {
  const MatrixFile table = parse_matrix("x;a;b\nr;0,1;2\n", {true, true, true, ';', ',', false});
  EXPECT_EQ(std::get<Matrix<Rational>>(table.matrix), (Matrix<Rational>{{Rational(1, 10), 2}}));
  EXPECT_FALSE(table.notes.empty());
  EXPECT_EQ(format_matrix(small(), MatrixFormat::csv), "1,2\n4,4\n");
  EXPECT_EQ(format_of("a.mtx"), MatrixFormat::matrix_market);
  const std::filesystem::path path = "release-e4a2170.npy";
  std::ofstream(path) << format_matrix(small(), MatrixFormat::npy);
  EXPECT_EQ(std::get<Matrix<double>>(read_matrix(path, ReadOptions{}).matrix), small());
  std::filesystem::remove(path);
  EXPECT_THROW(read_matrix(path), std::invalid_argument);
}

TEST(Release, Assertions) {
  namespace ours = gepp::testing;
  static_assert(ours::number_type<std::complex<float>> == NumberType::c32);
  EXPECT_TRUE(ours::is_correct_lu<double>(textbook_lu, {}, 5));
  EXPECT_FALSE(ours::is_correct_on(small(), [](const Matrix<double>&) { return Reply{{0, 1}}; }));
  const Subject subject = ours::as_subject<double>(textbook_lu);
  EXPECT_FALSE(ours::passes(check(subject, extreme_cases(NumberType::f32))));
}

RC_GTEST_PROP(Release, Generators, ()) {
  const Index n = *gen::between(1, 4);
  RC_ASSERT((*gen::swap_list(n)).steps() == (*gen::permutation(n)).size());
  RC_ASSERT(*gen::order(3) <= 3);
  RC_ASSERT((*gen::matrix_of(n, n, gen::multiplier<double>())).cwiseAbs().maxCoeff() < 1);
  RC_ASSERT(std::abs(*gen::entry<double>(2)) <= 2);
  RC_ASSERT((*gen::matrix<double>(n, 2)).cols() == 2);
  RC_ASSERT((*gen::any_matrix<double>(3)).rows() <= 3);
  RC_ASSERT(factor(*gen::upper_triangular<double>(n)).info() == 0);
  RC_ASSERT(factor(*gen::tie_free_matrix<Rational>(n)).ties().empty());
  RC_ASSERT(factor(*gen::tie_free_matrix<Rational>()).info() == 0);
  const Factors<double> planted = *gen::tie_free_factors<double>(n);
  RC_ASSERT(factor(planted.product()).permutation() == planted.permutation);
  const auto [cos, sin] = *gen::rotation();
  RC_ASSERT(cos * cos + sin * sin == 1);
  RC_ASSERT((*gen::rotations(2)).size() <= 2U);
  RC_ASSERT((*gen::angles(butterfly_angle_count(*gen::butterfly_kind(), 2))).size() == 1U);
  RC_ASSERT((*gen::butterfly(4)).isUnitary(1e-12));
}

}  // namespace
