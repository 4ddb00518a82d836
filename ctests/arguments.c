// Wrong calls: NULL in each place, misaligned pointers, impossible sizes, unknown values.
#include "support/check.h"

// Checks that `call` is refused, and that `handle`, which it was to set, is left NULL.
#define NOT_MADE(handle, call)        \
  do {                                \
    handle = (void *)weights;         \
    REFUSED(call);                    \
    CHECK(handle == NULL);            \
  } while (0)

static const code_scheme_t scheme = CODE_SCHEME_CANONICAL_TABLE;
static uint64_t weights[3] = {1, 1, 0}, codewords[2] = {0, 1}, number;
static uint32_t symbols[2] = {0, 1};
static uint16_t shorts[2];
static uint8_t lengths[2] = {1, 1}, bytes[256], length;
static size_t first, second;
static code_t *code;

static void constructors(void) {
  code_t *made;
  NOT_MADE(made, code_build(NULL, 2, scheme, NULL, &made));
  NOT_MADE(made, code_build(weights, SIZE_MAX, scheme, NULL, &made));
  NOT_MADE(made, code_build((const void *)((const char *)weights + 1), 2, scheme, NULL, &made));
  NOT_MADE(made, code_build_sparse(NULL, weights, 2, scheme, NULL, &made));
  NOT_MADE(made, code_build_sparse(symbols, NULL, 2, scheme, NULL, &made));
  NOT_MADE(made, code_from_lengths(NULL, 2, scheme, NULL, &made));
  NOT_MADE(made, code_from_codewords(NULL, lengths, 2, NULL, &made));
  NOT_MADE(made, code_from_codewords(codewords, NULL, 2, NULL, &made));
  NOT_MADE(made, code_convert(NULL, scheme, &made));
  NOT_MADE(made, code_deserialize(NULL, 2, NULL, &made));
  const code_scheme_t unknown[] = {0, 2, 12, 43, UINT32_MAX};
  for (size_t i = 0; i < COUNT(unknown); i++) {
    NOT_MADE(made, code_build(weights, 2, unknown[i], NULL, &made));
    NOT_MADE(made, code_build_sparse(symbols, weights, 2, unknown[i], NULL, &made));
    NOT_MADE(made, code_from_lengths(lengths, 2, unknown[i], NULL, &made));
    NOT_MADE(made, code_convert(code, unknown[i], &made));
  }
  REFUSED(code_build(weights, 2, scheme, NULL, NULL));
  REFUSED(code_build_sparse(symbols, weights, 2, scheme, NULL, NULL));
  REFUSED(code_from_lengths(lengths, 2, scheme, NULL, NULL));
  REFUSED(code_from_codewords(codewords, lengths, 2, NULL, NULL));
  REFUSED(code_convert(code, scheme, NULL));
  REFUSED(code_deserialize(bytes, 2, NULL, NULL));
}

static void properties(void) {
  CHECK(!code_scheme(NULL) && !code_bit_order(NULL) && !code_alphabet(NULL) && !code_used(NULL));
  CHECK(!code_longest(NULL) && !code_memory(NULL) && !code_encoder_bits(NULL));
  CHECK(!code_encode_bound(NULL, 9) && !code_frame_bound(NULL, 9));
  code_free(NULL);
  code_decoder_free(NULL);
  code_encoder_free(NULL);
  EACH_NULL(2, code_scheme_from_name(ARG(0, "tree"), ARG(1, symbols)));
  EACH_NULL(2, code_histogram(ARG(0, symbols), 2, ARG(1, weights), 2));
  EACH_NULL(2, code_histogram_u16(ARG(0, shorts), 2, ARG(1, weights), 2));
  EACH_NULL(2, code_histogram_u8(ARG(0, lengths), 2, ARG(1, weights), 2));
  EACH_NULL(3, code_codeword(ARG(0, code), 0, ARG(1, &number), ARG(2, &length)));
  EACH_NULL(3, code_lengths(ARG(0, code), ARG(1, lengths), 2, ARG(2, &first)));
  EACH_NULL(5, code_codewords(ARG(0, code), ARG(1, symbols), ARG(2, codewords), ARG(3, lengths), 2,
                              ARG(4, &first)));
  EACH_NULL(3, code_serialize(ARG(0, code), ARG(1, bytes), 256, ARG(2, &first)));
}

