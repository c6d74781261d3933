#include "gepp/check/check.hpp"

#include <chrono>

#include "evidence.hpp"
#include "trial.hpp"

namespace gepp {
namespace {

using detail::Standard;
using detail::Trial;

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
      trials.emplace_back(std::move(given), std::move(response));
    }
  }
  return trials;
}

/// The rule with fewer wrong replies in this type, and then with more exact ones. Small cases
/// tell the two apart, so large ones are consulted only if they are all there is.
std::optional<Rule> likelier_rule(std::span<Trial> trials, NumberType type, Ties ties) {
  std::array<std::pair<int, int>, 2> wrong_and_inexact{};
  for (Trial& trial : trials) {
    if (trial.given().type != type) continue;
    if (trial.given().a.size() > 64 && wrong_and_inexact[0] != wrong_and_inexact[1]) break;
    for (const Rule rule : {Rule::modulus, Rule::abs1}) {
      const Verdict verdict = trial.judgement(rule, ties).verdict;
      auto& [wrong, inexact] = wrong_and_inexact[static_cast<int>(rule)];
      wrong += verdict == Verdict::wrong ? 1 : 0;
      inexact += verdict != Verdict::exact ? 1 : 0;
    }
  }
  if (wrong_and_inexact[0] == wrong_and_inexact[1]) return std::nullopt;
  return wrong_and_inexact[0] < wrong_and_inexact[1] ? Rule::modulus : Rule::abs1;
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

void add_type(std::vector<NumberType>& types, NumberType type) {
  const auto at = std::ranges::lower_bound(types, type);
  if (at == types.end() || *at != type) types.insert(at, type);
}

/// The trials that went wrong for one cause. The first is the smallest.
struct Group {
  std::string cause;
  std::vector<Trial*> members;
};

Finding to_finding(const Group& group, Trial example, const Standard& standard) {
  const Rule rule = standard.rule_for(example);
  Finding finding{group.cause,
                  standard(example).message,
                  example.given(),
                  example.exact(rule),
                  std::nullopt,
                  group.members.size(),
                  {}};
  if (example.reply() != nullptr) finding.got = *example.reply();
  if (is_complex_type(example.given().type) && group.cause == "not-largest") {
    finding.message += std::string(", under the rule ") + std::string(to_string(rule));
  }
  for (const Trial* trial : group.members) add_type(finding.types, trial->given().type);
  return finding;
}

/// The first square one if there is any, since that is the plainest to read.
const Trial& best_example(const Group& group) {
  const auto is_plain = [](const Trial* trial) {
    const auto& a = trial->given().a;
    return a.rows() == a.cols() && a.rows() <= 4;
  };
  const auto found = std::ranges::find_if(group.members, is_plain);
  return found != group.members.end() ? **found : *group.members[0];
}

/// By cause. Cases that stand alone are also split by family, unless ordinary ones share the cause.
std::vector<Group> group_failures(std::vector<std::pair<std::string, Trial*>> failures) {
  std::ranges::stable_partition(
      failures, [](const auto& failure) { return !failure.second->given().stands_alone; });
  std::vector<Group> groups;
  for (const auto& failure : failures) {
    const auto group = std::ranges::find_if(groups, [&](const Group& known) {
      const Case& first = known.members[0]->given();
      return known.cause == failure.first &&
             (!first.stands_alone || first.family == failure.second->given().family);
    });
    (group != groups.end() ? *group : groups.emplace_back(Group{failure.first, {}}))
        .members.push_back(failure.second);
  }
  return groups;
}

std::vector<Finding> explain(std::span<Trial> trials, const std::vector<Group>& groups,
                             const Subject& subject, const Standard& standard,
                             const CheckOptions& options) {
  if (groups.empty()) return {};
  if (const auto convention = detail::find_convention(trials, options)) {
    Group all{convention->cause, {}};
    for (const Group& group : groups) {
      std::ranges::copy(group.members, std::back_inserter(all.members));
    }
    std::ranges::sort(all.members);  // They lie in one array, by size.
    Finding finding = to_finding(all, best_example(all), standard);
    finding.message = convention->message;
    return {std::move(finding)};
  }
  std::vector<Finding> findings;
  for (const Group& group : groups) {
    Trial example = best_example(group);
    const Case& given = example.given();
    const bool is_minimal = given.stands_alone && given.a.size() <= 4;
    if (options.shrink && !is_minimal && group.cause != "timeout" && given.a.allFinite()) {
      example = detail::shrink(std::move(example), subject, standard);
    }
    findings.push_back(to_finding(group, std::move(example), standard));
  }
  return findings;
}

}  // namespace

CheckReport check(const Subject& subject, std::vector<Case> cases, const CheckOptions& options) {
  const detail::DefaultEnvironment environment;
  for (const Case& given : cases) detail::require_held_exactly(given);
  CheckReport report;
  std::vector<Trial> trials = put_cases(subject, std::move(cases), options, report);
  for (const Trial& trial : trials) add_type(report.types, trial.given().type);
  for (const NumberType type : report.types) {
    if (!is_complex_type(type)) continue;
    const auto rule = options.rule ? options.rule : likelier_rule(trials, type, options.ties);
    if (rule) report.rules[type] = *rule;
  }

  const Standard standard{report.rules, options.ties};
  std::vector<std::pair<std::string, Trial*>> failures;
  for (Trial& trial : trials) {
    if (options.progress) detail::call_host(options.progress, 1);
    const auto [verdict, cause, message] = standard(trial);
    ++(verdict == Verdict::exact      ? report.exact
       : verdict == Verdict::rounding ? report.rounding
                                      : report.wrong);
    if (verdict == Verdict::wrong) failures.emplace_back(cause, &trial);
  }
  report.findings =
      explain(trials, group_failures(std::move(failures)), subject, standard, options);
  report.uniformity = test_theorem_one(trials);
  return report;
}

}  // namespace gepp
