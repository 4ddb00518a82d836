// Arrays in one call: every type of element, the containers that users have, and the errors.
#include <array>
#include <cstddef>
#include <limits>
#include <string>

#include "check.hpp"

template <class T>
static void round_trip(ElementType type) {
  std::vector<T> values(70000);
  for (size_t i = 0; i < values.size(); i++) values[i] = static_cast<T>(i * i % 7);
  values[1] = std::numeric_limits<T>::min();
  values[2] = std::numeric_limits<T>::max();

  U8 packed = compress(values);
  CHECK(packed.size() < values.size() / 2);
  CHECK(element_type<T> == type && compressed_info(packed).type == type);
  CHECK(compressed_info(packed).count == values.size());
  CHECK(compressed_size({packed.data(), 23}) == packed.size());
  CHECK(decompress<T>(packed) == values);
  CHECK(decompress_range<T>(packed, 65530, 10) == std::vector<T>(&values[65530], &values[65540]));

  U8 room(compress_bound<T>(values.size()));
  room.resize(compress_into(values, room));
  CHECK(room == packed && compress(values.data(), values.size()) == packed);
  std::vector<T> back(values.size() + 5);
  CHECK(decompress_into(packed, back) == values.size());
  CHECK(std::equal(values.begin(), values.end(), back.begin()));
}

static void containers() {
  std::string text = "abracadabra", back(11, ' ');
  U8 packed = compress(text);
  CHECK(compressed_info(packed).type == ElementType::u8 && compress("abracadabra") == packed);
  CHECK(decompress_into(packed, back) == 11 && back == text);
  CHECK(decompress<std::byte>(packed)[1] == std::byte{'b'});

  const long long signed_values[] = {-3, 0, 4};
  std::array<int64_t, 2> two{};
  decompress_range_into(compress(signed_values), 1, two);
  CHECK(two[0] == 0 && two[1] == 4);
  CHECK(decompress<uint32_t>(compress(U32{})).empty());
}

static void errors() {
  U32 values(1000, 7), few(999);
  U8 packed = compress(values), small(packed.size() - 1);
  THROWS(argument, decompress<int32_t>(packed));
  THROWS(argument, decompress_range<uint32_t>(packed, 999, 2));
  THROWS(argument, decompress_range<uint32_t>(packed, 0, SIZE_MAX));
  CHECK(ERROR_OF(decompress_into(packed, few)).needed() == 1000);
  CHECK(ERROR_OF(compress_into(values, small)).needed() == packed.size());
  THROWS(truncated, decompress<uint32_t>({packed.data(), packed.size() - 1}));
  packed.back() ^= 1;
  THROWS(corrupt, decompress<uint32_t>(packed));
}

int main() {
  round_trip<uint8_t>(ElementType::u8);
  round_trip<uint16_t>(ElementType::u16);
  round_trip<uint32_t>(ElementType::u32);
  round_trip<uint64_t>(ElementType::u64);
  round_trip<int8_t>(ElementType::i8);
  round_trip<int16_t>(ElementType::i16);
  round_trip<int32_t>(ElementType::i32);
  round_trip<int64_t>(ElementType::i64);
  containers();
  errors();
}
