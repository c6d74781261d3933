#include "pattern.hpp"

#include <regex>

namespace gepp::detail {

struct Pattern::Compiled : std::regex {};

Pattern::Pattern(const char* source) : compiled_(std::make_shared<Compiled>()) {
  compiled_->imbue(std::locale::classic());
  compiled_->assign(source);
}

Pattern::Groups Pattern::search(std::string_view text, bool anchored) const {
  auto flags =
      anchored ? std::regex_constants::match_continuous : std::regex_constants::match_default;
  if (text.size() > reach) flags |= std::regex_constants::match_not_eol;
  text = text.substr(0, reach);
  Groups groups;
  if (std::cmatch match; std::regex_search(text.begin(), text.end(), match, *compiled_, flags)) {
    for (const auto& group : match) groups.emplace_back(group.first, group.second);
  }
  return groups;
}

std::string Pattern::replaced(std::string_view text, const char* format) const {
  const std::string whole(text);
  return text.size() > reach ? whole : std::regex_replace(whole, *compiled_, format);
}

}  // namespace gepp::detail
