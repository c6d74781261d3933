#include "gepp/oracle/certify.hpp"

#include <list>

#include "ball_elimination.hpp"
#include "blocked.hpp"
#include "exact_candidates.hpp"
#include "float_proof.hpp"
#include "gepp/elimination/detail/arithmetic.hpp"
#include "refuse.hpp"
#include "small_integers.hpp"

namespace gepp {
namespace detail {
namespace {

/// Tries the stages in turn. Bounds prove that candidates differ. That they are equal, or zero, is
/// first only suggested by one prime, and recorded as a claim; stage 3 then proves or corrects
/// every claim. A step counts as proved once all the claims up to it are.
class Prover {
 public:
  explicit Prover(const Problem& problem)
      : problem_(problem), order_(problem.rows), integers_(problem) {}

  Certificate run() {
    try {
      try_small_integers();
      while (!all_decided() || !claims_.empty()) {
        problem_.is_complex ? decide_in_double<ComplexDouble>() : decide_in_double<double>();
        for (long bits = BallElimination::initial_bits(problem_); !all_decided(); bits *= 2) {
          decide_in_balls(bits);
        }
        settle_claims();
      }
    } catch (const Stopped&) {
      if (!claims_.empty()) steps_.resize(claims_.front().step);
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

  /// Takes the next step if the doubt looks like a true tie or true zeros, and records the claim.
  bool take_on_claim(const Shortlist& list) {
    std::vector<Index> nonzero;
    while (true) {
      if (!screen_) screen_.emplace(integers_, screen_prime_);
      const auto poll = [this](Index k) { problem_.poll(ProofStage::exact, k, next()); };
      if (screen_->reach(steps_, poll)) {
        std::ranges::copy_if(list.rows, std::back_inserter(nonzero),
                             [this](Index row) { return screen_->candidate(row) != Residue{}; });
        if (!nonzero.empty() || !list.pivot_is_nonzero) break;
      }
      change_screen();  // The prime divides a number that is known not to be zero.
    }
    const auto may_tie = [&](Index row) {
      return screen_->field().may_tie(screen_->candidate(nonzero[0]), screen_->candidate(row),
                                      problem_.is_complex ? problem_.rule : Rule::modulus);
    };
    if (!nonzero.empty() && !(list.pivot_is_nonzero && std::ranges::all_of(nonzero, may_tie))) {
      return false;
    }
    claims_.push_back({next(), list.rows});
    take(nonzero.empty() ? zero_step(order_)
                         : Step{topmost(nonzero, order_), nonzero.size() > 1, false});
    return true;
  }

  void change_screen() {
    screen_.reset();
    screen_prime_ = prime_after(screen_prime_);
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
        return take_if_clear(closer) || (may_claim && take_on_claim(closer));
      });
    };
    // This far behind, catching up costs the screen more than one refinement does.
    const bool screen_lags = k - (screen_ ? screen_->steps_taken() : 0) > 512;
    return (screen_lags && refine(128, false)) || take_on_claim(list) || refine(8192, true);
  }

  void decide_in_balls(long bits) {
    use(ProofStage::multiprecision);
    BallElimination elimination(problem_, bits);
    if (!elimination.replay(steps_)) return;
    while (!all_decided()) {
      std::vector<Ball> column = elimination.column(next());
      const Shortlist list = shortlist(order_.remaining(), column, problem_.rule);
      if (!take_if_clear(list) && !take_on_claim(list)) return;
      if (!elimination.take(steps_.back(), std::move(column))) return;
    }
  }

  /// The step that exact candidates call for.
  [[nodiscard]] Step exact_step(const CandidateSet& claim, const ExactValues& exact,
                                const RowOrder& order) const {
    Integer largest = 0;
    std::vector<Index> winners;
    for (std::size_t i = 0; i < claim.rows.size(); ++i) {
      const GaussianInteger& numerator = exact.numerators[i];
      // All share the denominator, of which only the phase can matter.
      const Integer size = !problem_.is_complex ? abs(numerator.real())
                           : problem_.rule == Rule::modulus
                               ? norm(numerator)
                               : magnitude(numerator * conj(exact.denominator), Rule::abs1);
      if (size > largest) {
        largest = size;
        winners.clear();
      }
      if (size == largest) winners.push_back(claim.rows[i]);
    }
    return largest == 0 ? zero_step(order) : Step{topmost(winners, order), winners.size() > 1};
  }

  /// Proves the claims in order. The first false one is corrected, and the steps after it undone.
  void settle_claims() {
    if (claims_.empty()) return;
    use(ProofStage::exact);
    screen_.reset();
    const std::vector<CandidateSet> claims(claims_.begin(), claims_.end());
    const std::vector<Step> claimed = steps_;
    RowOrder order(problem_.rows);
    Index taken = 0;
    compute_exactly(integers_, claimed, claims,
                    [&](const CandidateSet& claim, const ExactValues& exact) {
                      for (; taken < claim.step; ++taken) order.take(claimed[taken].row);
                      const Step truth = exact_step(claim, exact, order);
                      claims_.pop_front();
                      if (truth == claimed[claim.step]) return true;
                      claims_.clear();
                      steps_.resize(claim.step);
                      order_ = order;
                      take(truth);
                      change_screen();
                      return false;
                    });
  }

  const Problem& problem_;
  std::vector<Step> steps_;
  RowOrder order_;
  std::list<CandidateSet> claims_;
  ProofStage method_ = ProofStage::floating;
  IntegerColumns integers_;
  std::uint64_t screen_prime_ = first_prime;
  /// Elimination modulo one prime, which screens doubtful steps for ties and zeros.
  std::optional<ModularElimination> screen_;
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
