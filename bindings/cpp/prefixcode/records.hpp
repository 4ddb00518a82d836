// Many short plain streams back to back, each of which can be decoded alone.
// Include <prefixcode.hpp>, not this file.
//
// Record i is symbols[offsets[i]] to symbols[offsets[i + 1] - 1], so there is one more offset than
// there are records. Positions are in bits.
#ifndef PREFIXCODE_RECORDS_HPP
#define PREFIXCODE_RECORDS_HPP

#include "code.hpp"

namespace prefixcode {

// Records back to back. Record i takes the bits from positions[i] up to positions[i + 1].
struct EncodedRecords {
  std::vector<uint8_t> bytes;
  std::vector<uint64_t> positions;
};

namespace detail {

inline size_t record_count(const Input<size_t> &offsets) {
  return offsets.size() ? offsets.size() - 1 : 0;
}
inline size_t last_offset(const Input<size_t> &offsets) {
  return offsets.size() ? offsets.data()[offsets.size() - 1] : 0;
}

// The C calls trust the last offset to lie within the symbols, so it is checked here.
inline void check_last_offset(const Input<size_t> &offsets, size_t symbols) {
  if (last_offset(offsets) <= symbols) return;
  size_t record = 0;
  while (record + 1 < record_count(offsets) && offsets.data()[record + 1] <= symbols) record++;
  std::string message = "record " + std::to_string(record) + " ends past a buffer of " +
                        std::to_string(symbols) + " symbols";
  throw Error(Status::argument, message.c_str());
}

}  // namespace detail

// Writes the records from bit positions[0] of `out`, and sets the other positions to where each
// record ends. There are as many positions as offsets. Returns the bytes of `out` that are in use.
inline size_t encode_records(const Code &code, const Input<uint32_t> &symbols,
                             const Input<size_t> &offsets, Span<uint8_t> out,
                             Span<uint64_t> positions) {
  detail::check_same_size(offsets.size(), positions.size());
  detail::check_last_offset(offsets, symbols.size());
  size_t count = detail::record_count(offsets);
  code_status_t status = code_encode_records(code.get(), symbols.data(), offsets.data(), count,
                                             out.data(), out.size(), positions.data());
  size_t size = positions.size() ? static_cast<size_t>((positions.data()[count] + 7) / 8) : 0;
  detail::check(status, status == CODE_ERROR_CAPACITY ? size : 0);
  return size;
}

inline EncodedRecords encode_records(const Code &code, const Input<uint32_t> &symbols,
                                     const Input<size_t> &offsets) {
  EncodedRecords out{std::vector<uint8_t>(code.encode_bound(symbols.size())),
                     std::vector<uint64_t>(offsets.size())};
  out.bytes.resize(encode_records(code, symbols, offsets, out.bytes, out.positions));
  return out;
}

// Reads record i from bit positions[i] of `in`, and moves that position past the record. The
// positions may come in any order.
inline void decode_records(const Code &code, Bytes in, Span<uint64_t> positions,
                           const Input<size_t> &offsets, Span<uint32_t> symbols) {
  detail::check_same_size(detail::record_count(offsets), positions.size());
  detail::check_last_offset(offsets, symbols.size());
  detail::check(code_decode_records(code.get(), in.data(), in.size(), positions.data(),
                                    offsets.data(), positions.size(), symbols.data()));
}

// The same into a new vector. This form leaves the caller's positions as they are.
inline std::vector<uint32_t> decode_records(const Code &code, Bytes in,
                                            const Input<uint64_t> &positions,
                                            const Input<size_t> &offsets) {
  std::vector<uint64_t> moved(positions.data(), positions.data() + positions.size());
  std::vector<uint32_t> symbols(detail::last_offset(offsets));
  decode_records(code, in, moved, offsets, symbols);
  return symbols;
}

}  // namespace prefixcode

#endif
