// Small inputs of the kinds that break other coders, in every scheme.
#include "support/sample.h"

enum { LONG = 5000 };
static uint64_t weights[300], bits;
static uint32_t symbols[LONG], decoded[LONG];
static uint8_t bytes[8 * LONG + 1000], lengths[300];
static size_t size;

static code_t *build(size_t count, code_scheme_t scheme) {
  code_t *code;
  CHECK_OK(code_build(weights, count, scheme, NULL, &code));
  CHECK_OK(code_lengths(code, lengths, COUNT(lengths), &size));
  return code;
}

static void round_trip(const code_t *code, size_t count) {
  uint64_t read;
  CHECK_OK(code_encode(code, symbols, count, bytes, sizeof bytes, &bits));
  CHECK_OK(code_decode(code, bytes, (bits + 7) / 8, decoded, count, &read));
  CHECK(read == bits && memcmp(symbols, decoded, 4 * count) == 0);
}

static void a_lone_symbol_and_its_padding(code_scheme_t scheme) {
  weights[0] = 0, weights[1] = 3, weights[2] = 0;
  symbols[0] = symbols[1] = symbols[2] = 1;
  code_t *code = build(3, scheme);
  round_trip(code, 3);
  CHECK(bits == 3 && bytes[0] == 0);

  // The five bits of padding look like five more codewords.
  code_decoder_t *decoder;
  size_t consumed, produced;
  CHECK_OK(code_decoder_new(code, 3, &decoder));
  CHECK_OK(code_decode_stream(decoder, bytes, 1, &consumed, decoded, 8, &produced));
  CHECK_EQ(produced, 3);
  CHECK_OK(code_frame_encode(code, symbols, 3, bytes, sizeof bytes, &size));
  CHECK_OK(code_frame_decode(code, bytes, size, &consumed, decoded, LONG, &produced));
  CHECK_EQ(produced, 3);
  CHECK_STATUS(code_decode(code, (const uint8_t *)"\x40", 1, decoded, 3, &bits),
               CODE_ERROR_CORRUPT);
  code_decoder_free(decoder);
  code_free(code);

  CHECK_OK(code_from_lengths((const uint8_t *)"\0\1", 2, scheme, NULL, &code));
  round_trip(code, 3);
  code_free(code);
}

static void no_symbols(code_scheme_t scheme, size_t count) {
  memset(weights, 0, sizeof weights);
  code_t *built = build(count, scheme), *code;
  CHECK_OK(code_serialize(built, bytes, sizeof bytes, &size));
  CHECK_OK(code_deserialize(bytes, size, NULL, &code));
  CHECK(code_used(code) == 0 && code_longest(code) == 0);
  CHECK_OK(code_encode(code, NULL, 0, NULL, 0, &bits));
  CHECK_EQ(bits, 0);
  CHECK_OK(code_decode(code, NULL, 0, NULL, 0, &bits));
  symbols[0] = 0;
  CHECK_STATUS(code_encode(code, symbols, 1, bytes, 8, &bits), CODE_ERROR_SYMBOL);
  CHECK_STATUS(code_decode(code, bytes, 8, decoded, 1, &bits), CODE_ERROR_CORRUPT);
  code_free(built);
  code_free(code);
}

static void a_symbol_without_a_codeword_anywhere(code_scheme_t scheme) {
  sample_t sample = sample_new(SHAPE_BYTES, scheme, CODE_MSB_FIRST, LONG);
  const uint32_t strangers[] = {5, 256, 1u << 31, UINT32_MAX};
  const size_t places[] = {0, 17, 2048, LONG - 1};
  for (size_t i = 0; i < (under_valgrind() ? 4 : 16); i++) {
    memcpy(symbols, sample.symbols, sizeof symbols);
    symbols[places[i % 4]] = strangers[(i + i / 4) % 4];
    CHECK_STATUS(code_encode(sample.code, symbols, LONG, bytes, sizeof bytes, &bits),
                 CODE_ERROR_SYMBOL);
    CHECK_STATUS(code_frame_encode(sample.code, symbols, LONG, bytes, sizeof bytes, &size),
                 CODE_ERROR_SYMBOL);
  }
  sample_free(sample);
}

