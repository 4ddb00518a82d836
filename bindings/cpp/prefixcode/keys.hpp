// Keys, a dictionary that compresses byte strings and keeps their order.
// Include <prefixcode.hpp>, not this file.
#ifndef PREFIXCODE_KEYS_HPP
#define PREFIXCODE_KEYS_HPP

#include "base.hpp"

namespace prefixcode {

// Several keys in one buffer: key i is bytes[offsets[i] .. offsets[i + 1]].
struct KeyBatch {
  std::vector<uint8_t> bytes;
  std::vector<size_t> offsets{0};

  // The key may be one of this batch's own. A failure leaves the keys as they were.
  void push_back(Input<uint8_t> key) {
    if (offsets.empty()) offsets.push_back(0);
    size_t start = offsets.back(), end = start + key.size();
    // `key` may point into `bytes`, so a buffer that is outgrown stays alive in `old` until the
    // key has been copied.
    std::vector<uint8_t> old;
    if (end > bytes.capacity()) {
      old.reserve(2 * end);
      old.assign(bytes.begin(), bytes.end());
      old.swap(bytes);
    }
    bytes.resize(end);
    std::copy_n(key.data(), key.size(), bytes.data() + start);
    offsets.push_back(end);
  }
  size_t size() const noexcept { return offsets.empty() ? 0 : offsets.size() - 1; }
  Bytes operator[](size_t i) const {
    return {bytes.data() + offsets[i], offsets[i + 1] - offsets[i]};
  }
};

// A key starts with the prefix exactly when lower <= its encoding < upper. If `upper` has no value,
// every encoding from `lower` on has the prefix.
struct PrefixBounds { std::vector<uint8_t> lower; std::optional<std::vector<uint8_t>> upper; };

class Keys : public detail::Handle<code_keys_t, code_keys_free> {
 public:
  using Handle::Handle;

  static Keys build(const KeyBatch &sample, size_t max_memory = 0) {
    return Keys(detail::result<code_keys_t *>(code_keys_build, sample.bytes.data(),
                                              sample.offsets.data(),
                                              key_count(sample.bytes, sample.offsets), max_memory));
  }
  // From any range of keys, such as a std::vector<std::string>.
  template <class R = std::initializer_list<std::string_view>,
            class = decltype(Input<uint8_t>(*std::begin(std::declval<const R &>())))>
  static Keys build(const R &sample, size_t max_memory = 0) {
    KeyBatch batch;
    for (const auto &key : sample) batch.push_back(key);
    return build(batch, max_memory);
  }
  static Keys deserialize(Bytes in, const Options &options = {}) {
    return Keys(detail::result<code_keys_t *>(code_keys_deserialize, in.data(), in.size(),
                                              detail::RawOptions(options)));
  }
  size_t serialize(Span<uint8_t> out) const {
    return detail::fill(out, code_keys_serialize, get());
  }
  std::vector<uint8_t> serialize() const { return detail::collect(0, code_keys_serialize, get()); }

  size_t memory() const noexcept { return code_keys_memory(get()); }
  size_t encode_bound(size_t size) const noexcept { return code_keys_encode_bound(get(), size); }
  size_t decode_bound(size_t size) const noexcept { return code_keys_decode_bound(get(), size); }

  size_t encode(Input<uint8_t> key, Span<uint8_t> out) const {
    return detail::fill(out, code_keys_encode, get(), key.data(), key.size());
  }
  std::vector<uint8_t> encode(Input<uint8_t> key) const {
    return detail::collect(key.size() + 8, code_keys_encode, get(), key.data(), key.size());
  }
  size_t decode(Bytes in, Span<uint8_t> key) const {
    return detail::fill(key, code_keys_decode, get(), in.data(), in.size());
  }
  std::vector<uint8_t> decode(Bytes in) const {
    return detail::collect(4 * in.size(), code_keys_decode, get(), in.data(), in.size());
  }

  // These reuse the memory of `out`, which must not be `in`. A failure leaves `out` empty.
  void encode_batch(const KeyBatch &in, KeyBatch &out) const {
    batch(code_keys_encode_batch, in, out);
  }
  void decode_batch(const KeyBatch &in, KeyBatch &out) const {
    batch(code_keys_decode_batch, in, out);
  }

  PrefixBounds prefix_bounds(Input<uint8_t> prefix) const {
    std::vector<uint8_t> lower(encode_bound(prefix.size())), upper(lower.size());
    size_t lower_size = 0, upper_size = 0;
    detail::check(code_keys_prefix_bounds(get(), prefix.data(), prefix.size(), lower.data(),
                                          upper.data(), lower.size(), &lower_size, &upper_size));
    lower.resize(lower_size);
    upper.resize(upper_size);
    return {std::move(lower), upper_size ? std::optional(std::move(upper)) : std::nullopt};
  }

 private:
  // The number of keys. C is not told the size of the bytes, so the last offset is checked here.
  static size_t key_count(Bytes bytes, const std::vector<size_t> &offsets) {
    if (offsets.empty()) return 0;
    if (offsets.back() > bytes.size()) throw Error(Status::argument, "an offset is past the bytes");
    return offsets.size() - 1;
  }

  void batch(decltype(code_keys_encode_batch) function, const KeyBatch &in, KeyBatch &out) const {
    if (&in == &out) throw Error(Status::argument, "a batch cannot be its own output");
    KeyBatch made = std::move(out);
    size_t count = key_count(in.bytes, in.offsets), written = 0;
    made.offsets.resize(count + 1);
    auto attempt = [&](size_t room) {
      made.bytes.resize(room);
      return function(get(), in.bytes.data(), in.offsets.data(), count, made.bytes.data(), room,
                      made.offsets.data(), &written);
    };
    code_status_t status = attempt(3 * in.bytes.size());
    detail::check(status == CODE_ERROR_CAPACITY ? attempt(written) : status);
    made.bytes.resize(written);
    out = std::move(made);
  }
};

}  // namespace prefixcode

#endif
