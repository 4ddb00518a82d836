// examples/gunzip.c and examples/gzip.c against zlib. Usage: zlib_examples WRITER READER.
#define _POSIX_C_SOURCE 200809L
#include <sys/wait.h>
#include <unistd.h>
#include <zlib.h>

#include "support/check.h"

enum { ROOM = 1 << 21, GZIP_WINDOW = 15 + 16, SMALL_BLOCK = 4096 };

typedef struct {
  uint8_t data[ROOM];
  size_t size;
} buffer_t;

static const char *writer, *reader;
static buffer_t plain, packed, output, message, unpacked;

static void read_back(FILE *file, buffer_t *buffer) {
  rewind(file);
  buffer->size = fread(buffer->data, 1, ROOM - 1, file);
  buffer->data[buffer->size] = 0;
  fclose(file);
}

// Runs `program` on `input`, fills `output` and `message`, and tells whether it succeeded.
static bool run(const char *program, const buffer_t *input) {
  FILE *files[3] = {tmpfile(), tmpfile(), tmpfile()};
  int status;
  CHECK(files[0] && files[1] && files[2]);
  CHECK_EQ(fwrite(input->data, 1, input->size, files[0]), input->size);
  rewind(files[0]);
  if (fork() == 0) {
    for (int i = 0; i < 3; i++) dup2(fileno(files[i]), i);
    execl(program, program, (char *)NULL);
    _exit(2);
  }
  CHECK(wait(&status) > 0 && WIFEXITED(status) && WEXITSTATUS(status) <= 1);
  fclose(files[0]);
  read_back(files[1], &output);
  read_back(files[2], &message);
  CHECK_EQ(message.size > 0, status != 0);
  return status == 0;
}

static bool same(const buffer_t *one, const buffer_t *other) {
  return one->size == other->size && memcmp(one->data, other->data, one->size) == 0;
}

// Appends skewed bytes to `plain`, with matches of every length at every distance.
static void add_text(size_t size) {
  const size_t start = plain.size, end = start + size;
  while (plain.size < end) {
    plain.data[plain.size++] = (uint8_t)random_below(1 + random_below(1 + random_below(256)));
    size_t distance = 1 + random_below((uint64_t)1 << random_below(16));
    size_t length = random_below(8) == 0 ? random_below((uint64_t)2 << random_below(9)) : 0;
    for (; distance <= plain.size - start && length > 0 && plain.size < end;
         length--, plain.size++) {
      plain.data[plain.size] = plain.data[plain.size - distance];
    }
  }
}

// Appends to `packed` a member for `plain` from `start` on, with a `flush` after every `step`
// bytes.
static void add_member(size_t start, int level, int strategy, int flush, size_t step,
                       gz_header *header) {
  z_stream stream = {.next_in = plain.data + start, .next_out = packed.data + packed.size};
  stream.avail_out = (uInt)(ROOM - packed.size);
  CHECK_EQ(deflateInit2(&stream, level, Z_DEFLATED, GZIP_WINDOW, 8, strategy), Z_OK);
  if (header) CHECK_EQ(deflateSetHeader(&stream, header), Z_OK);
  for (; plain.size - start > step; start += step) {
    stream.avail_in = (uInt)step;
    CHECK_EQ(deflate(&stream, flush), Z_OK);
  }
  stream.avail_in = (uInt)(plain.size - start);
  CHECK_EQ(deflate(&stream, Z_FINISH), Z_STREAM_END);
  packed.size += stream.total_out;
  deflateEnd(&stream);
}

// Whether zlib takes `input` for exactly one member, whose text then is in `unpacked`.
static bool zlib_accepts(buffer_t *input) {
  z_stream stream = {.next_in = input->data, .avail_in = (uInt)input->size};
  stream.next_out = unpacked.data, stream.avail_out = ROOM;
  CHECK_EQ(inflateInit2(&stream, GZIP_WINDOW), Z_OK);
  int status = inflate(&stream, Z_FINISH);
  unpacked.size = stream.total_out;
  inflateEnd(&stream);
  return status == Z_STREAM_END && stream.avail_in == 0;
}

static gz_header full_header(void) {
  static uint8_t extra[] = {'x', 'y', 1, 0, 0}, name[] = "name", comment[] = "comment";
  return (gz_header){.extra = extra, .extra_len = 5, .name = name, .comment = comment, .hcrc = 1};
}

