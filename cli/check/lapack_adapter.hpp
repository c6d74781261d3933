#pragma once

#include "gepp/check/check.hpp"
#include "terminal/output.hpp"

namespace gepp::cli {

/// The hidden first argument with which gepp starts itself to load a library.
inline constexpr std::string_view lapack_adapter_argument = "--serve-lapack";

/// Each case is put with a leading dimension of its height, and of this much more.
inline constexpr Index spare_rows = 3;

/// Serves the protocol from the library's routines with this stem, such as "getrf", and returns the
/// exit code. A reply also says where its routines came from and how wide their integers are, in
/// which `layout` alone it fails, and the cause and message of any `fault` that the guards show.
int serve_lapack(const std::string& library, const std::string& stem);

/// Moves the last two from the end of a line into its reply, and returns the others.
Json take_remarks(const std::string& line, Response& response);

}  // namespace gepp::cli
