// prefixcode for C++17: a thin layer over prefixcode.h, which says what each call does.
//
// Handles own their C object and move. A failure throws Error. An input is any contiguous range;
// a result is a std::vector, or goes to the caller's buffer, and then the call returns its size.
#ifndef PREFIXCODE_HPP
#define PREFIXCODE_HPP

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
            from.max_alphabet, from.cut_depth, from.jump_bits, from.short_length} {}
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

// ---- The library ----

inline std::string_view version() { return code_version(); }
inline uint32_t version_number() { return code_version_number(); }
inline std::string_view kernel() { return code_kernel(); }
inline std::string_view status_text(Status status) {
  return code_status_text(code_status_t(status));
}

// Empty if there is no such scheme.
inline std::string_view name(Scheme scheme) {
  const char *found = code_scheme_name(code_scheme_t(scheme));
  return found ? found : "";
}
inline Scheme scheme_from_name(const std::string &name) {
  return Scheme{detail::result<code_scheme_t>(code_scheme_from_name, name.c_str())};
}
inline std::vector<Scheme> schemes() {
  std::vector<Scheme> all;
  while (code_scheme_t scheme = code_scheme_at(all.size())) all.push_back(Scheme{scheme});
  return all;
}

// Adds symbols of 8, 16 or 32 bits to `counts`. Symbols in braces have 32.
template <class R = Symbols>
void add_to_histogram(R &&symbols, Span<uint64_t> counts) {
  Span<const typename detail::WidthOf<R>::Symbol> in(symbols);
  detail::check(detail::WidthOf<R>::histogram(in.data(), in.size(), counts.data(), counts.size()));
}
template <class R = Symbols>
std::vector<uint64_t> histogram(R &&symbols, size_t alphabet) {
  std::vector<uint64_t> counts(alphabet);
  add_to_histogram(symbols, counts);
  return counts;
}

// ---- Codes ----

inline constexpr size_t frame_header_size = CODE_FRAME_HEADER_SIZE;

inline FrameInfo frame_info(Bytes in) {
  FrameInfo info{};
  detail::check(code_frame_info(in.data(), in.size(), &info.size, &info.count));
  return info;
}

class Code;
namespace detail {
template <class F, class... A> Code make_code(F function, A... arguments);
}

class Code : public detail::Handle<code_t, code_free> {
 public:
  using Handle::Handle;

  static Code build(Numbers weights, Scheme scheme, const Options &options = {}) {
    return detail::make_code(code_build, weights.data(), weights.size(), code_scheme_t(scheme),
                             detail::RawOptions(options));
  }
  static Code build_sparse(Symbols symbols, Numbers weights, Scheme scheme,
                           const Options &options = {}) {
    detail::check_same_size(symbols.size(), weights.size());
    return detail::make_code(code_build_sparse, symbols.data(), weights.data(), weights.size(),
                             code_scheme_t(scheme), detail::RawOptions(options));
  }
  static Code from_lengths(Bytes lengths, Scheme scheme, const Options &options = {}) {
    return detail::make_code(code_from_lengths, lengths.data(), lengths.size(),
                             code_scheme_t(scheme), detail::RawOptions(options));
  }
  static Code from_codewords(Numbers codewords, Bytes lengths, const Options &options = {}) {
    detail::check_same_size(codewords.size(), lengths.size());
    return detail::make_code(code_from_codewords, codewords.data(), lengths.data(), lengths.size(),
                             detail::RawOptions(options));
  }
  static Code deserialize(Bytes in, const Options &options = {}) {
    return detail::make_code(code_deserialize, in.data(), in.size(), detail::RawOptions(options));
  }
  Code convert(Scheme to) const {
    return detail::make_code(code_convert, get(), code_scheme_t(to));
  }

  size_t serialize(Span<uint8_t> out) const { return detail::fill(out, code_serialize, get()); }
  std::vector<uint8_t> serialize() const {
    return detail::collect(used() + 256, code_serialize, get());
  }

  Scheme scheme() const noexcept { return Scheme{code_scheme(get())}; }
  BitOrder bit_order() const noexcept { return BitOrder{code_bit_order(get())}; }
  uint64_t alphabet() const noexcept { return code_alphabet(get()); }
  size_t used() const noexcept { return code_used(get()); }
  unsigned longest() const noexcept { return code_longest(get()); }
  size_t memory() const noexcept { return code_memory(get()); }

