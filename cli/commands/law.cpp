#include "commands/commands.hpp"

namespace gepp::cli {
namespace {

constexpr int most_moments = 200;
/// Exact moments have about 0.43·n·M digits, and this bounds n·M² to what takes under a minute.
constexpr Index most_exact_work = 10'000'000;

Json law_value(const Rational& x) { return x.str(); }
Json law_value(double x) { return x; }

/// A short fraction is shown whole. The JSON has every one in full.
std::string law_text(const Rational& x) {
  const std::string decimal = settled_digits({x, x}, 15);
  const std::string fraction = x.str();
  return fraction.size() > 60 || fraction == decimal ? decimal : decimal + " = " + fraction;
}
std::string law_text(double x) { return fmt::format("{:.12g}", x); }

class LawCommand final : public Command {
  Manual manual() override {
    return {"law",
            "Print a law exactly: its probabilities, moments and cumulants",
            "gepp law uniform -n 16 --moments 4",
            {required(law_argument("law", "The law", name_)), required(order_argument(n_)),
             count_argument("--moments", "M", "Also give moments and cumulants of orders 1 to M",
                            moments_, 1, most_moments),
             switch_argument("--float", "Use doubles, which reach much larger n", floating_)}};
  }

  Exit run(const Context& context) override {
    const LawName name = name_.value_or(LawName::uniform);
    const bool uses_harmonics = name == LawName::stirling || name == LawName::uniform;
    if (floating_) {
      print(FloatingLaw(name, n_), name, context.json);
    } else if (uses_harmonics && moments_ > 0 && n_ > most_exact_work / moments_ / moments_) {
      refuse("{} exact moments at n = {} are too large: n M^2 is limited to {}; use --float",
             moments_, n_, most_exact_work);
    } else {
      print(ExactLaw(name, n_), name, context.json);
    }
    return Exit::done;
  }

  template <class Number>
  void print(const Law<Number>& law, LawName name, bool as_json) const {
    const std::vector<Number> moments = law.moments(moments_);
    const std::vector<Number> cumulants = law.cumulants(std::max(moments_, 2));
    if (as_json) {
      // An ordered object searches its keys at each insertion, so the list is made first.
      std::vector<std::pair<const std::string, Json>> pmf;
      for (const auto& [value, mass] : law.masses()) {
        pmf.emplace_back(std::to_string(value), law_value(mass));
      }
      Json json{{"law", to_string(name)},
                {"n", n_},
                {"pmf", Json::object_t(pmf.begin(), pmf.end())},
                {"mean", law_value(cumulants[0])},
                {"variance", law_value(cumulants[1])}};
      for (int m = 0; m < moments_; ++m) json["moments"].push_back(law_value(moments[m]));
      for (int m = 0; m < moments_; ++m) json["cumulants"].push_back(law_value(cumulants[m]));
      return say_json(json);
    }
    say("{} at n = {}\n\n{:>10}  probability", to_string(name), n_, "value");
    for (const auto& [value, mass] : law.masses()) say("{:>10}  {}", value, law_text(mass));
    say("\n{:<14}{}\n{:<14}{}", "mean", law_text(cumulants[0]), "variance", law_text(cumulants[1]));
    for (int m = 0; m < moments_; ++m) say("moment {:<7}{}", m + 1, law_text(moments[m]));
    for (int m = 0; m < moments_; ++m) say("cumulant {:<5}{}", m + 1, law_text(cumulants[m]));
  }

  std::optional<LawName> name_;
  Index n_ = 0;
  int moments_ = 0;
  bool floating_ = false;
};

}  // namespace

std::unique_ptr<Command> law_command() { return std::make_unique<LawCommand>(); }

}  // namespace gepp::cli
