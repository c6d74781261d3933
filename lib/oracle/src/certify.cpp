#include "gepp/oracle/certify.hpp"

#include "ball_elimination.hpp"
#include "blocked.hpp"
#include "exact_proof.hpp"
#include "float_proof.hpp"
#include "gepp/elimination/detail/arithmetic.hpp"
#include "refuse.hpp"
#include "small_integers.hpp"

namespace gepp {
namespace detail {
namespace {

/// Tries the stages in turn. Bounds prove that candidates differ, and stage 3 that they do not.
class Prover {
 public:
  explicit Prover(const Problem& problem)
      : problem_(problem), order_(problem.rows), exact_(problem) {}

  Certificate run() {
    try {
      try_small_integers();
      problem_.is_complex ? decide_in_double<ComplexDouble>() : decide_in_double<double>();
      for (long bits = BallElimination::initial_bits(problem_); !all_decided(); bits *= 2) {
        decide_in_balls(bits);
      }
    } catch (const Stopped&) {  // NOLINT(bugprone-empty-catch): the steps taken are proved.
    }
    Certificate certificate = to_certificate(problem_.rows, steps_);
    certificate.complete = all_decided();
    certificate.method = method_;
    certificate.rule = problem_.rule;
    return certificate;
  }

 private:
  [[nodiscard]] Index next() const { return std::ssize(steps_); }
  [[nodiscard]] bool all_decided() const { return next() == problem_.steps(); }
  static Step zero_step(const RowOrder& order) { return {order.remaining().front(), false, true}; }
  void use(ProofStage stage) { method_ = std::max(method_, stage); }

  void take(const Step& step) {
    steps_.push_back(step);
    order_.take(step.row);
  }

  /// A tie in the first column needs stage 3 anyway, so small integers go straight there.
  void try_small_integers() {
    problem_.a.visit([this]<class Scalar>(const Matrix<Scalar>& a) {
      if constexpr (std::is_same_v<Scalar, double>) {
        if (a.size() == 0) return;
        const auto sizes = a.col(0).array().abs();
        if ((sizes == sizes.maxCoeff()).count() == 1) return;
        if (auto steps = eliminate_small_integers(a)) {
          steps_ = std::move(*steps);
          use(ProofStage::exact);
        }
      }
    });
  }

  /// Takes the next step if the bounds leave no doubt about it.
  bool take_if_clear(const Shortlist& list) {
    if (list.rows.empty()) {
      take(zero_step(order_));
    } else if ((list.rows.size() == 1 || list.are_equal) && list.pivot_is_nonzero) {
      take({topmost(list.rows, order_), list.rows.size() > 1, false});
    } else {
      return false;
    }
    return true;
  }

  /// Takes the next step if the doubt is a true tie or true zeros.
  bool take_if_equal(const Shortlist& list) {
    const auto winners = exact_.largest(steps_, list.rows);
    if (!winners) return false;
    use(ProofStage::exact);
    take(winners->empty() ? zero_step(order_)
                          : Step{topmost(*winners, order_), winners->size() > 1});
    return true;
  }

  static Index topmost(const std::vector<Index>& rows, const RowOrder& order) {
    return std::ranges::min(rows, {}, [&](Index row) { return order.place_of(row); });
  }

  template <class Float>
  void decide_in_double() {
    while (!all_decided()) {
      const FloatProof<Float> proof(problem_, steps_);
      // The bounds hold for as long as the proof guessed right. After that it is made anew.
      for (bool guessed = true; guessed && !all_decided();) {
        const Index k = next();
        if (k >= std::ssize(proof.shortlists()) || !decide_with(proof)) return;
        guessed = Step{steps_[k].row, false, steps_[k].zero} == proof.steps()[k];
      }
    }
  }

  template <class Float>
  bool decide_with(const FloatProof<Float>& proof) {
    const Index k = next();
    const Shortlist& list = proof.shortlists()[k];
    if (take_if_clear(list)) return true;

    const auto refine = [&](long most_bits, bool may_claim) {
      use(ProofStage::multiprecision);
      return proof.refine(k, k, most_bits, [&](const std::vector<Ball>& column) {
        const Shortlist closer = shortlist(order_.remaining(), column, problem_.rule);
        return take_if_clear(closer) || (may_claim && take_if_equal(closer));
      });
    };
    // This far behind, catching up costs the screen more than one refinement does.
    const bool screen_lags = k - exact_.steps_taken() > 512;
    return (screen_lags && refine(128, false)) || take_if_equal(list) || refine(8192, true);
  }

  void decide_in_balls(long bits) {
    use(ProofStage::multiprecision);
    BallElimination elimination(problem_, bits);
    if (!elimination.replay(steps_)) return;
    while (!all_decided()) {
      std::vector<Ball> column = elimination.column(next());
      const Shortlist list = shortlist(order_.remaining(), column, problem_.rule);
      if (!take_if_clear(list) && !take_if_equal(list)) return;
      if (!elimination.take(steps_.back(), std::move(column))) return;
    }
  }

  const Problem& problem_;
  std::vector<Step> steps_;
  RowOrder order_;
  ProofStage method_ = ProofStage::floating;
  ExactProof exact_;
};

constexpr Names<ProofStage, 3> stage_names{"method", {"double", "multiprecision", "exact"}};

}  // namespace
}  // namespace detail

std::string_view to_string(ProofStage stage) { return detail::stage_names[stage]; }

Certificate certify(MatrixRef a, Rule rule, const Monitor& monitor) {
  const detail::DefaultEnvironment environment;
  const detail::Problem problem(std::move(a), rule, monitor);
  return detail::Prover(problem).run();
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): as released.
SwapList double_swaps(MatrixRef a, Rule rule) {
  const detail::DefaultEnvironment environment;
  return a.visit([rule]<class Scalar>(const Matrix<Scalar>& given) {
    std::vector<Index> targets(std::min(given.rows(), given.cols()));
    Matrix<Rounded<Scalar>> work =
        given.leftCols(std::ssize(targets)).unaryExpr([](const Scalar& x) { return to_double(x); });
    detail::factor_blocked(detail::view(work), targets.data(), rule, detail::Keep::pivots);
    return SwapList(std::move(targets), given.rows());
  });
}

}  // namespace gepp
