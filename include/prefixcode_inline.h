// prefixcode inside your own loop: a bit reader, a bit writer, and one symbol at a time through the
// tables that prefixcode.h fills ("Tables in the caller's memory"). This header is C99 and C++. It
// calls nothing in the library, so a program that has its tables need not link it.
//
//     code_reader_t reader = code_reader_at(in, size, 0, CODE_LSB_FIRST);
//     uint32_t value;
//     for (size_t i = 0; i < count; i++) {
//       if (code_get_value(&reader, table, &value) != CODE_OK) return damaged();
//       use(value);
//     }
//
// The functions come in two forms, which may be mixed freely:
// - A checked function returns a status, and never touches a byte outside the buffer. If it fails,
//   the position is as it was. It does not set code_error_message.
// - A function whose name ends in _fast checks nothing. Its comment says what you must ensure.
//
// A reader or writer points into your buffer, which must stay where it is while they are in use. It
// owns nothing, so there is nothing to free, and it serves one thread at a time. Tables are only
// read, so threads may share them. No pointer may be NULL, except a buffer of size 0.
//
// Keep a reader or writer in a local variable of the function that has the loop, and make it with a
// constant bit order. The compiler then holds it in registers, and leaves out the other order.
// Positions count bits from the start of the buffer, as in code_cursor_t. To hand a place to the
// library or to another function, pass its position.
//
// Raw bits come highest first under CODE_MSB_FIRST, as in JPEG, and lowest first under
// CODE_LSB_FIRST, as in DEFLATE.
#ifndef PREFIXCODE_INLINE_H
#define PREFIXCODE_INLINE_H

#include <string.h>

#include "prefixcode.h"

// -------------------------------------------------------------------------------------------------
// The tables: layout 1
//
// This layout never changes, since programs have it compiled in. A table is an array of uint64_t.
//
// Word 0 is the tag: CODE_TABLE_LAYOUT | kind << 8 | bit_order << 16.
//
// In an encoding table, word 1 is the number of symbols. Word 2 + 2s is the codeword of symbol s,
// as the number to write in the table's bit order, and word 3 + 2s is its entry.
//
// In a decoding table, the entries of the root start at word 2, and are indexed by the first bits
// of the input. Word 1 turns the next 64 bits of the input into that index: it is a mask under
// CODE_LSB_FIRST, and a count to shift right by under CODE_MSB_FIRST. Where those bits start longer
// codewords, the entry is a link to a subtable, which the bits after them index. The library
// chooses the widths of the root and of the subtables. An entry has one of three forms:
//
//   bits     of a symbol's entry    with CODE_ENTRY_LINK          with CODE_ENTRY_NO_CODEWORD
//   0-7      length + extra bits    0                             0
//   8-15     the codeword's length  bits before the next index    bits that rule out a codeword
//   16-23    extra bits             bits of the next index        0
//   24-31    0                      the flag                      the flag
//   32-63    the symbol's value     the subtable's first word     CODE_NO_VALUE
// -------------------------------------------------------------------------------------------------

// The words that an encoding table takes for the symbols below `alphabet`.
#define CODE_ENCODING_TABLE_ROOM(alphabet) (2 + 2 * (alphabet))
// Words that are enough for the decoding table of any canonical code with up to `symbols` codewords
// of up to `longest` bits. For other codes, a call with a capacity of 0 gives the room needed.
#define CODE_DECODING_TABLE_ROOM(symbols, longest) (400 + 3 * (symbols) + 64 * (longest))

// The entry sends the look-up on to a subtable. code_look_up_fast never returns such an entry.
#define CODE_ENTRY_LINK (UINT64_C(1) << 24)
// The bits match no codeword or, in an encoding table, the symbol has none.
#define CODE_ENTRY_NO_CODEWORD (UINT64_C(1) << 25)
// The value of an entry with no codeword. If your own values are smaller, the test of their range
// that your loop makes anyway also catches bad input.
#define CODE_NO_VALUE UINT32_MAX

// The most bits that the fast functions may read after one refill, or write between two flushes.
#define CODE_FAST_BITS 56
// The bytes that must be left in the buffer for a fast refill or flush, which accesses 8 of them.
// It moves on by at most 7, so a margin of 8 + 7 n is enough for n + 1 of them.
#define CODE_FAST_MARGIN 8

