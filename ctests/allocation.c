// Each allocation of each call fails in turn: the call gives CODE_ERROR_MEMORY and leaks nothing.
// The linker's --wrap sends the static library's allocations through this file.
#include "support/sample.h"

// ---- An allocator that counts, and fails on request ----

void *__real_malloc(size_t size);
void *__real_realloc(void *block, size_t size);
int __real_posix_memalign(void **block, size_t alignment, size_t size);
void __real_free(void *block);

static struct { void *block; size_t size; } live[1 << 14];
static size_t live_count, live_bytes;
// How many more allocations may succeed, or a negative number for no limit. Once one fails, so do
// the rest.
static long allowance = -1;
static bool refused;

static bool refuse(void) {
  if (allowance > 0) return allowance--, false;
  return allowance == 0 ? refused = true : false;
}

static void *note(void *block, size_t size) {
  CHECK(block != NULL && live_count < COUNT(live));
  live[live_count].block = block;
  live[live_count++].size = size;
  live_bytes += size;
  return block;
}

static void forget(void *block) {
  for (size_t i = live_count; i-- > 0;) {
    if (live[i].block != block) continue;
    live_bytes -= live[i].size;
    live[i] = live[--live_count];
    return;
  }
}

void *__wrap_malloc(size_t size) { return refuse() ? NULL : note(__real_malloc(size), size); }

void *__wrap_calloc(size_t count, size_t size) {
  void *block = __wrap_malloc(count * size);
  return block ? memset(block, 0, count * size) : NULL;
}

void *__wrap_realloc(void *block, size_t size) {
  if (refuse()) return NULL;
  forget(block);
  return note(__real_realloc(block, size), size);
}

int __wrap_posix_memalign(void **block, size_t alignment, size_t size) {
  if (refuse() || __real_posix_memalign(block, alignment, size) != 0) return 12;
  note(*block, size);
  return 0;
}

void __wrap_free(void *block) {
  forget(block);
  __real_free(block);
}