  Codeword codeword(uint32_t symbol) const {
    Codeword found{};
    detail::check(code_codeword(get(), symbol, &found.bits, &found.length));
    return found;
  }
  size_t lengths(Span<uint8_t> out) const { return detail::fill(out, code_lengths, get()); }
  std::vector<uint8_t> lengths() const { return detail::collect(0, code_lengths, get()); }
  Codewords codewords() const {
    size_t count = used();
    Codewords all{std::vector<uint32_t>(count), std::vector<uint64_t>(count), {}};
    all.lengths =
        detail::collect(count, code_codewords, get(), all.symbols.data(), all.bits.data());
    return all;
  }

  // Plain streams. With the caller's buffer, both directions return the number of bits.
  size_t encode_bound(size_t count) const noexcept { return code_encode_bound(get(), count); }
  uint64_t encode(Symbols symbols, Span<uint8_t> out) const {
    return detail::result<uint64_t>(code_encode, get(), symbols.data(), symbols.size(), out.data(),
                                    out.size());
  }
  Encoded encode(Symbols symbols) const {
    Encoded out{std::vector<uint8_t>(encode_bound(symbols.size())), 0};
    out.bits = encode(symbols, out.bytes);
    out.bytes.resize(static_cast<size_t>((out.bits + 7) / 8));
    return out;
  }
  uint64_t decode(Bytes in, Span<uint32_t> symbols) const {
    return detail::result<uint64_t>(code_decode, get(), in.data(), in.size(), symbols.data(),
                                    symbols.size());
  }
  std::vector<uint32_t> decode(Bytes in, size_t count) const {
    // One symbol more than there are bits fails as any larger count does, and allocates less.
    std::vector<uint32_t> symbols(std::min(count, 8 * in.size() + 1));
    decode(in, symbols);
    return symbols;
  }

  // Frames, of symbols of 8, 16 or 32 bits. Symbols in braces have 32.
  size_t frame_bound(size_t count) const noexcept { return code_frame_bound(get(), count); }
  template <class R = Symbols>
  size_t encode_frame(R &&symbols, Span<uint8_t> out) const {
    Span<const typename detail::WidthOf<R>::Symbol> in(symbols);
    return detail::fill(out, detail::WidthOf<R>::encode, get(), in.data(), in.size());
  }
  template <class R = Symbols>
  std::vector<uint8_t> encode_frame(R &&symbols) const {
    std::vector<uint8_t> out(frame_bound(std::size(symbols)));
    out.resize(encode_frame(symbols, out));
    return out;
  }
  template <class R = Span<uint32_t>>
  Progress decode_frame(Bytes in, R &&symbols) const {
    Span<typename detail::WidthOf<R>::Symbol> out(symbols);
    size_t consumed = 0;
    size_t produced =
        detail::fill(out, detail::WidthOf<R>::decode, get(), in.data(), in.size(), &consumed);
    return {consumed, produced};
  }
  template <class Symbol = uint32_t>
  std::vector<Symbol> decode_frame(Bytes in) const {
    std::vector<Symbol> symbols(std::min(frame_info(in).count, 8 * in.size()));
    decode_frame(in, symbols);
    return symbols;
  }
};

template <class F, class... A>
Code detail::make_code(F function, A... arguments) {
  return Code(result<code_t *>(function, arguments...));
}

// ---- Streams in pieces ----

class Decoder : public detail::Handle<code_decoder_t, code_decoder_free> {
 public:
  using Handle::Handle;
  Decoder(const Code &code, uint64_t count)
      : Handle(detail::result<code_decoder_t *>(code_decoder_new, code.get(), count)) {}
  static Decoder until(const Code &code, uint32_t stop) {
    return Decoder(detail::result<code_decoder_t *>(code_decoder_new_until, code.get(), stop));
  }

  Progress decode(Bytes in, Span<uint32_t> symbols) {
    detail::check(code_decode_stream(get(), in.data(), in.size(), &progress_.consumed,
                                     symbols.data(), symbols.size(), &progress_.produced));
    return progress_;
  }
  // What the last decode did. If it threw Status::corrupt, the symbols it produced are good.
  Progress progress() const noexcept { return progress_; }
  bool finished() const noexcept { return code_decoder_finish(get()) == CODE_OK; }
  // Throws unless the stream is complete.
  void finish() const { detail::check(code_decoder_finish(get())); }

