// BitReader and BitWriter, which code a symbol at a time, with raw bits between. The buffer must
// outlive the reader or writer. Include <prefixcode.hpp>, not this file.
#ifndef PREFIXCODE_CURSORS_HPP
#define PREFIXCODE_CURSORS_HPP

#include "code.hpp"

namespace prefixcode {

class BitReader {
 public:
  BitReader(Bytes in, BitOrder order, uint64_t position = 0)
      : in_(in), cursor_{position, uint32_t(order)} {}
  // These bytes would be gone before the first read: give them a name.
  template <class R, class = detail::IfOwningTemporary<R>>
  BitReader(R &&, BitOrder, uint64_t = 0) = delete;
  BitReader(std::initializer_list<uint8_t>, BitOrder, uint64_t = 0) = delete;

  uint32_t symbol(const Code &code) {
    return detail::result<uint32_t>(code_read_symbol, &cursor_, in_.data(), in_.size(), code.get());
  }
  uint64_t bits(uint32_t count) {
    return detail::result<uint64_t>(code_read_bits, &cursor_, in_.data(), in_.size(), count);
  }
  void align() noexcept { cursor_.position = (cursor_.position + 7) / 8 * 8; }
  uint64_t position() const noexcept { return cursor_.position; }

 private:
  Bytes in_;
  code_cursor_t cursor_;
};

class BitWriter {
 public:
  BitWriter(Span<uint8_t> out, BitOrder order, uint64_t position = 0)
      : out_(out), cursor_{position, uint32_t(order)} {}
  // This buffer would be gone before the first write: give it a name.
  template <class R, class = detail::IfOwningTemporary<R>>
  BitWriter(R &&, BitOrder, uint64_t = 0) = delete;

  void symbol(const Code &code, uint32_t value) {
    detail::check(code_write_symbol(&cursor_, out_.data(), out_.size(), code.get(), value));
  }
  void bits(uint64_t value, uint32_t count) {
    detail::check(code_write_bits(&cursor_, out_.data(), out_.size(), value, count));
  }
  void pad(Padding padding = Padding::zeros) {
    detail::check(code_write_padding(&cursor_, out_.data(), out_.size(), uint32_t(padding)));
  }
  uint64_t position() const noexcept { return cursor_.position; }

 private:
  Span<uint8_t> out_;
  code_cursor_t cursor_;
};

}  // namespace prefixcode

#endif
