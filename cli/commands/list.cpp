#include "commands/commands.hpp"
#include "gepp/ensembles/ensemble.hpp"
#include "gepp/laws/law.hpp"

namespace gepp::cli {
namespace {

class List final : public Command {
  Manual manual() override { return {"list", "List the ensembles and the laws", "gepp list", {}}; }

  Exit run(const Context& context) override {
    Json json;
    const auto section = [&](const char* key, std::string_view title, const auto& rows) {
      if (!context.json) say("{}", title);
      for (const auto& row : rows) {
        json[key].push_back(row.name);
        if (!context.json) say("  {:<27}{}", row.name, with_flags(std::string(row.summary)));
      }
    };
    section("ensembles", "Ensembles", ensembles());
    section("laws", "\nLaws", laws());
    if (context.json) say_json(json);
    return Exit::done;
  }
};

}  // namespace

std::unique_ptr<Command> list_command() { return std::make_unique<List>(); }

}  // namespace gepp::cli
