#include "commands/commands.hpp"
#include "files/output_file.hpp"
#include "gepp/kernels/memory.hpp"

namespace gepp::cli {
namespace {

class Generate final : public Command {
  Manual manual() override {
    return {
        "generate", "Write the matrix of one trial of sample, losslessly",
        "gepp generate haar-o -n 8 --trial 3 -o q.npy",
        recipe_.arguments() +
            Arguments{
                count_argument("--trial", "T", "The trial, from 1 (default 1)", trial_),
                seed_argument(seed_),
                {"--rule", "modulus|abs1", "Accepted as in sample; it does not affect the matrix",
                 [](const std::string& text) { parse_rule(text); }},
                text_argument("-o,--output", "FILE",
                              "A .mtx, .csv or .npy file (default: Matrix Market on stdout)",
                              path_)}};
  }

  Exit run(const Context& context) override {
    const Recipe recipe = recipe_.recipe();
    const std::string path = path_.value_or("-");
    const MatrixFormat format = path == "-" ? MatrixFormat::matrix_market : format_of(path);
    if (path != "-") require_writable(path);
    if (path == "-" && context.json) refuse("--json needs -o: the matrix takes stdout");
    // Text takes three times the bytes of a double, and twice that while it grows.
    require_memory((format == MatrixFormat::npy ? 2 : 7) * bytes_to_draw(recipe),
                   fmt::format("order {}", recipe.n));

    std::string bytes = format_matrix(draw(recipe, RandomStream(seed_, trial_ - 1)), format);
    const std::string origin = fmt::format("{}{} --seed {} --trial {}", describe(recipe),
                                           recipe.matrix ? " --matrix FILE" : "", seed_, trial_);
    if (format == MatrixFormat::matrix_market) {
      bytes.insert(bytes.find('\n') + 1, fmt::format("% gepp generate {}\n", origin));
    }
    if (path == "-") {
      write_output(bytes);
      return Exit::done;
    }
    write_atomically(path, bytes);
    if (context.json) {
      say_json(
          {{"ensemble", recipe.ensemble}, {"n", recipe.n}, {"seed", seed_}, {"trial", trial_}});
    } else {
      say("Wrote {}: {}", display_name(path), origin);
    }
    return Exit::done;
  }

  RecipeArguments recipe_;
  std::uint64_t trial_ = 1;
  std::uint64_t seed_ = default_seed;
  std::optional<std::string> path_;
};

}  // namespace

std::unique_ptr<Command> generate_command() { return std::make_unique<Generate>(); }

}  // namespace gepp::cli
