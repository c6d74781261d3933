#include "gepp/testing/assertions.hpp"
#include "gepp/testing/generators.hpp"
#include "support/support.hpp"

// The judge and our own textbook elimination, each held to the other.
namespace gepp::support {
namespace {

template <class Scalar>
void require_correct_in_floating_point() {
  const auto a = *gen::any_matrix<Scalar>(12);
  const Rule rule = *rc::gen::element(Rule::modulus, Rule::abs1);
  const auto ours = [rule](const Matrix<Scalar>& given) {
    const auto lu = factor(given, rule);
    return Reply{lu.swaps().targets(), false, lu.packed().template cast<ComplexDouble>(),
                 lu.info()};
  };
  const auto verdict = testing::is_correct_on(a, ours, {.rule = rule});
  if (!verdict) RC_FAIL(verdict.message());
}

RC_GTEST_PROP(GEPP, IsBackwardStableInEachHardwareType, ()) {
  require_correct_in_floating_point<float>();
  require_correct_in_floating_point<double>();
  require_correct_in_floating_point<std::complex<float>>();
  require_correct_in_floating_point<ComplexDouble>();
}

}  // namespace
}  // namespace gepp::support
