#pragma once

#include <set>
#include <string>

namespace gepp::detail {

/// matio trusts a file of versions 5 to 7: it may take a variable that is cut short, or fails its
/// checksum, or has other data than its shape says. This throws std::invalid_argument for the first
/// two, and returns the names of the third kind. It passes over what expands past `most_bytes`.
std::set<std::string> unsound_variables(std::string_view file, std::size_t most_bytes);

/// In a file of version 7.3 from h5py, the names of the classes are marked as padded, and matio
/// then drops their last letter. This marks them as MATLAB does.
std::string with_whole_class_names(std::string_view file);

}  // namespace gepp::detail
