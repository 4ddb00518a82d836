// Codes over 2 to 256 letters, each with its own cost. Include <prefixcode.hpp>, not this file.
#ifndef PREFIXCODE_LETTERS_HPP
#define PREFIXCODE_LETTERS_HPP

#include "base.hpp"

namespace prefixcode {

// A letter takes one byte, which holds its index among the costs.
class LetterCode : public detail::Handle<code_letters_t, code_letters_free> {
 public:
  using Handle::Handle;

  // The code in which symbol i has weights[i] and letter j costs costs[j].
  static LetterCode build(Input<uint64_t> weights, Input<uint32_t> costs,
                          const Options &options = {}) {
    return LetterCode(detail::result<code_letters_t *>(code_letters_build, weights.data(),
                                                       weights.size(), costs.data(), costs.size(),
                                                       detail::RawOptions(options)));
  }
  static LetterCode deserialize(Bytes stored, const Options &options = {}) {
    return LetterCode(detail::result<code_letters_t *>(code_letters_deserialize, stored.data(),
                                                       stored.size(), detail::RawOptions(options)));
  }
  size_t serialize(Span<uint8_t> out) const {
    return detail::fill(out, code_letters_serialize, get());
  }
  std::vector<uint8_t> serialize() const {
    return detail::collect(memory(), code_letters_serialize, get());
  }

  std::vector<uint32_t> costs() const {
    return detail::collect<std::vector<uint32_t>>(256, code_letters_costs, get());
  }
  size_t alphabet() const noexcept { return code_letters_alphabet(get()); }
  size_t used() const noexcept { return code_letters_used(get()); }
  size_t memory() const noexcept { return code_letters_memory(get()); }
  std::vector<uint8_t> codeword(uint32_t symbol) const { return encode({&symbol, 1}); }
  // The sum of the costs of the letters in a symbol's codeword.
  uint64_t cost(uint32_t symbol) const {
    return detail::result<uint64_t>(code_letters_cost, get(), symbol);
  }

  size_t encode_bound(size_t count) const noexcept {
    return code_letters_encode_bound(get(), count);
  }
  size_t encode(Input<uint32_t> symbols, Span<uint8_t> out) const {
    return detail::fill(out, code_letters_encode, get(), symbols.data(), symbols.size());
  }
  std::vector<uint8_t> encode(Input<uint32_t> symbols) const {
    // The bound can be far above the size, so the first try has room for 16 letters a symbol at
    // most.
    size_t guess = std::min(encode_bound(symbols.size()), 16 * symbols.size());
    return detail::collect(guess, code_letters_encode, get(), symbols.data(), symbols.size());
  }

  // Decodes until the letters are used up or `symbols` is full. A cut codeword throws
  // Status::truncated.
  Progress decode(Bytes letters, Output<uint32_t> symbols) const {
    Progress done{};
    done.produced = detail::fill(symbols, code_letters_decode, get(), letters.data(),
                                 letters.size(), &done.consumed);
    return done;
  }
  std::vector<uint32_t> decode(Bytes letters) const {
    std::vector<uint32_t> symbols(letters.size());
    symbols.resize(decode(letters, symbols).produced);
    return symbols;
  }
  // The same for letters that arrive in pieces. It stops before a cut codeword instead of throwing,
  // so pass the letters that it did not consume again, with those that follow.
  Progress decode_prefix(Bytes letters, Output<uint32_t> symbols) const {
    Progress done{};
    code_status_t status =
        code_letters_decode(get(), letters.data(), letters.size(), &done.consumed, symbols.data(),
                            symbols.size(), &done.produced);
    symbols.deliver(done.produced);
    if (status != CODE_ERROR_TRUNCATED) detail::check(status);
    return done;
  }
};

}  // namespace prefixcode

#endif
