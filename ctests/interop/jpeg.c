// JPEG against libjpeg: it decodes a picture that we coded under our own tables, and we read the
// tables of the files that it writes. libjpeg exits at an error, which fails the test.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <jpeglib.h>

#include "support/check.h"

enum {
  SIDE = 64,
  BLOCKS = SIDE * SIDE / 64,
  ROOM = 1 << 16,
  END_OF_BLOCK = 0,
  SIXTEEN_ZEROS = 0xF0
};

static uint8_t file[2 * ROOM], scan[ROOM];
static size_t file_size;
static code_cursor_t cursor = {0, CODE_MSB_FIRST};

// The picture, as each block's coefficients in zigzag order.
static int coefficients[BLOCKS][64];
// For DC and AC. A first pass counts the symbols; once there are codes, a second writes them.
static uint64_t counts[2][256];
static code_t *codes[2];

static void put_coefficient(int is_ac, uint32_t zeros, int value) {
  uint32_t size = 0;
  while (abs(value) >> size) size++;
  uint32_t symbol = zeros << 4 | size,
           extra = (uint32_t)(value < 0 ? value + (1 << size) - 1 : value);
  counts[is_ac][symbol]++;
  if (codes[is_ac] == NULL) return;
  CHECK_OK(code_write_symbol(&cursor, scan, ROOM, codes[is_ac], symbol));
  CHECK_OK(code_write_bits(&cursor, scan, ROOM, extra, size));
}

static void put_blocks(void) {
  for (int block = 0; block < BLOCKS; block++) {
    uint32_t zeros = 0;
    put_coefficient(0, 0, coefficients[block][0] - (block > 0 ? coefficients[block - 1][0] : 0));
    for (int i = 1; i < 64; i++) {
      if (coefficients[block][i] == 0) {
        zeros++;
        continue;
      }
      for (; zeros >= 16; zeros -= 16) put_coefficient(1, SIXTEEN_ZEROS >> 4, 0);
      put_coefficient(1, zeros, coefficients[block][i]);
      zeros = 0;
    }
    if (zeros > 0) put_coefficient(1, END_OF_BLOCK, 0);
  }
}

static void append(const uint8_t *bytes, size_t size) {
  memcpy(file + file_size, bytes, size);
  file_size += size;
}

// A grey baseline picture whose quantization steps are all 1.
static void write_file(void) {
  static const uint8_t start[] = {0xFF, 0xD8, 0xFF, 0xDB, 0, 67, 0}, end[] = {0xFF, 0xD9};
  static const uint8_t frame[] = {0xFF, 0xC0, 0, 11, 8, 0, SIDE, 0, SIDE, 1, 1, 0x11, 0};
  static const uint8_t scan_header[] = {0xFF, 0xDA, 0, 8, 1, 1, 0x01, 0, 63, 0};
  static const uint8_t slots[] = {CODE_JPEG_DC + 0, CODE_JPEG_AC + 1};
  const code_t *tables[] = {codes[0], codes[1]};
  size_t written;
  append(start, sizeof start);
  for (int i = 0; i < 64; i++) file[file_size++] = 1;
  append(frame, sizeof frame);
  CHECK_OK(code_jpeg_export(tables, slots, 2, file + file_size, ROOM, &written));
  file_size += written;
  append(scan_header, sizeof scan_header);
  for (size_t i = 0; i < cursor.position / 8; i++) {
    file[file_size++] = scan[i];
    if (scan[i] == 0xFF) file[file_size++] = 0;
  }
  append(end, sizeof end);
}

// Where coefficient `index` of the zigzag order lies in a block of rows.
static int natural_place(int index) {
  for (int diagonal = 0;; diagonal++) {
    for (int step = 0; step <= diagonal; step++) {
      int row = diagonal % 2 ? step : diagonal - step, column = diagonal - row;
      if (row < 8 && column < 8 && index-- == 0) return 8 * row + column;
    }
  }
}

static jvirt_barray_ptr *read_coefficients(j_decompress_ptr reader, const uint8_t *in,
                                           size_t size) {
  static struct jpeg_error_mgr errors;
  reader->err = jpeg_std_error(&errors);
  jpeg_create_decompress(reader);
  jpeg_mem_src(reader, in, size);
  jpeg_read_header(reader, TRUE);
  return jpeg_read_coefficients(reader);
}

static void libjpeg_decodes_our_picture(void) {
  struct jpeg_decompress_struct reader;
  for (int block = 0; block < BLOCKS; block++) {
    for (int i = 0; i < 64; i++) {
      int magnitude = (int)random_below((uint64_t)1 << random_below(10));
      if (random_below(1 + (uint64_t)i / 4) == 0)
        coefficients[block][i] = random_below(2) ? magnitude : -magnitude;
    }
  }
  put_blocks();
  // Fourth powers skew the weights enough to reach the limit of 16 bits.
  for (int i = 0; i < 256; i++) counts[1][i] *= counts[1][i] * counts[1][i] * counts[1][i];
  CHECK_OK(code_jpeg_build(counts[0], 256, &codes[0]));
  CHECK_OK(code_jpeg_build(counts[1], 256, &codes[1]));
  CHECK_EQ(code_longest(codes[1]), 16);
  put_blocks();
  CHECK_OK(code_write_padding(&cursor, scan, ROOM, CODE_PAD_ONES));
  write_file();

  jvirt_barray_ptr grey = read_coefficients(&reader, file, file_size)[0];
  CHECK_EQ(reader.err->num_warnings, 0);
  for (JDIMENSION row = 0; row < SIDE / 8; row++) {
    JBLOCKROW blocks =
        reader.mem->access_virt_barray((j_common_ptr)&reader, grey, row, 1, FALSE)[0];
    for (int i = 0; i < SIDE * 8; i++) {
      CHECK(blocks[i / 64][natural_place(i % 64)] ==
            coefficients[row * SIDE / 8 + (size_t)i / 64][i % 64]);
    }
  }
  jpeg_destroy_decompress(&reader);
  code_free(codes[0]);
  code_free(codes[1]);
}

