#include <future>

#include "commands/commands.hpp"
#include "figures/spectrum_figure.hpp"
#include "terminal/progress.hpp"

namespace gepp::cli {
namespace {

class SpectrumCommand final : public Command {
  Manual manual() override {
    return {"spectrum", "Compute the scaled eigenvalues of one draw, beside their predicted law",
            "gepp spectrum pl -n 1024 --alpha 0.25 --plot spectrum.png",
            recipe_.arguments() +
                Arguments{count_argument("--trial", "T", "The trial, from 1 (default 1)", trial_),
                          seed_argument(seed_),
                          text_argument("--left", "ENSEMBLE",
                                        "Put this factor in place of the P of pl", left_),
                          text_argument("--plot", "FILE", "Draw them as .svg, .png or .pdf",
                                        plot_path_)}};
  }

  Exit run(const Context& context) override {
    const Recipe recipe = recipe_.recipe();
    require_spectrum(recipe, left_);
    if (plot_path_) require_plot_path(*plot_path_);
    context.limit_blas_threads();
    const std::string title = describe(recipe) + (left_ ? " --left " + *left_ : "");

    auto work = std::async(std::launch::async, [&] {
      return draw_spectrum(recipe, RandomStream(seed_, trial_ - 1), left_);
    });
    ProgressBar bar;
    while (work.wait_for(std::chrono::milliseconds(100)) != std::future_status::ready) {
      bar.show("eigenvalues of " + title, -1);
    }
    bar.clear();
    const Spectrum spectrum = work.get();
    const std::optional<double> alpha = left_ ? std::nullopt : limiting_sparsity(recipe);
    const auto radial = radial_points(spectrum, alpha);

    context.json ? print_json(recipe, spectrum, radial)
                 : print_text(title, spectrum, radial, alpha);
    flush_output();
    if (plot_path_) {
      write_figure(spectrum_figure(title, "eigenvalues", spectrum, radial, Panels::both),
                   *plot_path_);
    }
    return Exit::done;
  }

  void print_json(const Recipe& recipe, const Spectrum& spectrum,
                  const std::vector<RadialPoint>& radial) const {
    Json json{{"ensemble", recipe.ensemble},
              {"n", recipe.n},
              {"seed", seed_},
              {"trial", trial_},
              {"left", or_null(left_)},
              {"scale", spectrum.scale},
              {"spectral_radius", spectrum.radius()},
              {"zeros", spectrum.zeros},
              {"distance", or_null(radial_distance(radial))}};
    for (const auto& [r, sampled, predicted] : radial) {
      json["radial"].push_back({{"r", r}, {"sampled", sampled}, {"predicted", or_null(predicted)}});
    }
    for (const ComplexDouble z : spectrum.eigenvalues) {
      json["eigenvalues"].push_back({z.real(), z.imag()});
    }
    say_json(json);
  }

  void print_text(std::string_view title, const Spectrum& spectrum,
                  const std::vector<RadialPoint>& radial, std::optional<double> alpha) const {
    say("{}: trial {}, seed {}\n\n{:>8}{:>10}{:>11}", title, trial_, seed_, "r", "sampled",
        "predicted");
    for (const auto& [r, sampled, predicted] : radial) {
      say("{:>8.2f}{:>10.3f}{:>11}", r, sampled, predicted ? fixed(*predicted, 3) : "-");
    }
    say("");
    say_field("Scale", fmt::format("{:.6g}", spectrum.scale));
    say_field("Radius", fmt::format("{:.6g}", spectrum.radius()));
    say_field("Zeros", fmt::format("{}, proved by the pattern", spectrum.zeros));
    say_field("Prediction",
              !alpha ? "none"
                     : fmt::format("{}; the largest difference above is {:.3f}",
                                   *alpha == 0 ? "the circular law, a theorem"
                                               : fmt::format("ν at α = {}, not proved", *alpha),
                                   radial_distance(radial).value_or(0)));
  }

  RecipeArguments recipe_;
  std::uint64_t trial_ = 1;
  std::uint64_t seed_ = default_seed;
  std::optional<std::string> left_;
  std::optional<std::string> plot_path_;
};

}  // namespace

std::unique_ptr<Command> spectrum_command() { return std::make_unique<SpectrumCommand>(); }

}  // namespace gepp::cli
