// The wrapper for codes over letters.
#include "check.hpp"

int main() {
  // The codewords are 00, 10, none, 010, 11 and 011.
  const LetterCode built = LetterCode::build({8, 5, 0, 3, 2, 1}, {10, 20});
  const U8 stored = built.serialize();
  const LetterCode code = LetterCode::deserialize(stored);
  CHECK(code.costs() == U32{10, 20} && code.alphabet() == 6 && code.used() == 5);
  CHECK(code.codeword(3) == U8{0, 1, 0} && code.cost(3) == 40 && code.memory() == built.memory());
  U8 room(stored.size());
  CHECK(code.serialize(room) == stored.size() && room == stored);

  const U8 letters = {0, 0, 0, 1, 1, 1, 0};
  CHECK(code.encode({0, 5, 1}) == letters && code.decode(letters) == U32{0, 5, 1});
  room.resize(code.encode_bound(3));
  CHECK(code.encode(std::vector<int>{0, 5, 1}, room) == letters.size());
  std::vector<int> two(2);
  CHECK(code.decode(letters, two).consumed == 5 && two == std::vector<int>{0, 5});

  const Bytes cut(letters.data(), 4);
  THROWS(truncated, code.decode(cut));
  const Progress done = code.decode_prefix(cut, two);
  CHECK(done.consumed == 2 && done.produced == 1);
  THROWS(corrupt, code.decode_prefix(U8{2}, two));
  THROWS(symbol, code.codeword(2));
  THROWS(argument, LetterCode::build({1, 1}, {1, 0}));
  THROWS(limit, LetterCode::build({1, 1}, {1, 256}));

  // The lightest of these has more letters than encode's first guess.
  U64 steep(40);
  for (size_t i = 0; i < steep.size(); i++) steep[i] = uint64_t{1} << i;
  CHECK(LetterCode::build(steep, {1, 1}).codeword(0).size() == 39);
}