// Checks `code` against the codewords that annex C of the standard gives libjpeg's table.
static void check_table(const code_t *code, const JHUFF_TBL *table) {
  uint64_t expected = 0, codeword;
  size_t used = 0;
  uint8_t length;
  for (int bits = 1; bits <= 16; bits++, expected <<= 1) {
    for (int i = 0; i < table->bits[bits]; i++, expected++) {
      CHECK_OK(code_codeword(code, table->huffval[used++], &codeword, &length));
      CHECK(codeword == expected && length == bits);
    }
  }
  CHECK_EQ(code_used(code), used);
}

// Has libjpeg write a noisy colour picture to `file`. A baseline one has the tables of annex K.
static void libjpeg_writes_a_picture(int is_progressive) {
  struct jpeg_compress_struct writer;
  struct jpeg_error_mgr errors;
  unsigned char *out = file, pixels[3 * SIDE], *row = pixels;
  unsigned long size = sizeof file;
  writer.err = jpeg_std_error(&errors);
  jpeg_create_compress(&writer);
  jpeg_mem_dest(&writer, &out, &size);
  writer.image_width = writer.image_height = SIDE;
  writer.input_components = 3;
  writer.in_color_space = JCS_RGB;
  jpeg_set_defaults(&writer);
  writer.restart_interval = 3;
  if (is_progressive) jpeg_simple_progression(&writer);
  jpeg_start_compress(&writer, TRUE);
  while (writer.next_scanline < SIDE) {
    for (size_t i = 0; i < sizeof pixels; i++) pixels[i] = (unsigned char)(i + random_below(64));
    jpeg_write_scanlines(&writer, &row, 1);
  }
  jpeg_finish_compress(&writer);
  jpeg_destroy_compress(&writer);
  file_size = size;
}

// Checks our tables for `file` against those that libjpeg holds once it has decoded the file.
static void we_read_the_tables_of_libjpeg(size_t expected_count) {
  struct jpeg_decompress_struct reader;
  code_t *tables[16];
  uint8_t slots[16], redefined[32] = {0};
  size_t count;
  CHECK_OK(code_jpeg_import(file, file_size, tables, slots, COUNT(tables), &count));
  CHECK_EQ(count, expected_count);
  // At the end of the file, libjpeg holds the last table of each slot.
  read_coefficients(&reader, file, file_size);
  while (count-- > 0) {
    JHUFF_TBL **held =
        slots[count] & CODE_JPEG_AC ? reader.ac_huff_tbl_ptrs : reader.dc_huff_tbl_ptrs;
    if (!redefined[slots[count]]++) check_table(tables[count], held[slots[count] & 3]);
    code_free(tables[count]);
  }
  jpeg_destroy_decompress(&reader);
}

// Replaces `removed` bytes of `file` at `offset` with `size` others.
static void splice(size_t offset, size_t removed, const uint8_t *bytes, size_t size) {
  memmove(file + offset + size, file + offset + removed, file_size - offset - removed);
  memcpy(file + offset, bytes, size);
  file_size += size - removed;
}

static void we_read_the_untidy_files_that_libjpeg_reads(void) {
  static const uint8_t stray[] = {0, 0, 0xFF, 0, 7};
  // AC table 3, which no scan uses, with three codewords of one bit.
  static const uint8_t damaged[24] = {0xFF, 0xC4, 0, 22, 0x13, 3, [21] = 1, 2, 3};
  libjpeg_writes_a_picture(0);
  splice(2, 0, damaged, sizeof damaged);
  splice(2, 0, stray, sizeof stray);
  file_size -= 2;
  we_read_the_tables_of_libjpeg(4);
}

static void our_typical_tables_are_those_of_libjpeg(void) {
  struct jpeg_decompress_struct reader;
  libjpeg_writes_a_picture(0);
  read_coefficients(&reader, file, file_size);
  for (uint8_t id = 0; id < 2; id++) {
    code_t *dc, *ac;
    CHECK_OK(code_jpeg_fixed(CODE_JPEG_DC + id, &dc));
    CHECK_OK(code_jpeg_fixed(CODE_JPEG_AC + id, &ac));
    check_table(dc, reader.dc_huff_tbl_ptrs[id]);
    check_table(ac, reader.ac_huff_tbl_ptrs[id]);
    code_free(dc);
    code_free(ac);
  }
  jpeg_destroy_decompress(&reader);

  // Relabelling each DHT segment as a comment makes a Motion JPEG frame. Only libjpeg-turbo is
  // known to fill in its tables.
  for (size_t at = 2; file[at + 1] != 0xDA; at += 2 + 256u * file[at + 2] + file[at + 3]) {
    if (file[at + 1] == 0xC4) file[at + 1] = 0xFE;
  }
#ifdef LIBJPEG_TURBO_VERSION
  we_read_the_tables_of_libjpeg(4);
#endif
}

int main(void) {
  libjpeg_decodes_our_picture();
  libjpeg_writes_a_picture(0);
  we_read_the_tables_of_libjpeg(4);
  // libjpeg's progression has a first DC scan with two tables, and eight AC scans with one each.
  libjpeg_writes_a_picture(1);
  we_read_the_tables_of_libjpeg(10);
  we_read_the_untidy_files_that_libjpeg_reads();
  our_typical_tables_are_those_of_libjpeg();
  return 0;
}
