// exchange.c, in C++.
#include <fstream>
#include <prefixcode.hpp>

static void save(const char *path, const std::vector<uint8_t> &bytes) {
  std::ofstream(path, std::ios::binary) << std::string(bytes.begin(), bytes.end());
}

static std::string load(const char *path) {
  std::ifstream file(path, std::ios::binary);
  return std::string(std::istreambuf_iterator<char>(file), {});
}

int main(int argc, char **argv) {
  using prefixcode::Code;
  if (argc != 4) return 2;
  std::vector<uint32_t> symbols;
  for (uint32_t i = 0; i < 20000; i++) symbols.push_back(i * i % 1009 % (1 + i % 700));
  if (std::string(argv[1]) == "read")
    return Code::deserialize(load(argv[2])).decode_frame(load(argv[3])) != symbols;
  Code code =
      Code::build(prefixcode::histogram(symbols, 700), prefixcode::Scheme::alphabetic_compact);
  save(argv[2], code.serialize());
  save(argv[3], code.encode_frame(symbols));
}