static void huge_weights(code_scheme_t scheme) {
  weights[0] = weights[1] = UINT64_MAX, weights[2] = 1;
  code_free(build(3, scheme));
  CHECK(lengths[0] + lengths[1] == 3 && lengths[2] == 2);
}

static void equal_weights_always_give_one_code(void) {
  for (size_t i = 0; i < 5; i++) weights[i] = 7;
  code_free(build(5, CODE_SCHEME_CANONICAL_TABLE));
  CHECK(memcmp(lengths, "\2\2\2\3\3", 5) == 0);
}

static void fibonacci_weights(code_scheme_t scheme, size_t count, uint8_t longest) {
  fibonacci(weights, count);
  code_t *code = build(count, scheme);
  if (scheme != CODE_SCHEME_BALANCED) CHECK(code_longest(code) == longest);
  for (uint32_t i = 0; i < 1000; i++) symbols[i] = i % count;
  round_trip(code, 1000);
  code_free(code);
}

static void a_limit_with_no_room_to_spare(code_scheme_t scheme) {
  code_options_t options = {.size = sizeof options, .max_length = 8};
  code_t *code;
  for (size_t i = 0; i < 300; i++) weights[i] = 1 + i * i;
  CHECK_STATUS(code_build(weights, 300, scheme, &options, &code), CODE_ERROR_NO_CODE);
  CHECK_OK(code_build(weights, 256, scheme, &options, &code));
  CHECK_OK(code_lengths(code, lengths, 256, &size));
  for (size_t i = 0; i < 256; i++) CHECK_EQ(lengths[i], 8);
  code_free(code);
}

static void lengths_of_no_code(code_scheme_t scheme) {
  bool alphabetic = scheme / 10 == 2 || scheme / 10 == 3;
  code_t *code;
  CHECK_STATUS(code_from_lengths((const uint8_t *)"\1\1\1", 3, scheme, NULL, &code),
               CODE_ERROR_NO_CODE);
  CHECK_STATUS(code_from_lengths((const uint8_t *)"\2\1\2", 3, scheme, NULL, &code),
               alphabetic ? CODE_ERROR_NO_CODE : CODE_OK);
  code_free(code);
  CHECK_STATUS(code_from_lengths((const uint8_t *)"\2", 1, scheme, NULL, &code),
               scheme < 20 ? CODE_OK : CODE_ERROR_NO_CODE);
  if (code)
    CHECK_STATUS(code_decode(code, (const uint8_t *)"\xc0", 1, decoded, 1, &bits),
                 CODE_ERROR_CORRUPT);
  code_free(code);
}

// A quadratic method would take hours.
static void many_sorted_weights(void) {
  size_t count = under_valgrind() ? 3000 : 1000000;
  uint64_t *many = malloc(8 * count);
  for (int slope = -1; slope <= 1; slope++) {
    code_t *code;
    for (size_t i = 0; i < count; i++) many[i] = count + (uint64_t)slope * i;
    CHECK_OK(code_build(many, count, CODE_SCHEME_ALPHABETIC_COMPACT, NULL, &code));
    CHECK_EQ(code_used(code), count);
    code_free(code);
  }
  free(many);
}

int main(void) {
  equal_weights_always_give_one_code();
  many_sorted_weights();
  FOR_EACH_SCHEME(scheme) {
    a_lone_symbol_and_its_padding(scheme);
    no_symbols(scheme, 0);
    no_symbols(scheme, 5);
    a_symbol_without_a_codeword_anywhere(scheme);
    huge_weights(scheme);
    fibonacci_weights(scheme, 40, 39);
    fibonacci_weights(scheme, 90, 64);
    a_limit_with_no_room_to_spare(scheme);
    lengths_of_no_code(scheme);
  }
  return 0;
}
