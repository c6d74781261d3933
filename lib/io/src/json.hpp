#pragma once

#include "core/refuse.hpp"
#include "formats/parse_json.hpp"
#include "gepp/check/judge.hpp"
#include "gepp/io/input.hpp"

namespace gepp::detail {

/// What a reply's line has between its braces, but for the id.
std::string reply_keys(const Reply& reply, NumberType type);

inline Json from_one(std::vector<Index> indices) {
  for (Index& index : indices) ++index;
  return indices;
}

template <class Value>
Json or_null(const std::optional<Value>& value) {
  return value ? Json(*value) : Json();
}

template <class Enum>
Json name_or_null(const std::optional<Enum>& value) {
  return value ? Json(to_string(*value)) : Json();
}

}  // namespace gepp::detail
