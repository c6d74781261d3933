#include "commands/commands.hpp"
#include "files/output_file.hpp"
#include "gepp/io/protocol.hpp"

namespace gepp::cli {
namespace {

class Vectors final : public Command {
  Manual manual() override {
    return {"vectors",
            "Write the cases whose answer no rounding can change, as JSON Lines",
            "gepp vectors --largest 16 -o vectors.jsonl",
            {text_argument("-o,--output", "FILE", "Where to write them (default stdout)", path_),
             rule_argument(rule_, "only cases where both agree"), seed_argument(seed_),
             count_argument("--largest", "N", "Leave out matrices with more rows or columns",
                            largest_)}};
  }

  Exit run(const Context& context) override {
    const std::string path = path_.value_or("-");
    if (path != "-") require_writable(path);
    std::string lines;
    std::uint64_t count = 0;
    for (const NumberType type :
         {NumberType::f32, NumberType::f64, NumberType::c32, NumberType::c64}) {
      for (const Case& given : standard_cases(type, seed_)) {
        if (std::max(given.a.rows(), given.a.cols()) > largest_) continue;
        const std::optional<Pivots> exact = forced_pivots(given, rule_.value_or(Rule::modulus));
        if (!exact ||
            (!rule_ && is_complex_type(type) && forced_pivots(given, Rule::abs1) != exact)) {
          continue;
        }
        const Json answer{{"ipiv", from_one(exact->swaps.targets())},
                          {"info", exact->info},
                          {"ties", from_one(exact->ties)},
                          {"family", given.family}};
        lines += with_keys(format_request({++count, given}), answer) + '\n';
      }
    }
    const std::string summary = fmt::format("{} vectors from seed {}", count, seed_);
    if (path == "-") {
      write_output(lines);
      warn(summary);
      return Exit::done;
    }
    write_atomically(path, lines);
    context.json ? say_json({{"vectors", count}, {"seed", seed_}})
                 : say("Wrote {}: {}", display_name(path), summary);
    return Exit::done;
  }

  std::optional<std::string> path_;
  std::optional<Rule> rule_;
  std::uint64_t seed_ = default_seed;
  Index largest_ = largest_count;
};

}  // namespace

std::unique_ptr<Command> vectors_command() { return std::make_unique<Vectors>(); }

}  // namespace gepp::cli
