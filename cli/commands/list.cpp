#include "commands/commands.hpp"

namespace gepp::cli {

Exit list_command(Context& context) {
  context.parse("gepp list", {});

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

}  // namespace gepp::cli
