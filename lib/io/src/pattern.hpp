#pragma once

#include <memory>
#include <string>
#include <vector>

namespace gepp::detail {

/// An ECMAScript regular expression. It sees only the start of a long text, since the standard
/// matcher recurses on each character.
class Pattern {
 public:
  static constexpr std::size_t reach = 300;
  /// The match and then its groups. Empty if there is none.
  using Groups = std::vector<std::string_view>;

  Pattern(const char* source);

  [[nodiscard]] Groups at_start(std::string_view text) const { return search(text, true); }
  [[nodiscard]] Groups first_in(std::string_view text) const { return search(text, false); }
  [[nodiscard]] bool starts(std::string_view text) const { return !at_start(text).empty(); }
  [[nodiscard]] bool occurs_in(std::string_view text) const { return !first_in(text).empty(); }
  /// Replaces every match by `format`, in which $1 is the first group.
  [[nodiscard]] std::string replaced(std::string_view text, const char* format) const;

 private:
  [[nodiscard]] Groups search(std::string_view text, bool anchored) const;

  struct Compiled;
  std::shared_ptr<Compiled> compiled_;
};

}  // namespace gepp::detail
