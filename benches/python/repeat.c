// Makes one C call many times, so that compare.py can time it without the cost of ctypes.
#include <prefixcode.h>
#include <stdlib.h>

enum call { ENCODE, DECODE, COMPRESS, DECOMPRESS };

// `bytes` has room for `room` bytes, of which a decoding call reads `size`.
void repeat(enum call call, size_t times, const code_t *code, uint32_t *symbols, size_t count,
            uint8_t *bytes, size_t size, size_t room) {
  uint64_t bits;
  size_t written;
  while (times-- > 0) {
    code_status_t status =
        call == ENCODE     ? code_encode(code, symbols, count, bytes, room, &bits)
        : call == DECODE   ? code_decode(code, bytes, size, symbols, count, &bits)
        : call == COMPRESS
            ? code_compress(symbols, count, CODE_TYPE_U32, NULL, bytes, room, &written)
            : code_decompress(bytes, size, CODE_TYPE_U32, symbols, count, &written);
    if (status != CODE_OK) abort();
  }
}
