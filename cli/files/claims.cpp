#include "files/claims.hpp"

#include "files/output_file.hpp"
#include "files/paths.hpp"
#include "terminal/output.hpp"

namespace gepp::cli {
namespace {

namespace fs = std::filesystem;

enum class Use : std::uint8_t { read, appended, replaced };

struct Claim {
  fs::path path;
  std::string description;
  Use use;
};

bool clash(const Claim& a, const Claim& b) {
  if (a.use != Use::replaced && b.use != Use::replaced) return false;
  std::error_code ignored;
  return fs::equivalent(a.path, b.path, ignored) || resolved(a.path) == resolved(b.path);
}

void add(const Claim& claim) {
  static std::vector<Claim> claims{{"/dev/stdout", "stdout", Use::appended},
                                   {"/dev/stderr", "stderr", Use::appended}};
  for (const Claim& other : claims) {
    if (clash(claim, other)) {
      refuse("{} and {} are one file; give the output another name", claim.description,
             other.description);
    }
  }
  claims.push_back(claim);
}

}  // namespace

void claim_input(const fs::path& path, std::string_view role) {
  add({path == "-" ? "/dev/stdin" : path, fmt::format("{} {}", role, display_name(path)),
       Use::read});
}

void claim_inputs_of(const std::string& command, std::string_view role) {
  std::vector<std::string> words;
  for (const std::string_view separators : {"'", "\"", " \t\n'\"<>|&;=()"}) {
    const auto separates = [=](char c) { return separators.find(c) != std::string_view::npos; };
    for (const std::string& word : boost::split(words, command, separates)) {
      if (std::error_code ignored; fs::is_regular_file(word, ignored)) claim_input(word, role);
    }
  }
}

void claim_output(const fs::path& path, std::string_view role) {
  require_writable(path);
  add({path, fmt::format("{} {}", role, display_name(path)),
       is_stream(path) ? Use::appended : Use::replaced});
}

}  // namespace gepp::cli
