// What compiled programs rely on: values, layouts and signatures. Lines here are only ever added.
#include "support/check.h"

// Both a compile-time check of the type and a link-time check of the name.
#define PIN(result, name, ...)                      \
  do {                                              \
    result (*volatile pointer)(__VA_ARGS__) = name; \
    CHECK(pointer != NULL);                         \
  } while (0)
#pragma GCC diagnostic error "-Wincompatible-pointer-types"

// Spelled out here, so that a change to a typedef or a struct's tag is caught too.
typedef int32_t status;
typedef const struct code *any_code;
typedef struct code **new_code;
typedef const struct code_options *options;
typedef const uint8_t *bytes;
typedef const uint32_t *ids;
typedef const uint64_t *numbers;

static void values(void) {
  const status statuses[] = {
      CODE_OK,           CODE_ERROR_ARGUMENT,    CODE_ERROR_SYMBOL,  CODE_ERROR_CAPACITY,
      CODE_ERROR_TRUNCATED, CODE_ERROR_CORRUPT,  CODE_ERROR_NO_CODE, CODE_ERROR_LIMIT,
      CODE_ERROR_MEMORY, CODE_ERROR_UNSUPPORTED, CODE_ERROR_INTERNAL};
  for (size_t i = 0; i < COUNT(statuses); i++) CHECK_EQ(statuses[i], i);

  CHECK_EQ(CODE_SCHEME_TREE, 1);
  CHECK_EQ(CODE_SCHEME_CANONICAL_TABLE, 10);
  CHECK_EQ(CODE_SCHEME_CANONICAL_COMPACT, 11);
  CHECK_EQ(CODE_SCHEME_ALPHABETIC_TABLE, 20);
  CHECK_EQ(CODE_SCHEME_ALPHABETIC_COMPACT, 21);
  CHECK_EQ(CODE_SCHEME_ALPHABETIC_SUCCINCT, 22);
  CHECK_EQ(CODE_SCHEME_ALPHABETIC_BSD, 23);
  CHECK_EQ(CODE_SCHEME_ALPHABETIC_BSD_FAST, 24);
  CHECK_EQ(CODE_SCHEME_BALANCED, 30);
  CHECK_EQ(CODE_SCHEME_MATRIX_TABLE, 40);
  CHECK_EQ(CODE_SCHEME_MATRIX_COMPACT, 41);
  CHECK_EQ(CODE_SCHEME_MATRIX_JUMP, 42);

  CHECK_EQ(CODE_MSB_FIRST, 0);
  CHECK_EQ(CODE_LSB_FIRST, 1);
  CHECK_EQ(CODE_PAD_ZEROS, 0);
  CHECK_EQ(CODE_PAD_ONES, 1);

  CHECK_EQ(CODE_TYPE_U8, 1);
  CHECK_EQ(CODE_TYPE_U16, 2);
  CHECK_EQ(CODE_TYPE_U32, 4);
  CHECK_EQ(CODE_TYPE_U64, 8);
  CHECK_EQ(CODE_TYPE_I8, 17);
  CHECK_EQ(CODE_TYPE_I16, 18);
  CHECK_EQ(CODE_TYPE_I32, 20);
  CHECK_EQ(CODE_TYPE_I64, 24);

  CHECK_EQ(CODE_ENCODING_TABLE, 1);
  CHECK_EQ(CODE_DECODING_TABLE, 2);
}

static void layouts(void) {
  CHECK_EQ(offsetof(code_options_t, size), 0);
  CHECK_EQ(offsetof(code_options_t, max_length), 4);
  CHECK_EQ(offsetof(code_options_t, bit_order), 8);
  CHECK_EQ(offsetof(code_options_t, max_alphabet), 12);
  CHECK_EQ(offsetof(code_options_t, cut_depth), 16);
  CHECK_EQ(offsetof(code_options_t, jump_bits), 20);
  CHECK_EQ(offsetof(code_options_t, short_length), 24);
  CHECK_EQ(offsetof(code_options_t, cache_bytes), 28);
  CHECK_EQ(offsetof(code_options_t, adaptive_memory), 32);
  CHECK_EQ(offsetof(code_table_spec_t, layout), 0);
  CHECK_EQ(offsetof(code_table_spec_t, bit_order), 4);
  CHECK_EQ(offsetof(code_table_spec_t, lone_takes_no_bits), 8);
  const size_t values_offset = sizeof(void *) == 8 ? 16 : 12;
  CHECK_EQ(offsetof(code_table_spec_t, values), values_offset);
  CHECK_EQ(offsetof(code_table_spec_t, extra_bits), values_offset + sizeof(void *));
  CHECK_EQ(offsetof(code_table_spec_t, count), values_offset + 2 * sizeof(void *));
  CHECK_EQ(offsetof(code_cursor_t, position), 0);
  CHECK_EQ(offsetof(code_cursor_t, bit_order), 8);
}

