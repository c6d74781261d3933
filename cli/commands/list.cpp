#include "commands/commands.hpp"

namespace gepp::cli {

Exit list_command(Context& context) {
  context.parse("gepp list", {});

  Json json;
  std::string text = "Ensembles\n";
  for (const auto& ensemble : ensembles()) {
    json["ensembles"].push_back(ensemble.name);
    text += fmt::format("  {:<27}{}\n", ensemble.name, with_flags(std::string(ensemble.summary)));
  }
  text += "\nLaws\n";
  for (const auto& [law, name, summary] : laws()) {
    json["laws"].push_back(name);
    text += fmt::format("  {:<27}{}{}\n", law_label(law), summary,
                        law_label(law) == name ? "" : fmt::format("; also called {}", name));
  }
  context.json ? say_json(json) : write_output(text);
  return Exit::done;
}

}  // namespace gepp::cli
