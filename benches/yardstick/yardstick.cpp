// Times libprefixcode beside the classic coders and the paper's, on one core, through the C ABI. See `run`.
#include <malloc.h>

#include <cmath>
#include <cstdio>
#include <fstream>
#include <map>
#include <memory>
#include <string>

#include "abi.h"
#include "baselines.h"

using Symbols = std::vector<uint32_t>;

static const std::map<std::string, code_scheme_t> kSchemes = {
    {"tree", 1}, {"canonical-table", 10}, {"canonical-compact", 11}, {"alphabetic-table", 20},
    {"alphabetic-compact", 21}, {"alphabetic-succinct", 22}, {"alphabetic-bsd", 23},
    {"alphabetic-bsd-fast", 24}, {"balanced", 30}, {"matrix-table", 40}, {"matrix-compact", 41},
    {"matrix-jump", 42}};

static size_t heap_in_use() { return mallinfo2().uordblks + mallinfo2().hblkhd; }

// The whole file's histogram without its unused ids, and 16 evenly spaced slices to time.
struct Corpus {
  std::vector<uint64_t> weights;
  Symbols sample;

  explicit Corpus(const char* path) {
    std::ifstream in(path, std::ios::binary | std::ios::ate);
    require(in && in.tellg() >= 8, std::string("cannot read ") + path);
    Symbols all(in.tellg() / 4);
    in.seekg(0).read(reinterpret_cast<char*>(all.data()), all.size() * 4);
    Symbols dense(*std::max_element(all.begin(), all.end()) + size_t{1});
    for (uint32_t id : all) ++dense[id];
    for (uint32_t& entry : dense)
      if (entry) weights.push_back(entry), entry = weights.size() - 1;
    const size_t stride = all.size() / 16, slice = std::min<size_t>(stride, 1 << 18);
    for (size_t i = 0; i < 16 * slice; ++i) sample.push_back(dense[all[i / slice * stride + i % slice]]);
  }
};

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
      require(!codeword(code, symbol, &bits, &lengths[symbol]) && lengths[symbol] <= 30, "no codeword within 30 bits");
    return lengths;
  }

  template <class Coder>
  void add_baseline(const char* name, const Lengths& lengths) {
    auto coder = std::make_shared<Coder>(lengths);
    rows.push_back({name, coder->bits_per_symbol(), NAN,
                    {[=] { encode_all(*coder, corpus.sample, stream.data()); },
                     [=] { decode_all(*coder, stream.data(), decoded); }}});
  }

  void add_scheme(const std::string& name) {
    require(kSchemes.count(name), "no scheme named " + name);
    const size_t before = heap_in_use(), n = decoded.size();
    code_t* code;
    const double build_seconds = seconds([&] { code = build(kSchemes.at(name)); });
    require(code, "code_build fails for " + name);
    const uint32_t* in = corpus.sample.data();
    auto size = std::make_shared<size_t>();
    std::vector<Step> steps = {
        [=] {
          uint64_t bits;
          require(!ABI(code_encode)(code, in, n, stream.data(), stream.size(), &bits), "code_encode fails");
          *size = (bits + 7) / 8;
        },
        [=] {
          uint64_t bits;
          require(!ABI(code_decode)(code, stream.data(), *size, decoded.data(), n, &bits), "code_decode fails");
        }};
    if (ABI(code_frame_encode)) {
      steps.push_back([=] {
        require(!ABI(code_frame_encode)(code, in, n, stream.data(), stream.size(), size.get()), "code_frame_encode fails");
      });
      steps.push_back([=] {
        size_t consumed, produced;
        require(!ABI(code_frame_decode)(code, stream.data(), *size, &consumed, decoded.data(), n, &produced),
                "code_frame_decode fails");
      });
    }
    for (const Step& step : steps) step();  // whatever is built lazily counts too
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
  library = dlopen(argv[1], RTLD_NOW);
  require(library, std::string("cannot load ") + argv[1]);
  Bench bench{Corpus(argv[2])};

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

  std::printf("%-20s %10s %9s %9s %9s %15s %15s\n", "coder", "model_bits", "build_ns", "encode_ns", "decode_ns",
              "frame_encode_ns", "frame_decode_ns");
  for (const Row& row : bench.rows)
    std::printf("%-20s %10.2f %9.1f %9.2f %9.2f %15.2f %15.2f\n", row.name.c_str(), row.model_bits,
                row.build_seconds * 1e9 / lengths.size(), row.best[0], row.best[1], row.best[2], row.best[3]);
}
