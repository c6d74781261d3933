#include "gepp/check/check.hpp"

#include <chrono>

#include <fmt/ranges.h>

#include "designs.hpp"

namespace gepp {
namespace {

using detail::Standard;
using detail::Trial;
using detail::Trials;

/// Keeps a subject that crashes or hangs from taking for ever.
class FailureBudget {
 public:
  [[nodiscard]] bool allows(const Case& given) const {
    const auto found = failures_.find(kind_of(given));
    return timeouts_ < 3 && total_ < 200 && seconds_ < 20 &&
           (found == failures_.end() || found->second < 2);
  }

  void note(const Case& given, const Failure& failure, double seconds) {
    ++failures_[kind_of(given)];
    ++total_;
    timeouts_ += failure.cause == "timeout" ? 1 : 0;
    seconds_ += seconds;
  }

 private:
  using Kind = std::tuple<NumberType, std::string, Index, Index>;
  static Kind kind_of(const Case& given) {
    return {given.type, given.family, given.a.rows(), given.a.cols()};
  }

  std::map<Kind, int> failures_;
  int total_ = 0;
  int timeouts_ = 0;
  double seconds_ = 0;
};

std::vector<Trial> put_cases(const Subject& subject, std::vector<Case> cases,
                             const CheckOptions& options, CheckReport& report) {
  std::ranges::stable_sort(cases, {}, [](const Case& given) { return given.a.size(); });
  double work = 1;
  for (const Case& given : cases) work += static_cast<double>(given.a.size());
  double done = 0;
  FailureBudget budget;
  std::vector<Trial> trials;
  for (Case& given : cases) {
    if (options.progress) detail::call_host(options.progress, done / work);
    done += static_cast<double>(given.a.size());
    if (!budget.allows(given)) {
      ++report.skipped;
      continue;
    }
    const auto start = std::chrono::steady_clock::now();
    Response response = detail::call_host(subject, given);
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    if (const auto* failure = std::get_if<Failure>(&response)) {
      budget.note(given, *failure, taken.count());
    }
    if (std::holds_alternative<Declined>(response)) {
      ++report.unsupported;
    } else {
      trials.emplace_back(std::move(given), std::move(response), Standard{.ties = options.ties});
    }
  }
  return trials;
}

/// The rule with fewer wrong replies in this type, and then with more exact ones. Small cases
/// tell the two apart, so large ones are consulted only if they are all there is.
std::optional<Rule> likelier_rule(const Trials& trials) {
  std::array<std::pair<int, int>, 2> wrong_and_inexact{};
  for (Trial* trial : trials) {
    if (trial->given().a.size() > 64 && wrong_and_inexact[0] != wrong_and_inexact[1]) break;
    for (const Rule rule : {Rule::modulus, Rule::abs1}) {
      const Verdict verdict = trial->judgement(trial->standard.with(rule)).verdict;
      auto& [wrong, inexact] = wrong_and_inexact[static_cast<int>(rule)];
      wrong += verdict == Verdict::wrong ? 1 : 0;
      inexact += verdict != Verdict::exact ? 1 : 0;
    }
  }
  if (wrong_and_inexact[0] == wrong_and_inexact[1]) return std::nullopt;
  return wrong_and_inexact[0] < wrong_and_inexact[1] ? Rule::modulus : Rule::abs1;
}

/// Finds out what the trials of one type are to be held to, and returns notes on it.
std::vector<std::string> settle_standard(const Trials& trials, const Subject& subject,
                                         const CheckOptions& options, CheckReport& report) {
  const NumberType type = trials[0]->given().type;
  const detail::Printing printing = detail::find_printing(trials);
  for (Trial* trial : trials) trial->standard.printing = printing;
  std::optional<Rule> rule;
  if (is_complex_type(type)) rule = options.rule ? options.rule : likelier_rule(trials);
  if (rule) report.rules[type] = *rule;
  for (Trial* trial : trials) {
    if (options.progress) detail::call_host(options.progress, 1);
    trial->standard.rule = rule.value_or(Rule::modulus);
    trial->exact(trial->standard.rule);
    trial->fault();
  }
  return detail::settle_design(trials, options.shrink ? subject : Subject());
}

std::optional<Fit> test_theorem_one(std::span<const Trial> trials) {
  Histogram seen(24);
  for (const Trial& trial : trials) {
    if (trial.given().family != uniformity_family || trial.reply() == nullptr) continue;
    const auto swaps = detail::swaps_of(trial.given(), *trial.reply());
    if (swaps && swaps->rows() == 4 && swaps->steps() == 4) {
      seen.add((*swaps)[0] * 6 + ((*swaps)[1] - 1) * 2 + (*swaps)[2] - 2);
    }
  }
  if (seen.total() < 120) return std::nullopt;
  return test_fit(seen, std::vector(24, 1.0 / 24));
}

}  // namespace

CheckReport check(const Subject& subject, std::vector<Case> cases, const CheckOptions& options) {
  const detail::DefaultEnvironment environment;
  for (const Case& given : cases) detail::require_held_exactly(given);
  CheckReport report;
  std::vector<Trial> trials = put_cases(subject, std::move(cases), options, report);
  for (const Trial& trial : trials) detail::add_type(report.types, trial.given().type);
  std::map<std::string, std::vector<std::string_view>> noted_in;
  for (const NumberType type : report.types) {
    Trials of_type;
    for (Trial& trial : trials) {
      if (trial.given().type == type) of_type.push_back(&trial);
    }
    for (const std::string& note : settle_standard(of_type, subject, options, report)) {
      noted_in[note].push_back(to_string(type));
    }
  }
  for (const auto& [note, types] : noted_in) {
    report.notes.push_back(fmt::format("in {}, {}", fmt::join(types, ", "), note));
  }

  for (Trial& trial : trials) {
    const Verdict verdict = trial.judgement(trial.standard).verdict;
    ++(verdict == Verdict::exact      ? report.exact
       : verdict == Verdict::rounding ? report.rounding
                                      : report.wrong);
  }
  report.findings = detail::explain(trials, subject, options);
  report.uniformity = test_theorem_one(trials);
  return report;
}

}  // namespace gepp
