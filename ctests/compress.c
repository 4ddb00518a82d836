// Arrays in one call: every type, exact buffers beside unmapped pages, and each status.
#include "support/check.h"
#include "support/fence.h"

static const code_type_t types[] = {CODE_TYPE_U8, CODE_TYPE_U16, CODE_TYPE_U32, CODE_TYPE_U64,
                                    CODE_TYPE_I8, CODE_TYPE_I16, CODE_TYPE_I32, CODE_TYPE_I64};

// Value `i` of three kinds of data: calm errors, heavy-tailed gaps, and scattered ids.
static uint64_t value_of(int kind, size_t i) {
  if (kind == 0) return i / 500 % 2 ? 0 : random_below(5) - 2;
  if (kind == 1) return random_below((uint64_t)2 << random_below(14));
  return random_below(1 + random_below(90)) * 0x9E3779B97F4A7C15u;
}

static void store(void *values, size_t width, size_t i, uint64_t value) {
  if (width == 1) ((uint8_t *)values)[i] = (uint8_t)value;
  if (width == 2) ((uint16_t *)values)[i] = (uint16_t)value;
  if (width == 4) ((uint32_t *)values)[i] = (uint32_t)value;
  if (width == 8) ((uint64_t *)values)[i] = value;
}

// Every buffer is exactly as large as it has to be, so touching a byte outside one is a crash.
static void round_trip(code_type_t type, int kind, size_t count, int side) {
  size_t width = type % 16, bound = code_compress_bound(count, type), size, written;
  CHECK_EQ(bound, count * width + count * width / 256 + 64);
  fence_t values = fence_new(count * width, side), room = fence_new(bound, side);
  for (size_t i = 0; i < count; i++) store(values.data, width, i, value_of(kind, i));
  CHECK_OK(code_compress(values.data, count, type, NULL, room.data, bound, &size));

  fence_t exact = fence_new(size, side), back = fence_new(count * width, side);
  CHECK_STATUS(code_compress(values.data, count, type, NULL, NULL, 0, &written),
               CODE_ERROR_CAPACITY);
  CHECK_EQ(written, size);
  CHECK_OK(code_compress(values.data, count, type, NULL, exact.data, size, &written));
  CHECK(written == size && memcmp(exact.data, room.data, size) == 0);

  code_type_t stored_type;
  uint64_t stored_count, stored_size;
  CHECK_OK(code_compressed_info(exact.data, size, &stored_type, &stored_count));
  CHECK(stored_type == type && stored_count == count);
  CHECK_OK(code_compressed_size(exact.data, size < 23 ? size : 23, &stored_size));
  CHECK_EQ(stored_size, size);
  CHECK_OK(code_decompress(exact.data, size, type, back.data, count, &written));
  CHECK(written == count && (count == 0 || memcmp(back.data, values.data, count * width) == 0));

  size_t start = count / 3, some = count - start;
  fence_t part = fence_new(some * width, side);
  CHECK_OK(code_decompress_range(exact.data, size, type, start, some, part.data));
  CHECK(some == 0 || memcmp(part.data, (char *)values.data + start * width, some * width) == 0);
  fence_free(values), fence_free(room), fence_free(exact), fence_free(back), fence_free(part);
}

static void statuses(void) {
  int16_t values[100] = {1, -2, 3}, back[100];
  uint8_t packed[300];
  size_t size, count;
  CHECK_OK(code_compress(values, 100, CODE_TYPE_I16, NULL, packed, sizeof packed, &size));
  CHECK_STATUS(code_decompress(packed, size, CODE_TYPE_U16, back, 100, &count),
               CODE_ERROR_ARGUMENT);
  CHECK(strstr(code_error_message(), "type i16, but u16"));
  CHECK_STATUS(code_decompress(packed, size, CODE_TYPE_I16, back, 99, &count), CODE_ERROR_CAPACITY);
  CHECK_EQ(count, 100);
  CHECK_STATUS(code_decompress(packed, size - 1, CODE_TYPE_I16, back, 100, &count),
               CODE_ERROR_TRUNCATED);
  CHECK_STATUS(code_decompress(packed, size + 1, CODE_TYPE_I16, back, 100, &count),
               CODE_ERROR_CORRUPT);
  CHECK_STATUS(code_decompress_range(packed, size, CODE_TYPE_I16, 99, 2, back),
               CODE_ERROR_ARGUMENT);
  CHECK_STATUS(code_decompress_range(packed, size, CODE_TYPE_I16, UINT64_MAX, 2, back),
               CODE_ERROR_ARGUMENT);
  CHECK_OK(code_decompress_range(packed, size, CODE_TYPE_I16, 100, 0, NULL));
  CHECK_EQ(code_compress_bound(10, 3), 0);
  CHECK_EQ(code_compress_bound(SIZE_MAX / 2, CODE_TYPE_U32), SIZE_MAX);
}

int main(void) {
  static const size_t counts[] = {0, 1, 255, 257, 5000, 65537};
  for (size_t type = 0; type < COUNT(types); type++)
    for (size_t count = 0; count < COUNT(counts) - under_valgrind(); count++)
      for (int kind = 0; kind < 3; kind++)
        round_trip(types[type], kind, counts[count], type < 4 ? FENCE_AFTER : FENCE_BEFORE);
  statuses();
  return 0;
}
