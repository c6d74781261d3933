#pragma once

#include <nlohmann/json.hpp>

namespace gepp::detail {

/// Keeps keys in the order written.
using Json = nlohmann::ordered_json;

/// Parses someone else's JSON object. Throws std::invalid_argument if it is malformed or deeply
/// nested.
Json parse_json(std::string_view text);
/// The text in the bytes of a file, which may be compressed and in any encoding.
std::string text_of_file(std::string bytes);

}  // namespace gepp::detail
