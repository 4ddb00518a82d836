// How a failure is reported. Include <prefixcode.hpp>, not this file.
#ifndef PREFIXCODE_ERROR_HPP
#define PREFIXCODE_ERROR_HPP

#include <prefixcode.h>

#include <cstddef>
#include <stdexcept>

namespace prefixcode {

enum class Status : code_status_t {
  ok = CODE_OK,
  argument = CODE_ERROR_ARGUMENT,
  symbol = CODE_ERROR_SYMBOL,
  capacity = CODE_ERROR_CAPACITY,
  truncated = CODE_ERROR_TRUNCATED,
  corrupt = CODE_ERROR_CORRUPT,
  no_code = CODE_ERROR_NO_CODE,
  limit = CODE_ERROR_LIMIT,
  memory = CODE_ERROR_MEMORY,
  unsupported = CODE_ERROR_UNSUPPORTED,
  internal = CODE_ERROR_INTERNAL,
};

// What every call throws on failure. what() names the cause, and status() is its kind.
class Error : public std::runtime_error {
 public:
  Error(Status status, const char *message, size_t needed = 0)
      : std::runtime_error(message), status_(status), needed_(needed) {}
  Status status() const noexcept { return status_; }
  // For Status::capacity, the room needed where it is known; else 0.
  size_t needed() const noexcept { return needed_; }

 private:
  Status status_;
  size_t needed_;
};

namespace detail {

inline void check(code_status_t status, size_t needed = 0) {
  if (status != CODE_OK) throw Error(Status{status}, code_error_message(), needed);
}

inline void check_same_size(size_t one, size_t other) {
  if (one != other) throw Error(Status::argument, "two ranges that go together differ in size");
}

}  // namespace detail

}  // namespace prefixcode

#endif
