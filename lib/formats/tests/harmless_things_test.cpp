#include "text/harmless.hpp"

#include <gtest/gtest.h>

namespace gepp::detail {
namespace {

TEST(Formats, EachHarmlessThingIsTheFirstToMatchItsExample) {
  for (const Harmless& thing : harmless_things()) {
    for (const Place place : {prompt, continuation, above, below, before, after}) {
      if ((thing.places & place) == 0) continue;
      const auto first = std::ranges::find_if(harmless_things(), [&](const Harmless& other) {
        return (other.places & place) != 0 && other.pattern.starts(thing.example);
      });
      EXPECT_STREQ(first == harmless_things().end() ? "nothing" : first->name, thing.name);
    }
  }
}

}  // namespace
}  // namespace gepp::detail
