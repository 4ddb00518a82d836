// Versions, the kernel, the names of statuses and schemes, messages, and histograms.
#include "support/check.h"

static void version(void) {
  unsigned major, minor, patch;
  CHECK(strcmp(code_version(), CODE_VERSION) == 0);
  CHECK_EQ(sscanf(code_version(), "%u.%u.%u", &major, &minor, &patch), 3);
  CHECK_EQ(code_version_number(), major * 1000000 + minor * 1000 + patch);
  CHECK_EQ(code_version_number(), CODE_VERSION_NUMBER);
}

static void kernel(void) {
  const char *name = code_kernel();
  CHECK(!strcmp(name, "portable") || !strcmp(name, "avx2") || !strcmp(name, "avx512") ||
        !strcmp(name, "neon"));
}

static void status_texts(void) {
  for (code_status_t one = -1; one <= CODE_ERROR_INTERNAL; one++) {
    CHECK(strlen(code_status_text(one)) > 0);
    for (code_status_t other = -1; other < one; other++)
      CHECK(strcmp(code_status_text(one), code_status_text(other)) != 0);
  }
  CHECK(strcmp(code_status_text(INT32_MAX), code_status_text(-1)) == 0);
}

static void scheme_names(void) {
  const char *names[] = {"tree",           "canonical-table",     "canonical-compact",
                         "alphabetic-table", "alphabetic-compact", "alphabetic-succinct",
                         "alphabetic-bsd", "alphabetic-bsd-fast", "balanced",
                         "matrix-table",   "matrix-compact",      "matrix-jump"};
  const code_scheme_t ids[] = {1, 10, 11, 20, 21, 22, 23, 24, 30, 40, 41, 42};
  code_scheme_t scheme;
  for (size_t i = 0; i < COUNT(ids); i++) {
    CHECK_EQ(code_scheme_at(i), ids[i]);
    CHECK(strcmp(code_scheme_name(ids[i]), names[i]) == 0);
    CHECK_OK(code_scheme_from_name(names[i], &scheme));
    CHECK_EQ(scheme, ids[i]);
  }
  CHECK_EQ(code_scheme_at(COUNT(ids)), 0);
  CHECK_EQ(code_scheme_at(SIZE_MAX), 0);
  CHECK(!code_scheme_name(0) && !code_scheme_name(12) && !code_scheme_name(UINT32_MAX));
  CHECK_STATUS(code_scheme_from_name("matrix", &scheme), CODE_ERROR_ARGUMENT);
  CHECK_STATUS(code_scheme_from_name("\xff", &scheme), CODE_ERROR_ARGUMENT);
  CHECK_EQ(scheme, 0);
}

static void messages(void) {
  code_t *code;
  uint64_t codeword;
  uint8_t length;
  CHECK(strcmp(code_error_message(), "") == 0);
  CHECK_STATUS(code_build(NULL, 3, CODE_SCHEME_TREE, NULL, &code), CODE_ERROR_ARGUMENT);
  CHECK(strstr(code_error_message(), "`weights`"));
  CHECK_OK(code_build(NULL, 0, CODE_SCHEME_CANONICAL_TABLE, NULL, &code));
  CHECK_STATUS(code_codeword(code, 7, &codeword, &length), CODE_ERROR_SYMBOL);
  code_free(code);
  CHECK(strcmp(code_error_message(), "symbol 7 has no codeword") == 0);
}

static void histograms(void) {
  const uint32_t wide[] = {3, 0, 3};
  const uint16_t middle[] = {1, 3};
  const uint8_t narrow[] = {0, 3};
  const uint64_t expected[] = {2, 1, 0, 4};
  uint64_t counts[4] = {0};
  CHECK_OK(code_histogram(wide, 3, counts, 4));
  CHECK_OK(code_histogram_u16(middle, 2, counts, 4));
  CHECK_OK(code_histogram_u8(narrow, 2, counts, 4));
  CHECK_OK(code_histogram(NULL, 0, NULL, 0));
  CHECK(memcmp(counts, expected, sizeof counts) == 0);
  CHECK_STATUS(code_histogram(wide, 3, counts, 3), CODE_ERROR_SYMBOL);
  CHECK_STATUS(code_histogram_u16(middle, 2, counts, 3), CODE_ERROR_SYMBOL);
  CHECK_STATUS(code_histogram_u8(narrow, 2, counts, 3), CODE_ERROR_SYMBOL);
  CHECK_EQ(counts[3], 4);
}

int main(void) {
  messages();
  version();
  kernel();
  status_texts();
  scheme_names();
  histograms();
  return 0;
}
