#include "json.hpp"

#include "text.hpp"

namespace gepp::detail {
namespace {

/// Copying and printing a value recurse, so depth is limited before one is built.
void require_shallow(std::string_view text) {
  constexpr int deepest = 32;
  int depth = 0;
  bool in_string = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (c == '"') in_string = !in_string;
    if (in_string) {
      at += c == '\\' ? 1 : 0;
    } else if (c == ']' || c == '}') {
      --depth;
    } else if ((c == '[' || c == '{') && ++depth > deepest) {
      refuse("the JSON nests more than {} deep", deepest);
    }
  }
}

}  // namespace

Json parse_json(std::string_view text) {
  require_shallow(text);
  try {
    return Json::parse(text);
  } catch (const Json::exception& error) {
    const std::string_view message = error.what();
    refuse("not valid JSON: {}", printable(message.substr(message.find("] ") + 2, 200)));
  }
}

}  // namespace gepp::detail
