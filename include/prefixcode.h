// prefixcode: compression of integer arrays, and prefix-free codes for large alphabets.
//
// Generated from src/ffi by tools/header. Edit those files, not this one.
//
// Most programs need only the calls that turn an array of integers into bytes and back:
//
//   size_t capacity = code_compress_bound(count, CODE_TYPE_I16), size, produced;
//   uint8_t *bytes = malloc(capacity);
//   if (code_compress(values, count, CODE_TYPE_I16, NULL, bytes, capacity, &size) != CODE_OK ||
//       code_decompress(bytes, size, CODE_TYPE_I16, copy, count, &produced) != CODE_OK) {
//     fprintf(stderr, "%s\n", code_error_message());
//   }
//
// The header has seven parts, from common to rare:
//
//   1. Compressing an array   code_compress, code_decompress; statuses and options
//   2. A code of your own     code_build, then code_encode and code_decode, frames or short records
//   3. Inside your own loop   a bit cursor, and tables in your memory for prefixcode_inline.h
//   4. Coding in one pass     code_adaptive_encode, code_adaptive_decode
//   5. Other tools' tables    DEFLATE, JPEG, Zstandard, Vorbis, HPACK and JSON
//   6. Built on codes         order-preserving keys, compressed sequences, letters of unequal cost
//   7. About the library      its version, and the CPU instructions that it uses
//
// The rules below hold for every function, unless its comment says otherwise.
//
// Results
// - A function that can fail returns a status, and code_error_message then names the cause.
// - Other results come back through pointers. `written` and `produced` receive how much of the
//   output was filled, and `consumed` how much of the input was used.
// - After a failure, a new handle is NULL, other results are 0, and an output buffer holds nothing
//   of use.
// - The library never aborts: a failed allocation is CODE_ERROR_MEMORY.
//
// Buffers
// - Sizes, counts and capacities are in elements of their buffer. Nothing is read past `size` or
//   written past `capacity`, so buffers need no padding. Spare room within `capacity` may be
//   overwritten. An output must not overlap any other buffer of the call.
// - A *_bound function gives room that is always enough. Where a comment says that
//   CODE_ERROR_CAPACITY reports the room needed, you may ask for it with a capacity of 0.
// - A buffer may be NULL where its size is 0, and `options` may be NULL. Any other NULL, a
//   misaligned pointer, and any unknown scheme or option value is CODE_ERROR_ARGUMENT. A function
//   that returns a number about a handle, such as code_used, returns 0 for a NULL handle.
//
// Ownership
// - Your buffers stay yours. The library keeps no pointer to one after the call returns.
// - A handle that a function makes, such as a code_t, is yours. Release it once, with the *_free
//   function of its type. Every *_free accepts NULL.
// - A string that a function returns belongs to the library. Do not free or change it.
//
// Threads
// - There is nothing to initialise, and any thread may call any function.
// - A function does not change what it takes as `const`. Threads may therefore share a code, a
//   dictionary or a sequence without a lock, as long as none frees it while another is using it.
// - An encoder, a decoder or a cursor changes as it works, so it serves one thread at a time.

#ifndef PREFIXCODE_H
#define PREFIXCODE_H

#include <stddef.h>
#include <stdint.h>

// The version of this header. code_version gives that of the library.
#define CODE_VERSION "0.1.0"
#define CODE_VERSION_NUMBER 1000

