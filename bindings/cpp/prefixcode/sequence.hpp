// Sequence, a compressed list of ids that answers access, rank and select in place.
// Include <prefixcode.hpp>, not this file.
#ifndef PREFIXCODE_SEQUENCE_HPP
#define PREFIXCODE_SEQUENCE_HPP

#include "base.hpp"

namespace prefixcode {

struct Counts { std::vector<uint32_t> symbols; std::vector<uint64_t> counts; };

class Sequence : public detail::Handle<code_sequence_t, code_sequence_free> {
 public:
  using Handle::Handle;

  static Sequence build(Input<uint32_t> symbols) {
    return Sequence(
        detail::result<code_sequence_t *>(code_sequence_build, symbols.data(), symbols.size()));
  }
  static Sequence deserialize(Bytes in, const Options &options = {}) {
    return Sequence(detail::result<code_sequence_t *>(code_sequence_deserialize, in.data(),
                                                      in.size(), detail::RawOptions(options)));
  }
  size_t serialize(Span<uint8_t> out) const {
    return detail::fill(out, code_sequence_serialize, get());
  }
  std::vector<uint8_t> serialize() const {
    return detail::collect(memory(), code_sequence_serialize, get());
  }

  uint64_t size() const noexcept { return code_sequence_length(get()); }
  size_t distinct() const noexcept { return code_sequence_distinct(get()); }
  size_t memory() const noexcept { return code_sequence_memory(get()); }

  uint32_t access(uint64_t position) const {
    return detail::result<uint32_t>(code_sequence_access, get(), position);
  }
  uint64_t rank(uint32_t symbol, uint64_t position) const {
    return detail::result<uint64_t>(code_sequence_rank, get(), symbol, position);
  }
  uint64_t select(uint32_t symbol, uint64_t rank) const {
    return detail::result<uint64_t>(code_sequence_select, get(), symbol, rank);
  }

  // In a batch, all ranges have the same size.
  void access_batch(Input<uint64_t> positions, Output<uint32_t> symbols) const {
    detail::check_same_size(positions.size(), symbols.size());
    detail::check(
        code_sequence_access_batch(get(), positions.data(), positions.size(), symbols.data()));
    symbols.deliver(symbols.size());
  }
  void rank_batch(Input<uint32_t> symbols, Input<uint64_t> positions,
                  Output<uint64_t> ranks) const {
    batch(code_sequence_rank_batch, symbols, positions, ranks);
  }
  void select_batch(Input<uint32_t> symbols, Input<uint64_t> ranks,
                    Output<uint64_t> positions) const {
    batch(code_sequence_select_batch, symbols, ranks, positions);
  }

  void extract(uint64_t start, Output<uint32_t> symbols) const {
    detail::check(code_sequence_extract(get(), start, symbols.size(), symbols.data()));
    symbols.deliver(symbols.size());
  }
  template <class Symbol = uint32_t>
  std::vector<Symbol> extract(uint64_t start, size_t count) const {
    // The range is checked first, so that a count far past the end allocates nothing. An empty
    // handle goes on to C with no room, and C reports it.
    std::vector<Symbol> symbols;
    if (*this && (start > size() || count > size() - start))
      throw Error(Status::argument, "the range reaches past the end of the sequence");
    if (count > symbols.max_size()) throw Error(Status::limit, "no vector holds so many symbols");
    if (*this) symbols.resize(count);
    extract(start, symbols);
    return symbols;
  }
  Counts counts(uint64_t start, uint64_t end) const {
    return tally(code_sequence_counts, start, end, SIZE_MAX);
  }
  Counts most_frequent(uint64_t start, uint64_t end, size_t k) const {
    return tally(code_sequence_most_frequent, start, end, k);
  }

 private:
  void batch(decltype(code_sequence_rank_batch) function, Symbols symbols, Numbers in,
             Output<uint64_t> &out) const {
    detail::check_same_size(symbols.size(), in.size());
    detail::check_same_size(symbols.size(), out.size());
    detail::check(function(get(), symbols.data(), in.data(), in.size(), out.data()));
    out.deliver(out.size());
  }

  Counts tally(decltype(code_sequence_counts) function, uint64_t start, uint64_t end,
               size_t most) const {
    auto room = static_cast<size_t>(std::min<uint64_t>({most, distinct(), end - start}));
    Counts found{std::vector<uint32_t>(room), {}};
    found.counts = detail::collect<std::vector<uint64_t>>(room, function, get(), start, end,
                                                          found.symbols.data());
    found.symbols.resize(found.counts.size());
    return found;
  }
};

}  // namespace prefixcode

#endif
