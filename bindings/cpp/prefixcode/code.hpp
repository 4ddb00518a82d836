// The class Code: building and storing a code, and coding whole plain streams and frames with it.
// Include <prefixcode.hpp>, not this file.
#ifndef PREFIXCODE_CODE_HPP
#define PREFIXCODE_CODE_HPP

#include "base.hpp"

namespace prefixcode {

inline constexpr size_t frame_header_size = CODE_FRAME_HEADER_SIZE;

inline FrameInfo frame_info(Bytes in) {
  FrameInfo info{};
  detail::check(code_frame_info(in.data(), in.size(), &info.size, &info.count));
  return info;
}

class Code;
namespace detail {
template <class F, class... A> Code make_code(F function, A... arguments);
}

class Code : public detail::Handle<code_t, code_free> {
 public:
  using Handle::Handle;

  static Code build(Input<uint64_t> weights, Scheme scheme, const Options &options = {}) {
    return detail::make_code(code_build, weights.data(), weights.size(), code_scheme_t(scheme),
                             detail::RawOptions(options));
  }
  static Code build_sparse(Input<uint32_t> symbols, Input<uint64_t> weights, Scheme scheme,
                           const Options &options = {}) {
    detail::check_same_size(symbols.size(), weights.size());
    return detail::make_code(code_build_sparse, symbols.data(), weights.data(), weights.size(),
                             code_scheme_t(scheme), detail::RawOptions(options));
  }
  // From pairs of a symbol and its weight, such as a std::map or a std::unordered_map.
  template <class R, class = decltype(std::begin(std::declval<const R &>())->second)>
  static Code build_sparse(const R &pairs, Scheme scheme, const Options &options = {}) {
    std::vector<uint32_t> symbols;
    std::vector<uint64_t> weights;
    for (const auto &[symbol, weight] : pairs) {
      static_assert(detail::is_number<decltype(symbol)> && detail::is_number<decltype(weight)>,
                    "symbols and weights must be integers");
      symbols.push_back(detail::convert<uint32_t>(symbol, symbols.size()));
      weights.push_back(detail::convert<uint64_t>(weight, weights.size()));
    }
    return build_sparse(symbols, weights, scheme, options);
  }
  static Code from_lengths(Input<uint8_t> lengths, Scheme scheme, const Options &options = {}) {
    return detail::make_code(code_from_lengths, lengths.data(), lengths.size(),
                             code_scheme_t(scheme), detail::RawOptions(options));
  }
  static Code from_codewords(Input<uint64_t> codewords, Input<uint8_t> lengths,
                             const Options &options = {}) {
    detail::check_same_size(codewords.size(), lengths.size());
    return detail::make_code(code_from_codewords, codewords.data(), lengths.data(), lengths.size(),
                             detail::RawOptions(options));
  }
  static Code deserialize(Bytes in, const Options &options = {}) {
    return detail::make_code(code_deserialize, in.data(), in.size(), detail::RawOptions(options));
  }
  Code convert(Scheme to) const {
    return detail::make_code(code_convert, get(), code_scheme_t(to));
  }

  size_t serialize(Span<uint8_t> out) const { return detail::fill(out, code_serialize, get()); }
  std::vector<uint8_t> serialize() const {
    return detail::collect(used() + 256, code_serialize, get());
  }

  Scheme scheme() const noexcept { return Scheme{code_scheme(get())}; }
  BitOrder bit_order() const noexcept { return BitOrder{code_bit_order(get())}; }
  uint64_t alphabet() const noexcept { return code_alphabet(get()); }
  size_t used() const noexcept { return code_used(get()); }
  unsigned longest() const noexcept { return code_longest(get()); }
  size_t memory() const noexcept { return code_memory(get()); }

  Codeword codeword(uint32_t symbol) const {
    Codeword found{};
    detail::check(code_codeword(get(), symbol, &found.bits, &found.length));
    return found;
  }
  size_t lengths(Output<uint8_t> out) const { return detail::fill(out, code_lengths, get()); }
  std::vector<uint8_t> lengths() const { return detail::collect(0, code_lengths, get()); }
  Codewords codewords() const {
    size_t count = used();
    Codewords all{std::vector<uint32_t>(count), std::vector<uint64_t>(count), {}};
    all.lengths =
        detail::collect(count, code_codewords, get(), all.symbols.data(), all.bits.data());
    return all;
  }

  // Plain streams. With the caller's buffer, both directions return the number of bits.
  size_t encode_bound(size_t count) const noexcept { return code_encode_bound(get(), count); }
  uint64_t encode(Input<uint32_t> symbols, Span<uint8_t> out) const {
    return detail::result<uint64_t>(code_encode, get(), symbols.data(), symbols.size(), out.data(),
                                    out.size());
  }
  Encoded encode(Input<uint32_t> symbols) const {
    Encoded out{std::vector<uint8_t>(encode_bound(symbols.size())), 0};
    out.bits = encode(std::move(symbols), out.bytes);
    out.bytes.resize(static_cast<size_t>((out.bits + 7) / 8));
    return out;
  }
  uint64_t decode(Bytes in, Output<uint32_t> symbols) const {
    auto bits = detail::result<uint64_t>(code_decode, get(), in.data(), in.size(), symbols.data(),
                                         symbols.size());
    symbols.deliver(symbols.size());
    return bits;
  }
  template <class Symbol = uint32_t>
  std::vector<Symbol> decode(Bytes in, size_t count) const {
    // Every symbol takes at least one bit, so a count above the number of bits must fail. Capping
    // it just above that number gives the same failure, without a huge allocation first.
    std::vector<Symbol> symbols(std::min(count, 8 * in.size() + 1));
    decode(in, symbols);
    return symbols;
  }

  // Frames. Symbols of 8, 16 or 32 bits pass to and from C without a copy.
  size_t frame_bound(size_t count) const noexcept { return code_frame_bound(get(), count); }
  template <class R = Input<uint32_t>>
  size_t encode_frame(R &&symbols, Span<uint8_t> out) const {
    Input<typename detail::WidthOf<R>::Symbol> in(symbols);
    return detail::fill(out, detail::WidthOf<R>::encode, get(), in.data(), in.size());
  }
  template <class R = Input<uint32_t>>
  std::vector<uint8_t> encode_frame(R &&symbols) const {
    Input<typename detail::WidthOf<R>::Symbol> in(symbols);
    return detail::collect(frame_bound(in.size()), detail::WidthOf<R>::encode, get(), in.data(),
                           in.size());
  }
  template <class R = Output<uint32_t>>
  Progress decode_frame(Bytes in, R &&symbols) const {
    Output<typename detail::WidthOf<R>::Symbol> out(symbols);
    size_t consumed = 0;
    size_t produced =
        detail::fill(out, detail::WidthOf<R>::decode, get(), in.data(), in.size(), &consumed);
    return {consumed, produced};
  }
  template <class Symbol = uint32_t>
  std::vector<Symbol> decode_frame(Bytes in) const {
    // The header is not trusted, and a frame cannot hold more symbols than bits.
    std::vector<Symbol> symbols(std::min(frame_info(in).count, 8 * in.size()));
    decode_frame(in, symbols);
    return symbols;
  }
};

template <class F, class... A>
Code detail::make_code(F function, A... arguments) {
  return Code(result<code_t *>(function, arguments...));
}

}  // namespace prefixcode

#endif
