#pragma once

#include <nlohmann/json.hpp>
#include <optional>

#include "refuse.hpp"

namespace gepp::detail {

/// Keeps keys in the order written.
using Json = nlohmann::ordered_json;

/// Parses someone else's JSON. Throws std::invalid_argument if it is malformed or deeply nested.
Json parse_json(std::string_view text);

template <class Value>
Json or_null(const std::optional<Value>& value) {
  return value ? Json(*value) : Json();
}

template <class Enum>
Json name_or_null(const std::optional<Enum>& value) {
  return value ? Json(to_string(*value)) : Json();
}

}  // namespace gepp::detail
