#pragma once

#include <string>

/// From bytes to text: the one place that deals with compression and encodings.
namespace gepp::detail {

/// Undoes gzip, if that is what the bytes are.
std::string decompressed(std::string bytes);

/// Text with no byte-order mark, with "\n" for every line end, and with the Unicode minus and
/// spaces in ASCII. UTF-16 and UTF-32 become UTF-8. Binary data is refused.
std::string decoded(std::string bytes);

}  // namespace gepp::detail
