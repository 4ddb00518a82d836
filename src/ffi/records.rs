//! Short records
//!
//! Many short plain streams under one code, each fetched alone: adjacency lists, sentences,
//! postings. Record i is symbols[offsets[i]] to symbols[offsets[i + 1] - 1], and may be empty, so
//! `offsets` has count + 1 entries. They must not fall, and need not start at 0. Positions are in
//! bits. A record does not hold its number of symbols, so keep that beside its position. An error's
//! message names the record at fault. Neither call allocates.

use super::boundary::{guard, input, object, output};
use super::code::code_t;
use super::status::code_status_t;

/// The entries of an array that has one for each bound of `count` records. With no records, nothing
/// is read from it.
fn bounds(count: usize) -> usize {
    if count == 0 { 0 } else { count.saturating_add(1) }
}

/// The symbols that `offsets` says there are. Offsets that fall vouch for none, and are refused later.
fn symbol_count(offsets: &[usize]) -> usize {
    offsets.last().copied().filter(|_| offsets.is_sorted()).unwrap_or(0)
}

/// Writes `count` records back to back from bit positions[0] of `out`, which the caller sets, and
/// keeps the bits before it. Sets positions[1] to positions[count] to where each record ends. Zeros
/// fill the last byte, so (positions[count] + 7) / 8 bytes are in use. That much room is enough; less
/// is CODE_ERROR_CAPACITY, with every position set even so. CODE_ERROR_SYMBOL if a symbol has no
/// codeword, and CODE_ERROR_ARGUMENT if positions[0] is past the end of `out`.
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
        let (code, offsets) = (object!(code)?, input!(offsets, bounds(count))?);
        let (symbols, out) = (input!(symbols, symbol_count(offsets))?, output!(out, capacity)?);
        code.encode_records(symbols, offsets, out, output!(positions, bounds(count))?)
    })
}

/// Reads record i from bit positions[i] of `in`, and moves that position past the record. The
/// `count` positions may come in any order. Records are decoded side by side, so ask for as many in
/// one call as you can. CODE_ERROR_ARGUMENT for a position past the end of `in`, and otherwise the
/// errors of code_decode. The records before the first bad one have then been read, and the other
/// positions are unchanged.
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
        let (code, offsets) = (object!(code)?, input!(offsets, bounds(count))?);
        let (bytes, positions) = (input!(in_, size)?, output!(positions, count)?);
        code.decode_records(bytes, positions, offsets, output!(symbols, symbol_count(offsets))?)
    })
}
