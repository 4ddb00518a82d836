// What every part of the wrapper shares: options, results, handles, and the ways to call C.
// Include <prefixcode.hpp>, not this file.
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

#include "error.hpp"
#include "ranges.hpp"

namespace prefixcode {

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

// Calls `function` with `arguments` and a place for its result, and returns that result.
template <class T, class F, class... A>
T result(F function, A... arguments) {
  T value{};
  check(function(arguments..., &value));
  return value;
}

// Calls `function` with `arguments` and then the three that describe an output in C: the buffer,
// its capacity, and a place for the size written. Returns that size.
template <class T, class F, class... A>
size_t fill(Span<T> out, F function, A... arguments) {
  size_t written = 0;
  code_status_t status = function(arguments..., out.data(), out.size(), &written);
  check(status, status == CODE_ERROR_CAPACITY ? written : 0);
  return written;
}
template <class T, class F, class... A>
size_t fill(Output<T> &out, F function, A... arguments) {
  size_t written = fill(Span<T>(out.data(), out.size()), function, arguments...);
  out.deliver(written);
  return written;
}

// As `fill`, into a new container. The first call has room for `guess` elements. If that is too
// little, a second call has the room that the first asked for.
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

// Options in the form that C takes. It converts to `const code_options_t *`.
struct RawOptions {
  explicit RawOptions(const Options &from)
      : raw{sizeof raw,     from.max_length, static_cast<uint32_t>(from.bit_order),
            from.max_alphabet, from.cut_depth, from.jump_bits, from.short_length,
            from.cache_bytes, from.adaptive_memory} {}
  operator const code_options_t *() const { return &raw; }
  code_options_t raw;
};

// Owns one C object, or is empty. A call on an empty handle passes NULL to C, and so throws
// Status::argument.
template <class T, void (*release)(T *)>
class Handle {
 public:
  Handle() noexcept = default;
  // Takes over a handle from the C API.
  explicit Handle(T *handle) noexcept : handle_(handle) {}
  // The handle for the C API, or NULL if this one is empty.
  T *get() const noexcept { return handle_.get(); }
  explicit operator bool() const noexcept { return handle_ != nullptr; }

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
// The functions for the elements of the range R. Elements of 64 bits are converted to 32.
template <class R> using WidthOf = Width<std::min<size_t>(sizeof(ElementOf<R>), 4)>;

// Enables an overload for a temporary range that owns its elements, such as a vector, so that a
// class that keeps a pointer can delete that overload. A view, such as std::span, does not match.
template <class R, class Pointer = decltype(std::data(std::declval<R &>()))>
using IfOwningTemporary = std::enable_if_t<
    !std::is_reference_v<R> &&
    !(std::is_trivially_destructible_v<R> && std::is_constructible_v<R, Pointer, size_t>)>;

}  // namespace detail

}  // namespace prefixcode

#endif
