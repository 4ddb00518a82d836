// Usage: exchange write|read CODE FRAME. Stores a code and a frame, or checks those of another
// language. exchange.cpp and exchange.go do the same, each under its own scheme.
#include <prefixcode.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { COUNT = 20000, ALPHABET = 700 };
static uint32_t symbols[COUNT], decoded[COUNT];
static uint64_t weights[ALPHABET];
static uint8_t bytes[8 * COUNT];

static void check(code_status_t status) {
  if (status == CODE_OK) return;
  fprintf(stderr, "%s\n", code_error_message());
  exit(1);
}

static void save(const char *path, size_t size) {
  FILE *file = fopen(path, "wb");
  if (!file || fwrite(bytes, 1, size, file) != size || fclose(file) != 0) exit(1);
}

static size_t load(const char *path) {
  FILE *file = fopen(path, "rb");
  if (!file) exit(1);
  size_t size = fread(bytes, 1, sizeof bytes, file);
  fclose(file);
  return size;
}

int main(int argc, char **argv) {
  if (argc != 4) return 2;
  for (uint32_t i = 0; i < COUNT; i++) symbols[i] = i * i % 1009 % (1 + i % ALPHABET);
  code_t *code;
  size_t size, produced;
  if (strcmp(argv[1], "write") == 0) {
    check(code_histogram(symbols, COUNT, weights, ALPHABET));
    check(code_build(weights, ALPHABET, CODE_SCHEME_MATRIX_COMPACT, NULL, &code));
    check(code_serialize(code, bytes, sizeof bytes, &size));
    save(argv[2], size);
    check(code_frame_encode(code, symbols, COUNT, bytes, sizeof bytes, &size));
    save(argv[3], size);
  } else {
    check(code_deserialize(bytes, load(argv[2]), NULL, &code));
    check(code_frame_decode(code, bytes, load(argv[3]), &size, decoded, COUNT, &produced));
    if (produced != COUNT || memcmp(decoded, symbols, sizeof symbols) != 0) return 1;
  }
  code_free(code);
  return 0;
}
