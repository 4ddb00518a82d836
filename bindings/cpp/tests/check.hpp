// What the C++ tests share.
#pragma once

#include <cstdio>
#include <cstdlib>
#include <prefixcode.hpp>

using namespace prefixcode;
using U8 = std::vector<uint8_t>;
using U32 = std::vector<uint32_t>;
using U64 = std::vector<uint64_t>;

inline void check(bool holds, const char *what, const char *file, int line) {
  if (holds) return;
  std::fprintf(stderr, "%s:%d: failed: %s\n", file, line, what);
  std::exit(1);
}

template <class F>
inline Error error_of(F call) {
  try {
    call();
  } catch (const Error &error) {
    return error;
  }
  return Error(Status::ok, "");
}

#define CHECK(...) check((__VA_ARGS__), #__VA_ARGS__, __FILE__, __LINE__)
#define ERROR_OF(...) error_of([&] { __VA_ARGS__; })
#define THROWS(kind, ...) CHECK(ERROR_OF(__VA_ARGS__).status() == Status::kind)