// Makes `call` with more and more allocations allowed until it succeeds, then runs `undo`.
#define STARVE(call, undo)                                        \
  for (long allowed = 0, before = (long)live_bytes;; allowed++) { \
    allowance = allowed, refused = false;                         \
    code_status_t status = call;                                  \
    const char *message = code_error_message();                   \
    allowance = -1;                                               \
    if (status != CODE_OK) {                                      \
      check_status(status, CODE_ERROR_MEMORY, #call, __FILE__, __LINE__); \
      CHECK(refused && strstr(message, "out of memory"));         \
      failures++;                                                 \
    } else {                                                      \
      undo;                                                       \
    }                                                             \
    CHECK_EQ(live_bytes, before);                                 \
    if (!refused) break;                                          \
  }
static size_t failures;

// Makes `call`, which promises not to allocate, while every allocation fails.
#define NO_HEAP(call)                  \
  do {                                 \
    allowance = 0, refused = false;    \
    code_status_t status = call;       \
    allowance = -1;                    \
    check_status(status, CODE_OK, #call, __FILE__, __LINE__); \
    CHECK(!refused);                   \
  } while (0)

// ---- The calls ----

static uint8_t bytes[1 << 16];
static size_t size, consumed, produced;
static code_t *made;

static void codes(code_scheme_t scheme, shape_t shape) {
  sample_t sample = sample_new(shape, scheme, CODE_MSB_FIRST, 600);
  const code_t *code = sample.code;
  uint32_t symbols[600];
  uint64_t codewords[600], bits;
  uint8_t lengths[600];
  size_t used;

  STARVE(sample_code(shape, scheme, CODE_MSB_FIRST, &made), code_free(made));
  STARVE(code_codewords(code, symbols, codewords, lengths, 600, &used), );
  STARVE(code_from_lengths(lengths, used, scheme, NULL, &made), code_free(made));
  STARVE(code_from_codewords(codewords, lengths, used, NULL, &made), code_free(made));
  STARVE(code_convert(code, scheme, &made), code_free(made));
  STARVE(code_serialize(code, bytes, sizeof bytes, &size), );
  STARVE(code_deserialize(bytes, size, NULL, &made), code_free(made));
  if (shape != SHAPE_SPARSE) STARVE(code_lengths(code, lengths, 600, &size), );

  STARVE(code_encode(code, sample.symbols, 600, bytes, sizeof bytes, &bits), );
  STARVE(code_decode(code, sample.stream, sample.size, symbols, 600, &bits), );
  size_t offsets[] = {0, 1, 50, 50, 51, 200, 300, 600};
  uint64_t positions[COUNT(offsets)] = {0};
  NO_HEAP(code_encode_records(code, sample.symbols, offsets, 7, bytes, sizeof bytes, positions));
  NO_HEAP(code_decode_records(code, bytes, sizeof bytes, positions, offsets, 7, symbols));
  STARVE(code_frame_encode(code, sample.symbols, 600, bytes, sizeof bytes, &size), );
  STARVE(code_frame_decode(code, bytes, size, &consumed, symbols, 600, &produced), );

  code_decoder_t *decoder;
  code_encoder_t *encoder;
  STARVE(code_decoder_new(code, 1, &decoder), code_decoder_free(decoder));
  STARVE(code_decoder_new_until(code, symbols[0], &decoder), code_decoder_free(decoder));
  STARVE(code_encoder_new(code, &encoder), code_encoder_free(encoder));
  sample_free(sample);
}

// A code reports the very bytes that it holds, also after it has been used.
static void memory_is_exact(code_scheme_t scheme, shape_t shape) {
  sample_t sample = sample_new(shape, scheme, CODE_LSB_FIRST, 600);
  CHECK_OK(code_frame_encode(sample.code, sample.symbols, 600, bytes, sizeof bytes, &size));
  CHECK_OK(code_frame_decode(sample.code, bytes, size, &consumed, sample.symbols, 600, &produced));
  size_t reported = code_memory(sample.code), before = live_bytes;
  code_free(sample.code);
  CHECK_EQ(reported, before - live_bytes);
  sample.code = NULL;
  sample_free(sample);
}

static void formats(void) {
  uint64_t weights[200], position;
  code_t *code, *other, *pair[2];
  uint8_t slots[2] = {CODE_JPEG_AC + 1, CODE_JPEG_AC};
  for (size_t i = 0; i < COUNT(weights); i++) weights[i] = 1 + i * i * i;
#define FREE_PAIR code_free(pair[0]), code_free(pair[1])

  STARVE(code_deflate_fixed(&pair[0], &pair[1]), FREE_PAIR);
  STARVE(code_deflate_build(weights, 200, weights, 30, &pair[0], &pair[1]), FREE_PAIR);
  CHECK_OK(code_deflate_build(weights, 200, weights, 30, &code, &other));
  STARVE((position = 0, code_deflate_export(code, other, bytes, sizeof bytes, &position)), );
  STARVE((position = 0, code_deflate_import(bytes, sizeof bytes, &position, &pair[0], &pair[1])),
         FREE_PAIR);
  code_free(code), code_free(other);

  STARVE(code_jpeg_fixed(CODE_JPEG_AC, &made), code_free(made));
  STARVE(code_jpeg_build(weights, 200, &made), code_free(made));
  CHECK_OK(code_jpeg_build(weights, 200, &code));
  STARVE(code_jpeg_export((const code_t *[]){code, code}, slots, 2, bytes, sizeof bytes, &size), );
  STARVE(code_jpeg_import(bytes, size, pair, slots, 2, &produced), FREE_PAIR);
  code_free(code);

  STARVE(code_zstd_build(weights, 200, &made), code_free(made));
  CHECK_OK(code_zstd_build(weights, 200, &code));
  STARVE(code_zstd_export(code, bytes, sizeof bytes, &size), );
  STARVE(code_zstd_import(bytes, size, &consumed, &made), code_free(made));
  code_free(code);

  STARVE(code_vorbis_build(weights, 200, &made), code_free(made));
  CHECK_OK(code_vorbis_build(weights, 200, &code));
  STARVE(code_vorbis_export(code, bytes, sizeof bytes, &size), );
  STARVE(code_vorbis_import(bytes, size, &made), code_free(made));
  STARVE(code_json_export(code, (char *)bytes, sizeof bytes, &size), );
  STARVE(code_json_import((char *)bytes, size, &made), code_free(made));
  code_free(code);
  STARVE(code_hpack_fixed(&made), code_free(made));
}

// The first call builds a code that is then kept, so this comes last.
static void hpack_strings(void) {
  allowance = 0;
  code_status_t status = code_hpack_encode(bytes, 9, bytes + 100, 100, &size);
  allowance = -1;
  CHECK_STATUS(status, CODE_ERROR_MEMORY);
  CHECK_OK(code_hpack_encode(bytes, 9, bytes + 100, 100, &size));
  STARVE(code_hpack_decode(bytes + 100, size, bytes, 100, &produced), );
}

static void keys(void) {
  const uint8_t *text = (const uint8_t *)"abababababababab";
  size_t offsets[] = {0, 9, 16}, encoded[3], decoded[3];
  code_keys_t *keys;
  STARVE(code_keys_build(text, offsets, 2, 0, &keys), code_keys_free(keys));
  CHECK_OK(code_keys_build(text, offsets, 2, 0, &keys));
  CHECK_EQ(code_keys_memory(keys), live_bytes);
  STARVE(code_keys_encode(keys, text, 9, bytes, 100, &size), );
  STARVE(code_keys_decode(keys, bytes, size, bytes + 100, 100, &produced), );
  STARVE(code_keys_encode_batch(keys, text, offsets, 2, bytes, 100, encoded, &size), );
  STARVE(code_keys_decode_batch(keys, bytes, encoded, 2, bytes + 100, 100, decoded, &size), );
  STARVE(code_keys_prefix_bounds(keys, text, 3, bytes, bytes + 100, 100, &size, &produced), );
  STARVE(code_keys_serialize(keys, bytes, sizeof bytes, &size), );
  code_keys_free(keys);
  STARVE(code_keys_deserialize(bytes, size, NULL, &keys), code_keys_free(keys));
}

static void sequences(void) {
  uint32_t symbols[300], found[300];
  uint64_t zeros[300] = {0}, numbers[300];
  code_sequence_t *sequence;
  for (size_t i = 0; i < 300; i++) symbols[i] = (uint32_t)random_below(1 + i) * 9999991;
  STARVE(code_sequence_build(symbols, 300, &sequence), code_sequence_free(sequence));
  CHECK_OK(code_sequence_build(symbols, 300, &sequence));
  CHECK_EQ(code_sequence_memory(sequence), live_bytes);
  STARVE(code_sequence_access_batch(sequence, zeros, 300, found), );
  STARVE(code_sequence_rank_batch(sequence, symbols, zeros, 300, numbers), );
  STARVE(code_sequence_select_batch(sequence, symbols, zeros, 300, numbers), );
  STARVE(code_sequence_extract(sequence, 0, 300, found), );
  STARVE(code_sequence_counts(sequence, 0, 300, found, numbers, 300, &produced), );
  STARVE(code_sequence_most_frequent(sequence, 0, 300, found, numbers, 9, &produced), );
  STARVE(code_sequence_serialize(sequence, bytes, sizeof bytes, &size), );
  code_sequence_free(sequence);
  STARVE(code_sequence_deserialize(bytes, size, NULL, &sequence), code_sequence_free(sequence));
}

// Values that lie close together are renumbered by an offset, and others through a dictionary.
static void arrays(void) {
  static uint32_t values[9000], decoded[9000];
  for (uint32_t stride = 1; stride < 1000000; stride *= 9973) {
    for (size_t i = 0; i < 9000; i++) values[i] = (uint32_t)random_below(1 + i % 400) * stride;
    STARVE(code_compress(values, 9000, CODE_TYPE_U32, NULL, bytes, sizeof bytes, &size), );
    STARVE(code_decompress(bytes, size, CODE_TYPE_U32, decoded, 9000, &produced), );
    CHECK(memcmp(decoded, values, sizeof values) == 0);
    STARVE(code_decompress_range(bytes, size, CODE_TYPE_U32, 100, 50, decoded), );
  }
  STARVE(code_compress(values, sizeof values, CODE_TYPE_U8, NULL, bytes, sizeof bytes, &size), );
  STARVE(code_decompress(bytes, size, CODE_TYPE_U8, decoded, sizeof decoded, &produced), );
}

// A decoder takes its memory when it has read the header, so each try needs a new one.
static code_status_t decode_adaptively(uint32_t *symbols, size_t count) {
  code_adaptive_decoder_t *decoder;
  code_status_t status = code_adaptive_decoder_new(NULL, &decoder);
  if (status != CODE_OK) return status;
  status = code_adaptive_decode(decoder, bytes, size, &consumed, symbols, count, &produced);
  CHECK_EQ(code_adaptive_decoder_memory(decoder), live_bytes);
  code_adaptive_decoder_free(decoder);
  return status;
}

static void adaptive(void) {
  uint32_t symbols[300];
  code_adaptive_encoder_t *encoder;
  for (size_t i = 0; i < 300; i++) symbols[i] = (uint32_t)random_below(1 + i) * 9999991;
  STARVE(code_adaptive_encoder_new(NULL, &encoder), code_adaptive_encoder_free(encoder));
  CHECK_OK(code_adaptive_encoder_new(NULL, &encoder));
  NO_HEAP(code_adaptive_encode(encoder, symbols, 300, &consumed, bytes, 9000, &size));
  NO_HEAP(code_adaptive_flush(encoder, bytes + size, 64, &produced));
  size += produced;
  NO_HEAP(code_adaptive_encoder_finish(encoder, bytes + size, 64, &produced));
  size += produced;
  code_adaptive_encoder_free(encoder);
  STARVE(decode_adaptively(symbols, 300), CHECK_EQ(produced, 300));
}

static void letters(void) {
  const uint32_t costs[] = {3, 1, 2};
  uint32_t symbols[] = {0, 199, 7};
  uint64_t weights[200];
  code_letters_t *code;
  for (size_t i = 0; i < COUNT(weights); i++) weights[i] = 1 + i * i;
  STARVE(code_letters_build(weights, 200, costs, 3, NULL, &code), code_letters_free(code));
  CHECK_OK(code_letters_build(weights, 200, costs, 3, NULL, &code));
  CHECK_EQ(code_letters_memory(code), live_bytes);
  STARVE(code_letters_encode(code, symbols, 3, bytes, sizeof bytes, &size), );
  STARVE(code_letters_decode(code, bytes, size, &consumed, symbols, 3, &produced), );
  STARVE(code_letters_serialize(code, bytes, sizeof bytes, &size), );
  code_letters_free(code);
  STARVE(code_letters_deserialize(bytes, size, NULL, &code), code_letters_free(code));
}

int main(void) {
  FOR_EACH_SCHEME(scheme) {
    for (shape_t shape = 0; shape < SHAPES; shape++) {
      memory_is_exact(scheme, shape);
      if (shape == SHAPE_WORDS || (under_valgrind() && shape != SHAPE_DEEP)) continue;
      codes(scheme, shape);
    }
  }
  formats();
  keys();
  sequences();
  arrays();
  adaptive();
  letters();
  CHECK(failures > 100);
  CHECK_EQ(live_bytes, 0);
  hpack_strings();
  return 0;
}
