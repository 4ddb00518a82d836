//! Plain bit streams
//!
//! A plain stream is the codewords one after another in the code's bit order, and then zero bits up
//! to a whole byte. It holds neither its number of symbols nor a checksum, so keep the number
//! yourself, and expect damage to decode to other symbols. A frame, below, has both.

use super::boundary::{answer, guard, input, object, output, property};
use super::code::code_t;
use super::status::code_status_t;

/// The most bytes that code_encode writes for `count` symbols.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_encode_bound(code: *const code_t, count: usize) -> usize {
    property(code, |code| code.encode_bound(count))
}

/// Encodes `count` symbols, and sets `bits` to the length of their codewords, which fill (bits + 7)
/// / 8 bytes. That much room is enough; less is CODE_ERROR_CAPACITY. CODE_ERROR_SYMBOL if a symbol
/// has no codeword.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_encode(
    code: *const code_t,
    symbols: *const u32,
    count: usize,
    out: *mut u8,
    capacity: usize,
    bits: *mut u64,
) -> code_status_t {
    guard(|| {
        answer!(bits)?
            .set(object!(code)?.encode(input!(symbols, count)?, output!(out, capacity)?)?);
        Ok(())
    })
}

/// Decodes exactly `count` symbols, and sets `bits` to the length of their codewords.
/// CODE_ERROR_TRUNCATED if the input ends first, and CODE_ERROR_CORRUPT for bits that start with no
/// codeword, which only an incomplete code has.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_decode(
    code: *const code_t,
    in_: *const u8,
    size: usize,
    symbols: *mut u32,
    count: usize,
    bits: *mut u64,
) -> code_status_t {
    guard(|| {
        answer!(bits)?.set(object!(code)?.decode(input!(in_, size)?, output!(symbols, count)?)?);
        Ok(())
    })
}
