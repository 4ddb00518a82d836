// Measures codes over letters of unequal cost, through the C ABI. See `run-letters`.
#include <algorithm>
#include <cmath>
#include <sstream>
#include <vector>

#include "common.h"
#include "corpus.h"

// The costs in a list such as "1,2,2". An item such as "1x256" stands for 256 letters that cost 1.
static std::vector<uint32_t> parse_costs(const std::string& list) {
  std::vector<uint32_t> costs;
  std::istringstream items(list);
  for (std::string item; std::getline(items, item, ',');) {
    unsigned cost, letters = 1;
    require(std::sscanf(item.c_str(), "%ux%u", &cost, &letters) >= 1 && letters <= 256,
            "bad costs: " + list);
    costs.insert(costs.end(), letters, cost);
  }
  return costs;
}

// Shannon's bound on the total cost: the text's entropy, over the bits that a unit of cost can
// carry.
static double entropy_bound(const std::vector<uint64_t>& weights,
                            const std::vector<uint32_t>& costs) {
  // That rate is where the letters' shares, 2^(-rate * cost), add up to 1. Bisection finds it.
  double low = 0, high = 8, total = 0, bits = 0;
  for (int step = 0; step < 60; ++step) {
    const double rate = (low + high) / 2;
    double shares = 0;
    for (uint32_t cost : costs) shares += std::exp2(-rate * cost);
    (shares > 1 ? low : high) = rate;
  }
  for (uint64_t weight : weights) total += weight;
  for (uint64_t weight : weights) bits += weight * std::log2(total / weight);
  return bits / low;
}

static void measure(const char* list, const std::vector<uint64_t>& weights,
                    const std::vector<uint32_t>& sample) {
  const std::vector<uint32_t> costs = parse_costs(list);
  code_letters_t* code;
  const double build_seconds = seconds([&] {
    require(!ABI(code_letters_build)(weights.data(), weights.size(), costs.data(), costs.size(),
                                     nullptr, &code),
            std::string("code_letters_build fails for ") + list);
  });
  uint64_t total = 0, cost;
  const auto cost_of = ABI(code_letters_cost);
  for (uint32_t symbol = 0; symbol < weights.size(); ++symbol) {
    require(!cost_of(code, symbol, &cost), "a symbol has no codeword");
    total += weights[symbol] * cost;
  }

  size_t size, consumed, produced;
  // A call with no room gives the room needed.
  ABI(code_letters_encode)(code, sample.data(), sample.size(), nullptr, 0, &size);
  std::vector<uint8_t> letters(size);
  std::vector<uint32_t> decoded(sample.size());
  double encode_seconds = NAN, decode_seconds = NAN;
  for (int round = 0; round < 3; ++round) {
    encode_seconds =
        std::fmin(encode_seconds, seconds([&] {
                    require(!ABI(code_letters_encode)(code, sample.data(), sample.size(),
                                                      letters.data(), size, &size),
                            "encoding fails");
                  }));
    decode_seconds =
        std::fmin(decode_seconds, seconds([&] {
                    require(!ABI(code_letters_decode)(code, letters.data(), size, &consumed,
                                                      decoded.data(), decoded.size(), &produced),
                            "decoding fails");
                  }));
    require(decoded == sample, "the sample does not round-trip");
  }
  std::printf("%-20s %12llu %11.3f%% %10.2f %8.2f %8.1f %9.1f %9.1f\n", list,
              static_cast<unsigned long long>(total),
              100 * (total / entropy_bound(weights, costs) - 1),
              8.0 * ABI(code_letters_memory)(code) / weights.size(), build_seconds,
              1.0 * size / sample.size(), encode_seconds * 1e9 / sample.size(),
              decode_seconds * 1e9 / sample.size());
  ABI(code_letters_free)(code);
}

int main(int argc, char** argv) {
  require(argc >= 4, "usage: run-letters LIBRARY.so CORPUS.u32 COSTS...");
  load_library(argv[1]);
  const Corpus corpus = read_corpus(argv[2], 1 << 16);

  std::printf("%-20s %12s %12s %10s %8s %8s %9s %9s\n", "costs", "total_cost", "over_entropy",
              "model_bits", "build_s", "letters", "encode_ns", "decode_ns");
  for (int i = 3; i < argc; ++i) measure(argv[i], corpus.weights, corpus.sample);
}
