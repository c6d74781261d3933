#include "trial.hpp"

namespace gepp::detail {

void add_type(std::vector<NumberType>& types, NumberType type) {
  const auto at = std::ranges::lower_bound(types, type);
  if (at == types.end() || *at != type) types.insert(at, type);
}

namespace {

/// The trials that went wrong for one cause. The first is the smallest.
struct Group {
  std::string cause;
  std::vector<Trial*> members;
};

Finding to_finding(const Group& group, Trial example) {
  const Rule rule = example.standard.rule;
  Finding finding{group.cause,
                  example.fault()->message,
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
std::vector<Group> group_failures(std::span<Trial> trials) {
  std::vector<std::pair<std::string, Trial*>> failures;
  for (Trial& trial : trials) {
    if (const Fault fault = trial.fault()) failures.emplace_back(fault->cause, &trial);
  }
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

}  // namespace

std::vector<Finding> explain(std::span<Trial> trials, const Subject& subject,
                             const CheckOptions& options) {
  const std::vector<Group> groups = group_failures(trials);
  if (groups.empty()) return {};
  if (const auto convention = find_convention(trials, options)) {
    Group all{convention->cause, {}};
    for (const Group& group : groups) {
      std::ranges::copy(group.members, std::back_inserter(all.members));
    }
    std::ranges::sort(all.members);  // They lie in one array, by size.
    Finding finding = to_finding(all, best_example(all));
    finding.message = convention->message;
    return {std::move(finding)};
  }
  std::vector<Finding> findings;
  const std::chrono::duration<double> time(6 / static_cast<double>(groups.size()));
  for (const Group& group : groups) {
    Trial example = best_example(group);
    const Case& given = example.given();
    const bool is_minimal = given.stands_alone && given.a.size() <= 4;
    if (options.shrink && !is_minimal && group.cause != "timeout" && given.a.allFinite()) {
      example = shrink(std::move(example), subject, time);
    }
    findings.push_back(to_finding(group, std::move(example)));
  }
  return findings;
}

}  // namespace gepp::detail
