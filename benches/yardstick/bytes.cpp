// Times byte frames beside zstd's huff0, in blocks of 128 KiB. Each coder builds one code for the
// whole text beforehand. See `run-bytes`.
#include <cmath>
#include <fstream>
#include <vector>

#include "common.h"

extern "C" {  // private to zstd 1.5.4, and so reachable only in its static library
size_t HUF_buildCTable_wksp(size_t*, const unsigned*, unsigned, unsigned, void*, size_t);
size_t HUF_writeCTable_wksp(void*, size_t, const size_t*, unsigned, unsigned, void*, size_t);
size_t HUF_readDTableX2_wksp(uint32_t*, const void*, size_t, void*, size_t, int);
size_t HUF_compress4X_usingCTable(void*, size_t, const void*, size_t, const size_t*, int);
size_t HUF_decompress4X_usingDTable(void*, size_t, const void*, size_t, const uint32_t*, int);
}

int main(int argc, char** argv) {
  constexpr size_t kBlock = 128 << 10, kBlocks = 256, kRoom = 2 * kBlock;
  constexpr int kBmi2 = 1;
  require(argc == 3 || argc == 4, "usage: run-bytes LIBRARY.so FILE [MAX_LENGTH]");
  load_library(argv[1]);
  std::vector<uint8_t> text(kBlock * kBlocks), decoded(text.size()), packed(kRoom * kBlocks);
  require(bool(std::ifstream(argv[2]).read(reinterpret_cast<char*>(text.data()), text.size())),
          "the file is under 32 MiB");

  unsigned counts[256] = {}, largest = 0;
  for (uint8_t byte : text) ++counts[byte], largest = std::max<unsigned>(largest, byte);
  const std::vector<uint64_t> weights(counts, counts + 256);
  code_options_t options = {};
  options.size = sizeof options, options.max_length = argc == 4 ? std::atoi(argv[3]) : 11;
  code_t* code;
  require(!ABI(code_build)(weights.data(), 256, CODE_SCHEME_CANONICAL_TABLE, &options, &code),
          "code_build fails");

  static size_t encoder[258], scratch[4096], sizes[kBlocks], ignored;
  // The first word of huff0's decoding table says that it has room for an index of 12 bits.
  static uint32_t decoder[4097] = {12 * 0x01000001};
  uint8_t header[512];
  const size_t longest =
      HUF_buildCTable_wksp(encoder, counts, largest, 11, scratch, sizeof scratch);
  const size_t header_size = HUF_writeCTable_wksp(header, sizeof header, encoder, largest, longest,
                                                  scratch, sizeof scratch);
  HUF_readDTableX2_wksp(decoder, header, header_size, scratch, sizeof scratch, kBmi2);

  const auto encode = ABI(code_frame_encode_u8);
  const auto decode = ABI(code_frame_decode_u8);
  const std::function<void(size_t)> steps[] = {
      [&](size_t i) {
        sizes[i] = HUF_compress4X_usingCTable(&packed[i * kRoom], kRoom, &text[i * kBlock], kBlock,
                                              encoder, kBmi2);
      },
      [&](size_t i) {
        HUF_decompress4X_usingDTable(&decoded[i * kBlock], kBlock, &packed[i * kRoom], sizes[i],
                                     decoder, kBmi2);
      },
      [&](size_t i) {
        encode(code, &text[i * kBlock], kBlock, &packed[i * kRoom], kRoom, &sizes[i]);
      },
      [&](size_t i) {
        decode(code, &packed[i * kRoom], sizes[i], &ignored, &decoded[i * kBlock], kBlock,
               &ignored);
      }};
  double best[4] = {NAN, NAN, NAN, NAN};
  for (int round = 0; round < 7; ++round)
    for (int step = 0; step < 4; ++step) {
      decoded.assign(text.size(), 0);
      const std::clock_t start = std::clock();
      for (size_t block = 0; block < kBlocks; ++block) steps[step](block);
      best[step] =
          std::fmin(best[step], 1e9 * (std::clock() - start) / CLOCKS_PER_SEC / text.size());
      require(step % 2 == 0 || decoded == text, "no round trip");
    }

  // Building goes from the counts to both tables. huff0 makes its decoding table from a written
  // description of the code, and the time to write that is left out.
  const auto build = ABI(code_build);
  const auto release = ABI(code_free);
  const std::function<void()> builds[] = {
      [&] {
        HUF_buildCTable_wksp(encoder, counts, largest, 11, scratch, sizeof scratch);
        HUF_readDTableX2_wksp(decoder, header, header_size, scratch, sizeof scratch, kBmi2);
      },
      [&] {
        release(code), build(weights.data(), 256, CODE_SCHEME_CANONICAL_TABLE, &options, &code);
      }};
  double build_us[2] = {NAN, NAN};
  for (int round = 0; round < 14; ++round) {
    const std::clock_t start = std::clock();
    for (int i = 0; i < 1000; ++i) builds[round % 2]();
    build_us[round % 2] =
        std::fmin(build_us[round % 2], 1e3 * (std::clock() - start) / CLOCKS_PER_SEC);
  }

  std::printf("%-16s %9s %9s %9s\n", "coder", "encode_ns", "decode_ns", "build_us");
  for (int row = 0; row < 2; ++row)
    std::printf("%-16s %9.3f %9.3f %9.2f\n", row ? "canonical-table" : "huff0", best[2 * row],
                best[2 * row + 1], build_us[row]);
}