// Names that end in an underscore are private to this header.
#if defined(__GNUC__)
#define CODE_INLINE_ static inline __attribute__((always_inline, unused))
#define CODE_RARELY_(condition) __builtin_expect(!!(condition), 0)
#else
#define CODE_INLINE_ static inline
#define CODE_RARELY_(condition) (condition)
#endif

// The fields of a symbol's entry.
CODE_INLINE_ uint32_t code_entry_value(uint64_t entry) { return (uint32_t)(entry >> 32); }
CODE_INLINE_ uint32_t code_entry_length(uint64_t entry) { return (uint8_t)(entry >> 8); }
CODE_INLINE_ uint32_t code_entry_extra_bits(uint64_t entry) { return (uint8_t)(entry >> 16); }
// The bits of the codeword and its extra bits together.
CODE_INLINE_ uint32_t code_entry_total_bits(uint64_t entry) { return (uint8_t)entry; }

// Word 0 of a table of this kind and bit order.
CODE_INLINE_ uint64_t code_tag_(uint32_t kind, uint32_t bit_order) {
  return CODE_TABLE_LAYOUT | kind << 8 | (uint64_t)bit_order << 16;
}

// Turns eight bytes as they lie in memory into a window, whose first bit is its highest under
// CODE_MSB_FIRST and else its lowest. It is its own inverse.
CODE_INLINE_ uint64_t code_order_bytes_(uint64_t word, uint32_t bit_order) {
#if defined(__GNUC__) && defined(__BYTE_ORDER__)
  int swap = (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__) == (bit_order == CODE_MSB_FIRST);
  return swap ? __builtin_bswap64(word) : word;
#else
  const uint16_t one = 1;
  if (*(const uint8_t *)&one != (bit_order == CODE_MSB_FIRST)) return word;
  word = (word >> 8 & UINT64_C(0x00FF00FF00FF00FF)) | (word & UINT64_C(0x00FF00FF00FF00FF)) << 8;
  word = (word >> 16 & UINT64_C(0x0000FFFF0000FFFF)) | (word & UINT64_C(0x0000FFFF0000FFFF)) << 16;
  return word >> 32 | word << 32;
#endif
}

// The number made by the `count` bits of a window that follow its first `skip`. Both are below 64.
CODE_INLINE_ uint64_t code_field_(uint64_t window, uint32_t bit_order, uint32_t skip,
                                  uint32_t count) {
  if (bit_order == CODE_MSB_FIRST) return window << skip >> 1 >> (63 - count);
  return window >> skip & ((UINT64_C(1) << count) - 1);
}

// -------------------------------------------------------------------------------------------------
// Reading
//
// A reader loads bits ahead of its position, and those are said to be ready. The checked functions
// load what they need. In a fast loop, call code_refill_fast, and then take up to CODE_FAST_BITS
// bits before you call it again. Start with code_reader_at.
// -------------------------------------------------------------------------------------------------

// A place in a buffer that is being read. Its fields are private.
typedef struct code_reader {
  const uint8_t *start, *next, *end;  // `next` is the first byte that `held` does not count
  // The next bits. After the first `held` of them come more bits of the input or zeros, so loading
  // a byte a second time with `|` does no harm.
  uint64_t window;
  uint32_t held;
  uint32_t bit_order;
} code_reader_t;

// The bits before the reader.
CODE_INLINE_ uint64_t code_reader_position(const code_reader_t *reader) {
  return 8 * (uint64_t)(reader->next - reader->start) - reader->held;
}

// The bytes that the reader has not loaded yet, for checking against CODE_FAST_MARGIN.
CODE_INLINE_ size_t code_reader_margin(const code_reader_t *reader) {
  return (size_t)(reader->end - reader->next);
}

// Puts the bits of `word` into the window after those that it holds, without counting them.
CODE_INLINE_ void code_merge_(code_reader_t *reader, uint64_t word) {
  reader->window |=
      reader->bit_order == CODE_MSB_FIRST ? word >> reader->held : word << reader->held;
}

