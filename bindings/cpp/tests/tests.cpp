// The C++ header: its ranges, handles and errors, and each call at least once.
#include <array>

#include "check.hpp"

// The code 0, 10, 11.
static Code tiny() { return Code::from_lengths({1, 2, 2}, Scheme::canonical_table); }
static U8 copy(Bytes bytes) { return U8(bytes.data(), bytes.data() + bytes.size()); }
static bool same(const Code &one, const Code &other) {
  Codewords a = one.codewords(), b = other.codewords();
  return a.symbols == b.symbols && a.bits == b.bits && a.lengths == b.lengths;
}

static_assert(!std::is_copy_constructible_v<Code> && std::is_nothrow_move_constructible_v<Code>);
static_assert(sizeof(Code) == sizeof(void *));
static_assert(!std::is_convertible_v<U64 &, Symbols>);
static_assert(!std::is_convertible_v<std::vector<float> &, Symbols>);
static_assert(!std::is_convertible_v<const U8 &, Span<uint8_t>>);
static_assert(!std::is_convertible_v<bool (&)[2], Span<uint8_t>>);

// A cursor takes a view or a buffer with a name, but not one that would be gone before its use.
template <class Cursor, class... R>
constexpr bool takes = (std::is_constructible_v<Cursor, R, BitOrder> && ...);
template <class Cursor, class... R>
constexpr bool refuses = (!std::is_constructible_v<Cursor, R, BitOrder> && ...);
static_assert(
    takes<BitReader, U8 &, const U8 &, Bytes, Span<uint8_t>, std::string_view, const char (&)[2]>);
static_assert(refuses<BitReader, U8, const U8, std::string, std::array<uint8_t, 2>,
                      std::initializer_list<uint8_t>>);
static_assert(takes<BitWriter, U8 &, Span<uint8_t>> &&
              refuses<BitWriter, U8, std::array<uint8_t, 2>>);

static void library() {
  CHECK(version() == CODE_VERSION && version_number() == CODE_VERSION_NUMBER);
  CHECK(kernel() == code_kernel() && status_text(Status::memory) == "out of memory");
  CHECK(schemes().size() == 12 && scheme_from_name("matrix-jump") == Scheme::matrix_jump);
  CHECK(name(Scheme::alphabetic_bsd) == "alphabetic-bsd" && name(Scheme{99}).empty());
  THROWS(argument, scheme_from_name("matrix"));
}

static void ranges() {
  const uint32_t plain[] = {2, 0};
  const U8 expected{0xc0};
  Code code = tiny();
  CHECK(code.encode(plain).bytes == expected && code.encode({plain, 2}).bytes == expected);
  CHECK(code.encode(std::array<uint32_t, 2>{2, 0}).bytes == expected);
  CHECK(code.encode({2, 0}).bits == 3 && code.encode({}).bytes.empty());
  CHECK(code.decode(std::string("\xc0"), 2) == U32{2, 0});
  CHECK(code.decode(std::array{std::byte{0xc0}}, 2) == U32{2, 0});
  char buffer[3] = {};
  CHECK(Bytes("ab").size() == 2 && Bytes(buffer).size() == 3);
  CHECK(histogram("\1\1", 2) == U64{0, 2} && histogram(std::u16string(u"\1"), 2) == U64{0, 1});
  CHECK(histogram(u"\1", 2) == U64{0, 1} && histogram(U"\1", 2) == U64{0, 1});
  const uint8_t zeros[2] = {};
  CHECK(Bytes(u8"ab").size() == 2 && Bytes(zeros).size() == 2);
  CHECK(histogram(plain, 3) == U64{1, 0, 1} && histogram({plain, 1}, 3) == U64{0, 0, 1});

  uint32_t decoded[2];
  CHECK(code.encode_frame({2, 0}) == code.encode_frame({plain, 2}));
  CHECK(code.decode_frame(code.encode_frame({1, 2}), {decoded, 2}).produced == 2 &&
        decoded[1] == 2);
}

static void every_scheme() {
  U32 symbols;
  for (uint32_t i = 0; i < 3000; i++) symbols.push_back(i * i % 1009 % (1 + i % 700));
  for (Scheme scheme : schemes()) {
    Code code = Code::build(histogram(symbols, 700), scheme);
    Code loaded = Code::deserialize(code.serialize());
    CHECK(loaded.scheme() == scheme);
    CHECK(loaded.decode(code.encode(symbols).bytes, symbols.size()) == symbols);
    CHECK(loaded.decode_frame(code.encode_frame(symbols)) == symbols);
  }
}

