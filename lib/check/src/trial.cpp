#include "trial.hpp"

#include "evidence.hpp"

namespace gepp::detail {

const std::optional<Pivots>& Trial::exact(Rule rule) {
  std::optional<Pivots>& known = exact_[is_complex_type(given_.type) ? static_cast<int>(rule) : 0];
  if (!known && given_.a.allFinite()) known = exact_pivots(given_, rule);
  return known;
}

Judgement Trial::judgement(Rule rule, Ties ties) {
  if (const auto* failure = std::get_if<Failure>(&response_)) {
    return {Verdict::wrong, failure->cause, failure->message};
  }
  return judge_against(given_, exact(rule), std::get<Reply>(response_), rule, ties);
}

}  // namespace gepp::detail
