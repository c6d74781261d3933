#pragma once

#include <dlfcn.h>

#include "core/refuse.hpp"
#include "gepp/numbers/detail/environment.hpp"

namespace gepp::detail {

/// A library that is loaded only when it is needed, and then stays.
struct SharedLibrary {
  /// Its names, of which the first that loads is taken.
  std::initializer_list<const char*> files;
  /// For the message: what needs it, and how to get it.
  const char* users;
  const char* advice;

  /// Throws std::runtime_error if the library or the function is missing.
  template <class Function>
  Function* function(const char* name) const {
    // A library built with -ffast-math changes the environment as it loads, which this undoes.
    const HostEnvironment loading{Environment()};
    std::vector<std::string> causes;
    for (const char* file : files) {
      void* library = dlopen(file, RTLD_NOW | RTLD_LOCAL);
      void* symbol = library == nullptr ? nullptr : dlsym(library, name);
      if (symbol != nullptr) return reinterpret_cast<Function*>(symbol);
      causes.emplace_back(dlerror());
      if (library != nullptr) break;
    }
    throw std::runtime_error(fmt::format("{} need a library that did not load ({}): install {}",
                                         users, fmt::join(causes, "; "), advice));
  }
};

}  // namespace gepp::detail

#define GEPP_FUNCTION_OF(library, name) (library).function<decltype(name)>(#name)