static void facts() {
  Options options;
  options.max_length = 2;
  options.bit_order = BitOrder::lsb_first;
  Code code = Code::build_sparse({5, 3, 2, 0}, {1, 2, 4, 8}, Scheme::canonical_compact, options);
  CHECK(code.alphabet() == 6 && code.used() == 4 && code.longest() == 2);
  CHECK(code.bit_order() == BitOrder::lsb_first && code.memory() == code_memory(code.get()));
  CHECK(code.lengths() == U8{2, 0, 2, 2, 0, 2} && code.codeword(3).bits == 2);
  CHECK(code.codewords().symbols == U32{0, 2, 3, 5} && code.codewords().bits == U64{0, 1, 2, 3});
  CHECK(same(code.convert(Scheme::tree), code));
  CHECK(same(Code::from_codewords({0, 2, 3}, {1, 2, 2}), tiny()));
}

static void errors() {
  Code code = tiny();
  std::array<uint8_t, 2> small;
  CHECK(ERROR_OF(code.encode({0, 7})).what() == std::string("symbol 7 has no codeword"));
  CHECK(ERROR_OF(code.lengths(small)).needed() == 3);
  THROWS(capacity, code.serialize(small));
  THROWS(truncated, code.decode(U8{0}, SIZE_MAX));
  THROWS(no_code, Code::from_lengths({1, 1, 1}, Scheme::tree));
  THROWS(argument, Code::build_sparse({1, 2}, {1}, Scheme::tree));
  for (auto field : {&Options::cut_depth, &Options::jump_bits, &Options::short_length}) {
    Options options;
    options.*field = 29;
    THROWS(argument, Code::build({1}, Scheme::tree, options));
  }
  Options strict;
  strict.max_alphabet = 2;
  THROWS(limit, Code::deserialize(code.serialize(), strict));
  Code moved = std::move(code);
  THROWS(argument, code.encode({0}));
}

static void frames() {
  Code code = tiny();
  U8 frame = code.encode_frame(U8{2, 0}), room(code.frame_bound(2));
  std::array<uint16_t, 3> shorts{2, 0, 1};
  CHECK(code.encode_frame(Span<const uint16_t>(shorts.data(), 2), room) == frame.size());
  CHECK(code.decode_frame<char>(room) == std::vector<char>{2, 0});
  Progress progress = code.decode_frame(room, shorts);
  CHECK(progress.consumed == frame.size() && progress.produced == 2);
  FrameInfo info = frame_info({frame.data(), frame_header_size});
  CHECK(info.size == frame.size() && info.count == 2);
  frame.back() ^= 1;
  THROWS(corrupt, code.decode_frame(frame));
}

static void streams() {
  uint8_t byte[1];
  U32 symbols(9);
  Encoder encoder(tiny());
  CHECK(encoder.encode({1, 2}, byte).consumed == 2 && encoder.bits() == 4);
  CHECK(encoder.finish(Padding::ones) == U8{0xbf});
  Encoder buffered(tiny());
  U8 last(encoder_finish_bound);
  buffered.encode({1, 2}, byte);
  CHECK(ERROR_OF(buffered.finish(byte)).needed() == encoder_finish_bound);
  CHECK(buffered.finish(last) == 1 && last[0] == 0xb0);
  byte[0] = 0xbf;

  Decoder counted(tiny(), 5), until = Decoder::until(tiny(), 2);
  CHECK(counted.decode(byte, symbols).produced == 4 && !counted.finished());
  THROWS(truncated, counted.finish());
  CHECK(until.decode(byte, symbols).produced == 2 && until.finished());
  Decoder damaged(Code::from_lengths({1, 2}, Scheme::canonical_table), 9);
  THROWS(corrupt, damaged.decode(byte, symbols));
  CHECK(damaged.progress().produced == 1 && symbols[0] == 1);

  Code code = tiny();
  BitWriter writer(byte, BitOrder::msb_first);
  writer.symbol(code, 1), writer.bits(1, 3), writer.pad(Padding::ones);
  CHECK(byte[0] == 0x8f && writer.position() == 8);
  BitReader reader(byte, BitOrder::msb_first);
  CHECK(reader.symbol(code) == 1 && reader.bits(3) == 1);
  reader.align();
  THROWS(truncated, reader.bits(1));
  CHECK(reader.position() == 8);
}

