// The measurements of benches/compressor/run, which starts this program beside ./gunzip and ./gzip.
//
// Every contestant is a process that reads a file as its standard input and writes its standard
// output. Its time is its CPU time, user and system, and the best of several turns counts. The
// output of an untimed first turn is checked, and that of the timed turns goes to /dev/null.
#define _DEFAULT_SOURCE
#include <fcntl.h>
#include <libdeflate.h>
#include <prefixcode.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>
#include <zlib.h>

enum { TURNS = 5, SMALL_BLOCK = 4096, BUFFER_SIZE = 1 << 17, GZIP_WINDOW = 15 + 16 };

typedef struct {
  uint8_t *data;
  size_t size;
} bytes_t;

static bytes_t text;
static uint8_t buffer[BUFFER_SIZE];

static void require(int holds, const char *fault) {
  if (holds) return;
  fprintf(stderr, "compressor: %s\n", fault);
  exit(EXIT_FAILURE);
}

static bytes_t map_descriptor(int file) {
  off_t size = lseek(file, 0, SEEK_END);
  require(size > 0, "a file is missing or empty");
  void *data = mmap(NULL, (size_t)size, PROT_READ, MAP_PRIVATE | MAP_POPULATE, file, 0);
  require(data != MAP_FAILED, "cannot map a file");
  close(file);
  return (bytes_t){data, (size_t)size};
}

static bytes_t map(const char *path) { return map_descriptor(open(path, O_RDONLY)); }

// ---- The contestants ----

// zlib's writer, which is given 4 KiB at a time and then told to `flush`.
static void zlib_writes(int strategy, int flush) {
  static char read_ahead[1 << 16], write_behind[1 << 16];
  uint8_t block[SMALL_BLOCK];
  z_stream stream = {0};
  setvbuf(stdin, read_ahead, _IOFBF, sizeof read_ahead);
  setvbuf(stdout, write_behind, _IOFBF, sizeof write_behind);
  deflateInit2(&stream, 6, Z_DEFLATED, GZIP_WINDOW, 8, strategy);
  for (int status = Z_OK; status != Z_STREAM_END;) {
    stream.next_in = block, stream.avail_in = (uInt)fread(block, 1, sizeof block, stdin);
    stream.next_out = buffer, stream.avail_out = sizeof buffer;
    status = deflate(&stream, feof(stdin) ? Z_FINISH : flush);
    require(status >= Z_OK && stream.avail_out > 0, "deflate fails");
    fwrite(buffer, 1, sizeof buffer - stream.avail_out, stdout);
  }
}

static void level_6(void) { zlib_writes(Z_DEFAULT_STRATEGY, Z_NO_FLUSH); }
static void level_6_flushed(void) { zlib_writes(Z_DEFAULT_STRATEGY, Z_SYNC_FLUSH); }
// Z_BLOCK ends a block and adds no marker, so it is the flush that costs zlib least.
static void huffman_only(void) { zlib_writes(Z_HUFFMAN_ONLY, Z_BLOCK); }

static void zlib_reads(void) {
  gzFile file = gzdopen(0, "rb");
  gzbuffer(file, BUFFER_SIZE / 2);
  for (int size; (size = gzread(file, buffer, sizeof buffer)) > 0;) {
    fwrite(buffer, 1, (size_t)size, stdout);
  }
}

// libdeflate does not stream: it needs the whole input and the whole output in memory. Its time
// includes the page faults for them.
static void libdeflate_reads(void) {
  bytes_t in = map_descriptor(0);
  uint8_t *out = malloc(text.size);
  libdeflate_gzip_decompress(libdeflate_alloc_decompressor(), in.data, in.size, out, text.size,
                             NULL);
  fwrite(out, 1, text.size, stdout);
}

static void our_gunzip(void) { require(execl("./gunzip", "gunzip", NULL) == 0, "no ./gunzip"); }
static void our_gzip(void) { require(execl("./gzip", "gzip", "4096", NULL) == 0, "no ./gzip"); }

// ---- Timing ----

typedef struct {
  const char *name;
  void (*work)(void);
  double best_ms;
  size_t written;
} contestant_t;