static void streams(void) {
  EACH_NULL(4, code_encode(ARG(0, code), ARG(1, symbols), 2, ARG(2, bytes), 1, ARG(3, &number)));
  EACH_NULL(4, code_decode(ARG(0, code), ARG(1, bytes), 1, ARG(2, symbols), 2, ARG(3, &number)));

  code_decoder_t *decoder;
  NOT_MADE(decoder, code_decoder_new(NULL, 1, &decoder));
  NOT_MADE(decoder, code_decoder_new_until(NULL, 1, &decoder));
  REFUSED(code_decoder_new(code, 1, NULL));
  REFUSED(code_decoder_new_until(code, 1, NULL));
  CHECK_OK(code_decoder_new(code, 1, &decoder));
  EACH_NULL(5, code_decode_stream(ARG(0, decoder), ARG(1, bytes), 1, ARG(2, &first),
                                  ARG(3, symbols), 2, ARG(4, &second)));
  CHECK_OK(code_decode_stream(decoder, NULL, 0, &first, NULL, 0, &second));
  REFUSED(code_decoder_finish(NULL));
  code_decoder_free(decoder);

  code_encoder_t *encoder;
  NOT_MADE(encoder, code_encoder_new(NULL, &encoder));
  REFUSED(code_encoder_new(code, NULL));
  CHECK_OK(code_encoder_new(code, &encoder));
  EACH_NULL(5, code_encode_stream(ARG(0, encoder), ARG(1, symbols), 2, ARG(2, &first),
                                  ARG(3, bytes), 1, ARG(4, &second)));
  CHECK_OK(code_encode_stream(encoder, NULL, 0, &first, NULL, 0, &second));
  EACH_NULL(3, code_encoder_finish(ARG(0, encoder), 0, ARG(1, bytes), 1, ARG(2, &first)));
  REFUSED(code_encoder_finish(encoder, 2, bytes, 1, &first));
  CHECK_OK(code_encoder_finish(encoder, CODE_PAD_ZEROS, NULL, 0, &first));
  code_encoder_free(encoder);
}

static void cursors(void) {
  code_cursor_t at = {0};
  EACH_NULL(4, code_read_symbol(ARG(0, &at), ARG(1, bytes), 1, ARG(2, code), ARG(3, symbols)));
  EACH_NULL(3, code_read_bits(ARG(0, &at), ARG(1, bytes), 1, 3, ARG(2, &number)));
  EACH_NULL(3, code_write_symbol(ARG(0, &at), ARG(1, bytes), 1, ARG(2, code), 0));
  EACH_NULL(2, code_write_bits(ARG(0, &at), ARG(1, bytes), 1, 0, 3));
  EACH_NULL(2, code_write_padding(ARG(0, &at), ARG(1, bytes), 1, CODE_PAD_ONES));
  REFUSED(code_read_bits(&at, bytes, 256, 65, &number));
  REFUSED(code_write_bits(&at, bytes, 256, 0, 65));
  REFUSED(code_write_padding(&at, bytes, 1, 2));
  at.bit_order = 2;
  REFUSED(code_read_bits(&at, bytes, 1, 3, &number));
  REFUSED(code_write_bits(&at, bytes, 1, 0, 3));
  CHECK_EQ(at.position, 0);
}

#define FRAME_CALLS(encode, decode, buffer)                                                   \
  EACH_NULL(4, encode(ARG(0, code), ARG(1, buffer), 2, ARG(2, bytes), 256, ARG(3, &first)));  \
  EACH_NULL(5, decode(ARG(0, code), ARG(1, bytes), 256, ARG(2, &first), ARG(3, buffer), 2,    \
                      ARG(4, &second)))

static void frames(void) {
  FRAME_CALLS(code_frame_encode, code_frame_decode, symbols);
  FRAME_CALLS(code_frame_encode_u16, code_frame_decode_u16, shorts);
  FRAME_CALLS(code_frame_encode_u8, code_frame_decode_u8, lengths);
  EACH_NULL(3, code_frame_info(ARG(0, bytes), 256, ARG(1, &first), ARG(2, &second)));

  first = second = 9;
  REFUSED(code_frame_decode(NULL, bytes, 256, &first, symbols, 2, &second));
  CHECK(first == 0 && second == 0);
}

static void formats(void) {
  static uint8_t table[CODE_DEFLATE_HEADER_BOUND], slot;
  const code_t *const codes[] = {code, NULL};
  code_t *one, *other;
  number = 0;
  EACH_NULL(
      4, code_deflate_build(ARG(0, weights), 2, ARG(1, weights), 2, ARG(2, &one), ARG(3, &other)));
  EACH_NULL(4,
            code_deflate_import(ARG(0, bytes), 9, ARG(1, &number), ARG(2, &one), ARG(3, &other)));
  EACH_NULL(4,
            code_deflate_export(ARG(0, code), ARG(1, code), ARG(2, table), 288, ARG(3, &number)));
  NOT_MADE(other, code_deflate_fixed(NULL, &other));
  EACH_NULL(4, code_jpeg_import(ARG(0, bytes), 9, ARG(1, &one), ARG(2, &slot), 1, ARG(3, &first)));
  NOT_MADE(one, code_jpeg_import(bytes, 9, &one, &slot, 1, NULL));
  EACH_NULL(4,
            code_jpeg_export(ARG(0, codes), ARG(1, &slot), 1, ARG(2, table), 99, ARG(3, &first)));
  REFUSED(code_jpeg_export(codes + 1, &slot, 1, table, 99, &first));
  NOT_MADE(one, code_zstd_import(bytes, 9, NULL, &one));
  REFUSED(code_hpack_fixed(NULL));
  EACH_NULL(3, code_hpack_encode(ARG(0, bytes), 1, ARG(1, table), 9, ARG(2, &first)));
  EACH_NULL(3, code_hpack_decode(ARG(0, bytes), 1, ARG(1, table), 9, ARG(2, &first)));
}

