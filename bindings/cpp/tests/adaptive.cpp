// The wrapper for adaptive coding.
#include "check.hpp"

static void append(U8 &stream, const U8 &bytes) {
  stream.insert(stream.end(), bytes.begin(), bytes.end());
}

// Ids that take over two bytes, or one bit, make the calls that return vectors grow them.
static void whole_messages_come_back_after_each_flush() {
  U32 noise(3000), same(50000, 9);
  for (uint32_t i = 0; i < noise.size(); i++) noise[i] = i * i * i * 2654435761u;
  AdaptiveEncoder encoder;
  AdaptiveDecoder decoder;
  for (const U32 &message : {noise, U32{}, same}) {
    U8 bytes = encoder.encode(message);
    append(bytes, encoder.flush());
    CHECK(decoder.decode(bytes) == message && decoder.progress().consumed == bytes.size());
  }
  CHECK(!decoder.finished());
  THROWS(truncated, decoder.finish());

  U8 end = encoder.finish();
  append(end, {1, 2, 3});
  CHECK(decoder.decode(end).empty() && decoder.progress().consumed == end.size() - 3);
  decoder.finish();
  CHECK(decoder.finished() && decoder.memory() > 2000000 && decoder.memory() <= 2600000);
  THROWS(argument, encoder.encode({1}));
}

static void the_callers_buffers_and_options_are_used() {
  Options small;
  small.adaptive_memory = 110000;
  AdaptiveEncoder encoder(small);
  U8 stream(100);
  Progress done = encoder.encode(std::vector<int>{7, 7, 8}, stream);
  CHECK(done.consumed == 3);
  THROWS(capacity, encoder.flush({stream.data(), size_t{1}}));
  size_t size = done.produced;
  size += encoder.flush({stream.data() + size, stream.size() - size});
  size += encoder.finish({stream.data() + size, stream.size() - size});
  stream.resize(size);

  AdaptiveDecoder decoder(small);
  std::vector<uint16_t> symbols(3);
  CHECK(decoder.decode(stream, symbols).consumed == size && decoder.finished());
  CHECK(symbols == std::vector<uint16_t>{7, 7, 8} && decoder.memory() <= 110000);

  stream.back() ^= 1;
  THROWS(corrupt, AdaptiveDecoder().decode(stream));
  THROWS(limit, AdaptiveDecoder(small).decode(AdaptiveEncoder().finish()));
}

int main() {
  whole_messages_come_back_after_each_flush();
  the_callers_buffers_and_options_are_used();
}
