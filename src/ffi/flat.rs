//! Tables in the caller's memory
//!
//! These calls are for a loop that codes a symbol at a time, with a new code for every block. They
//! fill an array of uint64_t that you own, so there is nothing to free. The functions in
//! prefixcode_inline.h then encode and decode with that array inside your own loop. That header
//! also specifies the tables' layout, and has macros for the room that they need. A table holds no
//! pointers, so it may be copied or moved, and threads may share it once it is filled.
//!
//! `kind` is CODE_ENCODING_TABLE or CODE_DECODING_TABLE. `capacity` and `written` count words of
//! 64 bits. On CODE_ERROR_CAPACITY, `written` is the room needed.

use super::boundary::{answer, guard, input, object, output, report_size};
use super::code::code_t;
use super::options::to_bit_order;
use super::status::code_status_t;
use crate::error::{Error, ErrorKind, Result};
use crate::flat::{self, DecodingTable, EncodingTable, TableSpec};

/// The layout of the tables that this header and prefixcode_inline.h know.
pub const CODE_TABLE_LAYOUT: u32 = 1;
/// A table that gives the codeword of each symbol.
pub const CODE_ENCODING_TABLE: u32 = 1;
/// A table that gives the symbol for the next bits.
pub const CODE_DECODING_TABLE: u32 = 2;
const _: () = assert!(CODE_TABLE_LAYOUT == flat::LAYOUT);

/// What a table is to hold. Start from a struct of zeros:
/// `code_table_spec_t spec = {.layout = CODE_TABLE_LAYOUT, .bit_order = CODE_LSB_FIRST};`
#[repr(C)]
pub struct code_table_spec_t {
    /// CODE_TABLE_LAYOUT. It names the layout of the table and of this struct that the program was
    /// compiled for. A library that does not know that layout gives CODE_ERROR_UNSUPPORTED.
    pub layout: u32,
    /// CODE_MSB_FIRST or CODE_LSB_FIRST. It overrides the bit order of a code_t.
    pub bit_order: u32,
    /// If this is 1, a code with just one symbol gives it a codeword of no bits, as Brotli does. If
    /// it is 0, the symbol keeps its length.
    pub lone_takes_no_bits: u32,
    /// Symbol i stands for values[i], which is what decoding gives. If this is NULL, it stands for
    /// i.
    pub values: *const u32,
    /// After the codeword of symbol i come extra_bits[i] raw bits, at most 32. The number that they
    /// spell is added to the symbol's value, modulo 2^32. If this is NULL, no symbol has any.
    pub extra_bits: *const u8,
    /// The number of elements in `values` and in `extra_bits`. Each of the two that is not NULL
    /// must cover the code's whole alphabet.
    pub count: usize,
}

/// Converts a caller's spec. It reads the field `layout` first, since under an unknown layout the
/// rest of the struct may differ.
pub(super) unsafe fn to_spec<'a>(spec: *const code_table_spec_t) -> Result<TableSpec<'a>> {
    let layout = {
        let spec = spec.cast::<u32>();
        *object!(spec)?
    };
    if layout != CODE_TABLE_LAYOUT {
        let text = "the table layout {} is unknown to this library, whose CODE_TABLE_LAYOUT is {}";
        return Err(Error::new(ErrorKind::Unsupported, text).with(layout).with(CODE_TABLE_LAYOUT));
    }
    let &code_table_spec_t { bit_order, lone_takes_no_bits, values, extra_bits, count, .. } =
        object!(spec)?;
    if lone_takes_no_bits > 1 {
        let text = "lone_takes_no_bits is {}, but must be 0 or 1";
        return Err(Error::new(ErrorKind::Argument, text).with(lone_takes_no_bits));
    }
    let mut result =
        TableSpec::new(to_bit_order(bit_order)?).lone_takes_no_bits(lone_takes_no_bits == 1);
    if !values.is_null() {
        result = result.values(input!(values, count)?);
    }
    if !extra_bits.is_null() {
        result = result.extra_bits(input!(extra_bits, count)?);
    }
    Ok(result)
}

fn is_encoding(kind: u32) -> Result<bool> {
    match kind {
        CODE_ENCODING_TABLE | CODE_DECODING_TABLE => Ok(kind == CODE_ENCODING_TABLE),
        _ => Err(Error::new(ErrorKind::Argument, "{} is no kind of table").with(kind)),
    }
}

/// Fills `room` from `lengths`, and gives the size of the table.
fn fill(kind: u32, lengths: &[u8], spec: &TableSpec<'_>, room: &mut [u64]) -> Result<usize> {
    Ok(match is_encoding(kind)? {
        true => EncodingTable::from_lengths(lengths, spec, room)?.words().len(),
        false => DecodingTable::from_lengths(lengths, spec, room)?.words().len(),
    })
}

/// Fills the table of the canonical code in which symbol i has lengths[i] bits, or no codeword for
/// a length of 0. The code may be incomplete or empty. CODE_ERROR_NO_CODE if no prefix-free code
/// has these lengths. It allocates nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_table_from_lengths(
    kind: u32,
    lengths: *const u8,
    count: usize,
    spec: *const code_table_spec_t,
    table: *mut u64,
    capacity: usize,
    written: *mut usize,
) -> code_status_t {
    guard(|| {
        let (written, spec) = (answer!(written)?, to_spec(spec)?);
        report_size(written, fill(kind, input!(lengths, count)?, &spec, output!(table, capacity)?))
    })
}

/// Builds a canonical Huffman code in which symbol i occurs counts[i] times and no codeword has
/// more than `max_length` bits, 1 to 64. It fills the code's table, and writes the `count` lengths,
/// which a decoder will need, to `lengths`. CODE_ERROR_NO_CODE if more than 2^max_length symbols
/// occur.
///
/// It allocates nothing for up to 1,024 counts, each below 2^32, with a `max_length` of up to 24.
/// If the Huffman code for such counts passes the limit, it is shortened greedily, and may cost
/// slightly more than the code from code_build. Other arguments may need memory during the call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_table_from_counts(
    kind: u32,
    counts: *const u64,
    count: usize,
    max_length: u32,
    lengths: *mut u8,
    spec: *const code_table_spec_t,
    table: *mut u64,
    capacity: usize,
    written: *mut usize,
) -> code_status_t {
    guard(|| {
        let (written, spec) = (answer!(written)?, to_spec(spec)?);
        let (counts, room) = (input!(counts, count)?, output!(table, capacity)?);
        let lengths = flat::lengths_from_counts(counts, max_length, output!(lengths, count)?)?;
        report_size(written, fill(kind, lengths, &spec, room))
    })
}

/// Fills a table with the very codewords of `code`, whatever its scheme. An encoding table has a
/// place for every id below code_alphabet, used or not. It allocates nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_table_from_code(
    kind: u32,
    code: *const code_t,
    spec: *const code_table_spec_t,
    table: *mut u64,
    capacity: usize,
    written: *mut usize,
) -> code_status_t {
    guard(|| {
        let (written, spec) = (answer!(written)?, to_spec(spec)?);
        let (code, room) = (object!(code)?, output!(table, capacity)?);
        let size = match is_encoding(kind)? {
            true => EncodingTable::from_code(code, &spec, room).map(|table| table.words().len()),
            false => DecodingTable::from_code(code, &spec, room).map(|table| table.words().len()),
        };
        report_size(written, size)
    })
}
