#include <future>

#include "commands/commands.hpp"
#include "gepp/kernels/memory.hpp"
#include "reports/lu_report.hpp"
#include "terminal/progress.hpp"

namespace gepp::cli {
namespace {

Factors<ComplexRational> exact_factors(const AnyMatrix& a, Rule rule) {
  const auto eliminate = [rule](const auto& entries) -> Factors<ComplexRational> {
    const auto lu = factor(to_exact(entries), rule);
    const auto widen = [](const auto& x) { return ComplexRational(x); };
    return {lu.permutation(), lu.lower().unaryExpr(widen), lu.upper().unaryExpr(widen)};
  };
  return std::visit(eliminate, a);
}

class Lu {
 public:
  Exit run(Context& context) {
    context.parse(
        "echo '[1 2; 3 4]' | gepp lu - --factors",
        Arguments{required(text_argument(
                      "file", "FILE",
                      "Matrix Market, .npy, .npz, .mat, a table or a printout; - is stdin", path_)),
                  rule_argument(rule_),
                  switch_argument("--decimal", "Take decimals as written, not as doubles",
                                  options_.exact_decimals),
                  switch_argument("--factors", "Also give the exact L and U", wants_factors_),
                  seconds_argument("--time-limit", "Stop after S seconds, with what is proved",
                                   time_limit_)} +
            table_arguments(options_));
    a_ = load_matrix(path_.value_or("-"), options_).matrix;
    catch_stop_signals();
    LuReport report = investigate(!context.json);
    bar_.clear();
    report.finished = !stopped_;
    context.json ? report.print_json() : report.print_text();
    if (!stopped_) return Exit::done;
    warn(stop_requested() ? "interrupted" : "the time limit was reached");
    flush_output();
    std::quick_exit(static_cast<int>(Exit::unfinished));  // A helper thread may still be at work.
  }

 private:
  LuReport investigate(bool wants_contest) {
    LuReport report;
    const Rule rule = rule_.value_or(Rule::modulus);
    const auto note_shape = [&]<class Scalar>(const Matrix<Scalar>& a) {
      report.rows = a.rows();
      report.cols = a.cols();
      report.is_complex = is_complex<Scalar>;
    };
    std::visit(note_shape, a_);
    if (wants_factors_) {
      require_memory(400.0 * static_cast<double>(report.rows * report.cols), "--factors");
    }

    report.certificate = certify(a_, rule, monitor("proving the pivots"));
    report.in_double =
        run_abandonable("factoring in double", [this, rule] { return double_swaps(a_, rule); });
    if (stopped_) return report;
    report.growth = enclose_growth(a_, report.certificate, monitor("bounding the growth"));
    const auto step = report.first_difference();
    if (wants_contest && step && report.in_double && !stopped_) {
      report.contest = weigh_candidates(a_, report.certificate, *step, (*report.in_double)[*step],
                                        monitor("measuring the gap"));
    }
    if (wants_factors_ && !stopped_) {
      report.factors = run_abandonable("computing the exact factors",
                                       [this, rule] { return exact_factors(a_, rule); });
    }
    return report;
  }

  bool keep_going(std::string_view label, double fraction) {
    bar_.show(label, fraction);
    stopped_ = stopped_ || stop_requested() || (time_limit_ && clock_.seconds() > *time_limit_);
    return !stopped_;
  }

  Monitor monitor(std::string_view job) {
    std::vector<std::string> labels;
    for (const ProofStage stage :
         {ProofStage::floating, ProofStage::multiprecision, ProofStage::exact}) {
      labels.push_back(fmt::format("{} ({})", job, to_string(stage)));
    }
    return [this, labels](ProofStage stage, double fraction) {
      return keep_going(labels[static_cast<int>(stage)], fraction);
    };
  }

  /// Runs work that cannot be stopped in a thread of its own, and leaves it behind if need be.
  template <class Work>
  auto run_abandonable(std::string_view label, Work work) -> std::optional<decltype(work())> {
    std::packaged_task task(work);
    auto result = task.get_future();
    std::thread helper(std::move(task));
    while (result.wait_for(std::chrono::milliseconds(200)) != std::future_status::ready) {
      if (keep_going(label, -1)) continue;
      helper.detach();
      return std::nullopt;
    }
    helper.join();
    return result.get();
  }

  std::optional<std::string> path_;
  std::optional<Rule> rule_;
  ReadOptions options_;
  bool wants_factors_ = false;
  std::optional<double> time_limit_;

  AnyMatrix a_;
  Stopwatch clock_;
  ProgressBar bar_;
  bool stopped_ = false;
};

}  // namespace

Exit lu_command(Context& context) { return Lu().run(context); }

}  // namespace gepp::cli
