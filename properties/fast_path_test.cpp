#include "check/planted.hpp"
#include "elimination/batch.hpp"
#include "elimination/blocked.hpp"
#include "elimination/dense.hpp"
#include "gepp/check/judge.hpp"
#include "gepp/experiment/result.hpp"
#include "gepp/oracle/certify.hpp"
#include "gepp/testing/assertions.hpp"
#include "gepp/testing/generators.hpp"
#include "numbers/scratch.hpp"
#include "support/support.hpp"

namespace gepp::support {
namespace {

using detail::view;

Rule any_rule() { return *rc::gen::element(Rule::modulus, Rule::abs1); }
std::uint64_t any_seed() { return *rc::gen::arbitrary<std::uint64_t>() ^ suite_seed(); }

/// Gaussian, or small integers, or exact with a tie at every step and one zero column.
template <class Scalar>
Matrix<Scalar> kernel_input(Index rows, Index cols) {
  RandomStream stream(any_seed(), 0);
  Matrix<Scalar> a(rows, cols);
  const Index kind = *gen::between(0, 2);
  if (kind == 0 && a.size() <= 144) return *gen::matrix<Scalar>(rows, cols);
  stream.fill_normal(std::span(a.data(), a.size()));
  if (kind == 1) return a;
  const auto steps = Permutation::identity(cols).images();
  auto exact = detail::planted_matrix({detail::random_swaps(rows, cols, stream),
                                       cols,
                                       is_complex<Scalar>,
                                       {steps.begin(), steps.end()},
                                       {*gen::order(2 * cols)}},
                                      stream);
  if constexpr (is_complex<Scalar>) {
    return exact;
  } else {
    return exact.real();
  }
}

template <class Scalar>
Reply blocked_reply(Matrix<Scalar> a, Rule rule) {
  Reply reply{std::vector<Index>(a.cols())};
  reply.info = detail::factor_blocked(view(a), reply.pivots.data(), rule);
  reply.lu = a.template cast<ComplexDouble>();
  return reply;
}

template <class Scalar>
void require_blocked_lu_correct(Index most) {
  const Index cols = *gen::between(1, most);
  const auto a = kernel_input<Scalar>(cols + *rc::gen::element(0, 0, 1, 30), cols);
  const Rule rule = any_rule();
  on_every_target([&] {
    const auto verdict = testing::is_correct_on(
        a, [rule](const auto& given) { return blocked_reply(given, rule); }, {.rule = rule});
    if (!verdict) RC_FAIL(verdict.message());
  });
}

RC_GTEST_PROP(FastPaths, TheBlockedLuSatisfiesTheOracle, ()) {
  const Index most = *rc::gen::weightedElement<Index>({{12, 12}, {6, 50}, {1, 140}});
  require_blocked_lu_correct<double>(most);
  require_blocked_lu_correct<ComplexDouble>(most);
}

template <class Scalar>
void require_batch_equal_to_blocked() {
  const Index n = *gen::between(1, detail::largest_batch_order);
  const Index count = *gen::between(1, detail::batch_size);
  const Rule rule = any_rule();
  const double scale = *rc::gen::element(1.0, 0x1p-700, 0x1p700);
  Matrix<Scalar> all(n, n * count);
  for (Index slot = 0; slot < count; ++slot)
    all.middleCols(slot * n, n) = kernel_input<Scalar>(n, n) * scale;
  detail::Scratch scratch;
  double* workspace = detail::as_real(scratch.matrix<Scalar>(n * n, detail::batch_size)).data;
  on_every_target([&] {
    Matrix<Index> targets(n, count);
    std::vector<Index> info(count);
    detail::factor_batch({detail::as_real(view(all)).data, n, count, is_complex<Scalar>,
                          rule == Rule::abs1, workspace, targets.data(), info.data()});
    for (Index slot = 0; slot < count; ++slot) {
      const Matrix<Scalar> a = all.middleCols(slot * n, n);
      const Reply lane{{targets.col(slot).begin(), targets.col(slot).end()}, false, {}, info[slot]};
      const Reply blocked = blocked_reply(a, rule);
      RC_ASSERT(lane.pivots == blocked.pivots);
      RC_ASSERT(lane.info == blocked.info);
      if (slot + 1 < count) continue;
      const Case given{"", testing::number_type<Scalar>, a.template cast<ComplexDouble>()};
      RC_ASSERT(judge(given, lane, rule).message.empty());
    }
  });
}

RC_GTEST_PROP(FastPaths, EachLaneOfABatchSatisfiesTheOracleAndEqualsTheBlockedLu, ()) {
  require_batch_equal_to_blocked<double>();
  require_batch_equal_to_blocked<ComplexDouble>();
}

template <class Scalar>
void require_exact_product() {
  // Past a panel in one dimension at a time. Small integers make every order of sums exact.
  std::array<Index, 3> sizes{*gen::order(30), *gen::order(20), *gen::order(20)};
  sizes.at(*gen::between(0, 2)) += *rc::gen::element(0, 120, 380);
  RandomStream stream(any_seed(), 0);
  const auto integers = [&](Index rows, Index cols) {
    Matrix<Scalar> m(rows, cols);
    stream.fill_normal(std::span(m.data(), m.size()));
    const auto parts = detail::as_real(view(m));
    for (double& part : std::span(parts.data, parts.rows * parts.cols)) part = std::round(5 * part);
    return m;
  };
  auto a = integers(sizes[0], sizes[1]);
  auto b = integers(sizes[1], sizes[2]);
  const auto c = integers(sizes[0], sizes[2]);
  on_every_target([&] {
    Matrix<Scalar> result = c;
    if (a.size() > 0) detail::subtract_product(view(result), view(a), view(b));
    RC_ASSERT(same(result, c - a * b));
  });
}

RC_GTEST_PROP(FastPaths, TheProductIsRightInEveryShape, ()) {
  require_exact_product<double>();
  require_exact_product<ComplexDouble>();
}

TEST(FastPaths, TheSuiteReallyChangesTheInstructionSet) {
  // 1 − (1 + 2⁻³⁰)(1 − 2⁻³⁰) is 2⁻⁶⁰ if fused and 0 if not, and the plainest target never fuses.
  std::vector<double> results;
  on_every_target([&] {
    std::array<double, 3> x{1, 1 + 0x1p-30, 1 - 0x1p-30};
    const auto cell = [&](int k) { return detail::Block<double>{&x.at(k), 1, 1, 1}; };
    detail::subtract_product(cell(0), cell(1), cell(2));
    results.push_back(x[0]);
  });
  EXPECT_EQ(results.back(), 0);
#ifdef __x86_64__
  EXPECT_EQ(results.front(), __builtin_cpu_supports("avx2") ? 0x1p-60 : 0);
#endif
}

Recipe any_recipe() {
  return {.ensemble = std::string((*rc::gen::elementOf(ensembles())).name),
          .n = Index{1} << *gen::order(6),
          .model = *rc::gen::element(Model::naive, Model::worst_case, Model::max_movement)};
}

RC_GTEST_PROP(Sampling, OneAnswerForAnyThreadsAndShards, ()) {
  const Recipe recipe = any_recipe();
  const Method method{
      any_seed(), any_rule(), Arithmetic::floating, *rc::gen::arbitrary<bool>(), true, true, true};
  const auto trials = static_cast<std::uint64_t>(*gen::between(1, 45));
  const auto shards = static_cast<std::uint64_t>(*gen::between(1, 4));
  Tally sum(recipe.n, method);
  for (std::uint64_t index = 1; index <= shards; ++index) {
    sum += Runner(recipe, method, static_cast<int>(*gen::between(1, 3)))
               .run(Shard{index, shards}.trials(trials));
  }
  RC_ASSERT(sum == sample(recipe, trials, method, 1));
  RC_ASSERT(sum.drawn == trials);
}

TEST(Sampling, CertifiedTrialsRunInSeveralThreadsAtOnce) {
  const Recipe recipe{.ensemble = "walsh", .n = 16, .model = Model::worst_case};
  const Method method{
      .seed = fresh_seed(), .arithmetic = Arithmetic::certified, .record_growth = true};
  EXPECT_TRUE(sample(recipe, 400, method, 4) == sample(recipe, 400, method, 1));
}

RC_GTEST_PROP(Sampling, ATrialFactorsTheMatrixThatItsStreamDraws, ()) {
  Recipe recipe = any_recipe();
  recipe.n = std::min<Index>(recipe.n, 16);
  const Method method{
      any_seed(), any_rule(), *rc::gen::element(Arithmetic::floating, Arithmetic::certified),
      false,      true,       true,
      false};
  const auto trial = static_cast<std::uint64_t>(*gen::order(1000));
  const DoubleMatrix a = draw(recipe, RandomStream(method.seed, trial));
  const SwapList in_double = double_swaps(a, method.rule);
  const auto [exact, growth] = std::visit(
      [&](const auto& m) {
        const auto lu = factor(to_exact(m), method.rule);
        return std::pair(lu.pivots(), lu.growth());
      },
      a);
  const bool certified = method.arithmetic == Arithmetic::certified;
  const SwapList& swaps = certified ? exact.swaps : in_double;

  const Tally tally = Runner(recipe, method, 1).run({trial, 1});
  RC_ASSERT(tally.swaps.counts()[swaps.swap_count()] == 1U);
  for (Index k = 0; k < recipe.n; ++k)
    RC_ASSERT(tally.steps.counts()[k] == (swaps[k] != k ? 1U : 0U));
  RC_ASSERT(tally.disagreements == (certified && exact.swaps != in_double ? 1U : 0U));
  if (certified) RC_ASSERT(tally.singular == (exact.info != 0 ? 1U : 0U));
  RC_ASSERT(tally.growth.empty() == std::isnan(growth));
  if (swaps == exact.swaps && !std::isnan(growth)) {
    RC_ASSERT(std::abs(256 * std::log2(growth) - (tally.growth.begin()->first + 0.5)) < 0.5001);
  }
}

}  // namespace
}  // namespace gepp::support
