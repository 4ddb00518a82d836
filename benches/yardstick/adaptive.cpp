// Times adaptive coding beside the classic static coder, through the C ABI. See `run-adaptive`.
#include <cmath>
#include <numeric>
#include <random>

#include "baselines.h"
#include "common.h"
#include "corpus.h"

using Bytes = std::vector<uint8_t>;

// Only adaptive_memory is ever set. 0 means the default.
static code_options_t options;

// Encodes all the ids with a new encoder, whose making is part of the time. Returns the bytes used.
static size_t encode_adaptive(const Symbols& ids, Bytes& stream) {
  code_adaptive_encoder_t* encoder;
  size_t consumed, size, last;
  require(!ABI(code_adaptive_encoder_new)(&options, &encoder) &&
              !ABI(code_adaptive_encode)(encoder, ids.data(), ids.size(), &consumed, stream.data(),
                                         stream.size(), &size) &&
              consumed == ids.size() &&
              !ABI(code_adaptive_encoder_finish)(encoder, stream.data() + size,
                                                 stream.size() - size, &last),
          "adaptive encoding fails");
  ABI(code_adaptive_encoder_free)(encoder);
  return size + last;
}

// Decodes a whole stream with a new decoder. Returns the bytes that the decoder held.
static size_t decode_adaptive(const Bytes& stream, size_t size, Symbols& ids) {
  code_adaptive_decoder_t* decoder;
  size_t consumed, produced;
  require(!ABI(code_adaptive_decoder_new)(&options, &decoder) &&
              !ABI(code_adaptive_decode)(decoder, stream.data(), size, &consumed, ids.data(),
                                         ids.size(), &produced) &&
              !ABI(code_adaptive_decoder_finish)(decoder),
          "adaptive decoding fails");
  const size_t memory = ABI(code_adaptive_decoder_memory)(decoder);
  ABI(code_adaptive_decoder_free)(decoder);
  return memory;
}

// The lengths of a Huffman code for at least two weights.
static Lengths huffman_lengths(const std::vector<uint64_t>& weights) {
  const size_t count = weights.size();
  Symbols order(count), parents(2 * count - 1);
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](uint32_t a, uint32_t b) { return weights[a] < weights[b]; });
  std::vector<uint64_t> sums(count - 1);
  for (size_t made = 0, leaf = 0, subtree = 0; made < count - 1; ++made)
    for (int child = 0; child < 2; ++child) {
      const bool is_leaf =
          leaf < count && (subtree == made || weights[order[leaf]] <= sums[subtree]);
      sums[made] += is_leaf ? weights[order[leaf]] : sums[subtree];
      parents[is_leaf ? order[leaf++] : count + subtree++] = count + made;
    }
  Lengths depths(parents.size());
  for (size_t node = parents.size() - 1; node-- > 0;) depths[node] = depths[parents[node]] + 1;
  depths.resize(count);
  require(*std::max_element(depths.begin(), depths.end()) <= 30,
          "the classic coder takes at most 30 bits");
  return depths;
}

int main(int argc, char** argv) {
  const char* usage = "usage: run-adaptive LIBRARY.so CORPUS.u32 [shuffled] [MEMORY]";
  require(argc >= 3, usage);
  options.size = sizeof options;
  bool shuffled = false;
  for (int i = 3; i < argc; ++i) {
    if (argv[i] == std::string("shuffled"))
      shuffled = true;
    else
      require(std::sscanf(argv[i], "%u", &options.adaptive_memory) == 1, usage);
  }
  load_library(argv[1]);
  Symbols all = read_ids(argv[2]);
  if (shuffled) std::shuffle(all.begin(), all.end(), std::mt19937_64(1));

  // Both coders are timed on the slices that `run` uses. The classic coder gets the whole file's
  // code ready-made, and the ids renumbered without gaps.
  const Symbols sample = slices_of(all);
  const Corpus corpus(all, sample);
  const std::vector<uint64_t>& weights = corpus.weights;
  const Symbols& dense_sample = corpus.sample;
  require(weights.size() >= 2, "the corpus has only one id");
  const Lengths lengths = huffman_lengths(weights);
  const ClassicCanonical classic(lengths);
  const double classic_bits =
      std::inner_product(weights.begin(), weights.end(), lengths.begin(), 0.0);

  Bytes stream(std::max(all.size() * 5, sample.size() * 8) + 4096);
  Symbols decoded(sample.size());
  size_t size = 0, memory = 0;
  const Step steps[] = {[&] { encode_all(classic, dense_sample, stream.data()); },
                        [&] { decode_all(classic, stream.data(), decoded); },
                        [&] { size = encode_adaptive(sample, stream); },
                        [&] { memory = decode_adaptive(stream, size, decoded); }};
  double best[] = {NAN, NAN, NAN, NAN};
  // Rounds are interleaved, so that a noisy moment does not fall on one coder alone.
  for (int round = 0; round < 7; ++round)
    for (int i = 0; i < 4; ++i) {
      std::fill(decoded.begin(), decoded.end(), ~0u);
      best[i] = std::fmin(best[i], seconds(steps[i]) * 1e9 / sample.size());
      require(i % 2 == 0 || decoded == (i == 1 ? dense_sample : sample),
              "a coder does not round-trip");
    }

  // The size is that of the whole file, in one stream.
  size = encode_adaptive(all, stream);
  decoded.resize(all.size());
  decode_adaptive(stream, size, decoded);
  require(decoded == all, "the whole file does not round-trip");

  std::printf("%-18s %8s %10s %9s %9s %12s %12s\n", "coder", "bits", "decoder_MB", "encode_ns",
              "decode_ns", "encode_ratio", "decode_ratio");
  const char* row = "%-18s %8.3f %10.2f %9.2f %9.2f %12.2f %12.2f\n";
  std::printf(row, "classic-canonical", classic_bits / all.size(), 4e-6 * weights.size(), best[0],
              best[1], 1.0, 1.0);
  std::printf(row, "adaptive", 8.0 * size / all.size(), 1e-6 * memory, best[2], best[3],
              best[2] / best[0], best[3] / best[1]);
}
