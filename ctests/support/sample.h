// A code, symbols to code with it, and the stream that a naive coder makes of them.
#ifndef SAMPLE_H
#define SAMPLE_H

#include "check.h"

typedef enum {
  SHAPE_BYTES,   // 256 ids with skewed weights, some of them 0
  SHAPE_WORDS,   // the same with thousands of ids
  SHAPE_DEEP,    // Fibonacci weights, for codewords of up to 64 bits
  SHAPE_SPARSE,  // ids all over the 32-bit range
  SHAPE_LONE,    // one symbol
  SHAPES
} shape_t;

typedef struct {
  code_t *code;
  uint32_t *symbols;
  size_t count;
  uint8_t *stream;
  size_t size;
  uint64_t bits;
} sample_t;

// The code depends on the shape alone, not on the state of random_below.
code_status_t sample_code(shape_t shape, code_scheme_t scheme, uint32_t bit_order, code_t **out);
sample_t sample_new(shape_t shape, code_scheme_t scheme, uint32_t bit_order, size_t count);
// Gives the sample `count` new symbols, and their stream.
void sample_draw(sample_t *sample, size_t count);
void sample_free(sample_t sample);

// Sets the `length` bits from `position` on, in a buffer of zeros, first bit highest in `bits`.
void put_bits(uint8_t *out, uint32_t bit_order, uint64_t position, uint64_t bits, unsigned length);
void fibonacci(uint64_t *weights, size_t count);
// Checks that the two codes have the same codewords.
void check_same_codewords(const code_t *one, const code_t *other);

#endif