// The larger members pass through both of the reader's buffers several times.
static void the_reader_takes_all_that_zlib_writes(void) {
  static const struct {
    size_t size, step;
    int level, strategy, flush;
  } members[] = {{0, ROOM, 6, Z_DEFAULT_STRATEGY, 0},
                 {900000, ROOM, 6, Z_DEFAULT_STRATEGY, 0},
                 {1, ROOM, 6, Z_DEFAULT_STRATEGY, 0},
                 {400000, ROOM, 0, Z_DEFAULT_STRATEGY, 0},
                 {100000, SMALL_BLOCK, 9, Z_DEFAULT_STRATEGY, Z_SYNC_FLUSH},
                 {20000, 50, 1, Z_DEFAULT_STRATEGY, Z_PARTIAL_FLUSH},
                 {100000, ROOM, 6, Z_FIXED, 0},
                 {100000, ROOM, 6, Z_RLE, 0},
                 {400000, ROOM, 6, Z_HUFFMAN_ONLY, 0}};
  plain.size = packed.size = 0;
  for (size_t i = 0; i < COUNT(members); i++) {
    gz_header header = full_header();
    size_t start = plain.size;
    add_text(members[i].size);
    add_member(start, members[i].level, members[i].strategy, members[i].flush, members[i].step,
               i % 2 ? &header : NULL);
  }
  CHECK(run(reader, &packed) && same(&output, &plain));

  memset(packed.data + packed.size, 0, 700);
  packed.size += 700;
  CHECK(run(reader, &packed) && same(&output, &plain));
  packed.data[packed.size - 1] = 1;
  CHECK(!run(reader, &packed) && strstr((char *)message.data, "after the last member"));
  CHECK(same(&output, &plain));
}

// The stream is long enough for the fast loop, and has blocks of all three types.
static void the_reader_judges_damage_as_zlib_does(void) {
  gz_header header = full_header();
  size_t accepted = 0;
  plain.size = packed.size = 0;
  add_text(8030);
  add_member(0, 6, Z_DEFAULT_STRATEGY, Z_SYNC_FLUSH, 4000, &header);
  const size_t size = packed.size;
  CHECK(size > 1000);
  for (size_t bit = 0; bit < 8 * size; bit += bit < 600 || bit > 8 * size - 120 ? 1 : 13) {
    packed.data[bit / 8] ^= (uint8_t)(1 << bit % 8);
    bool is_valid = zlib_accepts(&packed);
    CHECK_EQ(run(reader, &packed), is_valid);
    CHECK(!is_valid || same(&output, &unpacked));
    accepted += is_valid;
    packed.data[bit / 8] ^= (uint8_t)(1 << bit % 8);
  }
  CHECK(accepted < 30);
  for (packed.size = 0; packed.size < size; packed.size += size - packed.size < 60 ? 1 : 7) {
    CHECK(!run(reader, &packed) && strstr((char *)message.data, "ends"));
    CHECK(!zlib_accepts(&packed) && same(&output, &unpacked));
  }
}

// Each member has a history of its own, so a match may not reach into the member before it.
static void a_match_may_not_leave_its_member(void) {
  // A header, a fixed block with the one match (length 3, distance 1), and the trailer for "aaa".
  static const uint8_t member[] = {0x1F, 0x8B, 8, 0,    0,    0,    0,    0, 0, 3, 0x03,
                                   0x02, 0,    0x2D, 0x73, 0x07, 0xF0, 3, 0, 0, 0};
  plain.data[0] = 'a', plain.size = 1, packed.size = 0;
  add_member(0, 6, Z_DEFAULT_STRATEGY, 0, ROOM, NULL);
  memcpy(packed.data + packed.size, member, sizeof member);
  packed.size += sizeof member;
  CHECK(!run(reader, &packed) && strstr((char *)message.data, "invalid distance"));
}

static void the_writer_is_no_larger_than_zlib(void) {
  static const size_t sizes[] = {0, 1, 30, SMALL_BLOCK, 300000};
  for (size_t i = 0; i < 2 * COUNT(sizes); i++) {
    plain.size = packed.size = 0;
    add_text(sizes[i / 2]);
    for (size_t at = 0; i % 2 == 1 && at < plain.size; at++)
      plain.data[at] = (uint8_t)random_below(256);
    add_member(0, 6, Z_HUFFMAN_ONLY, Z_BLOCK, SMALL_BLOCK, NULL);
    CHECK(run(writer, &plain) && zlib_accepts(&output) && same(&unpacked, &plain));
    CHECK(output.size <= packed.size);
  }
}

// The first block's header must list two distances (HDIST is 1), where it could list one unused.
static void the_writer_lists_two_distances(void) {
  memset(plain.data, 'a', plain.size = 1000);
  CHECK(run(writer, &plain));
  CHECK_EQ(output.data[10] & 7, 5);
  CHECK_EQ(output.data[11] & 31, 1);
}

int main(int argc, char **argv) {
  CHECK_EQ(argc, 3);
  writer = argv[1], reader = argv[2];
  the_reader_takes_all_that_zlib_writes();
  the_reader_judges_damage_as_zlib_does();
  a_match_may_not_leave_its_member();
  the_writer_is_no_larger_than_zlib();
  the_writer_lists_two_distances();
  return 0;
}
