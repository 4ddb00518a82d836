// Threads share one code, which its owner frees while they work; each has its own message.
#define _POSIX_C_SOURCE 200809L
#include <pthread.h>

#include "support/sample.h"

enum { THREADS = 4, SYMBOLS = 2000, ROOM = 8 * SYMBOLS };

static sample_t sample;
static pthread_barrier_t barrier;

static void *work(void *argument) {
  uint32_t stranger = 10000 + *(uint32_t *)argument, decoded[SYMBOLS];
  uint8_t bytes[ROOM];
  uint64_t bits;
  size_t size, consumed, produced;
  code_decoder_t *decoder = NULL;
  CHECK(strcmp(code_error_message(), "") == 0);
  pthread_barrier_wait(&barrier);

  for (int round = 0; round < (under_valgrind() ? 1 : 10); round++) {
    CHECK_OK(code_frame_encode(sample.code, sample.symbols, SYMBOLS, bytes, ROOM, &size));
    CHECK_OK(code_frame_decode(sample.code, bytes, size, &consumed, decoded, SYMBOLS, &produced));
    CHECK(memcmp(decoded, sample.symbols, sizeof decoded) == 0);
    CHECK_OK(code_encode(sample.code, sample.symbols, SYMBOLS, bytes, ROOM, &bits));
    CHECK(bits == sample.bits && memcmp(bytes, sample.stream, sample.size) == 0);
    for (int i = 0; i < 100; i++) {
      code_decoder_free(decoder);
      CHECK_OK(code_decoder_new(sample.code, SYMBOLS, &decoder));
    }
  }
  CHECK_STATUS(code_encode(sample.code, &stranger, 1, bytes, ROOM, &bits), CODE_ERROR_SYMBOL);
  pthread_barrier_wait(&barrier);

  char expected[64];
  snprintf(expected, sizeof expected, "symbol %u has no codeword", (unsigned)stranger);
  CHECK(strcmp(code_error_message(), expected) == 0);
  memset(decoded, 0, sizeof decoded);
  CHECK_OK(code_decode_stream(decoder, sample.stream, sample.size, &consumed, decoded, SYMBOLS,
                              &produced));
  CHECK(memcmp(decoded, sample.symbols, sizeof decoded) == 0);
  code_decoder_free(decoder);
  return NULL;
}

int main(void) {
  CHECK_EQ(pthread_barrier_init(&barrier, NULL, THREADS + 1), 0);
  FOR_EACH_SCHEME(scheme) {
    pthread_t threads[THREADS];
    uint32_t numbers[THREADS];
    sample = sample_new(SHAPE_WORDS, scheme, CODE_MSB_FIRST, SYMBOLS);
    for (uint32_t i = 0; i < THREADS; i++) {
      numbers[i] = i;
      CHECK_EQ(pthread_create(&threads[i], NULL, work, &numbers[i]), 0);
    }
    pthread_barrier_wait(&barrier);
    pthread_barrier_wait(&barrier);
    code_free(sample.code);
    for (size_t i = 0; i < THREADS; i++) CHECK_EQ(pthread_join(threads[i], NULL), 0);
    sample.code = NULL;
    sample_free(sample);
  }
  return pthread_barrier_destroy(&barrier);
}
