// Reads a corpus of 32-bit ids, counts them, and picks the sample that is timed.
#pragma once

#include <algorithm>
#include <fstream>
#include <vector>

#include "common.h"

using Symbols = std::vector<uint32_t>;

constexpr size_t kSlices = 16;

inline Symbols read_ids(const std::string& path) {
  std::ifstream file(path, std::ios::binary | std::ios::ate);
  require(file && file.tellg() >= std::streamoff{4 * kSlices}, "cannot read 16 ids from " + path);
  Symbols ids(file.tellg() / 4);
  file.seekg(0).read(reinterpret_cast<char*>(ids.data()), ids.size() * 4);
  return ids;
}

// Evenly spaced slices of `ids`, one after another. Each has at most `slice_size` ids.
inline Symbols slices_of(const Symbols& ids, size_t slice_size = 1 << 18) {
  const size_t stride = ids.size() / kSlices, size = std::min(stride, slice_size);
  Symbols sample;
  for (size_t i = 0; i < kSlices * size; ++i) sample.push_back(ids[i / size * stride + i % size]);
  return sample;
}

// A whole file's counts, and a sample of it. The ids are renumbered from 0 in their order, so that
// no weight is 0.
struct Corpus {
  std::vector<uint64_t> weights;
  Symbols sample;

  // `slices` is a part of `all`, and becomes the sample.
  Corpus(const Symbols& all, Symbols slices) : sample(std::move(slices)) {
    // An entry holds the count of its id at first, and then the id's new number.
    Symbols entries(*std::max_element(all.begin(), all.end()) + size_t{1});
    for (uint32_t id : all) ++entries[id];
    for (uint32_t& entry : entries) {
      if (entry == 0) continue;
      weights.push_back(entry);
      entry = weights.size() - 1;
    }
    for (uint32_t& id : sample) id = entries[id];
  }
};

inline Corpus read_corpus(const std::string& path, size_t slice_size = 1 << 18) {
  const Symbols all = read_ids(path);
  return Corpus(all, slices_of(all, slice_size));
}