// Makes CODE_FAST_BITS bits ready. The reader's margin must be at least CODE_FAST_MARGIN.
CODE_INLINE_ void code_refill_fast(code_reader_t *reader) {
  uint64_t word;
  memcpy(&word, reader->next, 8);
  code_merge_(reader, code_order_bytes_(word, reader->bit_order));
  // Only the whole bytes that fit are counted. With 13 bits held that is 6, which makes 61 bits.
  reader->next += 7 - reader->held / 8;
  reader->held |= 56;
}

// Makes CODE_FAST_BITS bits ready or, near the end of the input, all that are left.
CODE_INLINE_ void code_refill_(code_reader_t *reader) {
  if (CODE_RARELY_(code_reader_margin(reader) < CODE_FAST_MARGIN)) {
    for (; reader->held < 56 && reader->next != reader->end; reader->held += 8) {
      uint64_t byte = *reader->next++;
      code_merge_(reader, reader->bit_order == CODE_MSB_FIRST ? byte << 56 : byte);
    }
  } else {
    code_refill_fast(reader);
  }
}

// The next `count` bits as a number, without taking them. They must be ready.
CODE_INLINE_ uint64_t code_peek_bits_fast(const code_reader_t *reader, uint32_t count) {
  return code_field_(reader->window, reader->bit_order, 0, count);
}

// Takes `count` bits, which must be ready.
CODE_INLINE_ void code_skip_bits_fast(code_reader_t *reader, uint32_t count) {
  reader->window =
      reader->bit_order == CODE_MSB_FIRST ? reader->window << count : reader->window >> count;
  reader->held -= count;
}

// Takes `count` bits, which must be ready, and returns them as a number.
CODE_INLINE_ uint64_t code_get_bits_fast(code_reader_t *reader, uint32_t count) {
  uint64_t number = code_peek_bits_fast(reader, count);
  code_skip_bits_fast(reader, count);
  return number;
}

// Returns the entry for the next codeword, and takes no bits. As many bits must be ready as the
// code's longest codeword has, and `table` must be a decoding table in the reader's bit order.
CODE_INLINE_ uint64_t code_look_up_fast(const code_reader_t *reader, const uint64_t *table) {
  uint64_t window = reader->window;
  uint64_t entry =
      table[2 + (reader->bit_order == CODE_MSB_FIRST ? window >> table[1] : window & table[1])];
  while (CODE_RARELY_(entry & CODE_ENTRY_LINK)) {
    entry = table[code_entry_value(entry) + code_field_(window, reader->bit_order,
                                                        code_entry_length(entry),
                                                        code_entry_extra_bits(entry))];
  }
  return entry;
}

// Takes the codeword of the entry just looked up and its extra bits, all of which must be ready.
// Returns the entry's value plus the number that the extra bits spell. If the entry has no
// codeword, it takes nothing and returns CODE_NO_VALUE.
CODE_INLINE_ uint32_t code_take_entry_fast(code_reader_t *reader, uint64_t entry) {
  uint32_t length = code_entry_length(entry) % 64, total = code_entry_total_bits(entry);
  uint64_t extra = reader->bit_order == CODE_MSB_FIRST
                       ? code_field_(reader->window, CODE_MSB_FIRST, length,
                                     code_entry_extra_bits(entry))
                       : code_peek_bits_fast(reader, total) >> length;
  code_skip_bits_fast(reader, total);
  return code_entry_value(entry) + (uint32_t)extra;
}

// code_look_up_fast and code_take_entry_fast in one.
CODE_INLINE_ uint32_t code_get_value_fast(code_reader_t *reader, const uint64_t *table) {
  return code_take_entry_fast(reader, code_look_up_fast(reader, table));
}

// A reader `position` bits into `in`. A position past the end is taken as the end.
CODE_INLINE_ code_reader_t code_reader_at(const uint8_t *in, size_t size, uint64_t position,
                                          uint32_t bit_order) {
  code_reader_t reader = {in, in, in, 0, 0, bit_order};
  if (size == 0) return reader;
  if (position / 8 >= size) position = 8 * (uint64_t)size;
  reader.next += position / 8;
  reader.end += size;
  code_refill_(&reader);
  code_skip_bits_fast(&reader, (uint32_t)(position % 8));
  return reader;
}

// Skips to the next whole byte, unless the reader is at one.
CODE_INLINE_ void code_reader_align(code_reader_t *reader) {
  code_skip_bits_fast(reader, reader->held % 8);
}

