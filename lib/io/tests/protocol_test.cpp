#include "gepp/io/protocol.hpp"

#include "support/support.hpp"

// The lines of docs/checking.md.
namespace gepp::support {
namespace {

Request request() { return {7, {"", NumberType::f64, Entries{{1, 2}, {3, 4}}}}; }

TEST(Protocol, ARequestIsTheDocumentedLine) {
  EXPECT_EQ(format_request(request()), R"({"id":7,"type":"f64","a":[[1.0,2.0],[3.0,4.0]]})");
  const Request read = parse_request(R"({"id": 2, "type": "c32", "a": [[[1, -2], "Infinity"]]})");
  EXPECT_TRUE(read.id == 2 && read.given.type == NumberType::c32);
  EXPECT_TRUE(same(read.given.a, Entries{{ComplexDouble(1, -2), HUGE_VAL}}));
  EXPECT_TRUE(refused_with("needs an id", [] { parse_request(R"({"id": 2, "a": [[1]]})"); }));
}

TEST(Protocol, AReplyCountsFromOneUnlessItSaysOtherwise) {
  EXPECT_EQ(format_reply({{1, 0}, true, Entries{{3, NAN}}, 0}, request()),
            R"({"rows":[2,1],"info":0,"lu":[[3.0,"NaN"]],"id":7})");
  const auto reply = [](const char* line) { return std::get<Reply>(parse_reply(line, request())); };
  EXPECT_EQ(reply(R"({"id": 7, "ipiv": [2, 2]})").pivots, (std::vector<Index>{1, 1}));
  EXPECT_EQ(reply(R"({"id": 7, "rows": [1, 0], "base": 0})").pivots, (std::vector<Index>{1, 0}));
  EXPECT_TRUE(same(reply(R"({"id": 7, "ipiv": [], "lu": [["0.5", -Infinity]]})").lu.value(),
                   Entries{{0.5, -HUGE_VAL}}));
  EXPECT_TRUE(refused_with("id is not 7", [&] { reply(R"({"id": 8, "ipiv": [2, 2]})"); }));
  EXPECT_TRUE(refused_with("not a JSON object", [&] { reply("[2, 2]"); }));
  EXPECT_TRUE(std::holds_alternative<Declined>(
      parse_reply(R"({"id": 7, "unsupported": true})", request())));
}

}  // namespace
}  // namespace gepp::support
