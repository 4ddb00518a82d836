// Times libprefixcode beside the classic coders and the paper's, on one core, through the C ABI.
// See `run`.
#include <malloc.h>

#include <cmath>
#include <cstdio>
#include <memory>
#include <string>

#include "baselines.h"
#include "common.h"
#include "corpus.h"

static size_t heap_in_use() { return mallinfo2().uordblks + mallinfo2().hblkhd; }

// One coder, with the best time of each of its steps in nanoseconds a symbol.
struct Row {
  std::string name;
  double model_bits, build_seconds;
  std::vector<Step> steps;  // encode, decode, then the same for frames
  std::vector<double> best = std::vector<double>(4, NAN);
};

struct Bench {
  Corpus corpus;
  std::vector<uint8_t> stream = std::vector<uint8_t>(corpus.sample.size() * 8 + 4096);
  Symbols decoded = Symbols(corpus.sample.size());
  std::vector<Row> rows{};

  code_t* build(code_scheme_t scheme) const {
    code_t* code = nullptr;
    ABI(code_build)(corpus.weights.data(), corpus.weights.size(), scheme, nullptr, &code);
    return code;
  }

  Lengths lengths_of(const code_t* code) const {
    const auto codeword = ABI(code_codeword);
    Lengths lengths(corpus.weights.size());
    uint64_t bits;
    for (uint32_t symbol = 0; symbol < lengths.size(); ++symbol)
      require(!codeword(code, symbol, &bits, &lengths[symbol]) && lengths[symbol] <= 30,
              "no codeword within 30 bits");
    return lengths;
  }

  template <class Coder>
  void add_baseline(const char* name, const Lengths& lengths) {
    auto coder = std::make_shared<Coder>(lengths);
    rows.push_back({name,
                    coder->bits_per_symbol(),
                    NAN,
                    {[=] { encode_all(*coder, corpus.sample, stream.data()); },
                     [=] { decode_all(*coder, stream.data(), decoded); }}});
  }

  void add_scheme(const std::string& name) {
    code_scheme_t scheme;
    require(!ABI(code_scheme_from_name)(name.c_str(), &scheme), "no scheme named " + name);
    const size_t before = heap_in_use(), n = decoded.size();
    code_t* code;
    const double build_seconds = seconds([&] { code = build(scheme); });
    require(code, "code_build fails for " + name);
    const uint32_t* in = corpus.sample.data();
    auto size = std::make_shared<size_t>();
    std::vector<Step> steps = {
        [=] {
          uint64_t bits;
          require(!ABI(code_encode)(code, in, n, stream.data(), stream.size(), &bits),
                  "code_encode fails");
          *size = (bits + 7) / 8;
        },
        [=] {
          uint64_t bits;
          require(!ABI(code_decode)(code, stream.data(), *size, decoded.data(), n, &bits),
                  "code_decode fails");
        }};
    if (ABI(code_frame_encode)) {
      steps.push_back([=] {
        require(!ABI(code_frame_encode)(code, in, n, stream.data(), stream.size(), size.get()),
                "code_frame_encode fails");
      });
      steps.push_back([=] {
        size_t consumed, produced;
        require(!ABI(code_frame_decode)(code, stream.data(), *size, &consumed, decoded.data(), n,
                                        &produced),
                "code_frame_decode fails");
      });
    }
    // The steps run once before the model is measured, so that what they build lazily counts too.
    for (const Step& step : steps) step();
    const size_t bytes = std::max(ABI(code_memory)(code), std::max(heap_in_use(), before) - before);
    rows.push_back({name, 8.0 * bytes / corpus.weights.size(), build_seconds, steps});
  }

  // Rounds are interleaved, so that a noisy moment does not fall on one row alone.
  void time_rows() {
    for (int round = 0; round < 3; ++round)
      for (Row& row : rows)
        for (size_t i = 0; i < row.steps.size(); ++i) {
          std::fill(decoded.begin(), decoded.end(), ~0u);
          row.best[i] = std::fmin(row.best[i], seconds(row.steps[i]) * 1e9 / decoded.size());
          require(i % 2 == 0 || decoded == corpus.sample, row.name + " does not round-trip");
        }
  }
};

int main(int argc, char** argv) {
  require(argc >= 4, "usage: run LIBRARY.so CORPUS.u32 SCHEME...");
  load_library(argv[1]);
  Bench bench{read_corpus(argv[2])};

  const code_t* matrix = bench.build(CODE_SCHEME_MATRIX_COMPACT);
  require(matrix, "code_build fails for matrix-compact");
  const Lengths lengths = bench.lengths_of(matrix);
  bench.add_baseline<PaperTable>("paper-table", lengths);
  bench.add_baseline<PaperWmm>("paper-wmm", lengths);
  bench.add_baseline<ClassicCanonical>("classic-canonical", lengths);
  if (const code_t* alphabetic = bench.build(CODE_SCHEME_ALPHABETIC_COMPACT))
    bench.add_baseline<AlphabeticTree>("classic-alphabetic", bench.lengths_of(alphabetic));
  for (int i = 3; i < argc; ++i) bench.add_scheme(argv[i]);
  bench.time_rows();

  std::printf("%-20s %10s %9s %9s %9s %15s %15s\n", "coder", "model_bits", "build_ns", "encode_ns",
              "decode_ns", "frame_encode_ns", "frame_decode_ns");
  for (const Row& row : bench.rows)
    std::printf("%-20s %10.2f %9.1f %9.2f %9.2f %15.2f %15.2f\n", row.name.c_str(), row.model_bits,
                row.build_seconds * 1e9 / lengths.size(), row.best[0], row.best[1], row.best[2],
                row.best[3]);
}
