// Decoder and Encoder, which code a plain stream in pieces of any size.
// Include <prefixcode.hpp>, not this file.
#ifndef PREFIXCODE_STREAMS_HPP
#define PREFIXCODE_STREAMS_HPP

#include "code.hpp"

namespace prefixcode {

class Decoder : public detail::Handle<code_decoder_t, code_decoder_free> {
 public:
  using Handle::Handle;
  Decoder() = default;
  Decoder(const Code &code, uint64_t count)
      : Handle(detail::result<code_decoder_t *>(code_decoder_new, code.get(), count)) {}
  static Decoder until(const Code &code, uint32_t stop) {
    return Decoder(detail::result<code_decoder_t *>(code_decoder_new_until, code.get(), stop));
  }

  Progress decode(Bytes in, Output<uint32_t> symbols) {
    code_status_t status = code_decode_stream(get(), in.data(), in.size(), &progress_.consumed,
                                              symbols.data(), symbols.size(), &progress_.produced);
    symbols.deliver(progress_.produced);
    detail::check(status);
    return progress_;
  }
  // What the last decode did. If it threw Status::corrupt, the symbols it produced are good.
  Progress progress() const noexcept { return progress_; }
  bool finished() const noexcept { return code_decoder_finish(get()) == CODE_OK; }
  // Throws unless the stream is complete.
  void finish() const { detail::check(code_decoder_finish(get())); }

 private:
  Progress progress_{};
};

inline constexpr size_t encoder_finish_bound = CODE_ENCODER_FINISH_BOUND;

class Encoder : public detail::Handle<code_encoder_t, code_encoder_free> {
 public:
  using Handle::Handle;
  Encoder() = default;
  explicit Encoder(const Code &code)
      : Handle(detail::result<code_encoder_t *>(code_encoder_new, code.get())) {}

  Progress encode(Input<uint32_t> symbols, Span<uint8_t> out) {
    size_t consumed = 0;
    size_t produced =
        detail::fill(out, code_encode_stream, get(), symbols.data(), symbols.size(), &consumed);
    return {consumed, produced};
  }
  // The last bytes of the stream. `out` must have room for encoder_finish_bound.
  size_t finish(Span<uint8_t> out, Padding padding = Padding::zeros) {
    if (out.size() < encoder_finish_bound)
      throw Error(Status::capacity, "finish needs room for encoder_finish_bound",
                  encoder_finish_bound);
    return detail::fill(out, code_encoder_finish, get(), uint32_t(padding));
  }
  std::vector<uint8_t> finish(Padding padding = Padding::zeros) {
    return detail::collect(encoder_finish_bound, code_encoder_finish, get(), uint32_t(padding));
  }
  uint64_t bits() const noexcept { return code_encoder_bits(get()); }
};

}  // namespace prefixcode

#endif
