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

inline void* library;
#define ABI(name) reinterpret_cast<decltype(&name)>(dlsym(library, #name))

inline void require(bool holds, const std::string& what) {
  if (!holds) std::fprintf(stderr, "yardstick: %s\n", what.c_str()), std::exit(1);
}

using Step = std::function<void()>;

inline double seconds(const Step& step) {  // of CPU time, as in the paper
  const std::clock_t start = std::clock();
  step();
  return double(std::clock() - start) / CLOCKS_PER_SEC;
}
