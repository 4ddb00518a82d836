//! Short records
//!
//! Records are many short plain streams under one code, each of which can be fetched alone:
//! adjacency lists, sentences, postings.
//!
//! Both calls take `count` records in one array. Record i is symbols[offsets[i]] to
//! symbols[offsets[i + 1] - 1], and may be empty. So `offsets` has count + 1 entries, which must
//! never decrease, and need not start at 0. A position counts bits from the start of the encoded
//! bytes. An encoded record does not hold its number of symbols, so keep that beside its position.
//! An error's message names the record at fault. Neither call allocates.

use super::boundary::{guard, input, object, output};
use super::code::code_t;
use super::status::code_status_t;

/// How many offsets go with `count` records: one more than `count`, or none if there are no
/// records.
fn offset_count(count: usize) -> usize {
    if count == 0 { 0 } else { count.saturating_add(1) }
}

/// The size of `symbols`, which is the last offset. Offsets that decrease say nothing sure about
/// that size, so they give 0 here, and the library then refuses them.
fn symbol_count(offsets: &[usize]) -> usize {
    offsets.last().copied().filter(|_| offsets.is_sorted()).unwrap_or(0)
}

/// Writes the records back to back. You set positions[0] to the bit of `out` at which to start, and
/// the bits before it are kept. The call sets positions[i + 1] to the end of record i, which is the
/// start of the next.
///
/// Zeros fill the last byte, so (positions[count] + 7) / 8 bytes are in use. That much room is
/// enough; less is CODE_ERROR_CAPACITY, with every position set even so. CODE_ERROR_SYMBOL if a
/// symbol has no codeword, and CODE_ERROR_ARGUMENT if positions[0] is past the end of `out`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_encode_records(
    code: *const code_t,
    symbols: *const u32,
    offsets: *const usize,
    count: usize,
    out: *mut u8,
    capacity: usize,
    positions: *mut u64,
) -> code_status_t {
    guard(|| {
        let (code, offsets) = (object!(code)?, input!(offsets, offset_count(count))?);
        let (symbols, out) = (input!(symbols, symbol_count(offsets))?, output!(out, capacity)?);
        code.encode_records(symbols, offsets, out, output!(positions, offset_count(count))?)
    })
}

/// Reads record i from bit positions[i] of `in` to its place in `symbols`, and moves that position
/// past the record. The `count` positions may come in any order. Records are decoded side by side,
/// so ask for as many in one call as you can.
///
/// A position past the end of `in` is CODE_ERROR_ARGUMENT, and the other errors are those of
/// code_decode. The records before the first bad one have then been read, and the other positions
/// are unchanged.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_decode_records(
    code: *const code_t,
    in_: *const u8,
    size: usize,
    positions: *mut u64,
    offsets: *const usize,
    count: usize,
    symbols: *mut u32,
) -> code_status_t {
    guard(|| {
        let (code, offsets) = (object!(code)?, input!(offsets, offset_count(count))?);
        let (bytes, positions) = (input!(in_, size)?, output!(positions, count)?);
        code.decode_records(bytes, positions, offsets, output!(symbols, symbol_count(offsets))?)
    })
}
