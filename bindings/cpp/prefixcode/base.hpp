// What every part of the wrapper shares: errors, ranges, options and handles. Include <prefixcode.hpp>, not this file.
#ifndef PREFIXCODE_BASE_HPP
#define PREFIXCODE_BASE_HPP

#include <prefixcode.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <iterator>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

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

enum class Scheme : code_scheme_t {
  tree = CODE_SCHEME_TREE,
  canonical_table = CODE_SCHEME_CANONICAL_TABLE,
  canonical_compact = CODE_SCHEME_CANONICAL_COMPACT,
  alphabetic_table = CODE_SCHEME_ALPHABETIC_TABLE,
  alphabetic_compact = CODE_SCHEME_ALPHABETIC_COMPACT,
  alphabetic_succinct = CODE_SCHEME_ALPHABETIC_SUCCINCT,
  alphabetic_bsd = CODE_SCHEME_ALPHABETIC_BSD,
  alphabetic_bsd_fast = CODE_SCHEME_ALPHABETIC_BSD_FAST,
  balanced = CODE_SCHEME_BALANCED,
  matrix_table = CODE_SCHEME_MATRIX_TABLE,
  matrix_compact = CODE_SCHEME_MATRIX_COMPACT,
  matrix_jump = CODE_SCHEME_MATRIX_JUMP,
};

enum class BitOrder : uint32_t { msb_first = CODE_MSB_FIRST, lsb_first = CODE_LSB_FIRST };
enum class Padding : uint32_t { zeros = CODE_PAD_ZEROS, ones = CODE_PAD_ONES };

// what() names the cause.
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

// An argument: a contiguous range, or {pointer, size}. Its elements are unsigned integers of the
// size of T; bytes may also be char or std::byte. An array of const characters is taken for a
// string literal, and counts without its NUL. A Span owns nothing.
template <class T>
class Span {
  template <class E, class Bare = std::remove_cv_t<E>>
  using IfLike = std::enable_if_t<
      sizeof(E) == sizeof(T) && (std::is_const_v<T> || !std::is_const_v<E>) &&
      !std::is_same_v<Bare, bool> &&
      (std::is_unsigned_v<E> || std::is_same_v<Bare, char> || std::is_same_v<Bare, std::byte>)>;
  template <class E>
  static constexpr bool in_literal =
      std::is_same_v<E, const char> ||
      std::is_same_v<E, std::remove_reference_t<decltype(*u8"")>> ||
      std::is_same_v<E, const char16_t> || std::is_same_v<E, const char32_t>;

 public:
  Span() = default;
  template <class E, class = IfLike<E>>
  Span(E *data, size_t size) : data_(reinterpret_cast<T *>(data)), size_(size) {}
  template <class R,
            class = IfLike<std::remove_pointer_t<decltype(std::data(std::declval<R &>()))>>>
  Span(R &&range) : Span(std::data(range), std::size(range)) {
    if constexpr (in_literal<std::remove_extent_t<std::remove_reference_t<R>>>)
      size_ -= range[size_ - 1] == 0;
  }
  template <class E = T, class = std::enable_if_t<std::is_const_v<E>>>
  Span(const std::initializer_list<std::remove_const_t<T>> &list)
      : Span(list.begin(), list.size()) {}

  T *data() const noexcept { return data_; }
  size_t size() const noexcept { return size_; }

 private:
  T *data_ = nullptr;
  size_t size_ = 0;
};

using Bytes = Span<const uint8_t>;
using Symbols = Span<const uint32_t>;
using Numbers = Span<const uint64_t>;

// As code_options_t: 0 means the default.
struct Options {
  uint32_t max_length = 0;
  BitOrder bit_order = BitOrder::msb_first;
  uint32_t max_alphabet = 0;
  uint32_t cut_depth = 0;
  uint32_t jump_bits = 0;
  uint32_t short_length = 0;
  uint32_t cache_bytes = 0;
  uint32_t adaptive_memory = 0;
};

