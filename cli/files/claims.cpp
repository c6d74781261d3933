#include "files/outputs.hpp"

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
  for (const char* separators : {"'", "\"", " \t\n'\"<>|&;=()"}) {
    for (std::size_t start = 0; start < command.size();) {
      const std::size_t end = std::min(command.find_first_of(separators, start), command.size());
      const fs::path word = command.substr(start, end - start);
      if (std::error_code ignored; fs::is_regular_file(word, ignored)) claim_input(word, role);
      start = end + 1;
    }
  }
}

void claim_output(const fs::path& path, std::string_view role) {
  if (path == "-") refuse("{} needs a file: the report takes stdout. /dev/stdout adds to it", role);
  const bool replaces = !is_stream(path);
  add({path, fmt::format("{} {}", role, display_name(path)),
       replaces ? Use::replaced : Use::appended});
  static std::vector<Descriptor> locks;
  if (replaces) locks.push_back(lock_name(path));
  require_writable(path);
}

}  // namespace gepp::cli
