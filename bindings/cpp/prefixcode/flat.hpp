// Tables in the caller's memory. Include <prefixcode.hpp>, not this file.
//
// These functions fill a range of uint64_t, and return the words that the table takes. If the range
// is too small they throw, and Error::needed gives the room. The functions of prefixcode_inline.h,
// which are C++ too, then encode and decode with the range's data().
#ifndef PREFIXCODE_FLAT_HPP
#define PREFIXCODE_FLAT_HPP

#include <prefixcode_inline.h>

#include "code.hpp"

namespace prefixcode {

enum class TableKind : uint32_t { encoding = CODE_ENCODING_TABLE, decoding = CODE_DECODING_TABLE };

inline constexpr size_t deflate_table_room = CODE_DEFLATE_TABLE_ROOM;

// As code_table_spec_t. An empty range attaches nothing. The spec does not own its ranges.
struct TableSpec {
  BitOrder bit_order = BitOrder::msb_first;
  Span<const uint32_t> values = {};
  Span<const uint8_t> extra_bits = {};
  bool lone_takes_no_bits = false;
};

namespace detail {
inline code_table_spec_t raw_spec(const TableSpec &spec) {
  size_t values = spec.values.size(), extra_bits = spec.extra_bits.size();
  // C takes one count for both ranges: the size of the shorter one, leaving out one that is empty.
  return {CODE_TABLE_LAYOUT,
          static_cast<uint32_t>(spec.bit_order),
          spec.lone_takes_no_bits,
          values > 0 ? spec.values.data() : nullptr,
          extra_bits > 0 ? spec.extra_bits.data() : nullptr,
          std::min(values > 0 ? values : extra_bits, extra_bits > 0 ? extra_bits : values)};
}
}  // namespace detail

inline size_t table_from_lengths(TableKind kind, Input<uint8_t> lengths, const TableSpec &spec,
                                 Span<uint64_t> table) {
  const code_table_spec_t raw = detail::raw_spec(spec);
  return detail::fill(table, code_table_from_lengths, static_cast<uint32_t>(kind), lengths.data(),
                      lengths.size(), &raw);
}

// `lengths` receives the code's lengths, and must have the size of `counts`.
inline size_t table_from_counts(TableKind kind, Input<uint64_t> counts, uint32_t max_length,
                                Span<uint8_t> lengths, const TableSpec &spec,
                                Span<uint64_t> table) {
  detail::check_same_size(counts.size(), lengths.size());
  const code_table_spec_t raw = detail::raw_spec(spec);
  return detail::fill(table, code_table_from_counts, static_cast<uint32_t>(kind), counts.data(),
                      counts.size(), max_length, lengths.data(), &raw);
}

inline size_t table_from_code(TableKind kind, const Code &code, const TableSpec &spec,
                              Span<uint64_t> table) {
  const code_table_spec_t raw = detail::raw_spec(spec);
  return detail::fill(table, code_table_from_code, static_cast<uint32_t>(kind), code.get(), &raw);
}

// Reads a dynamic block's header into two decoding tables. `position` is in bits, and moves past
// it.
inline void read_deflate_tables(Bytes in, uint64_t &position, const TableSpec &literal_spec,
                                const TableSpec &distance_spec, Span<uint64_t> literals,
                                Span<uint64_t> distances) {
  const code_table_spec_t raw[] = {detail::raw_spec(literal_spec), detail::raw_spec(distance_spec)};
  detail::check(code_deflate_read_tables(in.data(), in.size(), &position, &raw[0], &raw[1],
                                         literals.data(), distances.data(),
                                         std::min(literals.size(), distances.size())));
}

// Writes that header from lengths. For a block without matches, pass {1, 1} as `distances`.
inline void write_deflate_lengths(Input<uint8_t> literals, Input<uint8_t> distances,
                                  Span<uint8_t> out, uint64_t &position) {
  detail::check(code_deflate_write_lengths(literals.data(), literals.size(), distances.data(),
                                           distances.size(), out.data(), out.size(), &position));
}

// The CRC-32 of gzip. It is not named crc32, so that it never clashes with zlib's.
inline uint32_t update_crc32(uint32_t crc, Bytes in) noexcept {
  return code_crc32(crc, in.data(), in.size());
}

}  // namespace prefixcode

#endif
