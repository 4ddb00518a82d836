// HPACK strings against libnghttp2: the same bytes out, and the same verdict on any bytes in. Each
// string travels as the value of a `:path` field that is never indexed.
#include <nghttp2/nghttp2.h>
#include <string.h>

#include "support/check.h"

// Strings stay below 127 bytes, so that their size is one byte, under the flag for this code.
enum { ROOM = 256, NEVER_INDEXED_PATH = 0x14, HUFFMAN = 0x80 };

static void we_encode_as_nghttp2_does(uint8_t *text, size_t size) {
  nghttp2_hd_deflater *deflater;
  nghttp2_nv field = {(uint8_t *)":path", text, 5, size, NGHTTP2_NV_FLAG_NO_INDEX};
  uint8_t theirs[ROOM], ours[ROOM], decoded[ROOM];
  size_t written, decoded_size;
  CHECK_OK(code_hpack_encode(text, size, ours, ROOM, &written));
  CHECK_EQ(nghttp2_hd_deflate_new(&deflater, 4096), 0);
  CHECK_EQ((size_t)nghttp2_hd_deflate_hd(deflater, theirs, ROOM, &field, 1), 2 + written);
  nghttp2_hd_deflate_del(deflater);
  CHECK(theirs[0] == NEVER_INDEXED_PATH && theirs[1] == (HUFFMAN | written));
  CHECK(memcmp(theirs + 2, ours, written) == 0);

  CHECK_OK(code_hpack_decode(theirs + 2, written, decoded, ROOM, &decoded_size));
  CHECK(decoded_size == size && memcmp(decoded, text, size) == 0);
}

// Gives whether the string is valid.
static int we_decode_as_nghttp2_does(const uint8_t *in, size_t size) {
  nghttp2_hd_inflater *inflater;
  nghttp2_nv field;
  uint8_t block[ROOM] = {NEVER_INDEXED_PATH, (uint8_t)(HUFFMAN | size)}, ours[ROOM];
  size_t written;
  int flags;
  memcpy(block + 2, in, size);
  CHECK_EQ(nghttp2_hd_inflate_new(&inflater), 0);
  int is_valid = nghttp2_hd_inflate_hd2(inflater, &field, &flags, block, 2 + size, 1) >= 0;
  CHECK_STATUS(code_hpack_decode(in, size, ours, ROOM, &written),
               is_valid ? CODE_OK : CODE_ERROR_CORRUPT);
  if (is_valid) CHECK(written == field.valuelen && memcmp(ours, field.value, written) == 0);
  nghttp2_hd_inflate_del(inflater);
  return is_valid;
}

int main(void) {
  uint8_t bytes[40];
  // nghttp2 uses the code only where it saves room, so each byte goes among common ones.
  for (int byte = 0; byte < 256; byte++) {
    size_t size = 24 + random_below(16);
    for (size_t i = 0; i < size; i++) bytes[i] = (uint8_t)"aceiost012/."[random_below(12)];
    bytes[random_below(size)] = (uint8_t)byte;
    we_encode_as_nghttp2_does(bytes, size);
  }

  // Runs of ones make long codewords, EOS, and padding both good and too long.
  int rounds = under_valgrind() ? 300 : 20000, valid = 0;
  for (int round = 0; round < rounds; round++) {
    size_t size = random_below(9);
    for (size_t i = 0; i < size; i++)
      bytes[i] = (uint8_t)(random_below(3) ? random_below(256) : 255);
    valid += we_decode_as_nghttp2_does(bytes, size);
  }
  CHECK(valid > rounds / 10 && valid < rounds - rounds / 10);
  return 0;
}