// The bits of the input after the reader, ready or not.
CODE_INLINE_ uint64_t code_bits_left_(const code_reader_t *reader) {
  return 8 * (uint64_t)code_reader_margin(reader) + reader->held;
}

// Takes 0 to 64 bits, which the input must have, in two parts that each fit the window.
CODE_INLINE_ uint64_t code_get_wide_(code_reader_t *reader, uint32_t count) {
  uint32_t first_count = count / 2, second_count = count - first_count;
  uint64_t first, second;
  code_refill_(reader);
  first = code_get_bits_fast(reader, first_count);
  code_refill_(reader);
  second = code_get_bits_fast(reader, second_count);
  return reader->bit_order == CODE_MSB_FIRST ? first << second_count | second
                                             : first | second << first_count;
}

// Reads a number of `count` bits, 0 to 64. It is CODE_ERROR_TRUNCATED if fewer are left. On failure
// `*number` is 0.
CODE_INLINE_ code_status_t code_get_bits(code_reader_t *reader, uint32_t count, uint64_t *number) {
  *number = 0;
  if (count > 64) return CODE_ERROR_ARGUMENT;
  code_refill_(reader);
  if (CODE_RARELY_(count > CODE_FAST_BITS || count > reader->held)) {
    if (count > code_bits_left_(reader)) return CODE_ERROR_TRUNCATED;
    *number = code_get_wide_(reader, count);
  } else {
    *number = code_get_bits_fast(reader, count);
  }
  return CODE_OK;
}

// Reads one codeword and its extra bits, and gives the symbol's value plus the number that those
// bits spell. If the table's spec had neither values nor extra bits, that is the symbol. It is
// CODE_ERROR_TRUNCATED if the input ends first, CODE_ERROR_CORRUPT if the bits match no codeword,
// and CODE_ERROR_ARGUMENT unless `table` is a decoding table of this layout in the reader's bit
// order. On failure `*value` is 0.
CODE_INLINE_ code_status_t code_get_value(code_reader_t *reader, const uint64_t *table,
                                          uint32_t *value) {
  uint64_t entry;
  *value = 0;
  if (table[0] != code_tag_(CODE_DECODING_TABLE, reader->bit_order)) return CODE_ERROR_ARGUMENT;
  code_refill_(reader);
  entry = code_look_up_fast(reader, table);
  if (CODE_RARELY_(code_entry_total_bits(entry) > reader->held || entry & CODE_ENTRY_NO_CODEWORD)) {
    // The window may have been too short to judge by, so look again with all 64 of its bits. At
    // least 56 are held unless the input has ended, so one more byte fills it.
    code_reader_t wide = *reader;
    if (wide.next != wide.end) {
      code_merge_(&wide, (uint64_t)*wide.next << (wide.bit_order == CODE_MSB_FIRST ? 56 : 0));
    }
    entry = code_look_up_fast(&wide, table);
    if (code_entry_length(entry) + code_entry_extra_bits(entry) > code_bits_left_(reader)) {
      return CODE_ERROR_TRUNCATED;
    }
    if (entry & CODE_ENTRY_NO_CODEWORD) return CODE_ERROR_CORRUPT;
    code_get_wide_(reader, code_entry_length(entry));
    code_refill_(reader);
    *value = code_entry_value(entry) +
             (uint32_t)code_get_bits_fast(reader, code_entry_extra_bits(entry));
  } else {
    *value = code_take_entry_fast(reader, entry);
  }
  return CODE_OK;
}

// -------------------------------------------------------------------------------------------------
// Writing
//
// Start with code_writer_at. The fast functions only gather bits in the writer, and code_flush_fast
// stores them. Flush after the fast functions before you call a checked one.
//
// After a flush or a checked function, the buffer holds everything so far, with zeros up to a whole
// byte. The bytes after those, within the capacity, may be overwritten.
// -------------------------------------------------------------------------------------------------

// A place in a buffer that is being written. Its fields are private.
typedef struct code_writer {
  uint8_t *start, *next, *end;  // `next` is the first byte that is not finished
  // The bits from `next` on, as a number of `held` bits. Under CODE_MSB_FIRST, older bits may
  // linger above them.
  uint64_t pending;
  uint32_t held;
  uint32_t bit_order;
} code_writer_t;

