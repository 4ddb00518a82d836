// The C side of test_exchange.py. It reads a stored code, a stream and an array that Python wrote,
// prints their values, and writes its own for Python to read. It works in the current folder.
#include <prefixcode.h>
#include <stdio.h>
#include <stdlib.h>

static uint8_t bytes[1 << 16];

static void require(int holds, const char *what) {
  if (holds) return;
  fprintf(stderr, "failed: %s\n", what);
  exit(1);
}
#define CALL(call) require((call) == CODE_OK, #call)

static size_t read_file(const char *name) {
  FILE *file = fopen(name, "rb");
  require(file != NULL, name);
  size_t size = fread(bytes, 1, sizeof bytes, file);
  fclose(file);
  return size;
}

static void write_file(const char *name, size_t size) {
  FILE *file = fopen(name, "wb");
  require(file != NULL && fwrite(bytes, 1, size, file) == size && fclose(file) == 0, name);
}

static void print_what_python_wrote(void) {
  code_t *code;
  uint32_t symbols[5];
  int16_t values[16];
  uint64_t bits;
  size_t count;
  CALL(code_deserialize(bytes, read_file("python.code"), NULL, &code));
  CALL(code_decode(code, bytes, read_file("python.bits"), symbols, 5, &bits));
  for (size_t i = 0; i < 5; i++) printf("%lu ", (unsigned long)symbols[i]);
  CALL(code_decompress(bytes, read_file("python.array"), CODE_TYPE_I16, values, 16, &count));
  for (size_t i = 0; i < count; i++) printf("%d ", values[i]);
  code_free(code);
}

static void write_for_python(void) {
  static const uint64_t weights[] = {9, 4, 2, 1};
  static const uint32_t symbols[] = {3, 0, 0, 2, 1};
  static const int64_t values[] = {INT64_MIN, 0, 0, 7, INT64_MAX};
  code_t *code;
  uint64_t bits;
  size_t size;
  CALL(code_build(weights, 4, CODE_SCHEME_MATRIX_COMPACT, NULL, &code));
  CALL(code_serialize(code, bytes, sizeof bytes, &size));
  write_file("c.code", size);
  CALL(code_encode(code, symbols, 5, bytes, sizeof bytes, &bits));
  write_file("c.bits", (size_t)(bits + 7) / 8);
  CALL(code_compress(values, 5, CODE_TYPE_I64, NULL, bytes, sizeof bytes, &size));
  write_file("c.array", size);
  code_free(code);
}

int main(void) {
  print_what_python_wrote();
  write_for_python();
  return 0;
}
