// Adaptive coding through the C ABI: pieces, exact buffers, failures and bad arguments.
#include "support/check.h"
#include "support/fence.h"

enum { SYMBOLS = 5000, ROOM = 7 * SYMBOLS + 2 * CODE_ADAPTIVE_FLUSH_BOUND };

static const code_options_t small = {.size = sizeof small, .adaptive_memory = 110000};
static uint32_t ids[SYMBOLS];

// Encodes the ids, with one flush half way, in calls that each have room for `piece` bytes.
static size_t encode(size_t piece, uint8_t *stream) {
  code_adaptive_encoder_t *encoder;
  size_t done = 0, size = 0, consumed, written;
  CHECK_OK(code_adaptive_encoder_new(&small, &encoder));
  for (size_t end = SYMBOLS / 2; end <= SYMBOLS; end += SYMBOLS / 2) {
    for (; done < end; done += consumed, size += written)
      CHECK_OK(code_adaptive_encode(encoder, ids + done, end - done, &consumed, stream + size,
                                    piece < ROOM - size ? piece : ROOM - size, &written));
    // A call with no room says how much it needs, and changes nothing.
    size_t needed;
    CHECK_STATUS(code_adaptive_flush(encoder, NULL, 0, &needed), CODE_ERROR_CAPACITY);
    CHECK(needed <= CODE_ADAPTIVE_FLUSH_BOUND);
    CHECK_OK(end < SYMBOLS ? code_adaptive_flush(encoder, stream + size, needed, &written)
                           : code_adaptive_encoder_finish(encoder, stream + size,
                                                          CODE_ADAPTIVE_FLUSH_BOUND, &written));
    size += written;
  }
  CHECK_STATUS(code_adaptive_encode(encoder, ids, 1, &consumed, stream + size, 9, &written),
               CODE_ERROR_ARGUMENT);
  code_adaptive_encoder_free(encoder);
  return size;
}

// Decodes from and into buffers that touch an unmapped page. Gives the status of the whole stream.
static code_status_t decode(const uint8_t *stream, size_t size, size_t piece) {
  fence_t in = fence_copy(stream, size, FENCE_AFTER), out = fence_new(sizeof ids, FENCE_AFTER);
  code_adaptive_decoder_t *decoder;
  size_t read = 0, count = 0, consumed = 1, produced;
  CHECK_OK(code_adaptive_decoder_new(&small, &decoder));
  for (code_status_t status = CODE_OK; status == CODE_OK && consumed > 0; count += produced) {
    status = code_adaptive_decode(decoder, (uint8_t *)in.data + read,
                                  piece < size - read ? piece : size - read, &consumed,
                                  (uint32_t *)out.data + count, SYMBOLS - count, &produced);
    read += consumed;
  }
  code_status_t whole = code_adaptive_decoder_finish(decoder);
  if (whole == CODE_OK) CHECK(count == SYMBOLS && memcmp(out.data, ids, sizeof ids) == 0);
  CHECK(code_adaptive_decoder_memory(decoder) > 0);
  CHECK(code_adaptive_decoder_memory(decoder) <= small.adaptive_memory);
  code_adaptive_decoder_free(decoder);
  fence_free(in), fence_free(out);
  return whole;
}

static void streams(void) {
  static uint8_t stream[ROOM], pieced[ROOM];
  for (size_t i = 0; i < SYMBOLS; i++) ids[i] = random_below(2ull << random_below(32));
  size_t size = encode(ROOM, stream);
  CHECK(encode(1, pieced) == size && memcmp(pieced, stream, size) == 0);
  for (size_t piece = 1; piece <= ROOM; piece *= 30) CHECK_OK(decode(stream, size, piece));
  CHECK_STATUS(decode(stream, size - 1, ROOM), CODE_ERROR_TRUNCATED);
  stream[size - 1] ^= 1;
  CHECK_STATUS(decode(stream, size, ROOM), CODE_ERROR_CORRUPT);
  stream[5]++;  // This asks for a table twice as large.
  CHECK_STATUS(decode(stream, size, ROOM), CODE_ERROR_LIMIT);
}

static void bad_arguments(void) {
  const code_options_t tiny = {.size = sizeof tiny, .adaptive_memory = 1000};
  code_adaptive_encoder_t *encoder;
  code_adaptive_decoder_t *decoder;
  uint8_t bytes[64] = {0};
  size_t n;
  REFUSED(code_adaptive_encoder_new(&tiny, &encoder));
  REFUSED(code_adaptive_decoder_new(&tiny, &decoder));
  CHECK(encoder == NULL && decoder == NULL);
  REFUSED(code_adaptive_encoder_new(NULL, NULL));
  REFUSED(code_adaptive_decoder_new(NULL, NULL));
  CHECK_OK(code_adaptive_encoder_new(NULL, &encoder));
  CHECK_OK(code_adaptive_decoder_new(NULL, &decoder));

  EACH_NULL(5, code_adaptive_encode(ARG(0, encoder), ARG(1, ids), 1, ARG(2, &n), ARG(3, bytes), 64,
                                    ARG(4, &n)));
  EACH_NULL(5, code_adaptive_decode(ARG(0, decoder), ARG(1, bytes), 1, ARG(2, &n), ARG(3, ids), 1,
                                    ARG(4, &n)));
  EACH_NULL(3, code_adaptive_flush(ARG(0, encoder), ARG(1, bytes), 64, ARG(2, &n)));
  EACH_NULL(3, code_adaptive_encoder_finish(ARG(0, encoder), ARG(1, bytes), 64, ARG(2, &n)));
  REFUSED(code_adaptive_decoder_finish(NULL));
  CHECK_EQ(code_adaptive_decoder_memory(NULL), 0);
  CHECK_OK(code_adaptive_encode(encoder, NULL, 0, &n, NULL, 0, &n));
  CHECK_OK(code_adaptive_decode(decoder, NULL, 0, &n, NULL, 0, &n));
  code_adaptive_encoder_free(encoder), code_adaptive_encoder_free(NULL);
  code_adaptive_decoder_free(decoder), code_adaptive_decoder_free(NULL);
}

int main(void) {
  streams();
  bad_arguments();
  return 0;
}
