// Nothing is read past `size` or written past `capacity`. Each buffer has exactly the size that it
// needs, or one less, and touches an unmapped page with one end and then with the other.
#include "support/fence.h"
#include "support/sample.h"

static int side;
// The fences of the current step, which `release` takes down.
static fence_t fences[16];
static size_t fence_count;

static void *room(size_t size) { return (fences[fence_count++] = fence_new(size, side)).data; }

static const void *copy(const void *data, size_t size) {
  return (fences[fence_count++] = fence_copy(data, size, side)).data;
}

static void release(void) {
  while (fence_count > 0) fence_free(fences[--fence_count]);
}

static void plain(const sample_t *sample, const uint32_t *symbols, uint32_t *decoded) {
  const code_t *code = sample->code;
  size_t count = sample->count, size = sample->size, consumed, produced, last;
  const uint8_t *in = copy(sample->stream, size);
  uint8_t *out = room(size);
  uint64_t bits;
  CHECK(size <= code_encode_bound(code, count));
  CHECK_OK(code_encode(code, symbols, count, out, size, &bits));
  CHECK(bits == sample->bits && memcmp(out, in, size) == 0);
  CHECK_OK(code_decode(code, in, size, decoded, count, &bits));
  CHECK(bits == sample->bits && memcmp(decoded, symbols, 4 * count) == 0);
  if (size > 0) {
    CHECK_STATUS(code_encode(code, symbols, count, room(size - 1), size - 1, &bits),
                 CODE_ERROR_CAPACITY);
    CHECK_STATUS(code_decode(code, copy(in, size - 1), size - 1, decoded, count, &bits),
                 CODE_ERROR_TRUNCATED);
  }

  code_encoder_t *encoder;
  CHECK_OK(code_encoder_new(code, &encoder));
  memset(out, 0, size);
  CHECK_OK(code_encode_stream(encoder, symbols, count, &consumed, out, size, &produced));
  CHECK_OK(code_encoder_finish(encoder, CODE_PAD_ZEROS, out + produced, size - produced, &last));
  CHECK(consumed == count && produced + last == size && memcmp(out, in, size) == 0);
  code_encoder_free(encoder);

  // A decoder that expects more must stop at the end of its buffers.
  code_decoder_t *decoder;
  CHECK_OK(code_decoder_new(code, UINT64_MAX, &decoder));
  memset(decoded, 0xff, 4 * count);
  CHECK_OK(code_decode_stream(decoder, in, size, &consumed, decoded, count, &produced));
  CHECK(produced == count && memcmp(decoded, symbols, 4 * count) == 0);
  code_decoder_free(decoder);
}

static void frames(const sample_t *sample, const uint32_t *symbols, uint32_t *decoded) {
  const code_t *code = sample->code;
  size_t count = sample->count, bound = code_frame_bound(code, count), size, consumed, produced;
  uint8_t *frame = room(bound);
  CHECK_OK(code_frame_encode(code, symbols, count, frame, bound, &size));
  const uint8_t *in = copy(frame, size);
  uint8_t *out = room(size);
  CHECK_OK(code_frame_encode(code, symbols, count, out, size, &produced));
  CHECK(produced == size && memcmp(out, in, size) == 0);
  CHECK_STATUS(code_frame_encode(code, symbols, count, room(size - 1), size - 1, &produced),
               CODE_ERROR_CAPACITY);
  memset(decoded, 0xff, 4 * count);
  CHECK_OK(code_frame_decode(code, in, size, &consumed, decoded, count, &produced));
  CHECK(memcmp(decoded, symbols, 4 * count) == 0);
  CHECK_STATUS(code_frame_decode(code, copy(in, size - 1), size - 1, &consumed, decoded, count,
                                 &produced),
               CODE_ERROR_TRUNCATED);

  if (code_alphabet(code) <= 65536) {
    uint16_t *shorts = room(2 * count);
    CHECK_OK(code_frame_decode_u16(code, in, size, &consumed, shorts, count, &produced));
    CHECK_OK(code_frame_encode_u16(code, shorts, count, out, size, &produced));
    CHECK(memcmp(out, in, size) == 0);
  }
  if (code_alphabet(code) <= 256) {
    uint8_t *bytes = room(count);
    CHECK_OK(code_frame_decode_u8(code, in, size, &consumed, bytes, count, &produced));
    CHECK_OK(code_frame_encode_u8(code, bytes, count, out, size, &produced));
    CHECK(memcmp(out, in, size) == 0);
  }
}

