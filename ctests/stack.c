// Long calls stay within the stack that docs/limits.md gives, with a few KB to spare for other
// compilers. Each runs in a thread whose stack is painted first, so the lowest byte that has changed
// shows how deep the call went.
#define _POSIX_C_SOURCE 200809L
#include <pthread.h>

#include "support/sample.h"

enum { SYMBOLS = 20000, ROOM = 8 * SYMBOLS + 100, RECORDS = SYMBOLS / 10 };
enum { STACK = 1 << 20, PAINT = 0xA5 };

static sample_t sample;
static uint8_t bytes[ROOM];
static uint32_t decoded[SYMBOLS];
static size_t size, consumed, produced;

static void plain(void) {
  uint64_t bits;
  // With no room to spare, the last batch is staged on the stack too.
  CHECK_OK(code_encode(sample.code, sample.symbols, SYMBOLS, bytes, sample.size, &bits));
  CHECK_OK(code_decode(sample.code, bytes, sample.size, decoded, SYMBOLS, &bits));
}

static void frames(void) {
  CHECK_OK(code_frame_encode(sample.code, sample.symbols, SYMBOLS, bytes, ROOM, &size));
  CHECK_OK(code_frame_decode(sample.code, bytes, size, &consumed, decoded, SYMBOLS, &produced));
}

static void byte_frames(void) {
  static uint8_t text[SYMBOLS];
  for (size_t i = 0; i < SYMBOLS; i++) text[i] = (uint8_t)sample.symbols[i];
  CHECK_OK(code_frame_encode_u8(sample.code, text, SYMBOLS, bytes, ROOM, &size));
  memset(text, 0, sizeof text);
  CHECK_OK(code_frame_decode_u8(sample.code, bytes, size, &consumed, text, SYMBOLS, &produced));
  for (size_t i = 0; i < SYMBOLS; i++) decoded[i] = text[i];
}

static void resumable(void) {
  code_encoder_t *encoder;
  code_decoder_t *decoder;
  CHECK_OK(code_encoder_new(sample.code, &encoder));
  CHECK_OK(code_encode_stream(encoder, sample.symbols, SYMBOLS, &consumed, bytes, ROOM, &size));
  code_encoder_free(encoder);
  CHECK_OK(code_decoder_new(sample.code, SYMBOLS, &decoder));
  CHECK_OK(code_decode_stream(decoder, sample.stream, sample.size, &consumed, decoded, SYMBOLS,
                              &produced));
  code_decoder_free(decoder);
}

static void records(void) {
  static size_t offsets[RECORDS + 1];
  static uint64_t positions[RECORDS + 1];
  for (size_t i = 0; i <= RECORDS; i++) offsets[i] = i * (SYMBOLS / RECORDS);
  positions[0] = 0;
  CHECK_OK(code_encode_records(sample.code, sample.symbols, offsets, RECORDS, bytes, sample.size,
                               positions));
  CHECK_OK(
      code_decode_records(sample.code, bytes, sample.size, positions, offsets, RECORDS, decoded));
}

static void array(void) {
  CHECK_OK(code_compress(sample.symbols, SYMBOLS, CODE_TYPE_U32, NULL, bytes, ROOM, &size));
  CHECK_OK(code_decompress(bytes, size, CODE_TYPE_U32, decoded, SYMBOLS, &produced));
}

static void (*job)(void);
static uintptr_t job_start;

static void *run_job(void *unused) {
  job_start = (uintptr_t)&unused;
  job();
  return NULL;
}

// Checks that `round_trip` decodes the sample, and takes at most `kibibytes` of stack.
static void check_stack(const char *name, void (*round_trip)(void), size_t kibibytes) {
  void *stack;
  pthread_attr_t attributes;
  pthread_t thread;
  CHECK(posix_memalign(&stack, 1 << 16, STACK) == 0);
  memset(stack, PAINT, STACK);
  memset(decoded, 0, sizeof decoded);
  job = round_trip;
  CHECK(pthread_attr_init(&attributes) == 0);
  CHECK(pthread_attr_setstack(&attributes, stack, STACK) == 0);
  CHECK(pthread_create(&thread, &attributes, run_job, NULL) == 0);
  CHECK(pthread_join(thread, NULL) == 0);
  pthread_attr_destroy(&attributes);
  CHECK(memcmp(decoded, sample.symbols, sizeof decoded) == 0);

  const uint8_t *lowest = stack;
  while (*lowest == PAINT) lowest++;
  size_t taken = job_start - (uintptr_t)lowest;
  printf("%s, %s: %zu bytes\n", code_scheme_name(code_scheme(sample.code)), name, taken);
  CHECK(taken <= 1024 * kibibytes);
  free(stack);
}

int main(void) {
  FOR_EACH_SCHEME(scheme) {
    for (shape_t shape = 0; shape < SHAPE_LONE; shape++) {
      sample = sample_new(shape, scheme, CODE_MSB_FIRST, SYMBOLS);
      check_stack("plain", plain, 64);
      check_stack("frames", frames, 64);
      if (shape == SHAPE_BYTES) check_stack("frames of bytes", byte_frames, 64);
      check_stack("resumable", resumable, 64);
      check_stack("records", records, 84);
      if (scheme == CODE_SCHEME_TREE) check_stack("an array", array, 128);
      sample_free(sample);
    }
  }
  return 0;
}