 private:
  Progress progress_{};
};

inline constexpr size_t encoder_finish_bound = CODE_ENCODER_FINISH_BOUND;

class Encoder : public detail::Handle<code_encoder_t, code_encoder_free> {
 public:
  using Handle::Handle;
  explicit Encoder(const Code &code)
      : Handle(detail::result<code_encoder_t *>(code_encoder_new, code.get())) {}

  Progress encode(Symbols symbols, Span<uint8_t> out) {
    size_t consumed = 0;
    size_t produced =
        detail::fill(out, code_encode_stream, get(), symbols.data(), symbols.size(), &consumed);
    return {consumed, produced};
  }
  // The last bytes of the stream. `out` must have room for encoder_finish_bound.
  size_t finish(Span<uint8_t> out, Padding padding = Padding::zeros) {
    if (out.size() < encoder_finish_bound)
      throw Error(Status::capacity, "finish needs room for encoder_finish_bound",
                  encoder_finish_bound);
    return detail::fill(out, code_encoder_finish, get(), uint32_t(padding));
  }
  std::vector<uint8_t> finish(Padding padding = Padding::zeros) {
    return detail::collect(encoder_finish_bound, code_encoder_finish, get(), uint32_t(padding));
  }
  uint64_t bits() const noexcept { return code_encoder_bits(get()); }
};

// ---- A symbol at a time. The buffer must outlive the reader or writer ----

class BitReader {
 public:
  BitReader(Bytes in, BitOrder order, uint64_t position = 0)
      : in_(in), cursor_{position, uint32_t(order)} {}
  // These bytes would be gone before the first read: give them a name.
  template <class R, class = detail::IfOwningTemporary<R>>
  BitReader(R &&, BitOrder, uint64_t = 0) = delete;
  BitReader(std::initializer_list<uint8_t>, BitOrder, uint64_t = 0) = delete;

  uint32_t symbol(const Code &code) {
    return detail::result<uint32_t>(code_read_symbol, &cursor_, in_.data(), in_.size(), code.get());
  }
  uint64_t bits(uint32_t count) {
    return detail::result<uint64_t>(code_read_bits, &cursor_, in_.data(), in_.size(), count);
  }
  void align() noexcept { cursor_.position = (cursor_.position + 7) / 8 * 8; }
  uint64_t position() const noexcept { return cursor_.position; }

 private:
  Bytes in_;
  code_cursor_t cursor_;
};

class BitWriter {
 public:
  BitWriter(Span<uint8_t> out, BitOrder order, uint64_t position = 0)
      : out_(out), cursor_{position, uint32_t(order)} {}
  // This buffer would be gone before the first write: give it a name.
  template <class R, class = detail::IfOwningTemporary<R>>
  BitWriter(R &&, BitOrder, uint64_t = 0) = delete;

  void symbol(const Code &code, uint32_t value) {
    detail::check(code_write_symbol(&cursor_, out_.data(), out_.size(), code.get(), value));
  }
  void bits(uint64_t value, uint32_t count) {
    detail::check(code_write_bits(&cursor_, out_.data(), out_.size(), value, count));
  }
  void pad(Padding padding = Padding::zeros) {
    detail::check(code_write_padding(&cursor_, out_.data(), out_.size(), uint32_t(padding)));
  }
  uint64_t position() const noexcept { return cursor_.position; }

 private:
  Span<uint8_t> out_;
  code_cursor_t cursor_;
};

// ---- Other tools' tables ----

struct DeflateCodes { Code literals, distances; };
inline constexpr size_t deflate_header_bound = CODE_DEFLATE_HEADER_BOUND;

namespace detail {
template <class F, class... A>
DeflateCodes make_deflate(F function, A... arguments) {
  code_t *literals = nullptr, *distances = nullptr;
  check(function(arguments..., &literals, &distances));
  return {Code(literals), Code(distances)};
}
}  // namespace detail

