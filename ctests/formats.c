// The C side of other tools' tables: results, sizes, NULL, and buffers that end at unmapped pages.
#include "support/check.h"
#include "support/fence.h"
#include "support/sample.h"

typedef code_status_t (*build_t)(const uint64_t *, size_t, code_t **);
typedef code_status_t (*import_t)(const uint8_t *, size_t, code_t **);
typedef code_status_t (*export_t)(const code_t *, uint8_t *, size_t, size_t *);

static const uint64_t weights[] = {3, 0, 40, 1, 1, 9, 0, 20, 5};

static void round_trip(build_t build, export_t export, import_t import, code_status_t when_cut) {
  code_t *code, *copy;
  size_t size, written;
  CHECK_STATUS(build(NULL, 1, &code), CODE_ERROR_ARGUMENT);
  CHECK_STATUS(build(weights, COUNT(weights), NULL), CODE_ERROR_ARGUMENT);
  CHECK_OK(build(weights, COUNT(weights), &code));

  CHECK_STATUS(export(code, NULL, 0, &size), CODE_ERROR_CAPACITY);
  fence_t table = fence_new(size, FENCE_AFTER);
  CHECK_STATUS(export(NULL, table.data, size, &written), CODE_ERROR_ARGUMENT);
  CHECK_STATUS(export(code, table.data, size, NULL), CODE_ERROR_ARGUMENT);
  CHECK_STATUS(export(code, table.data, size - 1, &written), CODE_ERROR_CAPACITY);
  CHECK_OK(export(code, table.data, size, &written));
  CHECK_EQ(written, size);

  CHECK_OK(import(table.data, size, &copy));
  check_same_codewords(code, copy);
  code_free(copy);
  fence_t cut = fence_copy(table.data, size - 2, FENCE_AFTER);
  CHECK_STATUS(import(cut.data, size - 2, &copy), when_cut);
  CHECK(copy == NULL);
  CHECK_STATUS(import(NULL, size, &copy), CODE_ERROR_ARGUMENT);
  fence_free(cut);
  fence_free(table);
  code_free(code);
}

static code_status_t zstd_import(const uint8_t *in, size_t size, code_t **out) {
  size_t consumed;
  code_status_t status = code_zstd_import(in, size, &consumed, out);
  CHECK_EQ(consumed, status == CODE_OK ? size : 0);
  return status;
}

static code_status_t jpeg_export(const code_t *code, uint8_t *out, size_t capacity,
                                 size_t *written) {
  const uint8_t slot = CODE_JPEG_AC + 2;
  return code_jpeg_export(&code, &slot, 1, out, capacity, written);
}

static code_status_t jpeg_import(const uint8_t *in, size_t size, code_t **out) {
  uint8_t slot;
  size_t count;
  code_status_t status = code_jpeg_import(in, size, out, &slot, 1, &count);
  CHECK(status == CODE_OK ? count == 1 && slot == CODE_JPEG_AC + 2 : count == 0);
  return status;
}

static code_status_t json_export(const code_t *code, uint8_t *out, size_t capacity,
                                 size_t *written) {
  return code_json_export(code, (char *)out, capacity, written);
}

static code_status_t json_import(const uint8_t *in, size_t size, code_t **out) {
  return code_json_import((const char *)in, size, out);
}

static void jpeg_takes_several_tables(void) {
  code_t *code, *read[2];
  uint8_t slots[] = {CODE_JPEG_DC + 3, CODE_JPEG_AC}, read_slots[2], segment[100];
  size_t size, count;
  CHECK_OK(code_jpeg_build(weights, COUNT(weights), &code));
  const code_t *codes[] = {code, code};
  CHECK_OK(code_jpeg_export(codes, slots, 2, segment, sizeof segment, &size));
  CHECK_STATUS(code_jpeg_import(segment, size, read, read_slots, 1, &count), CODE_ERROR_CAPACITY);
  CHECK(count == 2 && read[0] == NULL);
  CHECK_OK(code_jpeg_import(segment, size, read, read_slots, 2, &count));
  CHECK(count == 2 && memcmp(slots, read_slots, 2) == 0);
  check_same_codewords(code, read[1]);

  // Its all-ones codeword is free, so the code is incomplete.
  CHECK_STATUS(code_zstd_export(code, segment, sizeof segment, &size), CODE_ERROR_UNSUPPORTED);
  slots[1] = 2 * CODE_JPEG_AC;
  CHECK_STATUS(code_jpeg_export(codes, slots, 2, segment, sizeof segment, &size),
               CODE_ERROR_ARGUMENT);
  code_free(read[0]);
  code_free(read[1]);
  code_free(code);
}

