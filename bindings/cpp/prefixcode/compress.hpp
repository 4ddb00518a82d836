// Compressing and decompressing a whole array of integers in one call.
// Include <prefixcode.hpp>, not this file.
#ifndef PREFIXCODE_COMPRESS_HPP
#define PREFIXCODE_COMPRESS_HPP

#include "base.hpp"

namespace prefixcode {

// The type of a compressed array's values.
enum class ElementType : code_type_t {
  u8 = CODE_TYPE_U8,
  u16 = CODE_TYPE_U16,
  u32 = CODE_TYPE_U32,
  u64 = CODE_TYPE_U64,
  i8 = CODE_TYPE_I8,
  i16 = CODE_TYPE_I16,
  i32 = CODE_TYPE_I32,
  i64 = CODE_TYPE_I64,
};

struct CompressedInfo { ElementType type; uint64_t count; };

namespace detail {

template <class T>
constexpr code_type_t type_of() {
  static_assert(is_number<T>, "a compressed array holds integers of 8, 16, 32 or 64 bits");
  // The code_type_t of an unsigned type is its size, and that of a signed type is 16 more.
  return static_cast<code_type_t>(sizeof(T)) + (std::is_signed_v<NumberOf<T>> ? 16u : 0u);
}

template <class R> using IfContiguous = std::enable_if_t<is_contiguous<R>>;

}  // namespace detail

// The type that an array of T is stored as. A char or a std::byte is u8 on every platform.
template <class T>
inline constexpr ElementType element_type = static_cast<ElementType>(detail::type_of<T>());

// Room enough for compress_into on any `count` values of type T.
template <class T>
size_t compress_bound(size_t count) {
  return code_compress_bound(count, detail::type_of<T>());
}

// Compresses into the start of `out`, and returns the number of bytes. Too little room throws
// Status::capacity.
template <class T>
size_t compress_into(const T *values, size_t count, Span<uint8_t> out) {
  return detail::fill(out, code_compress, values, count, detail::type_of<T>(), nullptr);
}
template <class R, class = detail::IfContiguous<R>>
size_t compress_into(R &&values, Span<uint8_t> out) {
  return compress_into(std::data(values), detail::size_of(values), out);
}

// Bytes that hold everything needed to get the values back. `values` may be any contiguous range.
template <class T>
std::vector<uint8_t> compress(const T *values, size_t count) {
  // The room is not cleared, so the pages that a good ratio leaves unused are never touched.
  size_t bound = compress_bound<T>(count);
  std::unique_ptr<uint8_t[]> room(new uint8_t[bound]);
  size_t size = compress_into(values, count, {room.get(), bound});
  return {room.get(), room.get() + size};
}
template <class R, class = detail::IfContiguous<R>>
std::vector<uint8_t> compress(R &&values) {
  return compress(std::data(values), detail::size_of(values));
}

// The type and number of the values. It checks the header and the size, and reads no block.
inline CompressedInfo compressed_info(Bytes compressed) {
  code_type_t type = 0;
  auto count =
      detail::result<uint64_t>(code_compressed_info, compressed.data(), compressed.size(), &type);
  return {static_cast<ElementType>(type), count};
}

// The size in bytes of the compressed array that begins with `start`, which need hold only its
// header.
inline uint64_t compressed_size(Bytes start) {
  return detail::result<uint64_t>(code_compressed_size, start.data(), start.size());
}

// Decompresses all the values into the start of `values`, and returns their number. Another type
// than the stored one throws Status::argument, and too little room Status::capacity.
template <class T>
size_t decompress_into(Bytes compressed, T *values, size_t capacity) {
  size_t produced = 0;
  code_status_t status = code_decompress(compressed.data(), compressed.size(), detail::type_of<T>(),
                                         values, capacity, &produced);
  detail::check(status, status == CODE_ERROR_CAPACITY ? produced : 0);
  return produced;
}
template <class R, class = detail::IfContiguous<R>>
size_t decompress_into(Bytes compressed, R &&values) {
  return decompress_into(compressed, std::data(values), static_cast<size_t>(std::size(values)));
}

// All the values. A few bytes can stand for 65,536 of them, so look at compressed_info first if you
// do not trust the input.
template <class T>
std::vector<T> decompress(Bytes compressed) {
  return detail::collect<std::vector<T>>(0, code_decompress, compressed.data(), compressed.size(),
                                         detail::type_of<T>());
}

// Fills `values` from position `start` on, and reads only the blocks that hold them.
template <class T>
void decompress_range_into(Bytes compressed, uint64_t start, T *values, size_t count) {
  detail::check(code_decompress_range(compressed.data(), compressed.size(), detail::type_of<T>(),
                                      start, count, values));
}
template <class R, class = detail::IfContiguous<R>>
void decompress_range_into(Bytes compressed, uint64_t start, R &&values) {
  decompress_range_into(compressed, start, std::data(values),
                        static_cast<size_t>(std::size(values)));
}

// The `count` values from position `start` on. A range that passes the end throws Status::argument.
template <class T>
std::vector<T> decompress_range(Bytes compressed, uint64_t start, size_t count) {
  if (count > compressed_info(compressed).count)
    throw Error(Status::argument, "the range is longer than the array");
  std::vector<T> values(count);
  decompress_range_into(compressed, start, values);
  return values;
}

}  // namespace prefixcode

#endif
