// The calls take the containers and integer types that programs already have.
#include <array>
#include <deque>
#include <list>
#include <map>
#include <unordered_map>

#include "check.hpp"

// The code 0, 10, 11.
static Code tiny() { return Code::from_lengths({1, 2, 2}, Scheme::canonical_table); }

enum class Token : int16_t { first, second, third };

// A caller's own type that converts to a view.
struct Wrapped {
  U32 symbols;
  operator Symbols() const { return symbols; }
};

static_assert(!std::is_convertible_v<std::vector<double> &, Input<uint64_t>>);
static_assert(!std::is_convertible_v<std::vector<bool> &, Input<uint32_t>>);
static_assert(!std::is_convertible_v<const U32 &, Output<uint32_t>>);

// `symbols` holds 2, 0, 1 in some form.
template <class R>
static void check_symbols(const R &symbols) {
  Code code = tiny();
  CHECK(code.encode(symbols).bytes == U8{0xd0});
  CHECK(code.encode_frame(symbols) == code.encode_frame({2, 0, 1}));
  CHECK(histogram(symbols, 4) == U64{1, 1, 1, 0});
  CHECK(Sequence::build(symbols).access(0) == 2);
}

static void symbols() {
  check_symbols(std::string("\2\0\1", 3));
  check_symbols(std::vector<int>{2, 0, 1});
  check_symbols(std::array<size_t, 3>{2, 0, 1});
  check_symbols(std::deque<uint16_t>{2, 0, 1});
  check_symbols(std::vector<Token>{Token::third, Token::first, Token::second});

  Code code = tiny();
  int two = 2, plain[] = {2, 0, 1};
  const char *c_string = "\2\1";
  CHECK(code.encode({two, 0, 1}).bytes == U8{0xd0} && code.encode({plain, 3}).bytes == U8{0xd0});
  CHECK(code.encode({plain, plain + 3}).bytes == U8{0xd0});
  CHECK(code.encode(Wrapped{{2, 0, 1}}).bytes == U8{0xd0});
  CHECK(code.encode(c_string).bytes == U8{0xe0} && code.encode("\2\1").bytes == U8{0xe0});
  CHECK(code.encode(L"\2\1").bytes == U8{0xe0});
  uint8_t byte[1];
  CHECK(Encoder(code).encode(std::string("\2\2\2\1"), byte).consumed == 4);
}

static void characters_are_bytes() {
  const std::string text = "caf\xc3\xa9";
  Code code = Code::build(histogram(text, 256), Scheme::canonical_compact);
  Encoded encoded = code.encode(text);
  CHECK(code.decode(encoded.bytes, 5) == U32{'c', 'a', 'f', 0xc3, 0xa9});
  std::string again(5, ' ');
  CHECK(code.decode(encoded.bytes, again) == encoded.bits && again == text);
  std::vector<int8_t> signed_bytes(encoded.bytes.begin(), encoded.bytes.end());
  CHECK(code.decode<char>(signed_bytes, 5) == std::vector<char>(text.begin(), text.end()));

  const char *key = "cafe";
  Keys keys = Keys::build(std::vector<const char *>{key, "cake"});
  CHECK(keys.encode(key) == keys.encode(std::string(key)));
}

static void weights_and_lengths() {
  const Scheme scheme = Scheme::canonical_table;
  const U8 lengths{1, 2, 2};
  CHECK(Code::build(std::vector<int>{5, 2, 1}, scheme).lengths() == lengths);
  CHECK(Code::build(std::list<long long>{5, 2, 1}, scheme).lengths() == lengths);
  CHECK(Code::build(U32{5, 2, 1}, scheme).lengths() == lengths);
  CHECK(Code::build_sparse(std::map<char, int>{{0, 5}, {1, 2}, {2, 1}}, scheme).lengths() ==
        lengths);
  CHECK(Code::build_sparse(std::unordered_map<int, size_t>{{70000, 1}}, scheme).alphabet() ==
        70001);
  CHECK(Code::from_lengths(std::vector<int>{1, 2, 2}, scheme).lengths() == lengths);
  CHECK(Code::from_codewords(U32{0, 2, 3}, U32{1, 2, 2}).codeword(2).bits == 3);
}