// A writer `position` bits into `out`, which keeps the bits before there. A position past the end
// is taken as the end.
CODE_INLINE_ code_writer_t code_writer_at(uint8_t *out, size_t capacity, uint64_t position,
                                          uint32_t bit_order) {
  code_writer_t writer = {out, out, out, 0, 0, bit_order};
  if (capacity == 0) return writer;
  if (position / 8 >= capacity) position = 8 * (uint64_t)capacity;
  writer.next += position / 8;
  writer.end += capacity;
  writer.held = (uint32_t)(position % 8);
  if (writer.held > 0) {
    uint64_t byte = *writer.next;
    writer.pending = bit_order == CODE_MSB_FIRST ? byte >> (8 - writer.held)
                                                 : byte & ((1u << writer.held) - 1);
  }
  return writer;
}

// The bits before the writer.
CODE_INLINE_ uint64_t code_writer_position(const code_writer_t *writer) {
  return 8 * (uint64_t)(writer->next - writer->start) + writer->held;
}

// The bytes of the buffer that are not finished yet, for checking against CODE_FAST_MARGIN.
CODE_INLINE_ size_t code_writer_margin(const code_writer_t *writer) {
  return (size_t)(writer->end - writer->next);
}

// Appends `number`, which must fit in `count` bits. At most CODE_FAST_BITS go between two flushes.
CODE_INLINE_ void code_put_bits_fast(code_writer_t *writer, uint64_t number, uint32_t count) {
  if (writer->bit_order == CODE_MSB_FIRST) {
    writer->pending = writer->pending << count | number;
  } else {
    writer->pending |= number << writer->held;
  }
  writer->held += count;
}

// The entry of `symbol` in an encoding table. The symbol must be within the table's alphabet.
CODE_INLINE_ uint64_t code_symbol_entry_fast(const uint64_t *table, uint32_t symbol) {
  return table[3 + 2 * (size_t)symbol];
}

// Appends the codeword of `symbol`, which must have one, and none of its extra bits. `table` must
// be an encoding table in the writer's bit order.
CODE_INLINE_ void code_put_symbol_fast(code_writer_t *writer, const uint64_t *table,
                                       uint32_t symbol) {
  code_put_bits_fast(writer, table[2 + 2 * (size_t)symbol],
                     code_entry_length(code_symbol_entry_fast(table, symbol)));
}

// Appends the codeword of `symbol` and the extra bits that make it stand for `value`, which must be
// in its range.
CODE_INLINE_ void code_put_value_fast(code_writer_t *writer, const uint64_t *table, uint32_t symbol,
                                      uint32_t value) {
  uint64_t entry = code_symbol_entry_fast(table, symbol);
  code_put_symbol_fast(writer, table, symbol);
  code_put_bits_fast(writer, (uint32_t)(value - code_entry_value(entry)),
                     code_entry_extra_bits(entry));
}

// Returns the pending bits as they go to memory, and moves the writer past their whole bytes.
CODE_INLINE_ uint64_t code_drain_(code_writer_t *writer) {
  uint64_t window = writer->pending;
  if (writer->bit_order == CODE_MSB_FIRST) {
    window = window << 1 << (63 - writer->held);
  } else {
    writer->pending >>= writer->held & 56;
  }
  writer->next += writer->held / 8;
  writer->held %= 8;
  return code_order_bytes_(window, writer->bit_order);
}

// Stores the bits appended so far. The writer's margin must be at least CODE_FAST_MARGIN.
CODE_INLINE_ void code_flush_fast(code_writer_t *writer) {
  uint8_t *place = writer->next;
  uint64_t word = code_drain_(writer);
  memcpy(place, &word, 8);
}

// Whether the buffer has room for `count` more bits.
CODE_INLINE_ int code_fits_(const code_writer_t *writer, uint32_t count) {
  return (writer->held + count + 7) / 8 <= code_writer_margin(writer);
}