inline DeflateCodes build_deflate(Numbers literal_weights, Numbers distance_weights) {
  return detail::make_deflate(code_deflate_build, literal_weights.data(), literal_weights.size(),
                              distance_weights.data(), distance_weights.size());
}
inline DeflateCodes fixed_deflate() { return detail::make_deflate(code_deflate_fixed); }
// `position` is in bits, and moves past the header.
inline DeflateCodes import_deflate(Bytes in, uint64_t &position) {
  return detail::make_deflate(code_deflate_import, in.data(), in.size(), &position);
}
inline void export_deflate(const Code &literals, const Code &distances, Span<uint8_t> out,
                           uint64_t &position) {
  detail::check(
      code_deflate_export(literals.get(), distances.get(), out.data(), out.size(), &position));
}

// A slot is jpeg_dc or jpeg_ac, plus the table's id.
inline constexpr uint8_t jpeg_dc = CODE_JPEG_DC, jpeg_ac = CODE_JPEG_AC;
struct JpegTable { uint8_t slot; Code code; };

inline Code build_jpeg(Numbers weights) {
  return detail::make_code(code_jpeg_build, weights.data(), weights.size());
}
inline std::vector<JpegTable> import_jpeg(Bytes in) {
  std::vector<JpegTable> tables;
  std::vector<code_t *> codes;
  auto slots = detail::collect(8, [&](uint8_t *out, size_t capacity, size_t *count) {
    // Nothing may throw once the codes are handed out.
    tables.reserve(capacity);
    codes.resize(capacity);
    return code_jpeg_import(in.data(), in.size(), codes.data(), out, capacity, count);
  });
  for (size_t i = 0; i < slots.size(); i++) tables.push_back({slots[i], Code(codes[i])});
  return tables;
}
inline std::vector<uint8_t> export_jpeg(const std::vector<JpegTable> &tables) {
  std::vector<const code_t *> codes;
  std::vector<uint8_t> slots;
  for (const JpegTable &table : tables) {
    codes.push_back(table.code.get());
    slots.push_back(table.slot);
  }
  return detail::collect(0, code_jpeg_export, codes.data(), slots.data(), tables.size());
}

inline Code build_zstd(Numbers weights) {
  return detail::make_code(code_zstd_build, weights.data(), weights.size());
}
// The code, and the bytes that its description took.
inline std::pair<Code, size_t> import_zstd(Bytes in) {
  size_t consumed = 0;
  Code code = detail::make_code(code_zstd_import, in.data(), in.size(), &consumed);
  return {std::move(code), consumed};
}
inline std::vector<uint8_t> export_zstd(const Code &code) {
  return detail::collect(256, code_zstd_export, code.get());
}

inline Code build_vorbis(Numbers weights) {
  return detail::make_code(code_vorbis_build, weights.data(), weights.size());
}
inline Code import_vorbis(Bytes lengths) {
  return detail::make_code(code_vorbis_import, lengths.data(), lengths.size());
}
inline std::vector<uint8_t> export_vorbis(const Code &code) {
  return detail::collect(code.used(), code_vorbis_export, code.get());
}

inline Code fixed_hpack() { return detail::make_code(code_hpack_fixed); }
inline size_t encode_hpack(Bytes in, Span<uint8_t> out) {
  return detail::fill(out, code_hpack_encode, in.data(), in.size());
}
inline std::vector<uint8_t> encode_hpack(Bytes in) {
  return detail::collect(in.size(), code_hpack_encode, in.data(), in.size());
}
inline size_t decode_hpack(Bytes in, Span<uint8_t> out) {
  return detail::fill(out, code_hpack_decode, in.data(), in.size());
}
inline std::vector<uint8_t> decode_hpack(Bytes in) {
  return detail::collect(2 * in.size(), code_hpack_decode, in.data(), in.size());
}

inline Code import_json(std::string_view json) {
  return detail::make_code(code_json_import, json.data(), json.size());
}
inline std::string export_json(const Code &code) {
  return detail::collect<std::string>(0, code_json_export, code.get());
}

// ---- Order-preserving keys ----

// Several keys in one buffer: key i is bytes[offsets[i] .. offsets[i + 1]].
struct KeyBatch {
  std::vector<uint8_t> bytes;
  std::vector<size_t> offsets{0};