static void codes(void) {
  PIN(const char *, code_status_text, status);
  PIN(const char *, code_error_message, void);
  PIN(const char *, code_version, void);
  PIN(uint32_t, code_version_number, void);
  PIN(const char *, code_kernel, void);
  PIN(const char *, code_scheme_name, uint32_t);
  PIN(status, code_scheme_from_name, const char *, uint32_t *);
  PIN(uint32_t, code_scheme_at, size_t);
  PIN(status, code_histogram, ids, size_t, uint64_t *, size_t);
  PIN(status, code_histogram_u16, const uint16_t *, size_t, uint64_t *, size_t);
  PIN(status, code_histogram_u8, bytes, size_t, uint64_t *, size_t);

  PIN(status, code_build, numbers, size_t, uint32_t, options, new_code);
  PIN(status, code_build_sparse, ids, numbers, size_t, uint32_t, options, new_code);
  PIN(status, code_from_lengths, bytes, size_t, uint32_t, options, new_code);
  PIN(status, code_from_codewords, numbers, bytes, size_t, options, new_code);
  PIN(status, code_convert, any_code, uint32_t, new_code);
  PIN(void, code_free, struct code *);
  PIN(status, code_serialize, any_code, uint8_t *, size_t, size_t *);
  PIN(status, code_deserialize, bytes, size_t, options, new_code);

  PIN(uint32_t, code_scheme, any_code);
  PIN(uint32_t, code_bit_order, any_code);
  PIN(uint64_t, code_alphabet, any_code);
  PIN(size_t, code_used, any_code);
  PIN(uint8_t, code_longest, any_code);
  PIN(size_t, code_memory, any_code);
  PIN(status, code_codeword, any_code, uint32_t, uint64_t *, uint8_t *);
  PIN(status, code_lengths, any_code, uint8_t *, size_t, size_t *);
  PIN(status, code_codewords, any_code, uint32_t *, uint64_t *, uint8_t *, size_t, size_t *);
}

static void streams(void) {
  typedef struct code_decoder decoder;
  typedef struct code_encoder encoder;
  typedef struct code_cursor *cursor;

  PIN(size_t, code_encode_bound, any_code, size_t);
  PIN(status, code_encode, any_code, ids, size_t, uint8_t *, size_t, uint64_t *);
  PIN(status, code_decode, any_code, bytes, size_t, uint32_t *, size_t, uint64_t *);

  PIN(status, code_decoder_new, any_code, uint64_t, decoder **);
  PIN(status, code_decoder_new_until, any_code, uint32_t, decoder **);
  PIN(status, code_decode_stream, decoder *, bytes, size_t, size_t *, uint32_t *, size_t, size_t *);
  PIN(status, code_decoder_finish, const decoder *);
  PIN(void, code_decoder_free, decoder *);
  PIN(status, code_encoder_new, any_code, encoder **);
  PIN(status, code_encode_stream, encoder *, ids, size_t, size_t *, uint8_t *, size_t, size_t *);
  PIN(status, code_encoder_finish, encoder *, uint32_t, uint8_t *, size_t, size_t *);
  PIN(uint64_t, code_encoder_bits, const encoder *);
  PIN(void, code_encoder_free, encoder *);

  PIN(status, code_read_symbol, cursor, bytes, size_t, any_code, uint32_t *);
  PIN(status, code_read_bits, cursor, bytes, size_t, uint32_t, uint64_t *);
  PIN(status, code_write_symbol, cursor, uint8_t *, size_t, any_code, uint32_t);
  PIN(status, code_write_bits, cursor, uint8_t *, size_t, uint64_t, uint32_t);
  PIN(status, code_write_padding, cursor, uint8_t *, size_t, uint32_t);
}