static void formats() {
  const U64 weights{1, 9, 0, 4, 1};
  U8 header(deflate_header_bound + 1);
  uint64_t written = 3, read = 3;
  DeflateCodes deflate = build_deflate(weights, {2, 1});
  export_deflate(deflate.literals, deflate.distances, header, written);
  CHECK(same(import_deflate(header, read).literals, deflate.literals) && read == written);
  CHECK(fixed_deflate().distances.used() == 32);

  std::vector<JpegTable> tables;
  for (int i = 0; i < 9; i++) tables.push_back({i ? jpeg_ac : jpeg_dc, build_jpeg(weights)});
  std::vector<JpegTable> imported = import_jpeg(export_jpeg(tables));
  CHECK(imported.size() == 9 && imported[8].slot == jpeg_ac &&
        same(imported[8].code, tables[0].code));

  U8 description = export_zstd(build_zstd(weights));
  auto [zstd, consumed] = import_zstd(description);
  CHECK(same(zstd, build_zstd(weights)) && consumed == description.size());
  THROWS(unsupported, export_zstd(tiny()));
  CHECK(export_vorbis(build_vorbis(weights)) == U8{3, 1, 0, 2, 3});
  CHECK(same(import_vorbis({1, 2, 2}), tiny()) && same(import_json(export_json(tiny())), tiny()));

  // The example of RFC 7541, C.4.2.
  const U8 no_cache{0xa8, 0xeb, 0x10, 0x64, 0x9c, 0xbf};
  CHECK(encode_hpack("no-cache") == no_cache && decode_hpack(no_cache) == copy("no-cache"));
  CHECK(encode_hpack("no-cache", header) == 6 && decode_hpack(no_cache, header) == 8);
  CHECK(fixed_hpack().used() == 257);
}

static void keys() {
  const std::vector<std::string> sorted{"", "a", "apple", "apricot", "b", std::string(99, '\xfe')};
  Keys dictionary = Keys::deserialize(Keys::build(sorted).serialize());
  KeyBatch plain, encoded, decoded;
  for (const std::string &key : sorted) plain.push_back(key);
  dictionary.encode_batch(plain, encoded);
  dictionary.decode_batch(encoded, decoded);
  CHECK(decoded.bytes == plain.bytes && decoded.offsets == plain.offsets);

  PrefixBounds bounds = dictionary.prefix_bounds("ap");
  U8 room(dictionary.encode_bound(99));
  for (size_t i = 0; i < encoded.size(); i++) {
    U8 one = dictionary.encode(sorted[i]);
    CHECK(one == copy(encoded[i]) && dictionary.decode(one) == copy(sorted[i]));
    CHECK(i == 0 || copy(encoded[i - 1]) < one);
    CHECK((bounds.lower <= one && one < *bounds.upper) == (i == 2 || i == 3));
    CHECK(dictionary.encode(sorted[i], room) == one.size());
    CHECK(dictionary.decode(one, room) <= dictionary.decode_bound(one.size()));
  }
  CHECK(!dictionary.prefix_bounds("").upper && dictionary.memory() > 0);
  THROWS(capacity, dictionary.serialize({room.data(), 1}));
  plain.bytes.pop_back();
  THROWS(argument, dictionary.encode_batch(plain, encoded));
  CHECK(encoded.size() == 0);
}

static void key_batches() {
  KeyBatch batch;
  batch.push_back("first");
  for (size_t i = 0; i < 40; i++) batch.push_back(batch[i]);
  CHECK(batch.size() == 41 && copy(batch[40]) == copy("first"));

  KeyBatch moved = std::move(batch), encoded;
  Keys dictionary = Keys::build({"first", "second"});
  dictionary.encode_batch(batch, encoded);
  CHECK(encoded.size() == 0);
  batch.push_back("again");
  CHECK(batch.size() == 1 && copy(batch[0]) == copy("again"));
  CHECK(dictionary.serialize() ==
        Keys::build(std::vector<std::string>{"first", "second"}).serialize());
}

static void sequences() {
  const uint32_t big = 4000000000;
  Sequence sequence = Sequence::deserialize(Sequence::build({7, big, 7, 2, big, 7}).serialize());
  CHECK(sequence.size() == 6 && sequence.distinct() == 3);
  CHECK(sequence.access(1) == big && sequence.rank(7, 3) == 2 && sequence.select(big, 1) == 4);
  U32 symbols(2);
  U64 ranks(2), positions(2);
  sequence.access_batch({3, 5}, symbols);
  sequence.rank_batch(symbols, {3, 5}, ranks);
  sequence.select_batch(symbols, ranks, positions);
  CHECK(symbols == U32{2, 7} && ranks == U64{0, 2} && positions == U64{3, 5});
  CHECK(sequence.extract(2, 3) == U32{7, 2, big});
  CHECK(sequence.counts(0, 3).symbols == U32{7, big} && sequence.counts(0, 3).counts == U64{2, 1});
  CHECK(sequence.most_frequent(1, 5, 2).symbols == U32{big, 2});
  THROWS(argument, sequence.access_batch({1}, symbols));
  THROWS(argument, sequence.extract(0, SIZE_MAX));
  THROWS(argument, sequence.counts(4, 3));
}

int main() {
  for (auto test : {library, ranges, every_scheme, facts, errors, frames, streams, formats, keys,
                    key_batches, sequences})
    test();
}