  // The key may be one of this batch's own. A failure leaves the keys as they were.
  void push_back(Bytes key) {
    if (offsets.empty()) offsets.push_back(0);
    size_t start = offsets.back(), end = start + key.size();
    std::vector<uint8_t> old;  // Keeps the key's bytes while `bytes` grows.
    if (end > bytes.capacity()) {
      old.reserve(2 * end);
      old.assign(bytes.begin(), bytes.end());
      old.swap(bytes);
    }
    bytes.resize(end);
    std::copy_n(key.data(), key.size(), bytes.data() + start);
    offsets.push_back(end);
  }
  size_t size() const noexcept { return offsets.empty() ? 0 : offsets.size() - 1; }
  Bytes operator[](size_t i) const {
    return {bytes.data() + offsets[i], offsets[i + 1] - offsets[i]};
  }
};

// A key starts with the prefix exactly when lower <= its encoding < upper, if there is an upper.
struct PrefixBounds { std::vector<uint8_t> lower; std::optional<std::vector<uint8_t>> upper; };

class Keys : public detail::Handle<code_keys_t, code_keys_free> {
 public:
  using Handle::Handle;

  static Keys build(const KeyBatch &sample, size_t max_memory = 0) {
    return Keys(detail::result<code_keys_t *>(code_keys_build, sample.bytes.data(),
                                              sample.offsets.data(),
                                              key_count(sample.bytes, sample.offsets), max_memory));
  }
  // From any range of keys, such as a std::vector<std::string>.
  template <class R = std::initializer_list<std::string_view>,
            class = decltype(Bytes(*std::begin(std::declval<const R &>())))>
  static Keys build(const R &sample, size_t max_memory = 0) {
    KeyBatch batch;
    for (const auto &key : sample) batch.push_back(key);
    return build(batch, max_memory);
  }
  static Keys deserialize(Bytes in, const Options &options = {}) {
    return Keys(detail::result<code_keys_t *>(code_keys_deserialize, in.data(), in.size(),
                                              detail::RawOptions(options)));
  }
  size_t serialize(Span<uint8_t> out) const {
    return detail::fill(out, code_keys_serialize, get());
  }
  std::vector<uint8_t> serialize() const { return detail::collect(0, code_keys_serialize, get()); }

  size_t memory() const noexcept { return code_keys_memory(get()); }
  size_t encode_bound(size_t size) const noexcept { return code_keys_encode_bound(get(), size); }
  size_t decode_bound(size_t size) const noexcept { return code_keys_decode_bound(get(), size); }

  size_t encode(Bytes key, Span<uint8_t> out) const {
    return detail::fill(out, code_keys_encode, get(), key.data(), key.size());
  }
  std::vector<uint8_t> encode(Bytes key) const {
    return detail::collect(key.size() + 8, code_keys_encode, get(), key.data(), key.size());
  }
  size_t decode(Bytes in, Span<uint8_t> key) const {
    return detail::fill(key, code_keys_decode, get(), in.data(), in.size());
  }
  std::vector<uint8_t> decode(Bytes in) const {
    return detail::collect(4 * in.size(), code_keys_decode, get(), in.data(), in.size());
  }

  // These reuse the memory of `out`, which must not be `in`. A failure leaves `out` empty.
  void encode_batch(const KeyBatch &in, KeyBatch &out) const {
    batch(code_keys_encode_batch, in, out);
  }
  void decode_batch(const KeyBatch &in, KeyBatch &out) const {
    batch(code_keys_decode_batch, in, out);
  }

  PrefixBounds prefix_bounds(Bytes prefix) const {
    std::vector<uint8_t> lower(encode_bound(prefix.size())), upper(lower.size());
    size_t lower_size = 0, upper_size = 0;
    detail::check(code_keys_prefix_bounds(get(), prefix.data(), prefix.size(), lower.data(),
                                          upper.data(), lower.size(), &lower_size, &upper_size));
    lower.resize(lower_size);
    upper.resize(upper_size);
    return {std::move(lower), upper_size ? std::optional(std::move(upper)) : std::nullopt};
  }

 private:
  // C cannot see where the bytes end.
  static size_t key_count(Bytes bytes, const std::vector<size_t> &offsets) {
    if (offsets.empty()) return 0;
    if (offsets.back() > bytes.size()) throw Error(Status::argument, "an offset is past the bytes");
    return offsets.size() - 1;
  }

