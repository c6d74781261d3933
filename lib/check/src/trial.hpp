#pragma once

#include <array>

#include "gepp/check/check.hpp"

namespace gepp::detail {

/// A case with the subject's response to it.
class Trial {
 public:
  Trial(Case given, Response response) : given_(std::move(given)), response_(std::move(response)) {}

  [[nodiscard]] const Case& given() const { return given_; }
  [[nodiscard]] const Reply* reply() const { return std::get_if<Reply>(&response_); }
  [[nodiscard]] bool was_declined() const { return std::holds_alternative<Declined>(response_); }

  /// The exact pivots, found once for each rule. Unset for a matrix that is not finite.
  const std::optional<Pivots>& exact(Rule rule);
  /// A failure is wrong. The case must not have been declined.
  Judgement judgement(Rule rule, Ties ties);

 private:
  Case given_;
  Response response_;
  std::array<std::optional<Pivots>, 2> exact_;
};

/// The rule to which each type is held.
struct Standard {
  std::map<NumberType, Rule> rules;
  Ties ties = Ties::first;

  [[nodiscard]] Rule rule_for(const Trial& trial) const {
    const auto found = rules.find(trial.given().type);
    return found == rules.end() ? Rule::modulus : found->second;
  }
  Judgement operator()(Trial& trial) const { return trial.judgement(rule_for(trial), ties); }
};

/// If one misread convention explains every wrong reply, says which, and how to fix it.
std::optional<Failure> find_convention(std::span<Trial> trials, const CheckOptions& options);

/// The smallest and plainest matrix found on which the subject fails for the same cause.
Trial shrink(Trial failing, const Subject& subject, const Standard& standard);

/// Adds to a sorted list without repeats.
void add_type(std::vector<NumberType>& types, NumberType type);

std::vector<Finding> explain(std::span<Trial> trials,
                             std::vector<std::pair<std::string, Trial*>> failures,
                             const Subject& subject, const Standard& standard,
                             const CheckOptions& options);

}  // namespace gepp::detail
