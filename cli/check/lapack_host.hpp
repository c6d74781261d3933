#pragma once

#include "terminal/output.hpp"

namespace gepp::cli {

/// The hidden first argument with which gepp starts itself to load a library.
inline constexpr std::string_view lapack_host_argument = "--host-lapack";

/// Serves the protocol from the library's ?getrf, and returns the exit code. A reply also says
/// where its routines came from, how wide their integers are, and of any write outside its arrays.
int host_lapack(const std::string& library);

/// Those further keys, from the end of a reply.
Json remarks_of(const std::string& reply);

}  // namespace gepp::cli
