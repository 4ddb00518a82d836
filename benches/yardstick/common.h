// What the yardsticks share: the library's functions, looked up by name, and a clock.
#pragma once

#include <dlfcn.h>

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <functional>
#include <string>

#include "../../include/prefixcode.h"

// The library is loaded at run time, so that one program can time any build of it.
inline void* library;
#define ABI(name) reinterpret_cast<decltype(&name)>(dlsym(library, #name))

inline void require(bool holds, const std::string& what) {
  if (!holds) std::fprintf(stderr, "yardstick: %s\n", what.c_str()), std::exit(1);
}

inline void load_library(const std::string& path) {
  library = dlopen(path.c_str(), RTLD_NOW);
  require(library, "cannot load " + path);
}

using Step = std::function<void()>;

// The CPU time that `step` takes. The paper measures CPU time too.
inline double seconds(const Step& step) {
  const std::clock_t start = std::clock();
  step();
  return double(std::clock() - start) / CLOCKS_PER_SEC;
}
