#include "gepp/io/protocol.hpp"

#include <clocale>

#include "json.hpp"
#include "text.hpp"

namespace gepp {
namespace {

using detail::Json;
using detail::refuse;

Json part_json(double x) {
  if (std::isfinite(x)) return x;
  return std::isnan(x) ? "NaN" : x > 0 ? "Infinity" : "-Infinity";
}

std::string brief(const Json& value) { return excerpt(value.dump()); }

double parse_part(const Json& value) {
  if (value.is_number()) return value.get<double>();
  if (value.is_null()) return std::numeric_limits<double>::quiet_NaN();
  if (!value.is_string()) refuse("lu holds {}, which is not a number", brief(value));
  const auto& text = value.get_ref<const std::string&>();
  char* end = nullptr;
  static const locale_t plain = newlocale(LC_ALL_MASK, "C", nullptr);  // Not the host's.
  const double x = strtod_l(text.c_str(), &end, plain);
  return end != text.c_str() && *end == '\0' ? x : std::numeric_limits<double>::quiet_NaN();
}

ComplexDouble parse_entry(const Json& value) {
  if (value.is_array() && value.size() == 2) return {parse_part(value[0]), parse_part(value[1])};
  return parse_part(value);
}

Index parse_whole(const Json& value, std::string_view name) {
  if (!value.is_number() || value.get<double>() != std::floor(value.get<double>())) {
    refuse("{} holds {}, which is not a whole number", name, brief(value));
  }
  constexpr double far_out_of_range = 0x1p53;
  return static_cast<Index>(std::clamp(value.get<double>(), -far_out_of_range, far_out_of_range));
}

bool has(const Json& json, const char* key) { return json.contains(key) && !json[key].is_null(); }

/// An m × n matrix, also where Octave has dropped the brackets of a dimension of 1.
Matrix<ComplexDouble> parse_matrix_json(const Json& rows, Index m, Index n) {
  if (!rows.is_array()) return Matrix<ComplexDouble>::Constant(1, 1, parse_entry(rows));
  const bool is_flat = std::ranges::none_of(rows, [](const Json& row) { return row.is_array(); });
  if (is_flat && (std::min(m, n) != 1 || std::ssize(rows) != m * n)) {
    refuse("lu must be a list of {} rows", m);
  }
  if (is_flat) {
    return Matrix<ComplexDouble>::NullaryExpr(
        m, n, [&](Index i, Index j) { return parse_entry(rows[i + j]); });
  }
  // Any even shape is taken, so that a transposed one can be recognized.
  for (Index i = 0; i < std::ssize(rows); ++i) {
    if (!rows[i].is_array() || rows[i].size() != rows[0].size()) {
      refuse("row {} of lu is not a list as long as the first", i + 1);
    }
  }
  return Matrix<ComplexDouble>::NullaryExpr(
      std::ssize(rows), std::ssize(rows[0]),
      [&](Index i, Index j) { return parse_entry(rows[i][j]); });
}

}  // namespace

Json detail::matrix_json(const Matrix<ComplexDouble>& a, NumberType type) {
  Json rows = Json::array();
  for (Index i = 0; i < a.rows(); ++i) {
    Json& row = rows.emplace_back(Json::array());
    for (const ComplexDouble z : a.row(i)) {
      row.push_back(is_complex_type(type) ? Json::array({part_json(z.real()), part_json(z.imag())})
                                          : part_json(z.real()));
    }
  }
  return rows;
}

Json detail::reply_json(const Reply& reply, NumberType type) {
  Json json{{reply.pivots_are_rows ? "rows" : "ipiv", from_one(reply.pivots)},
            {"info", or_null(reply.info)}};
  if (reply.lu) json["lu"] = matrix_json(*reply.lu, type);
  return json;
}

std::string format_request(const Request& request) {
  const detail::DefaultEnvironment environment;
  const auto& [id, given] = request;
  return Json{
      {"id", id}, {"type", to_string(given.type)}, {"a", detail::matrix_json(given.a, given.type)}}
      .dump();
}

Request parse_request(std::string_view line) {
  const detail::DefaultEnvironment environment;
  Json json = detail::parse_json(line);
  if (!json["id"].is_number_unsigned() || !json["type"].is_string() || !json["a"].is_array()) {
    refuse("a request needs an id, a type and a matrix a");
  }
  return {json["id"],
          {"", parse_number_type(printable(json["type"].get<std::string>())),
           parse_matrix_json(json["a"], 0, 0)}};
}

std::string format_reply(const Reply& reply, const Request& request) {
  const detail::DefaultEnvironment environment;
  Json json = detail::reply_json(reply, request.given.type);
  json["id"] = request.id;
  return json.dump();
}

Response parse_reply(std::string_view line, const Request& request) {
  const detail::DefaultEnvironment environment;
  const auto& [id, given] = request;
  const Json json = detail::parse_json(line);
  if (id != 0 && json.value("id", Json()) != id) refuse("its id is not {}, the request's", id);
  if (json.contains("unsupported") && (json["unsupported"] == true || json["unsupported"] == 1)) {
    return Declined{};
  }
  if (!has(json, "ipiv") && !has(json, "rows")) refuse("it has neither ipiv nor rows");
  const Index base = has(json, "base") ? parse_whole(json["base"], "base") : 1;
  if (base != 0 && base != 1) refuse("base must be 0 or 1, not {}", base);

  Reply reply{{}, !has(json, "ipiv")};
  const char* name = reply.pivots_are_rows ? "rows" : "ipiv";
  if (json[name].is_object()) refuse("{} must be a list", name);
  // A lone number iterates as a list of one, which is how Octave writes it.
  for (const Json& pivot : json[name]) reply.pivots.push_back(parse_whole(pivot, name) - base);
  if (has(json, "lu")) reply.lu = parse_matrix_json(json["lu"], given.a.rows(), given.a.cols());
  if (has(json, "info")) reply.info = parse_whole(json["info"], "info");
  return reply;
}

}  // namespace gepp
