#include "sample.h"

enum { MOST_IDS = 3000 };

void fibonacci(uint64_t *weights, size_t count) {
  for (size_t i = 0; i < count; i++) weights[i] = i < 2 ? 1 : weights[i - 1] + weights[i - 2];
}

code_status_t sample_code(shape_t shape, code_scheme_t scheme, uint32_t bit_order, code_t **out) {
  static const size_t counts[SHAPES] = {256, MOST_IDS, 80, 500, 1};
  code_options_t options = {.size = sizeof options, .bit_order = bit_order};
  uint64_t weights[MOST_IDS];
  uint32_t ids[MOST_IDS];
  size_t count = counts[shape];
  for (size_t i = 0; i < count; i++) {
    weights[i] = i % 11 == 5 ? 0 : 1000000 / (1 + i * 7919 % count);
    ids[i] = UINT32_MAX - (uint32_t)i * 2654435761u;
  }
  if (shape == SHAPE_DEEP) fibonacci(weights, count);
  if (shape == SHAPE_SPARSE) return code_build_sparse(ids, weights, count, scheme, &options, out);
  return code_build(weights, count, scheme, &options, out);
}

sample_t sample_new(shape_t shape, code_scheme_t scheme, uint32_t bit_order, size_t count) {
  sample_t sample = {0};
  CHECK_OK(sample_code(shape, scheme, bit_order, &sample.code));
  sample_draw(&sample, count);
  return sample;
}

void put_bits(uint8_t *out, uint32_t bit_order, uint64_t position, uint64_t bits, unsigned length) {
  for (; length-- > 0; position++) {
    unsigned shift = bit_order == CODE_LSB_FIRST ? position % 8 : 7 - position % 8;
    out[position / 8] |= (uint8_t)((bits >> length & 1) << shift);
  }
}

typedef struct {
  uint32_t symbols[MOST_IDS];
  uint64_t codewords[MOST_IDS];
  uint8_t lengths[MOST_IDS];
  size_t count;
} listing_t;

static listing_t *listing(const code_t *code) {
  listing_t *all = calloc(1, sizeof *all);
  CHECK_OK(code_codewords(code, all->symbols, all->codewords, all->lengths, MOST_IDS, &all->count));
  return all;
}

void sample_draw(sample_t *sample, size_t count) {
  listing_t *all = listing(sample->code);
  free(sample->symbols);
  free(sample->stream);
  sample->symbols = malloc(4 * count + 1);
  sample->stream = calloc(8 * count + 1, 1);
  sample->count = count;
  sample->bits = 0;
  for (size_t i = 0; i < count; i++) {
    // The shortest of a few codewords, so that both likely and rare symbols occur.
    size_t at = random_below(all->count);
    for (uint64_t tries = random_below(2) * 40; tries > 0; tries--) {
      size_t other = random_below(all->count);
      if (all->lengths[other] < all->lengths[at]) at = other;
    }
    sample->symbols[i] = all->symbols[at];
    put_bits(sample->stream, code_bit_order(sample->code), sample->bits, all->codewords[at],
             all->lengths[at]);
    sample->bits += all->lengths[at];
  }
  sample->size = (sample->bits + 7) / 8;
  free(all);
}

void sample_free(sample_t sample) {
  code_free(sample.code);
  free(sample.symbols);
  free(sample.stream);
}

void check_same_codewords(const code_t *one, const code_t *other) {
  listing_t *first = listing(one), *second = listing(other);
  CHECK(memcmp(first, second, sizeof *first) == 0);
  free(first);
  free(second);
}