struct Codeword { uint64_t bits; uint8_t length; };
struct Codewords {
  std::vector<uint32_t> symbols;
  std::vector<uint64_t> bits;
  std::vector<uint8_t> lengths;
};
struct Encoded { std::vector<uint8_t> bytes; uint64_t bits; };
struct Progress { size_t consumed, produced; };
struct FrameInfo { size_t size, count; };

namespace detail {

inline void check(code_status_t status, size_t needed = 0) {
  if (status != CODE_OK) throw Error(Status{status}, code_error_message(), needed);
}

inline void check_same_size(size_t one, size_t other) {
  if (one != other) throw Error(Status::argument, "two ranges that go together differ in size");
}

// Calls `function` with `arguments` and a place for its result.
template <class T, class F, class... A>
T result(F function, A... arguments) {
  T value{};
  check(function(arguments..., &value));
  return value;
}

// Calls `function` with `arguments`, then out, capacity and written.
template <class T, class F, class... A>
size_t fill(Span<T> out, F function, A... arguments) {
  size_t written = 0;
  code_status_t status = function(arguments..., out.data(), out.size(), &written);
  check(status, status == CODE_ERROR_CAPACITY ? written : 0);
  return written;
}

// The same into a new container, which has room for `guess` and grows if that is too little.
template <class Container = std::vector<uint8_t>, class F, class... A>
Container collect(size_t guess, F function, A... arguments) {
  Container out(guess, {});
  size_t written = 0;
  code_status_t status = function(arguments..., out.data(), out.size(), &written);
  if (status == CODE_ERROR_CAPACITY && written > guess) {
    out.resize(written);
    status = function(arguments..., out.data(), out.size(), &written);
  }
  check(status);
  out.resize(written);
  return out;
}

// Passes as a `const code_options_t *`.
struct RawOptions {
  explicit RawOptions(const Options &from)
      : raw{sizeof raw,     from.max_length, static_cast<uint32_t>(from.bit_order),
            from.max_alphabet, from.cut_depth, from.jump_bits, from.short_length,
            from.cache_bytes, from.adaptive_memory} {}
  operator const code_options_t *() const { return &raw; }
  code_options_t raw;
};

template <class T, void (*release)(T *)>
class Handle {
 public:
  // Takes over a handle from the C API.
  explicit Handle(T *handle) noexcept : handle_(handle) {}
  // The handle for the C API; NULL once moved from.
  T *get() const noexcept { return handle_.get(); }

 private:
  struct Release { void operator()(T *handle) const noexcept { release(handle); } };
  std::unique_ptr<T, Release> handle_;
};

// The C functions for symbols of `size` bytes.
template <size_t size> struct Width;
template <> struct Width<4> {
  using Symbol = uint32_t;
  static constexpr auto histogram = code_histogram;
  static constexpr auto encode = code_frame_encode;
  static constexpr auto decode = code_frame_decode;
};
template <> struct Width<2> {
  using Symbol = uint16_t;
  static constexpr auto histogram = code_histogram_u16;
  static constexpr auto encode = code_frame_encode_u16;
  static constexpr auto decode = code_frame_decode_u16;
};
template <> struct Width<1> {
  using Symbol = uint8_t;
  static constexpr auto histogram = code_histogram_u8;
  static constexpr auto encode = code_frame_encode_u8;
  static constexpr auto decode = code_frame_decode_u8;
};
template <class R> using WidthOf = Width<sizeof(*std::data(std::declval<R &>()))>;

// Picks out a temporary range that owns its elements, unlike a view of a pointer and a size.
template <class R, class Pointer = decltype(std::data(std::declval<R &>()))>
using IfOwningTemporary = std::enable_if_t<
    !std::is_reference_v<R> &&
    !(std::is_trivially_destructible_v<R> && std::is_constructible_v<R, Pointer, size_t>)>;

}  // namespace detail

}  // namespace prefixcode

#endif
