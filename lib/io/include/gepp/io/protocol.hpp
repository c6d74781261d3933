#pragma once

#include "gepp/check/check.hpp"

/// The JSON lines between `check` and a subject in another process, which docs/checking.md defines.
/// The parsers throw std::invalid_argument, with the cause, for anything malformed.
namespace gepp {

struct Request {
  std::uint64_t id = 0;
  Case given;
};

std::string format_request(const Request& request);
Request parse_request(std::string_view line);

std::string format_reply(const Reply& reply, const Request& request);
/// The reply must carry the request's id, unless that is 0.
Response parse_reply(std::string_view line, const Request& request);

}  // namespace gepp