// The arrays that a code is made from, and those that it fills.
static void tables(const code_t *code) {
  size_t used = code_used(code), size, written;
  uint32_t *symbols = room(4 * used);
  uint64_t *codewords = room(8 * used), *weights = room(8 * used);
  uint8_t *lengths = room(used);
  code_t *made[5];
  for (size_t i = 0; i < used; i++) weights[i] = 1 + i;
  CHECK_OK(code_codewords(code, symbols, codewords, lengths, used, &written));
  CHECK_OK(code_from_codewords(codewords, lengths, used, NULL, &made[0]));
  CHECK_OK(code_from_lengths(lengths, used, code_scheme(code), NULL, &made[1]));
  CHECK_OK(code_lengths(made[1], room(used), used, &written));
  CHECK_OK(code_build(weights, used, code_scheme(code), NULL, &made[2]));
  CHECK_OK(code_build_sparse(symbols, weights, used, code_scheme(code), NULL, &made[3]));

  CHECK_STATUS(code_serialize(code, NULL, 0, &size), CODE_ERROR_CAPACITY);
  uint8_t *stored = room(size);
  CHECK_OK(code_serialize(code, stored, size, &written));
  CHECK_STATUS(code_deserialize(copy(stored, size - 1), size - 1, NULL, &made[4]),
               CODE_ERROR_TRUNCATED);
  CHECK_OK(code_deserialize(copy(stored, size), size, NULL, &made[4]));
  for (size_t i = 0; i < COUNT(made); i++) code_free(made[i]);
  release();
}

static void histograms(size_t count) {
  uint64_t *counts = room(8);
  CHECK_OK(code_histogram(room(4 * count), count, counts, 1));
  CHECK_OK(code_histogram_u16(room(2 * count), count, counts, 1));
  CHECK_OK(code_histogram_u8(room(count), count, counts, 1));
  CHECK_EQ(*counts, 3 * count);
  release();
}

static void streams(sample_t *sample, size_t count) {
  sample_draw(sample, count);
  for (side = FENCE_AFTER; side <= FENCE_BEFORE; side++) {
    const uint32_t *symbols = copy(sample->symbols, 4 * count);
    uint32_t *decoded = room(4 * count);
    plain(sample, symbols, decoded);
    frames(sample, symbols, decoded);
    release();
    if (under_valgrind()) break;
  }
}

int main(void) {
  const size_t counts[] = {0, 1, 7, 16, 33, 100, 1000, 9000};
  FOR_EACH_SCHEME(scheme) {
    for (shape_t shape = 0; shape < SHAPES; shape++) {
      for (uint32_t order = 0; order < 2; order++) {
        sample_t sample = sample_new(shape, scheme, order, 0);
        for (size_t i = 0; i < COUNT(counts); i++) {
          if (under_valgrind() && random_below(counts[i] > 100 ? 16 : 4) != 0) continue;
          streams(&sample, counts[i] + (counts[i] < 100 ? 0 : random_below(64)));
        }
        side = (int)order;
        if (shape != SHAPE_WORDS || !under_valgrind()) tables(sample.code);
        sample_free(sample);
      }
    }
  }
  for (side = FENCE_AFTER; side <= FENCE_BEFORE; side++)
    for (size_t i = 0; i < COUNT(counts); i++) histograms(counts[i]);
  return 0;
}