static void frames(void) {
  PIN(size_t, code_frame_bound, any_code, size_t);
  PIN(status, code_frame_info, bytes, size_t, size_t *, size_t *);
  PIN(status, code_frame_encode, any_code, ids, size_t, uint8_t *, size_t, size_t *);
  PIN(status, code_frame_encode_u16, any_code, const uint16_t *, size_t, uint8_t *, size_t,
      size_t *);
  PIN(status, code_frame_encode_u8, any_code, bytes, size_t, uint8_t *, size_t, size_t *);
  PIN(status, code_frame_decode, any_code, bytes, size_t, size_t *, uint32_t *, size_t, size_t *);
  PIN(status, code_frame_decode_u16, any_code, bytes, size_t, size_t *, uint16_t *, size_t,
      size_t *);
  PIN(status, code_frame_decode_u8, any_code, bytes, size_t, size_t *, uint8_t *, size_t, size_t *);
}

static void formats(void) {
  CHECK_EQ(CODE_JPEG_DC, 0);
  CHECK_EQ(CODE_JPEG_AC, 16);
  PIN(status, code_deflate_build, numbers, size_t, numbers, size_t, new_code, new_code);
  PIN(status, code_deflate_fixed, new_code, new_code);
  PIN(status, code_deflate_import, bytes, size_t, uint64_t *, new_code, new_code);
  PIN(status, code_deflate_export, any_code, any_code, uint8_t *, size_t, uint64_t *);
  PIN(status, code_jpeg_build, numbers, size_t, new_code);
  PIN(status, code_jpeg_import, bytes, size_t, new_code, uint8_t *, size_t, size_t *);
  PIN(status, code_jpeg_export, const any_code *, bytes, size_t, uint8_t *, size_t, size_t *);
  PIN(status, code_zstd_build, numbers, size_t, new_code);
  PIN(status, code_zstd_import, bytes, size_t, size_t *, new_code);
  PIN(status, code_zstd_export, any_code, uint8_t *, size_t, size_t *);
  PIN(status, code_vorbis_build, numbers, size_t, new_code);
  PIN(status, code_vorbis_import, bytes, size_t, new_code);
  PIN(status, code_vorbis_export, any_code, uint8_t *, size_t, size_t *);
  PIN(status, code_hpack_fixed, new_code);
  PIN(status, code_hpack_encode, bytes, size_t, uint8_t *, size_t, size_t *);
  PIN(status, code_hpack_decode, bytes, size_t, uint8_t *, size_t, size_t *);
  PIN(status, code_json_import, const char *, size_t, new_code);
  PIN(status, code_jpeg_fixed, uint8_t, new_code);
  PIN(status, code_json_export, any_code, char *, size_t, size_t *);
}

static void keys(void) {
  typedef const struct code_keys *any;
  typedef const size_t *offsets;

  PIN(status, code_keys_build, bytes, offsets, size_t, size_t, struct code_keys **);
  PIN(void, code_keys_free, struct code_keys *);
  PIN(size_t, code_keys_memory, any);
  PIN(size_t, code_keys_encode_bound, any, size_t);
  PIN(size_t, code_keys_decode_bound, any, size_t);
  PIN(status, code_keys_encode, any, bytes, size_t, uint8_t *, size_t, size_t *);
  PIN(status, code_keys_decode, any, bytes, size_t, uint8_t *, size_t, size_t *);
  PIN(status, code_keys_encode_batch, any, bytes, offsets, size_t, uint8_t *, size_t, size_t *,
      size_t *);
  PIN(status, code_keys_decode_batch, any, bytes, offsets, size_t, uint8_t *, size_t, size_t *,
      size_t *);
  PIN(status, code_keys_prefix_bounds, any, bytes, size_t, uint8_t *, uint8_t *, size_t, size_t *,
      size_t *);
  PIN(status, code_keys_serialize, any, uint8_t *, size_t, size_t *);
  PIN(status, code_keys_deserialize, bytes, size_t, options, struct code_keys **);
}

static void sequences(void) {
  typedef const struct code_sequence *any;

  PIN(status, code_sequence_build, ids, size_t, struct code_sequence **);
  PIN(void, code_sequence_free, struct code_sequence *);
  PIN(size_t, code_sequence_memory, any);
  PIN(uint64_t, code_sequence_length, any);
  PIN(size_t, code_sequence_distinct, any);
  PIN(status, code_sequence_access, any, uint64_t, uint32_t *);
  PIN(status, code_sequence_rank, any, uint32_t, uint64_t, uint64_t *);
  PIN(status, code_sequence_select, any, uint32_t, uint64_t, uint64_t *);
  PIN(status, code_sequence_access_batch, any, numbers, size_t, uint32_t *);
  PIN(status, code_sequence_rank_batch, any, ids, numbers, size_t, uint64_t *);
  PIN(status, code_sequence_select_batch, any, ids, numbers, size_t, uint64_t *);
  PIN(status, code_sequence_extract, any, uint64_t, size_t, uint32_t *);
  PIN(status, code_sequence_counts, any, uint64_t, uint64_t, uint32_t *, uint64_t *, size_t,
      size_t *);
  PIN(status, code_sequence_most_frequent, any, uint64_t, uint64_t, uint32_t *, uint64_t *, size_t,
      size_t *);
  PIN(status, code_sequence_serialize, any, uint8_t *, size_t, size_t *);
  PIN(status, code_sequence_deserialize, bytes, size_t, options, struct code_sequence **);
}

