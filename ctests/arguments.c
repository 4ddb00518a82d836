// Wrong calls: NULL in each place, misaligned pointers, impossible sizes, unknown values.
#include "support/check.h"

#define REFUSED(call) CHECK_STATUS(call, CODE_ERROR_ARGUMENT)
// Also checks that `handle`, which the call was to set, is left NULL.
#define NOT_MADE(handle, call)        \
  do {                                \
    handle = (void *)weights;         \
    REFUSED(call);                    \
    CHECK(handle == NULL);            \
  } while (0)
// Makes `call` once for each of its `count` pointers, with ARG(n, pointer) NULL the nth time.
#define EACH_NULL(count, call) for (int null = 0; null < count; null++) REFUSED(call)
#define ARG(n, pointer) (null == n ? NULL : (pointer))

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

static void facts(void) {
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

int main(void) {
  CHECK_OK(code_build(weights, 2, scheme, NULL, &code));
  constructors();
  facts();
  streams();
  cursors();
  frames();
  code_free(code);
  return 0;
}
