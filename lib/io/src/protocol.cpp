#include "gepp/io/protocol.hpp"

#include "check/separate_factors.hpp"
#include "json.hpp"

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
  const Json& with_base = has(json, "base") ? json : line.json();
  const Index base = has(with_base, "base") ? parse_whole(with_base["base"], "base") : 1;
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

/// `json` is the line's whole object, or one of its batch.
Response read_reply(MatrixLine& parsed, const Json& json, const Case& given, const Terms& terms) {
  if (is_true(json, "unsupported")) return Declined{};

  const Index m = given.a.rows();
  const Index n = given.a.cols();
  Reply reply{.pivots = {}, .singular = is_true(json, "singular")};
  std::vector<std::string_view> read{"id", "unsupported", "singular", "base", "info"};
  read.push_back(read_pivots(parsed, json, m, reply));
  reply.had_square_part = m > n && read.back() == "P" && has(json, "P");
  if (has(json, "info")) reply.info = parse_whole(json["info"], "info");
  if (has(json, "lu")) {
    read.emplace_back("lu");
    reply.lu = parsed.take(json["lu"], "lu", m, n);
  } else if (has(json, "L") || has(json, "U")) {
    if (!has(json, "L") || !has(json, "U")) refuse("it has one of L and U without the other");
    read.insert(read.end(), {"L", "U"});
    if (!reply.singular) {
      const auto lower = parsed.take(json["L"], "L", m, std::min(m, n));
      reply.had_square_part |= lower.cols() > n;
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

}  // namespace

std::string detail::reply_keys(const Reply& reply, NumberType type) {
  return fmt::format(R"("{}":{},"info":{}{}{})", reply.pivots_are_rows ? "rows" : "ipiv",
                     from_one(reply.pivots).dump(), or_null(reply.info).dump(),
                     reply.singular ? R"(,"singular":true)" : "",
                     reply.lu ? R"(,"lu":)" + matrix_text(*reply.lu, type) : "");
}

std::string format_request(const Request& request) {
  return format_question({request.id, std::array{&request.given}});
}

std::string format_reply(const Reply& reply, const Request& request) {
  const detail::DefaultEnvironment environment;
  return fmt::format(R"({{{},"id":{}}})", detail::reply_keys(reply, request.given.type),
                     request.id);
}

Response parse_reply(std::string_view line, const Request& request) {
  return std::move(parse_responses(line, {request.id, std::array{&request.given}})[0]);
}

std::string format_question(const Question& question, bool is_for_file) {
  const detail::DefaultEnvironment environment;
  const auto& [id, cases, is_batched] = question;
  const auto listed = [&](auto text_of) {
    std::string text = question.is_batched ? "[" : "";
    for (const Case* given : question.cases) text.append(text_of(*given)) += ',';
    text.pop_back();
    return question.is_batched ? std::move(text) + ']' : text;
  };
  const auto family = [](const Case& given) { return Json(printable(given.family)).dump(); };
  const auto matrix = [](const Case& given) { return detail::matrix_text(given.a, given.type); };
  return fmt::format(R"({{"id":{},"type":"{}","{}":{}{}}})", id, to_string(cases[0]->type),
                     is_batched ? "batch" : "a", listed(matrix),
                     is_for_file ? R"(,"family":)" + listed(family) : "");
}

std::vector<Response> parse_responses(std::string_view line, const Question& question,
                                      const Terms& terms) {
  const detail::DefaultEnvironment environment;
  const auto& [id, cases, is_batched] = question;
  MatrixLine parsed(line);
  const Json& json = parsed.json();
  if (id != 0 && json.value("id", Json()) != id) refuse("its id is not {}, the request's", id);
  std::vector<Response> responses;
  if (is_batched && has(json, "batch")) {
    if (!json["batch"].is_array() || json["batch"].size() != cases.size()) {
      refuse("batch must be a list of {} replies", cases.size());
    }
    for (const Json& one : json["batch"]) {
      if (!one.is_object()) refuse("batch holds {}, which is not a reply", excerpt(one.dump()));
      responses.push_back(read_reply(parsed, one, *cases[responses.size()], terms));
    }
    return responses;
  }
  if (is_batched && !is_true(json, "unsupported") && !is_true(json, "singular")) {
    refuse("it has no batch");
  }
  responses.push_back(read_reply(parsed, json, *cases[0], terms));
  return responses;
}

}  // namespace gepp