static void arrays(void) {
  PIN(size_t, code_compress_bound, size_t, uint32_t);
  PIN(status, code_compress, const void *, size_t, uint32_t, options, uint8_t *, size_t, size_t *);
  PIN(status, code_compressed_info, bytes, size_t, uint32_t *, uint64_t *);
  PIN(status, code_compressed_size, bytes, size_t, uint64_t *);
  PIN(status, code_decompress, bytes, size_t, uint32_t, void *, size_t, size_t *);
  PIN(status, code_decompress_range, bytes, size_t, uint32_t, uint64_t, size_t, void *);
}

static void records(void) {
  PIN(status, code_encode_records, any_code, ids, const size_t *, size_t, uint8_t *, size_t,
      uint64_t *);
  PIN(status, code_decode_records, any_code, bytes, size_t, uint64_t *, const size_t *, size_t,
      uint32_t *);
}

static void adaptive(void) {
  typedef struct code_adaptive_encoder encoder;
  typedef struct code_adaptive_decoder decoder;

  PIN(status, code_adaptive_encoder_new, options, encoder **);
  PIN(status, code_adaptive_encode, encoder *, ids, size_t, size_t *, uint8_t *, size_t, size_t *);
  PIN(status, code_adaptive_flush, encoder *, uint8_t *, size_t, size_t *);
  PIN(status, code_adaptive_encoder_finish, encoder *, uint8_t *, size_t, size_t *);
  PIN(void, code_adaptive_encoder_free, encoder *);
  PIN(status, code_adaptive_decoder_new, options, decoder **);
  PIN(status, code_adaptive_decode, decoder *, bytes, size_t, size_t *, uint32_t *, size_t,
      size_t *);
  PIN(status, code_adaptive_decoder_finish, const decoder *);
  PIN(size_t, code_adaptive_decoder_memory, const decoder *);
  PIN(void, code_adaptive_decoder_free, decoder *);
}

static void letters(void) {
  typedef const struct code_letters *any;

  PIN(status, code_letters_build, numbers, size_t, const uint32_t *, size_t, options,
      struct code_letters **);
  PIN(size_t, code_letters_encode_bound, any, size_t);
  PIN(status, code_letters_encode, any, ids, size_t, uint8_t *, size_t, size_t *);
  PIN(status, code_letters_decode, any, bytes, size_t, size_t *, uint32_t *, size_t, size_t *);
  PIN(status, code_letters_cost, any, uint32_t, uint64_t *);
  PIN(status, code_letters_costs, any, uint32_t *, size_t, size_t *);
  PIN(size_t, code_letters_alphabet, any);
  PIN(size_t, code_letters_used, any);
  PIN(size_t, code_letters_memory, any);
  PIN(status, code_letters_serialize, any, uint8_t *, size_t, size_t *);
  PIN(status, code_letters_deserialize, bytes, size_t, options, struct code_letters **);
  PIN(void, code_letters_free, struct code_letters *);
}

static void flat_tables(void) {
  typedef const struct code_table_spec *spec;

  PIN(status, code_table_from_lengths, uint32_t, bytes, size_t, spec, uint64_t *, size_t, size_t *);
  PIN(status, code_table_from_counts, uint32_t, numbers, size_t, uint32_t, uint8_t *, spec,
      uint64_t *, size_t, size_t *);
  PIN(status, code_table_from_code, uint32_t, any_code, spec, uint64_t *, size_t, size_t *);
  PIN(uint32_t, code_crc32, uint32_t, bytes, size_t);
  PIN(status, code_deflate_read_tables, bytes, size_t, uint64_t *, spec, spec, uint64_t *,
      uint64_t *, size_t);
  PIN(status, code_deflate_write_lengths, bytes, size_t, bytes, size_t, uint8_t *, size_t,
      uint64_t *);
}

int main(void) {
  values();
  layouts();
  codes();
  streams();
  frames();
  formats();
  keys();
  sequences();
  arrays();
  records();
  adaptive();
  letters();
  flat_tables();
  return 0;
}