static void jpeg_has_typical_tables(void) {
  code_t *code;
  CHECK_STATUS(code_jpeg_fixed(CODE_JPEG_AC, NULL), CODE_ERROR_ARGUMENT);
  CHECK_STATUS(code_jpeg_fixed(CODE_JPEG_DC + 2, &code), CODE_ERROR_ARGUMENT);
  CHECK(code == NULL);
  CHECK_OK(code_jpeg_fixed(CODE_JPEG_AC + 1, &code));
  CHECK(code_used(code) == 162 && code_longest(code) == 16);
  code_free(code);
}

static void deflate_moves_its_position(void) {
  code_t *literals, *distances, *read[2];
  uint8_t header[CODE_DEFLATE_HEADER_BOUND] = {0x15};
  uint64_t end = 5, position = 5;
  CHECK_STATUS(code_deflate_fixed(&literals, NULL), CODE_ERROR_ARGUMENT);
  CHECK(literals == NULL);
  CHECK_OK(code_deflate_fixed(&literals, &distances));
  CHECK(code_used(literals) == 288 && code_used(distances) == 32);
  CHECK_STATUS(code_deflate_export(literals, distances, header, sizeof header, &end),
               CODE_ERROR_UNSUPPORTED);
  code_free(literals);
  code_free(distances);

  CHECK_OK(code_deflate_build(weights, COUNT(weights), weights, 4, &literals, &distances));
  CHECK_STATUS(code_deflate_export(literals, distances, header, 4, &end), CODE_ERROR_CAPACITY);
  CHECK_STATUS(code_deflate_export(literals, distances, header, 4, NULL), CODE_ERROR_ARGUMENT);
  CHECK_EQ(end, 5);
  CHECK_OK(code_deflate_export(literals, distances, header, sizeof header, &end));
  CHECK_EQ(header[0] & 0x1F, 0x15);

  size_t size = (size_t)(end + 7) / 8;
  fence_t in = fence_copy(header, size, FENCE_AFTER);
  CHECK_STATUS(code_deflate_import(in.data, size - 1, &position, &read[0], &read[1]),
               CODE_ERROR_TRUNCATED);
  CHECK(position == 5 && read[0] == NULL && read[1] == NULL);
  CHECK_STATUS(code_deflate_import(in.data, size, NULL, &read[0], &read[1]), CODE_ERROR_ARGUMENT);
  CHECK_OK(code_deflate_import(in.data, size, &position, &read[0], &read[1]));
  CHECK_EQ(position, end);
  check_same_codewords(literals, read[0]);
  check_same_codewords(distances, read[1]);
  fence_free(in);
  code_free(read[0]);
  code_free(read[1]);
  code_free(literals);
  code_free(distances);
}

static void hpack_reports_its_sizes(void) {
  static const uint8_t text[] = "no-cache", packed[] = {0xA8, 0xEB, 0x10, 0x64, 0x9C, 0xBF};
  fence_t encoded = fence_new(6, FENCE_AFTER), decoded = fence_new(8, FENCE_AFTER);
  code_t *code;
  size_t written;
  CHECK_STATUS(code_hpack_encode(text, 8, NULL, 0, &written), CODE_ERROR_CAPACITY);
  CHECK_OK(code_hpack_encode(text, 8, encoded.data, written, &written));
  CHECK(written == 6 && memcmp(encoded.data, packed, 6) == 0);
  CHECK_STATUS(code_hpack_decode(encoded.data, 6, NULL, 0, &written), CODE_ERROR_CAPACITY);
  CHECK_OK(code_hpack_decode(encoded.data, 6, decoded.data, written, &written));
  CHECK(written == 8 && memcmp(decoded.data, text, 8) == 0);
  CHECK_OK(code_hpack_decode(NULL, 0, NULL, 0, &written));
  CHECK_EQ(written, 0);
  CHECK_OK(code_hpack_fixed(&code));
  CHECK(code_used(code) == 257 && code_longest(code) == 30);
  code_free(code);
  fence_free(encoded);
  fence_free(decoded);
}

int main(void) {
  round_trip(code_jpeg_build, jpeg_export, jpeg_import, CODE_ERROR_TRUNCATED);
  round_trip(code_zstd_build, code_zstd_export, zstd_import, CODE_ERROR_TRUNCATED);
  round_trip(code_vorbis_build, code_vorbis_export, code_vorbis_import, CODE_ERROR_CORRUPT);
  round_trip(code_zstd_build, json_export, json_import, CODE_ERROR_TRUNCATED);
  jpeg_takes_several_tables();
  jpeg_has_typical_tables();
  deflate_moves_its_position();
  hpack_reports_its_sizes();
  return 0;
}
