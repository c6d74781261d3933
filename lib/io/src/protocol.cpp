#include "gepp/io/protocol.hpp"

#include "check/separate_factors.hpp"
#include "matrix_lines.hpp"

namespace gepp {
namespace {

using detail::Json;
using detail::MatrixLine;
using detail::refuse;

Index parse_whole(const Json& value, std::string_view name) {
  if (!value.is_number() || value.get<double>() != std::floor(value.get<double>())) {
    refuse("{} holds {}, which is not a whole number", name, excerpt(value.dump()));
  }
  constexpr double far_out_of_range = 0x1p53;
  return static_cast<Index>(std::clamp(value.get<double>(), -far_out_of_range, far_out_of_range));
}

bool has(const Json& json, const char* key) { return json.contains(key) && !json[key].is_null(); }

bool is_true(const Json& json, const char* key) {
  return json.contains(key) && (json[key] == true || json[key] == 1);
}

/// Fills in the pivots from the first of the three keys that can give them, and returns that key.
std::string_view read_pivots(MatrixLine& line, const Json& json, Index rows, Reply& reply) {
  const Index base = has(json, "base") ? parse_whole(json["base"], "base") : 1;
  if (base != 0 && base != 1) refuse("base must be 0 or 1, not {}", base);
  for (const char* name : {"ipiv", "rows"}) {
    if (!has(json, name)) continue;
    if (json[name].is_object()) refuse("{} must be a list", name);
    // A lone number iterates as a list of one, which is how Octave writes it.
    for (const Json& pivot : json[name]) reply.pivots.push_back(parse_whole(pivot, name) - base);
    reply.pivots_are_rows = name == std::string_view("rows");
    return name;
  }
  if (has(json, "P")) {
    reply.pivots = detail::row_order(line.take(json["P"], "P", rows, rows), rows);
    reply.pivots_are_rows = true;
  } else if (!reply.singular) {
    refuse("it has neither ipiv nor rows nor P");
  }
  return "P";
}

}  // namespace

std::string detail::reply_keys(const Reply& reply, NumberType type) {
  return fmt::format(R"("{}":{},"info":{}{}{})", reply.pivots_are_rows ? "rows" : "ipiv",
                     from_one(reply.pivots).dump(), or_null(reply.info).dump(),
                     reply.singular ? R"(,"singular":true)" : "",
                     reply.lu ? R"(,"lu":)" + matrix_text(*reply.lu, type) : "");
}

std::string format_request(const Request& request) {
  const detail::DefaultEnvironment environment;
  const auto& [id, given] = request;
  return fmt::format(R"({{"id":{},"type":"{}","a":{}}})", id, to_string(given.type),
                     detail::matrix_text(given.a, given.type));
}

Request parse_request(std::string_view line) {
  const detail::DefaultEnvironment environment;
  MatrixLine read(line);
  Json json = read.json();
  if (!json["id"].is_number_unsigned() || !json["type"].is_string() || !json["a"].is_structured()) {
    refuse("a request needs an id, a type and a matrix a");
  }
  return {json["id"],
          {"", parse_number_type(printable(json["type"].get<std::string>())),
           read.take(json["a"], "a", 0, 0)}};
}

std::string format_reply(const Reply& reply, const Request& request) {
  const detail::DefaultEnvironment environment;
  return fmt::format(R"({{{},"id":{}}})", detail::reply_keys(reply, request.given.type),
                     request.id);
}

Response parse_reply(std::string_view line, const Request& request) {
  return parse_reply(line, request, {});
}

Response parse_reply(std::string_view line, const Request& request, const Terms& terms) {
  const detail::DefaultEnvironment environment;
  const auto& [id, given] = request;
  MatrixLine parsed(line);
  const Json& json = parsed.json();
  if (id != 0 && json.value("id", Json()) != id) refuse("its id is not {}, the request's", id);
  if (is_true(json, "unsupported")) return Declined{};

  const Index m = given.a.rows();
  const Index n = given.a.cols();
  Reply reply{.pivots = {}, .singular = is_true(json, "singular")};
  std::vector<std::string_view> read{"id", "unsupported", "singular", "base", "info"};
  read.push_back(read_pivots(parsed, json, m, reply));
  if (has(json, "info")) reply.info = parse_whole(json["info"], "info");
  if (has(json, "lu")) {
    read.emplace_back("lu");
    reply.lu = parsed.take(json["lu"], "lu", m, n);
  } else if (has(json, "L") || has(json, "U")) {
    if (!has(json, "L") || !has(json, "U")) refuse("it has one of L and U without the other");
    read.insert(read.end(), {"L", "U"});
    if (!reply.singular) {
      const auto lower = parsed.take(json["L"], "L", m, std::min(m, n));
      auto lu = detail::packed(lower, parsed.take(json["U"], "U", std::min(m, n), n), given, terms);
      if (const auto* failure = std::get_if<Failure>(&lu)) return *failure;
      reply.lu = std::get<0>(std::move(lu));
    }
  }
  for (const auto& [key, value] : json.items()) {
    if (!value.is_null() && std::ranges::count(read, key) == 0) {
      reply.unread_keys.push_back(excerpt(key));
    }
  }
  return reply;
}

}  // namespace gepp
