#include <dlfcn.h>

#include <iostream>

// A plain program that loads host.cpp as a shared object, as Python loads an extension.
int main(int argc, char** argv) {
  void* module = dlopen(HOST_MODULE, RTLD_NOW | RTLD_LOCAL);
  void* entry = module == nullptr ? nullptr : dlsym(module, "run_host");
  if (entry == nullptr) {
    std::cerr << dlerror() << '\n';
    return 2;
  }
  return reinterpret_cast<int (*)(int, char**)>(entry)(argc, argv);
}
