#pragma once

#include "gepp/check/check.hpp"
#include "json.hpp"

/// The lines of the --exec protocol, which docs/checking.md defines.
namespace gepp::cli {

using detail::Json;

/// A list of rows. NaN and infinity become strings.
Json matrix_json(const Matrix<ComplexDouble>& a, NumberType type);
Json request_json(std::uint64_t id, const Case& given);

// These throw std::invalid_argument, with the cause, for anything malformed.

/// An m × n matrix, also where Octave has dropped the brackets of a dimension of 1.
Matrix<ComplexDouble> parse_matrix_json(const Json& rows, Index m, Index n);
/// One line as JSON, with Python's bare NaN and Infinity allowed.
Json parse_reply_line(std::string_view line);
Response parse_response(const Json& json, const Case& given);

}  // namespace gepp::cli
