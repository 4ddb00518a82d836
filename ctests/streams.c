// Decoders and encoders: any pieces give what a naive coder gives in one go.
#include "support/sample.h"

enum { SYMBOLS = 600, AFTER = 40 };

static size_t piece(size_t most, size_t left) {
  size_t size = 1 + random_below(most);
  return size < left ? size : left;
}

// Decodes `sample` from input that goes on after it, and frees the decoder.
static void decode_in_pieces(code_decoder_t *decoder, const sample_t *sample, size_t most) {
  uint8_t in[8 * SYMBOLS + AFTER] = {0};
  uint32_t out[SYMBOLS + AFTER];
  size_t read = 0, count = 0, consumed, produced;
  memcpy(in, sample->stream, sample->size);
  while (code_decoder_finish(decoder) == CODE_ERROR_TRUNCATED) {
    size_t size = piece(most, sample->size + AFTER - read), room = piece(most, COUNT(out) - count);
    CHECK_OK(code_decode_stream(decoder, in + read, size, &consumed, out + count, room, &produced));
    CHECK(consumed == size || produced == room || code_decoder_finish(decoder) == CODE_OK);
    read += consumed, count += produced;
  }
  CHECK_EQ(read, sample->size);
  CHECK_EQ(count, sample->count);
  CHECK(memcmp(out, sample->symbols, 4 * count) == 0);
  CHECK_OK(code_decode_stream(decoder, in + read, AFTER, &consumed, out, AFTER, &produced));
  CHECK(consumed == 0 && produced == 0);
  code_decoder_free(decoder);
}

static void encode_in_pieces(const sample_t *sample, size_t most) {
  uint8_t out[8 * SYMBOLS + AFTER];
  size_t size = 0, consumed, produced;
  code_encoder_t *encoder;
  CHECK_OK(code_encoder_new(sample->code, &encoder));
  for (size_t done = 0; done < sample->count; done += consumed, size += produced) {
    size_t count = piece(most, sample->count - done), room = piece(most, sizeof out - size);
    CHECK_OK(code_encode_stream(encoder, sample->symbols + done, count, &consumed, out + size, room,
                                &produced));
    CHECK(consumed == count || produced == room);
  }
  CHECK_EQ(code_encoder_bits(encoder), sample->bits);
  CHECK(sample->size - size <= CODE_ENCODER_FINISH_BOUND);
  for (; size < sample->size; size++) {
    CHECK_STATUS(code_encoder_finish(encoder, CODE_PAD_ZEROS, out + size, 1, &produced),
                 size + 1 < sample->size ? CODE_ERROR_CAPACITY : CODE_OK);
    CHECK_EQ(produced, 1);
  }
  CHECK(memcmp(out, sample->stream, sample->size) == 0);
  code_encoder_free(encoder);
}

static void any_pieces(code_scheme_t scheme, shape_t shape) {
  sample_t sample = sample_new(shape, scheme, random_below(2), under_valgrind() ? 100 : SYMBOLS);
  for (size_t most = 1; most <= 900; most *= 30) {
    code_decoder_t *decoder;
    CHECK_OK(code_decoder_new(sample.code, sample.count, &decoder));
    decode_in_pieces(decoder, &sample, most);
    encode_in_pieces(&sample, most);

    // The stream up to the first occurrence of its last symbol.
    sample_t start = sample;
    uint32_t stop = sample.symbols[sample.count - 1];
    uint8_t stream[8 * SYMBOLS];
    for (start.count = 1; sample.symbols[start.count - 1] != stop;) start.count++;
    CHECK_OK(
        code_encode(sample.code, sample.symbols, start.count, stream, sizeof stream, &start.bits));
    start.size = (start.bits + 7) / 8;
    CHECK_OK(code_decoder_new_until(sample.code, stop, &decoder));
    decode_in_pieces(decoder, &start, most);
  }
  sample_free(sample);
}

static void they_outlive_their_code(void) {
  const uint8_t lengths[] = {1, 2, 2};
  uint32_t symbols[] = {1, 0}, decoded[2];
  uint8_t byte;
  size_t consumed, produced;
  code_t *code;
  code_decoder_t *decoder;
  code_encoder_t *encoder;
  CHECK_OK(code_from_lengths(lengths, 3, CODE_SCHEME_CANONICAL_TABLE, NULL, &code));
  CHECK_STATUS(code_decoder_new_until(code, 3, &decoder), CODE_ERROR_SYMBOL);
  CHECK_OK(code_decoder_new(code, 2, &decoder));
  CHECK_OK(code_encoder_new(code, &encoder));
  code_free(code);

  CHECK_OK(code_encode_stream(encoder, symbols, 2, &consumed, &byte, 1, &produced));
  CHECK(consumed == 2 && produced == 0);
  CHECK_OK(code_encoder_finish(encoder, CODE_PAD_ONES, &byte, 1, &produced));
  CHECK(produced == 1 && byte == 0x9f);
  code_encoder_free(encoder);
  CHECK_OK(code_decode_stream(decoder, &byte, 1, &consumed, decoded, 2, &produced));
  CHECK(produced == 2 && decoded[0] == 1 && decoded[1] == 0);
  code_decoder_free(decoder);
}

static void symbols_before_a_fault_are_delivered(void) {
  const uint8_t lengths[] = {0, 1}, in[] = {0x00, 0x20};
  uint32_t symbols[16];
  size_t consumed, produced;
  code_t *code;
  code_decoder_t *decoder;
  CHECK_OK(code_from_lengths(lengths, 2, CODE_SCHEME_CANONICAL_TABLE, NULL, &code));
  CHECK_OK(code_decoder_new(code, 16, &decoder));
  CHECK_STATUS(code_decode_stream(decoder, in, 2, &consumed, symbols, 16, &produced),
               CODE_ERROR_CORRUPT);
  CHECK(produced == 10 && symbols[9] == 1);
  code_decoder_free(decoder);
  code_free(code);
}

int main(void) {
  symbols_before_a_fault_are_delivered();
  they_outlive_their_code();
  FOR_EACH_SCHEME(scheme) {
    for (shape_t shape = 0; shape < SHAPES; shape++) any_pieces(scheme, shape);
  }
  return 0;
}
