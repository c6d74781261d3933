#pragma once

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <stdexcept>
#include <string>
#include <vector>

namespace gepp::bench {

/// Runs a line of sh, with `words` as $0, $1 and so on. Throws if it fails.
inline int run_shell(const std::string& line, std::vector<std::string> words) {
  words.insert(words.begin(), {"sh", "-c", line});
  std::vector<char*> argv(words.size() + 1);
  for (std::size_t i = 0; i < words.size(); ++i) argv[i] = words[i].data();
  pid_t child = 0;
  int status = -1;
  if (posix_spawnp(&child, argv[0], nullptr, nullptr, argv.data(), environ) == 0) {
    waitpid(child, &status, 0);
  }
  if (status != 0) throw std::runtime_error("this failed: " + line);
  return status;
}

}  // namespace gepp::bench