static void outputs() {
  Code code = tiny();
  std::vector<int> ints(3);
  std::vector<size_t> sizes(3);
  CHECK(code.decode(U8{0xd0}, ints) == 5 && ints == std::vector<int>{2, 0, 1});
  CHECK(code.decode_frame(code.encode_frame({1, 2}), sizes).produced == 2 && sizes[1] == 2);
  CHECK(code.decode_frame<Token>(code.encode_frame({1}))[0] == Token::second);
  CHECK(Decoder(code, 3).decode(U8{0xd0}, sizes).produced == 3 && sizes[0] == 2);
  CHECK(code.lengths(ints) == 3 && ints == std::vector<int>{1, 2, 2});
  add_to_histogram({0, 2, 2}, ints);
  CHECK(ints == std::vector<int>{2, 2, 4});
  Sequence::build({7, 8, 7}).rank_batch({7, 7, 8}, std::vector<int>{1, 3, 3}, ints);
  CHECK(ints == std::vector<int>{1, 2, 1});
}

static void values_that_do_not_fit() {
  CHECK(ERROR_OF(Code::build(std::vector<int>{5, -2}, Scheme::tree)).what() ==
        std::string("element 1 is -2, which is outside 0 to 18446744073709551615"));
  THROWS(argument, Code::build(std::vector<int64_t>{-1}, Scheme::tree));
  THROWS(argument, Code::from_lengths(std::vector<int>{257, 1}, Scheme::tree));
  THROWS(argument, tiny().encode(U64{uint64_t{1} << 32}));
  THROWS(argument, tiny().encode_frame(std::vector<int8_t>{-1}));
  Code wide = Code::build_sparse({256u, 4000000000u}, {1, 1}, Scheme::tree);
  THROWS(argument, wide.decode<char>(U8{0}, 1));
  THROWS(argument, wide.decode<int>(U8{0x80}, 1));
}

static void handles_assigned_later() {
  struct {
    Code code;
    Decoder decoder;
    Encoder encoder;
    Keys keys;
    Sequence sequence;
  } members;
  CHECK(!members.code && members.code.used() == 0);
  THROWS(argument, members.code.encode({0}));
  THROWS(argument, members.sequence.extract(0, SIZE_MAX / 16));
  members.code = tiny();
  members.decoder = Decoder(members.code, 0);
  CHECK(members.code && members.code.used() == 3 && members.decoder.finished());
  std::map<int, Code> codes;
  codes[7] = std::move(members.code);
  CHECK(codes[7].used() == 3);
}

// A sequence of one symbol takes no bits, so a few stored bytes can make it as long as they like.
static void the_longest_sequence() {
  // The symbol 7, 2^64 - 1 times.
  const U8 stored{
      0xc5, 0x50, 0x46, 0x53, 0x01, 0x28, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff,
      0x01, 0x1c, 0xc5, 0x50, 0x46, 0x43, 0x01, 0x12, 0x29, 0x0a, 0x00, 0x01, 0x01, 0x02, 0x00,
      0x10, 0x01, 0x00, 0x01, 0x02, 0x00, 0x01, 0x01, 0x00, 0x01, 0xc0, 0x24, 0xe2, 0x8d, 0xdf,
      0x00, 0x3d, 0xac, 0x0f, 0x0c};
  Sequence sequence = Sequence::deserialize(stored);
  CHECK(sequence.size() == UINT64_MAX && sequence.extract(0, 5) == U32(5, 7));
  CHECK(sequence.extract(UINT64_MAX - 2, 2) == U32(2, 7));
  CHECK(sequence.counts(0, UINT64_MAX).counts == U64{UINT64_MAX});
  THROWS(argument, sequence.extract(UINT64_MAX - 2, 3));
  THROWS(limit, sequence.extract(0, SIZE_MAX));
}

int main() {
  for (auto test : {symbols, characters_are_bytes, weights_and_lengths, outputs,
                    values_that_do_not_fit, handles_assigned_later, the_longest_sequence})
    test();
}
