#include "support/inputs.hpp"
#include "support/reference.hpp"

namespace gepp::support {
namespace {

GEPP_PROPERTY(Section5, PlMaxSwapsAtEveryStepWithoutGrowthAndTimesAnyU) {
  const Index n = *gen::between(1, 10);
  const EntryLaw xi = *rc::gen::element(EntryLaw::uniform, EntryLaw::disk);
  const auto pl =
      to_exact(to_complex(draw({.ensemble = "pl-max", .n = n, .xi = xi}, any_stream())));
  RC_ASSERT(factor(pl).swaps().swap_count() == n - 1);
  RC_ASSERT(factor(pl).growth_squared() == 1);
  RC_ASSERT(factor(times(pl, *gen::upper_triangular<ComplexRational>(n))).swaps() ==
            factor(pl).swaps());
}

TEST(Section5, ControlUnboundedEntriesLoseSwaps) {
  RandomStream stream = fresh_stream();
  Index fewest = 7;
  for (int trial = 0; trial < 200; ++trial) {
    const auto pl =
        to_exact(draw_as({.ensemble = "pl-max", .n = 8, .xi = EntryLaw::cauchy}, stream));
    fewest = std::min(fewest, factor(pl).swaps().swap_count());
  }
  EXPECT_LT(fewest, 7);
}

GEPP_PROPERTY(Section5, AnySetOfSwappingStepsCanBePrescribed) {
  const Index n = *gen::between(1, 8);
  std::vector<Index> targets(n, n - 1);
  for (Index k = 0; k + 1 < n; ++k) {
    targets[k] = *gen::between(0, 1) == 0 ? k : *gen::between(k + 1, n - 1);
  }
  auto factors = *gen::tie_free_factors<Rational>(n);
  factors.permutation = SwapList(targets).permutation();
  RC_ASSERT(factor(factors.product()).swaps().targets() == targets);
}

double any_sparsity() { return static_cast<double>(*gen::between(0, 39)) / 40; }

GEPP_PROPERTY(Section5, TheBandOffsetSolvesForTheDensity) {
  const Index n = *gen::between(1, 3000);
  const double alpha = any_sparsity();
  const double offset = band_offset(n, alpha);
  RC_ASSERT((alpha == 0.5 ? offset == 0 : std::abs(band_density(n, offset) - (1 - alpha)) < 1e-14));
  RC_ASSERT(std::abs(offset) <= static_cast<double>(n));
}

GEPP_PROPERTY(Section5, ABandHasThePatternAndTheNullityOfItsOffset) {
  const Index n = *gen::between(1, 9);
  Recipe recipe{
      .ensemble = *rc::gen::element<std::string>("pl", "pl-max"), .n = n, .alpha = any_sparsity()};
  const auto offset = static_cast<Index>(std::floor(band_offset(n, *recipe.alpha)));
  RandomStream stream = any_stream();
  const Matrix<double> pl = draw_as(recipe, stream);
  std::multiset<Index> lengths;
  std::multiset<Index> expected;
  for (Index i = 0; i < n; ++i) {
    const Index length = (pl.row(i).array() != 0).count();
    RC_ASSERT((pl.row(i).head(length).array() != 0).all());
    lengths.insert(length);
    expected.insert(std::clamp<Index>(i + offset, 0, n));
  }
  RC_ASSERT(lengths == expected);
  RC_ASSERT(n - rank(to_exact(pl)) == std::clamp<Index>(1 - offset, 0, n));
  recipe.plus_identity = true;
  RC_ASSERT(rank(to_exact(draw_as(recipe, stream))) == n);
}

GEPP_PROPERTY(Section6, TwoSidedTransformsMakePivotingUnnecessary) {
  const Index n = Index{1} << *gen::order(3);
  const Recipe recipe{
      .ensemble = *rc::gen::element<std::string>("haar-o", "haar-u", "butterfly-diagonal"),
      .n = n,
      .matrix = *gen::permutation(n) * Matrix<double>(Matrix<double>::Identity(n, n))};
  // Rounding hides a zero minor as one near 10⁻¹⁶, so the pivots must clear that by far.
  const auto lu = factor_without_pivoting(to_complex(draw(recipe, any_stream())));
  RC_ASSERT(lu && lu->packed().diagonal().cwiseAbs().minCoeff() > 1e-13);
}

TEST(Section6, ControlASimpleScalarButterflyCanFailToDoSo) {
  // Whatever the angles, the leading 2×2 block of U·A·V* is singular for this A.
  const Matrix<double> a{{1, 0, 0, 0}, {0, 0, 1, 0}, {0, -1, 0, 0}, {0, 0, 0, -1}};

  RandomStream stream = fresh_stream();
  const auto lu =
      factor_without_pivoting(draw_as({.ensemble = "haar-butterfly", .n = 4, .matrix = a}, stream));
  EXPECT_FALSE(lu && lu->packed().diagonal().cwiseAbs().minCoeff() > 1e-13);
}

GEPP_PROPERTY(Ensembles, HaarMatricesLieInTheirGroups) {
  const Index n = *gen::between(1, 60);
  const auto name = *rc::gen::element<std::string>("haar-o", "haar-so", "haar-u", "haar-su");
  const RandomStream stream = any_stream();
  on_every_target([&] {
    const auto q = to_complex(draw({.ensemble = name, .n = n}, RandomStream(stream)));
    RC_ASSERT(close(times<ComplexDouble>(q.adjoint(), q), Matrix<ComplexDouble>::Identity(n, n)));
    if (name.starts_with("haar-s")) RC_ASSERT(std::abs(rounded_determinant(q) - 1.0) < 1e-12);
  });
}

GEPP_PROPERTY(Ensembles, AModelIsUTimesATimesVAdjoint) {
  const std::string name((*rc::gen::elementOf(ensembles())).name);
  const Index n = Index{1} << *gen::order(5);
  const int kind = static_cast<int>(*gen::between(0, 3));
  Recipe recipe{.ensemble = name, .n = n};
  RandomStream stream = any_stream();
  const RandomStream start = stream;

  // A is drawn first, then V, then U.
  const Matrix<ComplexDouble> a = kind == 0 ? to_complex(wilkinson(n))
                                  : kind == 1
                                      ? to_complex(draw({.ensemble = "pl-max", .n = n}, stream))
                                  : kind == 2 ? to_complex(*gen::matrix<double>(n, n))
                                              : *gen::matrix<ComplexDouble>(n, n);
  const auto v = to_complex(draw(recipe, stream));
  const auto u = to_complex(draw(recipe, stream));
  recipe.model = kind == 0 ? Model::worst_case : kind == 1 ? Model::max_movement : Model::naive;
  if (kind == 2) recipe.matrix = Matrix<double>(a.real());
  if (kind == 3) recipe.matrix = a;
  RC_ASSERT(close(to_complex(draw(recipe, RandomStream(start))),
                  times<ComplexDouble>(times(u, a), v.adjoint()), 1e-10));
}

GEPP_PROPERTY(Ensembles, WalshAndDctAreTheirMatricesTimesSigns) {
  const Index n = Index{1} << *gen::between(1, 7);
  RandomStream stream = any_stream();
  const Matrix<double> identity = Matrix<double>::Identity(n, n);
  const Matrix<double> walsh = draw_as({.ensemble = "walsh", .n = n}, stream);
  const Matrix<double> dct = draw_as({.ensemble = "dct", .n = n}, stream);
  RC_ASSERT(
      close(times<double>(static_cast<double>(n) * dense_walsh(n).transpose(), walsh).cwiseAbs(),
            identity));
  RC_ASSERT(close(times<double>(apply_dct(identity).transpose(), dct).cwiseAbs(), identity));
}

GEPP_PROPERTY(Ensembles, ContinuousEntriesNeverRepeat) {
  const Matrix<ComplexDouble> a =
      to_complex(draw({.ensemble = "iid",
                       .n = *gen::between(1, 24),
                       .xi = *rc::gen::element(EntryLaw::uniform, EntryLaw::disk, EntryLaw::normal,
                                               EntryLaw::cauchy)},
                      any_stream()));
  std::set<double> seen;
  for (const ComplexDouble z : a.reshaped()) RC_ASSERT(seen.insert(z.real()).second);
}

}  // namespace
}  // namespace gepp::support