  void batch(decltype(code_keys_encode_batch) function, const KeyBatch &in, KeyBatch &out) const {
    if (&in == &out) throw Error(Status::argument, "a batch cannot be its own output");
    KeyBatch made = std::move(out);
    size_t count = key_count(in.bytes, in.offsets), written = 0;
    made.offsets.resize(count + 1);
    auto attempt = [&](size_t room) {
      made.bytes.resize(room);
      return function(get(), in.bytes.data(), in.offsets.data(), count, made.bytes.data(), room,
                      made.offsets.data(), &written);
    };
    code_status_t status = attempt(3 * in.bytes.size());
    detail::check(status == CODE_ERROR_CAPACITY ? attempt(written) : status);
    made.bytes.resize(written);
    out = std::move(made);
  }
};

// ---- Compressed sequences ----

struct Counts { std::vector<uint32_t> symbols; std::vector<uint64_t> counts; };

class Sequence : public detail::Handle<code_sequence_t, code_sequence_free> {
 public:
  using Handle::Handle;

  static Sequence build(Symbols symbols) {
    return Sequence(
        detail::result<code_sequence_t *>(code_sequence_build, symbols.data(), symbols.size()));
  }
  static Sequence deserialize(Bytes in, const Options &options = {}) {
    return Sequence(detail::result<code_sequence_t *>(code_sequence_deserialize, in.data(),
                                                      in.size(), detail::RawOptions(options)));
  }
  size_t serialize(Span<uint8_t> out) const {
    return detail::fill(out, code_sequence_serialize, get());
  }
  std::vector<uint8_t> serialize() const {
    return detail::collect(memory(), code_sequence_serialize, get());
  }

  uint64_t size() const noexcept { return code_sequence_length(get()); }
  size_t distinct() const noexcept { return code_sequence_distinct(get()); }
  size_t memory() const noexcept { return code_sequence_memory(get()); }

  uint32_t access(uint64_t position) const {
    return detail::result<uint32_t>(code_sequence_access, get(), position);
  }
  uint64_t rank(uint32_t symbol, uint64_t position) const {
    return detail::result<uint64_t>(code_sequence_rank, get(), symbol, position);
  }
  uint64_t select(uint32_t symbol, uint64_t rank) const {
    return detail::result<uint64_t>(code_sequence_select, get(), symbol, rank);
  }

  // In a batch, all ranges have the same size.
  void access_batch(Numbers positions, Span<uint32_t> symbols) const {
    detail::check_same_size(positions.size(), symbols.size());
    detail::check(
        code_sequence_access_batch(get(), positions.data(), positions.size(), symbols.data()));
  }
  void rank_batch(Symbols symbols, Numbers positions, Span<uint64_t> ranks) const {
    batch(code_sequence_rank_batch, symbols, positions, ranks);
  }
  void select_batch(Symbols symbols, Numbers ranks, Span<uint64_t> positions) const {
    batch(code_sequence_select_batch, symbols, ranks, positions);
  }

  void extract(uint64_t start, Span<uint32_t> symbols) const {
    detail::check(code_sequence_extract(get(), start, symbols.size(), symbols.data()));
  }
  std::vector<uint32_t> extract(uint64_t start, size_t count) const {
    std::vector<uint32_t> symbols(static_cast<size_t>(std::min<uint64_t>(count, size() + 1)));
    extract(start, symbols);
    return symbols;
  }
  Counts counts(uint64_t start, uint64_t end) const {
    return tally(code_sequence_counts, start, end, SIZE_MAX);
  }
  Counts most_frequent(uint64_t start, uint64_t end, size_t k) const {
    return tally(code_sequence_most_frequent, start, end, k);
  }

 private:
  void batch(decltype(code_sequence_rank_batch) function, Symbols symbols, Numbers in,
             Span<uint64_t> out) const {
    detail::check_same_size(symbols.size(), in.size());
    detail::check_same_size(symbols.size(), out.size());
    detail::check(function(get(), symbols.data(), in.data(), in.size(), out.data()));
  }

  Counts tally(decltype(code_sequence_counts) function, uint64_t start, uint64_t end,
               size_t most) const {
    auto room = static_cast<size_t>(std::min<uint64_t>({most, distinct(), end - start}));
    Counts found{std::vector<uint32_t>(room), {}};
    found.counts = detail::collect<std::vector<uint64_t>>(room, function, get(), start, end,
                                                          found.symbols.data());
    found.symbols.resize(found.counts.size());
    return found;
  }
};

}  // namespace prefixcode

#endif
