#include "check/protocol.hpp"

#include "text.hpp"

namespace gepp::cli {
namespace {

using detail::excerpt;
using detail::refuse;

Json part_json(double x) {
  if (std::isfinite(x)) return x;
  return std::isnan(x) ? "NaN" : x > 0 ? "Infinity" : "-Infinity";
}

std::string brief(const Json& value) {
  return excerpt(value.dump(-1, ' ', false, Json::error_handler_t::replace));
}

double parse_part(const Json& value) {
  if (value.is_number()) return value.get<double>();
  if (value.is_null()) return std::numeric_limits<double>::quiet_NaN();
  if (!value.is_string()) refuse("lu holds {}, which is not a number", brief(value));
  const auto& text = value.get_ref<const std::string&>();
  char* end = nullptr;
  const double x = std::strtod(text.c_str(), &end);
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

}  // namespace

Json matrix_json(const Matrix<ComplexDouble>& a, NumberType type) {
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

Json request_json(std::uint64_t id, const Case& given) {
  return {{"id", id}, {"type", to_string(given.type)}, {"a", matrix_json(given.a, given.type)}};
}

Matrix<ComplexDouble> parse_matrix_json(const Json& rows, Index m, Index n) {
  if (!rows.is_array()) return Matrix<ComplexDouble>::Constant(1, 1, parse_entry(rows));
  const bool is_flat = std::ranges::none_of(rows, [](const Json& row) { return row.is_array(); });
  if (is_flat && (std::min(m, n) != 1 || std::ssize(rows) != m * n)) {
    refuse("lu must be a list of {} rows", m);
  }
  // Any even shape is taken, so that a transposed one can be recognized.
  Matrix<ComplexDouble> a(is_flat ? m : std::ssize(rows), is_flat ? n : 0);
  for (Index i = 0; i < std::ssize(rows); ++i) {
    if (is_flat) {
      a(i) = parse_entry(rows[i]);
    } else if (!rows[i].is_array() || rows[i].size() != rows[0].size()) {
      refuse("row {} of lu is not a list as long as the first", i + 1);
    }
  }
  if (is_flat) return a;
  return Matrix<ComplexDouble>::NullaryExpr(
      std::ssize(rows), std::ssize(rows[0]),
      [&](Index i, Index j) { return parse_entry(rows[i][j]); });
}

Json parse_reply_line(std::string_view line) {
  std::string text;
  bool in_string = false;
  for (std::size_t at = 0; at < line.size(); ++at) {
    const char c = line[at];
    if (!in_string && (c == 'N' || c == 'I' || c == '-')) {
      constexpr std::array<std::string_view, 3> words{"NaN", "Infinity", "-Infinity"};
      const auto* word =
          std::ranges::find_if(words, [&](auto w) { return line.substr(at).starts_with(w); });
      if (word != words.end()) {
        text += fmt::format("\"{}\"", *word);
        at += word->size() - 1;
        continue;
      }
    }
    text += c;
    if (in_string && c == '\\' && at + 1 < line.size()) text += line[++at];
    in_string = in_string != (c == '"');
  }
  Json json = detail::parse_json(text);
  if (!json.is_object()) refuse("it is not a JSON object");
  return json;
}

Response parse_response(const Json& json, const Case& given) {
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

}  // namespace gepp::cli