#ifdef __cplusplus
extern "C" {
#endif

// Its fields are under "Options" below.
typedef struct code_options code_options_t;

// =================================================================================================
// 1. Compressing an array
// =================================================================================================

// -------------------------------------------------------------------------------------------------
// Statuses and messages
// -------------------------------------------------------------------------------------------------

// CODE_OK, or the kind of failure. Later versions may add kinds.
typedef int32_t code_status_t;

// Success.
#define CODE_OK 0
// The call itself is wrong, as with a NULL pointer or a value out of range.
#define CODE_ERROR_ARGUMENT 1
// A symbol has no codeword.
#define CODE_ERROR_SYMBOL 2
// The output buffer is too small.
#define CODE_ERROR_CAPACITY 3
// The input ends early.
#define CODE_ERROR_TRUNCATED 4
// Bits match no codeword, or stored data fails its checks.
#define CODE_ERROR_CORRUPT 5
// The code asked for cannot exist: none has these lengths or codewords, or fits max_length.
#define CODE_ERROR_NO_CODE 6
// A size is past a limit of the library, or past one that the options set.
#define CODE_ERROR_LIMIT 7
// An allocation failed.
#define CODE_ERROR_MEMORY 8
// The data or an option is newer than this library, or a format cannot express the code.
#define CODE_ERROR_UNSUPPORTED 9
// A bug in the library.
#define CODE_ERROR_INTERNAL 10

// A few words for any status, known or not. The string lasts for ever.
const char *code_status_text(code_status_t status);

// One line that names the cause of this thread's last failure, such as "symbol 7 has no codeword";
// empty if there was none. A success does not clear it. The string lasts until the thread calls
// this function again, or ends. The function does not call malloc, so it works after
// CODE_ERROR_MEMORY too. If there was no memory in which to keep the cause, the line is that of
// code_status_text.
const char *code_error_message(void);

// -------------------------------------------------------------------------------------------------
// Arrays in one call
//
// code_compress turns an array of integers into bytes that hold everything needed to get it back.
// The library chooses the codes, so there is nothing to count, build or free. The bytes are the
// same on every CPU, and are checksummed: input that is cut short is CODE_ERROR_TRUNCATED, and
// input that is damaged or has bytes after its end is CODE_ERROR_CORRUPT. `values` must be aligned
// for its type.
// -------------------------------------------------------------------------------------------------

// The type of an array's values: their size in bytes, plus 16 if they are signed.
typedef uint32_t code_type_t;

// uint8_t
#define CODE_TYPE_U8 1
// uint16_t
#define CODE_TYPE_U16 2
// uint32_t
#define CODE_TYPE_U32 4
// uint64_t
#define CODE_TYPE_U64 8
// int8_t
#define CODE_TYPE_I8 17
// int16_t
#define CODE_TYPE_I16 18
// int32_t
#define CODE_TYPE_I32 20
// int64_t
#define CODE_TYPE_I64 24

// The most bytes that code_compress writes for `count` values: their size in bytes, plus 1/256 of
// that, plus 64. It is 0 for an unknown type, and SIZE_MAX if the sum does not fit.
size_t code_compress_bound(size_t count, code_type_t type);

// Compresses `count` values to `out`, and sets `written` to the number of bytes. On
// CODE_ERROR_CAPACITY, `written` is the room needed. Pass NULL as `options`: they are checked, but
// none of them changes the output.
code_status_t code_compress(const void *values, size_t count, code_type_t type,
                            const code_options_t *options, uint8_t *out, size_t capacity,
                            size_t *written);

// Decompresses the array that is exactly the `size` bytes of `in`, and sets `produced` to the
// number of values. `capacity` is in values, and on CODE_ERROR_CAPACITY `produced` is the room
// needed. It is CODE_ERROR_ARGUMENT if `type` is not the type that was compressed.
code_status_t code_decompress(const uint8_t *in, size_t size, code_type_t type, void *values,
                              size_t capacity, size_t *produced);

// Gives the type and the number of the values in a compressed array, so that you can make room for
// them. It checks the array's header, and that `size` is the array's size, but not the values.
code_status_t code_compressed_info(const uint8_t *in, size_t size, code_type_t *type,
                                   uint64_t *count);

// Gives the size in bytes of the compressed array that starts at `in`, for reading arrays that
// were written one after another. It needs only the header, which takes 7 to 23 bytes.
code_status_t code_compressed_size(const uint8_t *in, size_t size, uint64_t *array_size);

// Decompresses only the `count` values from index `start` on. `in` is still the whole array, but
// the call reads and checks only the blocks of 65,536 values that hold the range, and the
// dictionary that those blocks use, if any. A range that passes the end of the array is
// CODE_ERROR_ARGUMENT.
code_status_t code_decompress_range(const uint8_t *in, size_t size, code_type_t type,
                                    uint64_t start, size_t count, void *values);

// -------------------------------------------------------------------------------------------------
// Options
//
// Most programs pass NULL wherever a function takes `options`. The constants for bit order and
// padding also serve the encoders, cursors and tables further down.
// -------------------------------------------------------------------------------------------------

// A byte fills from its top bit: JPEG, bzip2, HPACK, memcmp order.
#define CODE_MSB_FIRST 0
// A byte fills from its bottom bit: DEFLATE, Brotli, Vorbis.
#define CODE_LSB_FIRST 1
// The last byte of a stream is filled with zero bits.
#define CODE_PAD_ZEROS 0
// The last byte of a stream is filled with one bits, as in JPEG and HPACK.
#define CODE_PAD_ONES 1

// How to build or load a code. NULL, or 0 in a field after `size`, means the default:
// `code_options_t options = {.size = sizeof options, .max_length = 15};`
//
// Later versions may add fields at the end, and `size` tells the library which ones your program
// knows. So always start from a struct of zeros. A size below 16 is CODE_ERROR_ARGUMENT. A nonzero
// field that the library is too old to know is CODE_ERROR_UNSUPPORTED.
struct code_options {
  // The caller's sizeof(code_options_t).
  uint32_t size;
  // The longest codeword, 1 to 64; by default 64. A code built from weights is made to fit this
  // limit. Lengths or codewords that you give are CODE_ERROR_NO_CODE if they pass it.
  uint32_t max_length;
  // CODE_MSB_FIRST, the default, or CODE_LSB_FIRST.
  uint32_t bit_order;
  // For the *_deserialize functions: stored data with more symbols than this is refused before
  // memory is taken for them. By default 2^28.
  uint32_t max_alphabet;
  // For CODE_SCHEME_BALANCED: the depth from which subtrees are balanced, 1 to 28. A deeper cut
  // compresses better and takes more memory. By default ceil(lg n - sqrt(lg n)) for n symbols.
  uint32_t cut_depth;
  // For CODE_SCHEME_MATRIX_JUMP: the levels taken in one step, 1 to 16. By default it grows
  // with the alphabet.
  uint32_t jump_bits;
  // For CODE_SCHEME_ALPHABETIC_BSD_FAST: codewords up to this length, 1 to 24, take constant
  // time. By default it grows with the alphabet.
  uint32_t short_length;
  // For the compact schemes: the most bytes that a code spends on caches of its commonest
  // symbols. More room is faster, and 1 leaves the caches out. It changes no codeword and is not
  // stored, so it also applies to loading. By default half a bit a symbol, and at least 2 KiB.
  uint32_t cache_bytes;
  // For adaptive coding: the most bytes that a decoder may hold. An encoder writes a stream that
  // needs no more, and compresses better with more; a decoder refuses a stream that needs more.
  // By default 2.6 MB.
  uint32_t adaptive_memory;
};

// =================================================================================================
// 2. A code of your own
//
// A symbol is a 32-bit id, and its weight says how often it occurs. A code gives each symbol a
// string of bits, its codeword, which is shorter for a heavier symbol. Without the checks of
// the statuses, a round trip for symbols below 1,000 is:
//
//   uint64_t weights[1000] = {0}, bits;
//   code_t *code;
//   code_histogram(symbols, count, weights, 1000);
//   code_build(weights, 1000, CODE_SCHEME_CANONICAL_TABLE, NULL, &code);
//   size_t capacity = code_encode_bound(code, count);
//   uint8_t *bytes = malloc(capacity);
//   code_encode(code, symbols, count, bytes, capacity, &bits);
//   code_decode(code, bytes, (bits + 7) / 8, copy, count, &bits);
//   code_free(code);
//
// The bytes do not hold the code. To decode them in another program, send it the result of
// code_serialize too.
// =================================================================================================

// -------------------------------------------------------------------------------------------------
// Counting symbols
// -------------------------------------------------------------------------------------------------

// Adds 1 to counts[s] for each of the `count` symbols s. Clear `counts` before the first call;
// further calls add further pieces of the input. `counts` has `alphabet` elements. A symbol of
// `alphabet` or more is CODE_ERROR_SYMBOL, and `counts` is then unchanged.
code_status_t code_histogram(const uint32_t *symbols, size_t count, uint64_t *counts,
                             size_t alphabet);

// As code_histogram, for 16-bit symbols.
code_status_t code_histogram_u16(const uint16_t *symbols, size_t count, uint64_t *counts,
                                 size_t alphabet);

// As code_histogram, for bytes.
code_status_t code_histogram_u8(const uint8_t *symbols, size_t count, uint64_t *counts,
                                size_t alphabet);

// -------------------------------------------------------------------------------------------------
// Schemes
//
// Use CODE_SCHEME_CANONICAL_TABLE for speed, or CODE_SCHEME_CANONICAL_COMPACT to hold a large
// alphabet in little memory. The others are for codewords that must keep their symbols' order,
// shape a wavelet matrix, or follow no rule.
//
// A family is a rule that gives the codewords, and a scheme is one way to hold them in memory. The
// tens digit of a scheme is its family. Within a family every scheme gives the same bits, so
// choose by space and speed alone. The theorems named here are those of Farina et al., "Efficient
// and Compact Representations of Some Non-Canonical Prefix-Free Codes".
// -------------------------------------------------------------------------------------------------

// One of the constants below.
typedef uint32_t code_scheme_t;

// Any prefix-free code, as a table and a tree. From weights it is a Huffman code.
#define CODE_SCHEME_TREE 1
// The canonical Huffman code, as in DEFLATE, in plain arrays: the fastest.
#define CODE_SCHEME_CANONICAL_TABLE 10
// The canonical code in a few bits a symbol: the scheme to choose for a large alphabet.
#define CODE_SCHEME_CANONICAL_COMPACT 11
// The optimal code whose codewords sort as their symbols do, in plain arrays.
#define CODE_SCHEME_ALPHABETIC_TABLE 20
// The alphabetic code in a few bits a symbol: the alphabetic scheme to choose.
#define CODE_SCHEME_ALPHABETIC_COMPACT 21
// The alphabetic code as the shape of its tree alone, which is smaller and slower.
#define CODE_SCHEME_ALPHABETIC_SUCCINCT 22
// The alphabetic code in binary searchable dictionaries (Theorem 1).
#define CODE_SCHEME_ALPHABETIC_BSD 23
// As CODE_SCHEME_ALPHABETIC_BSD, with short codewords in constant time (Corollary 2).
#define CODE_SCHEME_ALPHABETIC_BSD_FAST 24
// A nearly optimal alphabetic code, in under a bit a symbol on large alphabets (Theorem 3).
#define CODE_SCHEME_BALANCED 30
// The Huffman code that shapes a wavelet matrix, in plain arrays.
#define CODE_SCHEME_MATRIX_TABLE 40
// The wavelet-matrix code in a few bits a symbol (Theorem 4).
#define CODE_SCHEME_MATRIX_COMPACT 41
// The wavelet-matrix code, taking several levels in a step (Theorem 5).
#define CODE_SCHEME_MATRIX_JUMP 42

// The name of a scheme, such as "matrix-compact"; NULL if there is no such scheme. The string
// lasts for ever.
const char *code_scheme_name(code_scheme_t scheme);

// Gives the scheme that code_scheme_name calls `name`; CODE_ERROR_ARGUMENT if there is none.
code_status_t code_scheme_from_name(const char *name, code_scheme_t *scheme);

// For listing the schemes: returns the one at `index`, counting from 0, or 0 past the last.
code_scheme_t code_scheme_at(size_t index);

// -------------------------------------------------------------------------------------------------
// Building a code
//
// Each of these functions sets `*out` to a new code, which you release with code_free. A `count`
// past 2^30 is CODE_ERROR_LIMIT.
// -------------------------------------------------------------------------------------------------

// A prefix-free code. It never changes, so threads share it freely. Release it with code_free.
typedef struct code code_t;

// Builds the code in which symbol i has the weight weights[i]. A symbol of weight 0 gets no
// codeword. If only one symbol has a weight, its codeword is the single bit 0; if none has, the
// code is valid and empty. The same arguments give the same code everywhere. CODE_ERROR_NO_CODE if
// more than 2^max_length symbols have a weight.
code_status_t code_build(const uint64_t *weights, size_t count, code_scheme_t scheme,
                         const code_options_t *options, code_t **out);

// As code_build, where symbol symbols[i] has weights[i]. The ids may be of any size and in any
// order: the memory depends on `count` alone. An id that is repeated is CODE_ERROR_ARGUMENT.
code_status_t code_build_sparse(const uint32_t *symbols, const uint64_t *weights, size_t count,
                                code_scheme_t scheme, const code_options_t *options, code_t **out);

// Makes the code in which symbol i has a codeword of lengths[i] bits, or none for a length of 0.
// CODE_ERROR_NO_CODE if the scheme's family has no code with these lengths.
//
// A code is incomplete if some strings of bits start with no codeword. Only the tree and canonical
// schemes take such lengths, except that every scheme takes a single symbol of length 1.
code_status_t code_from_lengths(const uint8_t *lengths, size_t count, code_scheme_t scheme,
                                const code_options_t *options, code_t **out);

// Makes a code of the scheme CODE_SCHEME_TREE from any codewords, in the form that code_codeword
// gives. Length 0 means no codeword. CODE_ERROR_NO_CODE if one is a prefix of another, and
// CODE_ERROR_ARGUMENT if one has a bit set above its length.
code_status_t code_from_codewords(const uint64_t *codewords, const uint8_t *lengths, size_t count,
                                  const code_options_t *options, code_t **out);

// Makes a new code with the codewords of `code`, in another scheme of its family or in
// CODE_SCHEME_TREE. `code` stays yours. CODE_ERROR_NO_CODE if a codeword would change.
code_status_t code_convert(const code_t *code, code_scheme_t scheme, code_t **out);

// Releases a code. Encoders and decoders that were made from it go on working, in any thread.
void code_free(code_t *code);

// -------------------------------------------------------------------------------------------------
// Plain bit streams
//
// A plain stream is the codewords one after another in the code's bit order, and then zero bits up
// to a whole byte. It holds neither its number of symbols nor a checksum, so keep the number
// yourself, and expect damage to decode to other symbols. A frame, below, has both.
// -------------------------------------------------------------------------------------------------

// The most bytes that code_encode writes for `count` symbols.
size_t code_encode_bound(const code_t *code, size_t count);

// Encodes `count` symbols, and sets `bits` to the length of their codewords, which fill (bits + 7)
// / 8 bytes. That much room is enough; less is CODE_ERROR_CAPACITY. CODE_ERROR_SYMBOL if a symbol
// has no codeword.
code_status_t code_encode(const code_t *code, const uint32_t *symbols, size_t count, uint8_t *out,
                          size_t capacity, uint64_t *bits);

// Decodes exactly `count` symbols, and sets `bits` to the length of their codewords.
// CODE_ERROR_TRUNCATED if the input ends first, and CODE_ERROR_CORRUPT for bits that start with no
// codeword, which only an incomplete code has.
code_status_t code_decode(const code_t *code, const uint8_t *in, size_t size, uint32_t *symbols,
                          size_t count, uint64_t *bits);

// -------------------------------------------------------------------------------------------------
// Frames
//
// A frame holds encoded symbols with their number and a checksum, but not their code. It is split
// into lanes that are decoded side by side, which is faster than a plain stream. Frames do not
// depend on each other, so threads or machines can share a job.
//
// Any scheme that holds the same codewords reads a frame. A frame of another code, or a damaged
// one, is CODE_ERROR_CORRUPT. A frame that is cut short is CODE_ERROR_TRUNCATED.
// -------------------------------------------------------------------------------------------------

// The bytes at the start of a frame that code_frame_info needs. No frame is shorter.
#define CODE_FRAME_HEADER_SIZE 28

// The most bytes that a frame of `count` symbols takes.
size_t code_frame_bound(const code_t *code, size_t count);

// Reads from the start of a frame its size in bytes and its number of symbols, without the code.
code_status_t code_frame_info(const uint8_t *in, size_t size, size_t *frame_size, size_t *count);

// Writes one frame of `written` bytes. On CODE_ERROR_CAPACITY, `written` is the room needed.
code_status_t code_frame_encode(const code_t *code, const uint32_t *symbols, size_t count,
                                uint8_t *out, size_t capacity, size_t *written);

// Decodes the frame at the start of `in`, which takes `consumed` bytes. On CODE_ERROR_CAPACITY,
// `produced` is the room needed.
code_status_t code_frame_decode(const code_t *code, const uint8_t *in, size_t size,
                                size_t *consumed, uint32_t *symbols, size_t capacity,
                                size_t *produced);

// As code_frame_encode, from 16-bit symbols. The same symbols give the same frame in any width.
code_status_t code_frame_encode_u16(const code_t *code, const uint16_t *symbols, size_t count,
                                    uint8_t *out, size_t capacity, size_t *written);

// As code_frame_decode, to 16-bit symbols. A symbol above 65,535 is CODE_ERROR_ARGUMENT.
code_status_t code_frame_decode_u16(const code_t *code, const uint8_t *in, size_t size,
                                    size_t *consumed, uint16_t *symbols, size_t capacity,
                                    size_t *produced);

// As code_frame_encode, from bytes.
code_status_t code_frame_encode_u8(const code_t *code, const uint8_t *symbols, size_t count,
                                   uint8_t *out, size_t capacity, size_t *written);

// As code_frame_decode, to bytes. A symbol above 255 is CODE_ERROR_ARGUMENT.
code_status_t code_frame_decode_u8(const code_t *code, const uint8_t *in, size_t size,
                                   size_t *consumed, uint8_t *symbols, size_t capacity,
                                   size_t *produced);

// -------------------------------------------------------------------------------------------------
// Storing a code
//
// The stored form has a version and a checksum, and loads on any machine and in any later version.
// -------------------------------------------------------------------------------------------------

// Stores a code in `written` bytes. On CODE_ERROR_CAPACITY, `written` is the room needed.
code_status_t code_serialize(const code_t *code, uint8_t *out, size_t capacity, size_t *written);

// Loads the code that is exactly the `size` bytes of `in`, with its scheme and bit order. Release
// it with code_free. Of the options, only cache_bytes and max_alphabet apply; a code with more
// symbols than max_alphabet is CODE_ERROR_LIMIT. The input need not be trusted: damage is
// CODE_ERROR_CORRUPT or CODE_ERROR_TRUNCATED, and a newer format CODE_ERROR_UNSUPPORTED.
code_status_t code_deserialize(const uint8_t *in, size_t size, const code_options_t *options,
                               code_t **out);

// -------------------------------------------------------------------------------------------------
// Short records
//
// Records are many short plain streams under one code, each of which can be fetched alone:
// adjacency lists, sentences, postings.
//
// Both calls take `count` records in one array. Record i is symbols[offsets[i]] to
// symbols[offsets[i + 1] - 1], and may be empty. So `offsets` has count + 1 entries, which must
// never decrease, and need not start at 0. A position counts bits from the start of the encoded
// bytes. An encoded record does not hold its number of symbols, so keep that beside its position.
// An error's message names the record at fault. Neither call allocates.
// -------------------------------------------------------------------------------------------------

// Writes the records back to back. You set positions[0] to the bit of `out` at which to start, and
// the bits before it are kept. The call sets positions[i + 1] to the end of record i, which is the
// start of the next.
//
// Zeros fill the last byte, so (positions[count] + 7) / 8 bytes are in use. That much room is
// enough; less is CODE_ERROR_CAPACITY, with every position set even so. CODE_ERROR_SYMBOL if a
// symbol has no codeword, and CODE_ERROR_ARGUMENT if positions[0] is past the end of `out`.
code_status_t code_encode_records(const code_t *code, const uint32_t *symbols,
                                  const size_t *offsets, size_t count, uint8_t *out,
                                  size_t capacity, uint64_t *positions);

// Reads record i from bit positions[i] of `in` to its place in `symbols`, and moves that position
// past the record. The `count` positions may come in any order. Records are decoded side by side,
// so ask for as many in one call as you can.
//
// A position past the end of `in` is CODE_ERROR_ARGUMENT, and the other errors are those of
// code_decode. The records before the first bad one have then been read, and the other positions
// are unchanged.
code_status_t code_decode_records(const code_t *code, const uint8_t *in, size_t size,
                                  uint64_t *positions, const size_t *offsets, size_t count,
                                  uint32_t *symbols);

// -------------------------------------------------------------------------------------------------
// Properties of a code
// -------------------------------------------------------------------------------------------------

// The scheme that holds the code.
code_scheme_t code_scheme(const code_t *code);

// The bit order of the code's plain streams: CODE_MSB_FIRST or CODE_LSB_FIRST.
uint32_t code_bit_order(const code_t *code);

// The number of weights or lengths that the code was made from. For a code from code_build_sparse,
// it is one more than the largest id that has a codeword.
uint64_t code_alphabet(const code_t *code);

// How many symbols have a codeword.
size_t code_used(const code_t *code);

// The length of the longest codeword; 0 for an empty code.
uint8_t code_longest(const code_t *code);

// The bytes of memory that the code holds, caches included.
size_t code_memory(const code_t *code);

// Gives the codeword of `symbol` as the low `length` bits of `codeword`, first bit highest,
// whatever the bit order. CODE_ERROR_SYMBOL if it has none.
code_status_t code_codeword(const code_t *code, uint32_t symbol, uint64_t *codeword,
                            uint8_t *length);

// Writes a length for each id below code_alphabet, with 0 for no codeword, as code_from_lengths
// takes them. On CODE_ERROR_CAPACITY, `written` is the room needed.
code_status_t code_lengths(const code_t *code, uint8_t *lengths, size_t capacity, size_t *written);

// Lists the symbols that have a codeword, in ascending order, each with its codeword and length.
// There are code_used of them, so this suits a sparse code. Each array has room for `capacity`. On
// CODE_ERROR_CAPACITY, `written` is the room needed.
code_status_t code_codewords(const code_t *code, uint32_t *symbols, uint64_t *codewords,
                             uint8_t *lengths, size_t capacity, size_t *written);

// -------------------------------------------------------------------------------------------------
// Encoding a plain stream in pieces
// -------------------------------------------------------------------------------------------------

// The most bytes that code_encoder_finish writes.
#define CODE_ENCODER_FINISH_BOUND 9

// The state of one stream being encoded. It keeps its code alive, even after code_free.
typedef struct code_encoder code_encoder_t;

// Makes an encoder at the start of a stream. However the pieces are cut, it writes the bits that
// code_encode would.
code_status_t code_encoder_new(const code_t *code, code_encoder_t **out);

// Encodes a piece of any size. It returns CODE_OK once the symbols are used up or the output is
// full. Pass the symbols that it did not consume again. A call that fails consumes nothing. To
// end a stream with a stop symbol, encode it as any other.
code_status_t code_encode_stream(code_encoder_t *encoder, const uint32_t *symbols, size_t count,
                                 size_t *consumed, uint8_t *out, size_t capacity, size_t *produced);

// Ends the stream: writes the bits that the encoder still holds, and fills their last byte with
// `padding`, which is CODE_PAD_ZEROS or CODE_PAD_ONES. With less room than
// CODE_ENCODER_FINISH_BOUND it may return CODE_ERROR_CAPACITY. It has then written `written`
// bytes, and another call writes the rest. A finished encoder takes no more symbols, so a new
// stream needs a new encoder.
code_status_t code_encoder_finish(code_encoder_t *encoder, uint32_t padding, uint8_t *out,
                                  size_t capacity, size_t *written);

// The bits of all the symbols consumed so far, without padding.
uint64_t code_encoder_bits(const code_encoder_t *encoder);

// Releases an encoder.
void code_encoder_free(code_encoder_t *encoder);

// -------------------------------------------------------------------------------------------------
// Decoding a plain stream in pieces
// -------------------------------------------------------------------------------------------------

// The state of one stream being decoded. It keeps its code alive, even after code_free.
typedef struct code_decoder code_decoder_t;

// Makes a decoder for a stream of `count` symbols.
code_status_t code_decoder_new(const code_t *code, uint64_t count, code_decoder_t **out);

// Makes a decoder for a stream that ends with the symbol `stop`, which is delivered as the last
// symbol. CODE_ERROR_SYMBOL if `stop` has no codeword.
code_status_t code_decoder_new_until(const code_t *code, uint32_t stop, code_decoder_t **out);

// Decodes a piece of any size. It returns CODE_OK once the input is used up, the output is full
// or the stream has ended, and never consumes a byte that lies after the stream. Pass the bytes
// that it did not consume again. After a full output, call it again even with no input left.
// On CODE_ERROR_CORRUPT, the `produced` symbols before the fault are good.
code_status_t code_decode_stream(code_decoder_t *decoder, const uint8_t *in, size_t size,
                                 size_t *consumed, uint32_t *symbols, size_t capacity,
                                 size_t *produced);

// Tells whether the whole stream has been decoded: CODE_OK if so, and otherwise
// CODE_ERROR_TRUNCATED. It changes nothing, so it may be called at any time.
code_status_t code_decoder_finish(const code_decoder_t *decoder);

// Releases a decoder.
void code_decoder_free(code_decoder_t *decoder);

// =================================================================================================
// 3. Inside your own loop
// =================================================================================================

// -------------------------------------------------------------------------------------------------
// A symbol at a time
//
// These calls are for formats such as DEFLATE and JPEG, which mix several codes with raw bits. A
// cursor holds only a position, and no bits. Each call takes the whole buffer, which may therefore
// move or grow between calls, and a write is in the buffer when the call returns. A call that
// fails changes neither the cursor nor the bits before it.
// -------------------------------------------------------------------------------------------------

// A place in a buffer. It will never gain a field. Set and read its fields freely:
// `code_cursor_t cursor = {.position = 0, .bit_order = CODE_LSB_FIRST};`
//
// To skip the padding when reading, round `position` up to a multiple of 8.
typedef struct code_cursor {
  // How many bits of the buffer lie before the cursor. A position past the end of the buffer is
  // CODE_ERROR_ARGUMENT.
  uint64_t position;
  // CODE_MSB_FIRST or CODE_LSB_FIRST. It overrides the bit order of a code_t.
  uint32_t bit_order;
} code_cursor_t;

// Reads one symbol. CODE_ERROR_TRUNCATED if the input ends inside its codeword.
code_status_t code_read_symbol(code_cursor_t *cursor, const uint8_t *in, size_t size,
                               const code_t *code, uint32_t *symbol);

// Reads a number of `count` bits, 0 to 64. Its first bit is its highest under CODE_MSB_FIRST,
// and its lowest under CODE_LSB_FIRST.
code_status_t code_read_bits(code_cursor_t *cursor, const uint8_t *in, size_t size, uint32_t count,
                             uint64_t *value);

// Writes one symbol. The bits before the cursor are kept; those after it may be overwritten.
code_status_t code_write_symbol(code_cursor_t *cursor, uint8_t *out, size_t capacity,
                                const code_t *code, uint32_t symbol);

// Writes `value` in `count` bits, 0 to 64, as code_read_bits reads them. A value that does not fit
// in that many bits is CODE_ERROR_ARGUMENT.
code_status_t code_write_bits(code_cursor_t *cursor, uint8_t *out, size_t capacity, uint64_t value,
                              uint32_t count);

// Fills the byte that the cursor is in with CODE_PAD_ZEROS or CODE_PAD_ONES. The stream is then
// position / 8 bytes long.
code_status_t code_write_padding(code_cursor_t *cursor, uint8_t *out, size_t capacity,
                                 uint32_t padding);

// -------------------------------------------------------------------------------------------------
// Tables in the caller's memory
//
// These calls are for a loop that codes a symbol at a time, with a new code for every block. They
// fill an array of uint64_t that you own, so there is nothing to free. The functions in
// prefixcode_inline.h then encode and decode with that array inside your own loop. That header
// also specifies the tables' layout, and has macros for the room that they need. A table holds no
// pointers, so it may be copied or moved, and threads may share it once it is filled.
//
// `kind` is CODE_ENCODING_TABLE or CODE_DECODING_TABLE. `capacity` and `written` count words of
// 64 bits. On CODE_ERROR_CAPACITY, `written` is the room needed.
// -------------------------------------------------------------------------------------------------

// The layout of the tables that this header and prefixcode_inline.h know.
#define CODE_TABLE_LAYOUT 1
// A table that gives the codeword of each symbol.
#define CODE_ENCODING_TABLE 1
// A table that gives the symbol for the next bits.
#define CODE_DECODING_TABLE 2

// What a table is to hold. Start from a struct of zeros:
// `code_table_spec_t spec = {.layout = CODE_TABLE_LAYOUT, .bit_order = CODE_LSB_FIRST};`
typedef struct code_table_spec {
  // CODE_TABLE_LAYOUT. It names the layout of the table and of this struct that the program was
  // compiled for. A library that does not know that layout gives CODE_ERROR_UNSUPPORTED.
  uint32_t layout;
  // CODE_MSB_FIRST or CODE_LSB_FIRST. It overrides the bit order of a code_t.
  uint32_t bit_order;
  // If this is 1, a code with just one symbol gives it a codeword of no bits, as Brotli does. If
  // it is 0, the symbol keeps its length.
  uint32_t lone_takes_no_bits;
  // Symbol i stands for values[i], which is what decoding gives. If this is NULL, it stands for
  // i.
  const uint32_t *values;
  // After the codeword of symbol i come extra_bits[i] raw bits, at most 32. The number that they
  // spell is added to the symbol's value, modulo 2^32. If this is NULL, no symbol has any.
  const uint8_t *extra_bits;
  // The number of elements in `values` and in `extra_bits`. Each of the two that is not NULL
  // must cover the code's whole alphabet.
  size_t count;
} code_table_spec_t;

// Fills the table of the canonical code in which symbol i has lengths[i] bits, or no codeword for
// a length of 0. The code may be incomplete or empty. CODE_ERROR_NO_CODE if no prefix-free code
// has these lengths. It allocates nothing.
code_status_t code_table_from_lengths(uint32_t kind, const uint8_t *lengths, size_t count,
                                      const code_table_spec_t *spec, uint64_t *table,
                                      size_t capacity, size_t *written);

// Builds a canonical Huffman code in which symbol i occurs counts[i] times and no codeword has
// more than `max_length` bits, 1 to 64. It fills the code's table, and writes the `count` lengths,
// which a decoder will need, to `lengths`. CODE_ERROR_NO_CODE if more than 2^max_length symbols
// occur.
//
// It allocates nothing for up to 1,024 counts, each below 2^32, with a `max_length` of up to 24.
// If the Huffman code for such counts passes the limit, it is shortened greedily, and may cost
// slightly more than the code from code_build. Other arguments may need memory during the call.
code_status_t code_table_from_counts(uint32_t kind, const uint64_t *counts, size_t count,
                                     uint32_t max_length, uint8_t *lengths,
                                     const code_table_spec_t *spec, uint64_t *table,
                                     size_t capacity, size_t *written);

// Fills a table with the very codewords of `code`, whatever its scheme. An encoding table has a
// place for every id below code_alphabet, used or not. It allocates nothing.
code_status_t code_table_from_code(uint32_t kind, const code_t *code, const code_table_spec_t *spec,
                                   uint64_t *table, size_t capacity, size_t *written);

// -------------------------------------------------------------------------------------------------
// The checksum of gzip
// -------------------------------------------------------------------------------------------------

// Returns the CRC-32 that gzip, ZIP and PNG use. Pass 0 as `crc` for the first piece of the data,
// and the last result for each further piece. It returns 0 if `in` is NULL and `size` is not 0.
uint32_t code_crc32(uint32_t crc, const uint8_t *in, size_t size);

// =================================================================================================
// 4. Coding in one pass
// =================================================================================================

// -------------------------------------------------------------------------------------------------
// Adaptive coding
//
// An adaptive stream takes any 32-bit ids in one pass, with no counts beforehand and no stored
// code. It suits logs, sockets and vocabularies that keep growing. Input and output may come in
// pieces of any size, and the bytes do not depend on the pieces. The stream has a checksum at each
// flush and at its end. Of the options, only adaptive_memory applies.
// -------------------------------------------------------------------------------------------------

// Room that is always enough for code_adaptive_flush and code_adaptive_encoder_finish, in bytes.
#define CODE_ADAPTIVE_FLUSH_BOUND 64

// The state of one adaptive stream being decoded.
typedef struct code_adaptive_decoder code_adaptive_decoder_t;

// The state of one adaptive stream being encoded.
typedef struct code_adaptive_encoder code_adaptive_encoder_t;

// Makes an encoder for a stream whose decoder will need no more than adaptive_memory. The encoder
// reserves up to about twice that much, and never allocates again. CODE_ERROR_ARGUMENT if
// adaptive_memory is below 106,496 bytes.
code_status_t code_adaptive_encoder_new(const code_options_t *options,
                                        code_adaptive_encoder_t **out);

// Encodes a piece of any size. It returns CODE_OK once the symbols are used up or the output is
// full. Pass the symbols that it did not consume again. No symbol takes more than 7 bytes, and the
// stream's header takes 6.
code_status_t code_adaptive_encode(code_adaptive_encoder_t *encoder, const uint32_t *symbols,
                                   size_t count, size_t *consumed, uint8_t *out, size_t capacity,
                                   size_t *produced);

// Writes what the encoder still holds, and a checksum, so that a decoder can get every symbol so
// far from the bytes so far. The stream then goes on, and keeps what it has learnt about the
// symbols. A flush adds about 6 bytes, or none if no symbol has come since the last one. With less
// room than CODE_ADAPTIVE_FLUSH_BOUND it may return CODE_ERROR_CAPACITY: nothing has changed then,
// and `written` is the room needed.
code_status_t code_adaptive_flush(code_adaptive_encoder_t *encoder, uint8_t *out, size_t capacity,
                                  size_t *written);

// Ends the stream. It needs room as code_adaptive_flush does, and a second call writes nothing.
// The encoder then takes no more symbols: a new stream needs a new encoder.
code_status_t code_adaptive_encoder_finish(code_adaptive_encoder_t *encoder, uint8_t *out,
                                           size_t capacity, size_t *written);

// Releases an encoder.
void code_adaptive_encoder_free(code_adaptive_encoder_t *encoder);

// Makes a decoder at the start of a stream. It never holds more than adaptive_memory, whatever its
// input.
code_status_t code_adaptive_decoder_new(const code_options_t *options,
                                        code_adaptive_decoder_t **out);

// Decodes a piece of any size. It returns CODE_OK once the input is used up, the output is full or
// the stream has ended, and never consumes a byte that lies after the stream. Pass the bytes that
// it did not consume again. After a full output, call it again even with no input left.
//
// The input need not be trusted: damage is CODE_ERROR_CORRUPT, a stream that needs more than
// adaptive_memory CODE_ERROR_LIMIT, and a newer format CODE_ERROR_UNSUPPORTED. `consumed` and
// `produced` then say how far the call got, and every later call fails in the same way. Symbols
// are delivered before the checksum that covers them is read, so after damage those since the last
// flush may be wrong.
code_status_t code_adaptive_decode(code_adaptive_decoder_t *decoder, const uint8_t *in, size_t size,
                                   size_t *consumed, uint32_t *symbols, size_t capacity,
                                   size_t *produced);

// Returns CODE_OK only once the stream's end has been read and its checksum agrees. Otherwise it
// returns the failure that refused the stream, or CODE_ERROR_TRUNCATED. It changes nothing, so it
// may be called at any time.
code_status_t code_adaptive_decoder_finish(const code_adaptive_decoder_t *decoder);

// The bytes of memory that the decoder holds. They grow once, when it has read the stream's
// header.
size_t code_adaptive_decoder_memory(const code_adaptive_decoder_t *decoder);

// Releases a decoder.
void code_adaptive_decoder_free(code_adaptive_decoder_t *decoder);

// =================================================================================================
// 5. Other tools' tables
//
// These functions exchange codes with other formats. They handle the tables that describe a
// code, and the rest of each format is yours. The same verbs recur:
//
// - *_build gives the cheapest code for some weights that the format can describe. A weight
//   past the format's alphabet is CODE_ERROR_NO_CODE.
// - *_import gives the code that a table describes. A bad table is CODE_ERROR_TRUNCATED or
//   CODE_ERROR_CORRUPT.
// - *_export writes the table of a code of any scheme and bit order. It is
//   CODE_ERROR_UNSUPPORTED unless the format can describe the very same codewords.
// - *_fixed gives a code that the format itself defines.
//
// Each code that they give has the format's bit order, and you release it with code_free. Where
// a function has the argument `written`, that is the room needed on CODE_ERROR_CAPACITY.
// =================================================================================================

// -------------------------------------------------------------------------------------------------
// DEFLATE's codes
//
// A DEFLATE block has two canonical codes of at most 15 bits: one for literals, the end of the
// block (256) and match lengths, and one for distances. A dynamic block describes both in its
// header. Here that header starts after the three bits BFINAL and BTYPE, which you read and write
// yourself.
//
// A block without matches needs no distance code. RFC 1951 allows an empty one, but some unzip
// programs are reported to refuse it, so zlib writes two 1-bit codewords. To do the same, pass
// {1, 1} as the distances' weights to code_deflate_build, or as their lengths to
// code_deflate_write_lengths.
// -------------------------------------------------------------------------------------------------

// The most bytes that a header spans, at whichever bit of a byte it starts.
#define CODE_DEFLATE_HEADER_BOUND 288
// Room, in words of 64 bits, that is enough for the decoding table of either code of any block.
#define CODE_DEFLATE_TABLE_ROOM 2224

// Builds the two codes of a block, from up to 286 weights of literals and lengths and up to 30 of
// distances. Symbol 256 always gets a codeword.
code_status_t code_deflate_build(const uint64_t *literal_weights, size_t literal_count,
                                 const uint64_t *distance_weights, size_t distance_count,
                                 code_t **literals, code_t **distances);

// Gives the fixed codes, which a block of type 1 uses. They have 288 and 32 symbols.
code_status_t code_deflate_fixed(code_t **literals, code_t **distances);

// Reads the header that starts `*position` bits into `in`, and gives its two codes. On success,
// `*position` moves past the header; a failure leaves it as it was.
code_status_t code_deflate_import(const uint8_t *in, size_t size, uint64_t *position,
                                  code_t **literals, code_t **distances);

// Writes the header `*position` bits into `out`, keeping the bits before it. `*position` moves as
// in code_deflate_import. `distances` may be an empty code.
code_status_t code_deflate_export(const code_t *literals, const code_t *distances, uint8_t *out,
                                  size_t capacity, uint64_t *position);

// Reads a header as code_deflate_import does, but straight into two decoding tables for
// prefixcode_inline.h. It allocates nothing. Each table has room for `capacity` words, and
// CODE_DEFLATE_TABLE_ROOM is always enough. Both specs must be CODE_LSB_FIRST. If they have values
// or extra bits, those must cover 286 literals and lengths, and 32 distances: a header may give
// codewords to the distances 30 and 31, although no block may use them.
code_status_t code_deflate_read_tables(const uint8_t *in, size_t size, uint64_t *position,
                                       const code_table_spec_t *literal_spec,
                                       const code_table_spec_t *distance_spec, uint64_t *literals,
                                       uint64_t *distances, size_t capacity);

// Writes a header as code_deflate_export does, for the canonical codes with these lengths, such as
// code_table_from_counts gives. It allocates nothing.
code_status_t code_deflate_write_lengths(const uint8_t *literal_lengths, size_t literal_count,
                                         const uint8_t *distance_lengths, size_t distance_count,
                                         uint8_t *out, size_t capacity, uint64_t *position);

// -------------------------------------------------------------------------------------------------
// JPEG's tables
//
// A JPEG table is a code for bytes, with codewords of at most 16 bits. A decoder keeps it in a
// slot, which is the table's class plus an id from 0 to 3, such as CODE_JPEG_AC + 1. JPEG reserves
// the codeword of all ones, so a table that uses it is imported, but never built or exported.
// -------------------------------------------------------------------------------------------------

// The class of a table for the first coefficient of each block.
#define CODE_JPEG_DC 0
// The class of a table for the other coefficients.
#define CODE_JPEG_AC 16

// Builds the cheapest code that a JPEG table can hold.
code_status_t code_jpeg_build(const uint64_t *weights, size_t count, code_t **out);

// Gives a typical table of T.81 annex K, which most encoders write and Motion JPEG assumes. The id
// in `slot` is 0 for luminance or 1 for chrominance; any other is CODE_ERROR_ARGUMENT.
code_status_t code_jpeg_fixed(uint8_t slot, code_t **out);

// Reads the tables of a JPEG file, or of a run of segments that starts at a marker, in the order
// of their definition. Like a decoder, it passes over stray bytes, a missing end, and damaged
// tables that no scan uses. If a scan uses a table that the file leaves out, it gives the one from
// code_jpeg_fixed.
//
// It sets `count` to the number of tables. Table i is codes[i], which you release with code_free,
// and belongs in slots[i]. Both arrays have room for `capacity`. After a failure there is nothing
// to free; on CODE_ERROR_CAPACITY, `count` is the room needed. More than 4,096 tables are
// CODE_ERROR_LIMIT.
code_status_t code_jpeg_import(const uint8_t *in, size_t size, code_t **codes, uint8_t *slots,
                               size_t capacity, size_t *count);

// Writes one DHT segment, from its marker on, that puts codes[i] in slots[i]. A DC table with
// a symbol above 16 is CODE_ERROR_UNSUPPORTED, since no decoder takes it.
code_status_t code_jpeg_export(const code_t *const *codes, const uint8_t *slots, size_t count,
                               uint8_t *out, size_t capacity, size_t *written);

// -------------------------------------------------------------------------------------------------
// Zstandard's tree descriptions
//
// A tree description gives a complete code for bytes, with codewords of at most 11 bits, of which
// the longest come first. To read one of zstd's streams, reverse its bytes, skip the zero bits at
// the front and the 1 bit after them, and read on with CODE_MSB_FIRST.
// -------------------------------------------------------------------------------------------------

// Builds the cheapest code that a description can give. That takes two codewords, so a lone symbol
// gets an unused partner, and weights that are all 0 are CODE_ERROR_NO_CODE.
code_status_t code_zstd_build(const uint64_t *weights, size_t count, code_t **out);

// Reads the description at the start of `in`, in either of its forms: direct, or compressed with
// FSE. It sets `consumed` to the description's size.
code_status_t code_zstd_import(const uint8_t *in, size_t size, size_t *consumed, code_t **out);

// Writes the description in whichever form is shorter: at most 128 bytes.
code_status_t code_zstd_export(const code_t *code, uint8_t *out, size_t capacity, size_t *written);

// -------------------------------------------------------------------------------------------------
// Vorbis codebooks
//
// A codebook is a length for each entry: 1 to 32, or 0 if it is unused. Each entry in turn takes
// the lowest free codeword. The code must be complete, or empty, or one entry of length 1.
// -------------------------------------------------------------------------------------------------

// Builds the cheapest code that a codebook can describe.
code_status_t code_vorbis_build(const uint64_t *weights, size_t count, code_t **out);

// Gives the code of the codebook with these `count` lengths. If only one entry is used, it gets
// the codeword 0, but a Vorbis decoder should accept 1 for it too. So with such a book, skip one
// bit instead of decoding it.
code_status_t code_vorbis_import(const uint8_t *lengths, size_t count, code_t **out);

// Writes the codebook's lengths, one for each symbol of the alphabet.
code_status_t code_vorbis_export(const code_t *code, uint8_t *out, size_t capacity,
                                 size_t *written);

// -------------------------------------------------------------------------------------------------
// HPACK's fixed code
//
// HTTP/2 and HTTP/3 compress header strings with one fixed code, for the 256 bytes and the end
// mark EOS, which is symbol 256. The string functions share one copy of it, which they build when
// first called and keep until the process ends.
// -------------------------------------------------------------------------------------------------

// Gives a copy of the code, for use with the rest of this header.
code_status_t code_hpack_fixed(code_t **out);

// Encodes one string and pads it with ones. A byte of the string takes at most 30 bits.
code_status_t code_hpack_encode(const uint8_t *in, size_t size, uint8_t *out, size_t capacity,
                                size_t *written);

// Decodes the string that is all of `in`, which gives at most size * 8 / 5 bytes. It is
// CODE_ERROR_CORRUPT if the string holds EOS, or if its padding is longer than 7 bits or not all
// ones.
code_status_t code_hpack_decode(const uint8_t *in, size_t size, uint8_t *out, size_t capacity,
                                size_t *written);

// -------------------------------------------------------------------------------------------------
// Codes as JSON
//
// Any code can be written as an object such as {"symbols": [3, 70000], "codewords": ["0", "10"]}.
// The text goes with its size in bytes: no NUL is expected or added.
// -------------------------------------------------------------------------------------------------

// Reads what code_json_export writes. Only one of the members "lengths" and "codewords" is needed,
// and it may also come as a bare array, such as [2, 1, 2]. Lengths alone give the canonical code.
// CODE_ERROR_NO_CODE if no prefix-free code has these lengths or codewords.
code_status_t code_json_import(const char *text, size_t size, code_t **out);

// Writes the members "version", "bit_order", "alphabet", "symbols", "lengths" and "codewords".
code_status_t code_json_export(const code_t *code, char *out, size_t capacity, size_t *written);

// =================================================================================================
// 6. Built on codes
// =================================================================================================

// -------------------------------------------------------------------------------------------------
// Order-preserving keys
//
// A dictionary compresses byte strings, the keys, so that the encoded keys sort as the keys do.
// The order is that of memcmp, with the shorter string first on a tie. This holds for any keys,
// whether or not they were in the sample that trained the dictionary. No encoded key is empty, or
// a prefix of another.
//
// Several keys are passed as `bytes` and count + 1 `offsets` that never decrease: key i is
// bytes[offsets[i]] to bytes[offsets[i + 1] - 1]. Where count is 0 the offsets may be NULL. In
// this section, `written` is the room needed on CODE_ERROR_CAPACITY.
// -------------------------------------------------------------------------------------------------

// A dictionary for keys. It never changes, so threads share it freely.
typedef struct code_keys code_keys_t;

// Trains a dictionary on a sample of `count` keys, which may be empty. The dictionary holds at
// most max_memory bytes, where 0 means 1 MiB. A max_memory that is too small for any dictionary is
// CODE_ERROR_ARGUMENT; 2.5 KiB is enough.
code_status_t code_keys_build(const uint8_t *bytes, const size_t *offsets, size_t count,
                              size_t max_memory, code_keys_t **out);

// Releases a dictionary.
void code_keys_free(code_keys_t *keys);

// The bytes of memory that the dictionary holds.
size_t code_keys_memory(const code_keys_t *keys);

// The most bytes that a key of `size` bytes encodes to. A batch of `count` keys with `total` bytes
// in all takes at most code_keys_encode_bound(keys, total + count) + count.
size_t code_keys_encode_bound(const code_keys_t *keys, size_t size);

// The most bytes that `size` encoded bytes decode to, as one key or as a batch.
size_t code_keys_decode_bound(const code_keys_t *keys, size_t size);

// Encodes the key of `size` bytes to `out`.
code_status_t code_keys_encode(const code_keys_t *keys, const uint8_t *key, size_t size,
                               uint8_t *out, size_t capacity, size_t *written);

// Decodes the key that is exactly the `size` bytes of `in`. Bytes that end before a key does are
// CODE_ERROR_TRUNCATED, and anything after the key is CODE_ERROR_CORRUPT.
code_status_t code_keys_decode(const code_keys_t *keys, const uint8_t *in, size_t size,
                               uint8_t *key, size_t capacity, size_t *written);

// Encodes `count` keys one after another. Encoded key i starts at out[out_offsets[i]] and ends
// before out[out_offsets[i + 1]], so out_offsets needs room for count + 1. `written` is the size
// of them all.
code_status_t code_keys_encode_batch(const code_keys_t *keys, const uint8_t *bytes,
                                     const size_t *offsets, size_t count, uint8_t *out,
                                     size_t capacity, size_t *out_offsets, size_t *written);

// The reverse of code_keys_encode_batch: `bytes` and `offsets` give encoded keys.
code_status_t code_keys_decode_batch(const code_keys_t *keys, const uint8_t *bytes,
                                     const size_t *offsets, size_t count, uint8_t *out,
                                     size_t capacity, size_t *out_offsets, size_t *written);

// Gives the two bounds for a range scan. A key starts with `prefix` exactly when its encoding
// sorts at or after `lower`, and before `upper`. An upper_size of 0 means that there is no upper
// bound, which is so for a prefix that is empty or all 0xFF. Each buffer has `capacity` bytes, and
// code_keys_encode_bound(keys, size) is enough. On CODE_ERROR_CAPACITY both sizes are the room
// needed.
code_status_t code_keys_prefix_bounds(const code_keys_t *keys, const uint8_t *prefix, size_t size,
                                      uint8_t *lower, uint8_t *upper, size_t capacity,
                                      size_t *lower_size, size_t *upper_size);

// Stores a dictionary in `written` bytes, with a version and a checksum.
code_status_t code_keys_serialize(const code_keys_t *keys, uint8_t *out, size_t capacity,
                                  size_t *written);

// Loads a dictionary, and fails as code_deserialize does. Of the options only max_alphabet
// applies: a dictionary holds many small codes, and each counts as 257 symbols.
code_status_t code_keys_deserialize(const uint8_t *in, size_t size, const code_options_t *options,
                                    code_keys_t **out);

// -------------------------------------------------------------------------------------------------
// Compressed sequences
//
// A sequence holds an array of ids in little more than their entropy, as a Huffman-shaped wavelet
// matrix, and answers queries without decompressing it. Positions and ranks count from 0. A range
// includes `start` and excludes `end`. A position or range past the end of the sequence is
// CODE_ERROR_ARGUMENT.
//
// A batch overlaps the cache misses of its queries, and so runs several times as fast as they
// would one by one. It fails if any of them would, and its output may then be partly written.
// -------------------------------------------------------------------------------------------------

// A compressed sequence. It never changes, so threads share it freely.
typedef struct code_sequence code_sequence_t;

// Makes the sequence of `count` symbols, which may be any ids. `count` may be 0. The memory needed
// depends on how many different ids occur, and not on how large they are.
code_status_t code_sequence_build(const uint32_t *symbols, size_t count, code_sequence_t **out);

// Releases a sequence.
void code_sequence_free(code_sequence_t *sequence);

// The bytes of memory that the sequence holds, its code included.
size_t code_sequence_memory(const code_sequence_t *sequence);

// The number of elements.
uint64_t code_sequence_length(const code_sequence_t *sequence);

// How many different symbols occur.
size_t code_sequence_distinct(const code_sequence_t *sequence);

// The symbol at `position`.
code_status_t code_sequence_access(const code_sequence_t *sequence, uint64_t position,
                                   uint32_t *symbol);

// Sets `rank` to how often `symbol` occurs before `position`, which may equal the sequence's
// length. A symbol that never occurs is no error, and has the rank 0.
code_status_t code_sequence_rank(const code_sequence_t *sequence, uint32_t symbol,
                                 uint64_t position, uint64_t *rank);

// Gives the position of the occurrence of `symbol` that has `rank` others before it.
// CODE_ERROR_ARGUMENT if the symbol does not occur that often.
code_status_t code_sequence_select(const code_sequence_t *sequence, uint32_t symbol, uint64_t rank,
                                   uint64_t *position);

// code_sequence_access for each of `count` positions.
code_status_t code_sequence_access_batch(const code_sequence_t *sequence, const uint64_t *positions,
                                         size_t count, uint32_t *symbols);

// code_sequence_rank for each of `count` symbols with its position.
code_status_t code_sequence_rank_batch(const code_sequence_t *sequence, const uint32_t *symbols,
                                       const uint64_t *positions, size_t count, uint64_t *ranks);

// code_sequence_select for each of `count` symbols with its rank.
code_status_t code_sequence_select_batch(const code_sequence_t *sequence, const uint32_t *symbols,
                                         const uint64_t *ranks, size_t count, uint64_t *positions);

// Writes the `count` elements from `start` on.
code_status_t code_sequence_extract(const code_sequence_t *sequence, uint64_t start, size_t count,
                                    uint32_t *symbols);

// The distinct symbols of a range, ascending, and their counts there. Both arrays have room for
// `capacity`; the lesser of end - start and code_sequence_distinct is always enough. On
// CODE_ERROR_CAPACITY, `produced` is the room needed.
code_status_t code_sequence_counts(const code_sequence_t *sequence, uint64_t start, uint64_t end,
                                   uint32_t *symbols, uint64_t *counts, size_t capacity,
                                   size_t *produced);

// The k most frequent symbols of a range, or all if there are fewer, and their counts there: the
// most frequent first, and among equals the smallest. Both arrays have room for k.
code_status_t code_sequence_most_frequent(const code_sequence_t *sequence, uint64_t start,
                                          uint64_t end, uint32_t *symbols, uint64_t *counts,
                                          size_t k, size_t *produced);

// Stores a sequence in `written` bytes, with a version and a checksum. On CODE_ERROR_CAPACITY,
// `written` is the room needed.
code_status_t code_sequence_serialize(const code_sequence_t *sequence, uint8_t *out,
                                      size_t capacity, size_t *written);

// Loads a sequence, and fails as code_deserialize does. Of the options only max_alphabet applies,
// which limits the number of distinct symbols.
code_status_t code_sequence_deserialize(const uint8_t *in, size_t size,
                                        const code_options_t *options, code_sequence_t **out);

// -------------------------------------------------------------------------------------------------
// Codes over letters of unequal cost
//
// Here codewords are not strings of bits, but strings over 2 to 256 letters, each of which has a
// whole-number cost. That suits run-length-limited channels, DNA storage and key sequences. With
// equal costs it gives a Huffman code of any radix. In a buffer a letter takes one byte, which
// holds its index in `costs`. In this section, `written` is the room needed on
// CODE_ERROR_CAPACITY.
// -------------------------------------------------------------------------------------------------

// A code over letters. It takes a few bits a symbol, and never changes, so threads share it
// freely.
typedef struct code_letters code_letters_t;

// Builds the code in which symbol i has weights[i] and letter j costs costs[j], with as low a
// total cost as can be found. For equal costs that is the optimum. The costs may come in any
// order. A weight of 0 gets no codeword, and a lone symbol gets the cheapest letter. No option
// applies yet.
//
// Fewer than 2 or more than 256 letters, and a cost of 0, are CODE_ERROR_ARGUMENT. A cost that is
// more than 255 times the costs' greatest common divisor is CODE_ERROR_LIMIT.
code_status_t code_letters_build(const uint64_t *weights, size_t count, const uint32_t *costs,
                                 size_t letters, const code_options_t *options,
                                 code_letters_t **out);

// Room enough for the letters of any `count` symbols.
size_t code_letters_encode_bound(const code_letters_t *code, size_t count);

// Writes the codewords of `count` symbols one after another, in `written` letters. For one symbol
// that gives its codeword. CODE_ERROR_SYMBOL if a symbol has none.
code_status_t code_letters_encode(const code_letters_t *code, const uint32_t *symbols, size_t count,
                                  uint8_t *out, size_t capacity, size_t *written);

// Decodes until the letters are used up or the output is full. Letters that end inside a codeword
// are CODE_ERROR_TRUNCATED. A byte that is no letter, and letters that start no codeword, are
// CODE_ERROR_CORRUPT. After either, the `produced` symbols are good and `consumed` is where the
// faulty codeword starts, so a caller who gets letters in pieces can go on from there.
code_status_t code_letters_decode(const code_letters_t *code, const uint8_t *in, size_t size,
                                  size_t *consumed, uint32_t *symbols, size_t capacity,
                                  size_t *produced);

// The sum of the costs of the letters in the codeword of `symbol`. CODE_ERROR_SYMBOL if it has
// none.
code_status_t code_letters_cost(const code_letters_t *code, uint32_t symbol, uint64_t *cost);

// Writes the letters' costs, as they were given, and sets `written` to the number of letters. Room
// for 256 is always enough.
code_status_t code_letters_costs(const code_letters_t *code, uint32_t *costs, size_t capacity,
                                 size_t *written);

// The number of weights that the code was made from.
size_t code_letters_alphabet(const code_letters_t *code);

// How many symbols have a codeword.
size_t code_letters_used(const code_letters_t *code);

// The bytes of memory that the code holds.
size_t code_letters_memory(const code_letters_t *code);

// Stores the code in `written` bytes, which load on any machine and in any later version.
code_status_t code_letters_serialize(const code_letters_t *code, uint8_t *out, size_t capacity,
                                     size_t *written);

// Loads a stored code over letters, and fails as code_deserialize does. Of the options only
// max_alphabet applies.
code_status_t code_letters_deserialize(const uint8_t *in, size_t size,
                                       const code_options_t *options, code_letters_t **out);

// Releases a code over letters.
void code_letters_free(code_letters_t *code);

// =================================================================================================
// 7. About the library
// =================================================================================================

// -------------------------------------------------------------------------------------------------
// Version and kernel
// -------------------------------------------------------------------------------------------------

// The library's version, such as "1.2.3". The string lasts for ever.
const char *code_version(void);

// The library's version as major * 1000000 + minor * 1000 + patch.
uint32_t code_version_number(void);

// The kernel in use, which is the set of CPU instructions that the inner loops were compiled for:
// "avx512", "avx2", "neon" or "portable". It is the best that the CPU has, unless the environment
// variable PREFIXCODE_KERNEL names a lesser one when the library is first used. All kernels give
// the same bits. The string lasts for ever.
const char *code_kernel(void);

#ifdef __cplusplus
}
#endif
#endif