// Writes up to CODE_FAST_BITS bits that fit in the buffer.
CODE_INLINE_ void code_put_narrow_(code_writer_t *writer, uint64_t number, uint32_t count) {
  code_put_bits_fast(writer, number, count);
  if (CODE_RARELY_(code_writer_margin(writer) < CODE_FAST_MARGIN)) {
    uint8_t *place = writer->next;
    uint32_t size = (writer->held + 7) / 8, i;
    uint64_t word = size > 0 ? code_drain_(writer) : 0;
    for (i = 0; i < size; i++) place[i] = ((const uint8_t *)&word)[i];
  } else {
    code_flush_fast(writer);
  }
}

// Writes `number` in `count` bits, 0 to 64. It is CODE_ERROR_ARGUMENT if the number needs more
// bits, and CODE_ERROR_CAPACITY if the buffer has no room for them.
CODE_INLINE_ code_status_t code_put_bits(code_writer_t *writer, uint64_t number, uint32_t count) {
  if (count > 64 || (count < 64 && number >> count != 0)) return CODE_ERROR_ARGUMENT;
  if (!code_fits_(writer, count)) return CODE_ERROR_CAPACITY;
  if (CODE_RARELY_(count > CODE_FAST_BITS)) {
    // The first 32 bits go ahead, which leaves few enough for one word.
    int high_first = writer->bit_order == CODE_MSB_FIRST;
    count -= 32;
    code_put_narrow_(writer, high_first ? number >> count : (uint32_t)number, 32);
    number = high_first ? number & ((UINT64_C(1) << count) - 1) : number >> 32;
  }
  code_put_narrow_(writer, number, count);
  return CODE_OK;
}

// Checks that `table` suits the writer, and that it has a codeword for `symbol`.
CODE_INLINE_ code_status_t code_check_symbol_(const code_writer_t *writer, const uint64_t *table,
                                              uint32_t symbol) {
  if (table[0] != code_tag_(CODE_ENCODING_TABLE, writer->bit_order)) return CODE_ERROR_ARGUMENT;
  if (symbol >= table[1] || code_symbol_entry_fast(table, symbol) & CODE_ENTRY_NO_CODEWORD) {
    return CODE_ERROR_SYMBOL;
  }
  return CODE_OK;
}

// Writes the codeword of `symbol`, and none of its extra bits. It is CODE_ERROR_SYMBOL if it has
// none, CODE_ERROR_CAPACITY if it does not fit, and CODE_ERROR_ARGUMENT unless `table` is an
// encoding table of this layout in the writer's bit order.
CODE_INLINE_ code_status_t code_put_symbol(code_writer_t *writer, const uint64_t *table,
                                           uint32_t symbol) {
  code_status_t status = code_check_symbol_(writer, table, symbol);
  if (status != CODE_OK) return status;
  return code_put_bits(writer, table[2 + 2 * (size_t)symbol],
                       code_entry_length(code_symbol_entry_fast(table, symbol)));
}

// Writes the codeword of `symbol` and the extra bits that make it stand for `value`, which is what
// code_get_value then gives. It fails as code_put_symbol does, and is CODE_ERROR_ARGUMENT if
// `value` is outside the symbol's range.
CODE_INLINE_ code_status_t code_put_value(code_writer_t *writer, const uint64_t *table,
                                          uint32_t symbol, uint32_t value) {
  uint64_t entry, extra;
  code_status_t status = code_check_symbol_(writer, table, symbol);
  if (status != CODE_OK) return status;
  entry = code_symbol_entry_fast(table, symbol);
  extra = (uint32_t)(value - code_entry_value(entry));
  if (extra >> code_entry_extra_bits(entry) != 0) return CODE_ERROR_ARGUMENT;
  if (!code_fits_(writer, code_entry_total_bits(entry))) return CODE_ERROR_CAPACITY;
  code_put_symbol(writer, table, symbol);
  code_put_narrow_(writer, extra, code_entry_extra_bits(entry));
  return CODE_OK;
}

// Fills the byte that the writer is in with CODE_PAD_ZEROS or CODE_PAD_ONES. The stream is then
// code_writer_position / 8 bytes long.
CODE_INLINE_ void code_writer_pad(code_writer_t *writer, uint32_t padding) {
  uint32_t missing = (8 - writer->held % 8) % 8;
  code_put_narrow_(writer, padding == CODE_PAD_ONES ? (1u << missing) - 1 : 0, missing);
}

#endif
