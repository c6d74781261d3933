#include "gepp/check/coverage.hpp"

#include <fmt/ranges.h>

namespace gepp {

Extent& Extent::operator+=(const Extent& other) {
  if (other.count == 0) return *this;
  smallest = count == 0 ? other.smallest : std::min(smallest, other.smallest);
  largest = std::max(largest, other.largest);
  count += other.count;
  square |= other.square;
  tall |= other.tall;
  wide |= other.wide;
  return *this;
}

std::vector<std::string_view> Extent::shapes() const {
  std::vector<std::string_view> names;
  if (square) names.emplace_back("square");
  if (tall) names.emplace_back("tall");
  if (wide) names.emplace_back("wide");
  return names;
}

std::string to_string(const Extent& extent) {
  if (extent.count == 0) return "none";
  const std::string from =
      extent.smallest < extent.largest ? fmt::format("{} to ", extent.smallest) : "";
  return fmt::format("{} of order {}{} ({})", extent.count, from, extent.largest,
                     fmt::join(extent.shapes(), ", "));
}

}  // namespace gepp
