// Building, reading and writing the codes of DEFLATE, JPEG, zstd, Vorbis, HPACK and JSON.
// Include <prefixcode.hpp>, not this file.
#ifndef PREFIXCODE_INTEROP_HPP
#define PREFIXCODE_INTEROP_HPP

#include "code.hpp"

namespace prefixcode {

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

inline DeflateCodes build_deflate(Input<uint64_t> literal_weights,
                                  Input<uint64_t> distance_weights) {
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

inline Code build_jpeg(Input<uint64_t> weights) {
  return detail::make_code(code_jpeg_build, weights.data(), weights.size());
}
// A typical table of T.81 annex K. The id is 0 for luminance, or 1 for chrominance.
inline Code fixed_jpeg(uint8_t slot) { return detail::make_code(code_jpeg_fixed, slot); }
inline std::vector<JpegTable> import_jpeg(Bytes in) {
  std::vector<JpegTable> tables;
  std::vector<code_t *> codes;
  auto slots = detail::collect(8, [&](uint8_t *out, size_t capacity, size_t *count) {
    // The vectors get their room first. If one threw after the call, the codes would leak.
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

inline Code build_zstd(Input<uint64_t> weights) {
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

inline Code build_vorbis(Input<uint64_t> weights) {
  return detail::make_code(code_vorbis_build, weights.data(), weights.size());
}
inline Code import_vorbis(Input<uint8_t> lengths) {
  return detail::make_code(code_vorbis_import, lengths.data(), lengths.size());
}
inline std::vector<uint8_t> export_vorbis(const Code &code) {
  return detail::collect(code.used(), code_vorbis_export, code.get());
}

inline Code fixed_hpack() { return detail::make_code(code_hpack_fixed); }
inline size_t encode_hpack(Input<uint8_t> in, Span<uint8_t> out) {
  return detail::fill(out, code_hpack_encode, in.data(), in.size());
}
inline std::vector<uint8_t> encode_hpack(Input<uint8_t> in) {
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

}  // namespace prefixcode

#endif
