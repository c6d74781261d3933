#pragma once

#include "gepp/messages/message.hpp"

namespace gepp::detail {

/// Throws a Refusal with these parts as its message.
[[noreturn]] void refuse_with(const auto&... parts) { throw Refusal(Message(parts...)); }

/// The row of `table` with this name. Any other name is refused, with the list of known ones.
template <class Table>
const auto& find_named(const Table& table, std::string_view name, std::string_view kind) {
  for (const auto& row : table) {
    if (row.name == name) return row;
  }
  std::string known;
  for (const auto& row : table) known.append(known.empty() ? "" : ", ").append(row.name);
  refuse_with("unknown ", kind, " '", name, "'; choose from: ", known);
}

/// The names of an enumeration's values, in their order.
template <class Enum, std::size_t Count>
struct Names {
  struct Row {
    std::string_view name;
    constexpr Row(const char* text) : name(text) {}
  };
  std::string_view kind;
  Row rows[Count];

  std::string_view operator[](Enum value) const { return rows[static_cast<int>(value)].name; }
  [[nodiscard]] Enum parse(std::string_view name) const {
    return static_cast<Enum>(&find_named(rows, name, kind) - rows);
  }
};

}  // namespace gepp::detail
