// Adaptive coding: one pass over any 32-bit ids, with no counts beforehand and no stored code.
// Include <prefixcode.hpp>, not this file.
#ifndef PREFIXCODE_ADAPTIVE_HPP
#define PREFIXCODE_ADAPTIVE_HPP

#include "base.hpp"

namespace prefixcode {

// Room that is always enough for AdaptiveEncoder's flush and finish.
inline constexpr size_t adaptive_flush_bound = CODE_ADAPTIVE_FLUSH_BOUND;

class AdaptiveEncoder : public detail::Handle<code_adaptive_encoder_t, code_adaptive_encoder_free> {
 public:
  using Handle::Handle;
  // An encoder at the start of a stream. Of the options, only adaptive_memory applies.
  AdaptiveEncoder() : AdaptiveEncoder(Options{}) {}
  explicit AdaptiveEncoder(const Options &options)
      : Handle(detail::result<code_adaptive_encoder_t *>(code_adaptive_encoder_new,
                                                         detail::RawOptions(options))) {}

  // Encodes until the symbols are used up or `out` is full.
  Progress encode(Input<uint32_t> symbols, Span<uint8_t> out) {
    Progress done{};
    done.produced = detail::fill(out, code_adaptive_encode, get(), symbols.data(), symbols.size(),
                                 &done.consumed);
    return done;
  }
  // Encodes all the symbols, and returns the stream's next bytes.
  std::vector<uint8_t> encode(Input<uint32_t> symbols) {
    std::vector<uint8_t> bytes;
    for (size_t consumed = 0; consumed < symbols.size();) {
      size_t left = symbols.size() - consumed, size = bytes.size(), room = 2 * left + 64;
      bytes.resize(size + room);
      Progress done = encode({symbols.data() + consumed, left}, {bytes.data() + size, room});
      bytes.resize(size + done.produced);
      consumed += done.consumed;
    }
    return bytes;
  }

  // Writes the bytes that are held back, so that a decoder can give every symbol so far.
  size_t flush(Span<uint8_t> out) { return detail::fill(out, code_adaptive_flush, get()); }
  std::vector<uint8_t> flush() {
    return detail::collect(adaptive_flush_bound, code_adaptive_flush, get());
  }
  // Ends the stream, and writes its last bytes.
  size_t finish(Span<uint8_t> out) {
    return detail::fill(out, code_adaptive_encoder_finish, get());
  }
  std::vector<uint8_t> finish() {
    return detail::collect(adaptive_flush_bound, code_adaptive_encoder_finish, get());
  }
};

class AdaptiveDecoder : public detail::Handle<code_adaptive_decoder_t, code_adaptive_decoder_free> {
 public:
  using Handle::Handle;
  // A decoder at the start of a stream. It never holds more than the options' adaptive_memory.
  AdaptiveDecoder() : AdaptiveDecoder(Options{}) {}
  explicit AdaptiveDecoder(const Options &options)
      : Handle(detail::result<code_adaptive_decoder_t *>(code_adaptive_decoder_new,
                                                         detail::RawOptions(options))) {}

  // Decodes until `in` is used up, `symbols` is full or the stream ends.
  Progress decode(Bytes in, Output<uint32_t> symbols) {
    code_status_t status = code_adaptive_decode(get(), in.data(), in.size(), &last_.consumed,
                                                symbols.data(), symbols.size(), &last_.produced);
    symbols.deliver(last_.produced);
    detail::check(status);
    return last_;
  }
  // Returns all the symbols that `in` completes. If the stream ends inside `in`, the bytes after
  // it start at progress().consumed.
  std::vector<uint32_t> decode(Bytes in) {
    std::vector<uint32_t> symbols;
    Progress all{};
    while (all.produced == symbols.size()) {
      symbols.resize(2 * symbols.size() + in.size() + 1);
      decode({in.data() + all.consumed, in.size() - all.consumed},
             {symbols.data() + all.produced, symbols.size() - all.produced});
      all = {all.consumed + last_.consumed, all.produced + last_.produced};
    }
    last_ = all;
    symbols.resize(all.produced);
    return symbols;
  }
  // What the last decode did.
  Progress progress() const noexcept { return last_; }
  // Whether the stream's end has been read and its checksum agrees.
  bool finished() const noexcept { return code_adaptive_decoder_finish(get()) == CODE_OK; }
  // Throws unless finished() is true.
  void finish() const { detail::check(code_adaptive_decoder_finish(get())); }
  size_t memory() const noexcept { return code_adaptive_decoder_memory(get()); }

 private:
  Progress last_{};
};

}  // namespace prefixcode

#endif