// Runs `work` in a process of its own, and gives its milliseconds.
static double run(void (*work)(void), const char *in, const char *out) {
  struct rusage usage;
  int status;
  fflush(stdout);
  if (fork() == 0) {
    require(freopen(in, "rb", stdin) && freopen(out, "wb", stdout), "cannot open a file");
    work();
    exit(EXIT_SUCCESS);
  }
  require(wait3(&status, 0, &usage) > 0 && status == 0, "a contestant fails");
  return 1e3 * (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
         1e-3 * (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
}

// The first contestant is the baseline. `packs` says that the outputs are gzip files.
static void race(const char *title, const char *in, int packs, contestant_t *all, size_t count) {
  for (contestant_t *one = all; one < all + count; one++) {
    run(one->work, in, "output");
    if (packs) run(zlib_reads, "output", "unpacked");
    bytes_t output = map("output"), plain = map(packs ? "unpacked" : "output");
    require(plain.size == text.size && !memcmp(plain.data, text.data, text.size), "wrong output");
    one->written = output.size;
    munmap(output.data, output.size), munmap(plain.data, plain.size);
  }
  for (int turn = 0; turn < TURNS; turn++) {
    for (contestant_t *one = all; one < all + count; one++) {
      double ms = run(one->work, in, "/dev/null");
      if (turn == 0 || ms < one->best_ms) one->best_ms = ms;
    }
  }
  printf("%-32s %9s %7s %11s\n", title, "ms", "speed", "bytes");
  for (contestant_t *one = all; one < all + count; one++) {
    printf("  %-30s %9.1f %7.2f %11zu\n", one->name, one->best_ms, all->best_ms / one->best_ms,
           one->written);
  }
}

static void race_readers(const char *title, const char *in) {
  contestant_t readers[] = {{.name = "zlib gzread", .work = zlib_reads},
                            {.name = "libdeflate", .work = libdeflate_reads},
                            {.name = "gunzip.c", .work = our_gunzip}};
  race(title, in, 0, readers, 3);
}

// Times the first header after each flush of `path`. Z_TREES stops zlib once it has its tables.
static void race_headers(const char *path) {
  enum { MOST = 4000 };
  static const uint8_t *starts[MOST];
  static uint64_t tables[2][CODE_DEFLATE_TABLE_ROOM];
  static const uint32_t values[286];
  static const uint8_t extra_bits[286];
  const code_table_spec_t spec = {CODE_TABLE_LAYOUT, CODE_LSB_FIRST, 0, values, extra_bits, 286};
  bytes_t file = map(path);
  size_t count = 0;
  z_stream stream = {.next_in = file.data, .avail_in = (uInt)file.size};
  inflateInit2(&stream, GZIP_WINDOW);
  for (int status = Z_OK; status == Z_OK && count < MOST;) {
    stream.next_out = buffer, stream.avail_out = sizeof buffer;
    status = inflate(&stream, Z_BLOCK);
    // 128 says that a block starts here, on a byte boundary. The 4 is BTYPE for dynamic codes.
    if (stream.data_type == 128 && stream.avail_in > 512 && (*stream.next_in & 6) == 4) {
      starts[count++] = stream.next_in;
    }
  }
  require(count > 0, "the file has too few dynamic blocks");

  double best[2] = {1e9, 1e9};
  for (int turn = 0; turn < 4 * TURNS; turn++) {
    clock_t start = clock();
    for (size_t i = 0; i < count; i++) {
      uint64_t position = 3;
      if (turn % 2 == 0) {
        inflateReset2(&stream, -15);
        stream.next_in = (uint8_t *)starts[i], stream.avail_in = 512;
        require(inflate(&stream, Z_TREES) == Z_OK, "zlib refuses a header");
      } else {
        require(code_deflate_read_tables(starts[i], 512, &position, &spec, &spec, tables[0],
                                         tables[1], CODE_DEFLATE_TABLE_ROOM) == CODE_OK,
                "we refuse a header");
      }
    }
    double us = 1e6 * (double)(clock() - start) / CLOCKS_PER_SEC / (double)count;
    if (us < best[turn % 2]) best[turn % 2] = us;
  }
  printf("%-32s %9s %7s\n", "a header into tables", "us", "speed");
  printf("  %-30s %9.2f %7.2f\n", "zlib", best[0], 1.0);
  printf("  %-30s %9.2f %7.2f\n", "code_deflate_read_tables", best[1], best[0] / best[1]);
}

int main(int argc, char **argv) {
  require(argc == 2, "usage: deflate FILE");
  text = map(argv[1]);
  run(level_6, argv[1], "whole.gz");
  run(level_6_flushed, argv[1], "flushed.gz");
  race_readers("reading level 6", "whole.gz");
  race_readers("the same, flushed every 4 KiB", "flushed.gz");
  contestant_t writers[] = {{.name = "zlib Z_HUFFMAN_ONLY", .work = huffman_only},
                            {.name = "gzip.c", .work = our_gzip}};
  race("writing blocks of 4 KiB", argv[1], 1, writers, 2);
  race_headers("flushed.gz");
  return 0;
}