#define KEY_CALLS(single, batch)                                                                \
  EACH_NULL(4, single(ARG(0, keys), ARG(1, lengths), 2, ARG(2, bytes), 256, ARG(3, &first)));   \
  EACH_NULL(6, batch(ARG(0, keys), ARG(1, lengths), ARG(2, offsets), 1, ARG(3, bytes), 256,     \
                     ARG(4, out_offsets), ARG(5, &first)))

static void dictionaries(void) {
  size_t offsets[2] = {0, 2}, out_offsets[2];
  code_keys_t *keys;
  NOT_MADE(keys, code_keys_deserialize(NULL, 2, NULL, &keys));
  CHECK_OK(code_keys_build(lengths, offsets, 1, 0, &keys));
  KEY_CALLS(code_keys_encode, code_keys_encode_batch);
  KEY_CALLS(code_keys_decode, code_keys_decode_batch);
  EACH_NULL(6, code_keys_prefix_bounds(ARG(0, keys), ARG(1, lengths), 2, ARG(2, bytes),
                                       ARG(3, bytes + 99), 99, ARG(4, &first), ARG(5, &second)));
  EACH_NULL(3, code_keys_serialize(ARG(0, keys), ARG(1, bytes), 256, ARG(2, &first)));
  CHECK(!code_keys_encode_bound(NULL, 9) && !code_keys_decode_bound(NULL, 9));
  code_keys_free(keys);
}

static void sequences(void) {
  const uint64_t zero = 0;
  code_sequence_t *s;
  NOT_MADE(s, code_sequence_deserialize(NULL, 2, NULL, &s));
  CHECK_OK(code_sequence_build(symbols, 2, &s));
  EACH_NULL(2, code_sequence_rank(ARG(0, s), 0, 0, ARG(1, &number)));
  EACH_NULL(2, code_sequence_select(ARG(0, s), 0, 0, ARG(1, &number)));
  EACH_NULL(3, code_sequence_access_batch(ARG(0, s), ARG(1, &zero), 1, ARG(2, symbols)));
  EACH_NULL(
      4, code_sequence_rank_batch(ARG(0, s), ARG(1, symbols), ARG(2, &zero), 1, ARG(3, &number)));
  EACH_NULL(
      4, code_sequence_select_batch(ARG(0, s), ARG(1, symbols), ARG(2, &zero), 1, ARG(3, &number)));
  EACH_NULL(2, code_sequence_extract(ARG(0, s), 0, 2, ARG(1, symbols)));
  EACH_NULL(4, code_sequence_counts(ARG(0, s), 0, 2, ARG(1, symbols), ARG(2, weights), 2,
                                    ARG(3, &first)));
  EACH_NULL(4, code_sequence_most_frequent(ARG(0, s), 0, 2, ARG(1, symbols), ARG(2, weights), 2,
                                           ARG(3, &first)));
  EACH_NULL(3, code_sequence_serialize(ARG(0, s), ARG(1, bytes), 256, ARG(2, &first)));
  CHECK(!code_sequence_distinct(NULL));
  code_sequence_free(s);
}

static void arrays(void) {
  code_type_t type = CODE_TYPE_U32;
  size_t size;
  CHECK_OK(code_compress(symbols, 2, type, NULL, bytes, 256, &size));
  EACH_NULL(3, code_compressed_info(ARG(0, bytes), size, ARG(1, symbols), ARG(2, &number)));
  EACH_NULL(2, code_compressed_size(ARG(0, bytes), size, ARG(1, &number)));
  EACH_NULL(3, code_decompress(ARG(0, bytes), size, type, ARG(1, symbols), 2, ARG(2, &first)));
  EACH_NULL(2, code_decompress_range(ARG(0, bytes), size, type, 0, 2, ARG(1, symbols)));
  REFUSED(code_decompress(bytes, size, type, (char *)weights + 1, 2, &first));
  REFUSED(code_decompress(bytes, size, 3, symbols, 2, &first));
  EACH_NULL(3, code_compress(ARG(0, symbols), 2, type, NULL, ARG(1, bytes), 256, ARG(2, &first)));
  REFUSED(code_compress((char *)weights + 1, 2, type, NULL, bytes, 256, &first));
  REFUSED(code_compress(symbols, SIZE_MAX, type, NULL, bytes, 256, &first));
  REFUSED(code_compress(symbols, 2, 3, NULL, bytes, 256, &first));
}

int main(void) {
  CHECK_OK(code_build(weights, 2, scheme, NULL, &code));
  constructors();
  properties();
  streams();
  cursors();
  frames();
  formats();
  dictionaries();
  sequences();
  arrays();
  code_free(code);
  return 0;
}
