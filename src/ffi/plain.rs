//! Plain bit streams
//!
//! The codewords one after another in the code's bit order, then zero bits up to a whole byte.
//! The stream holds neither its count nor a checksum.

use super::boundary::{answer, fact, guard, input, object, output};
use super::code::code_t;
use super::status::code_status_t;

/// Room enough for any `count` symbols, in bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_encode_bound(code: *const code_t, count: usize) -> usize {
    fact(code, |code| code.encode_bound(count))
}

/// Encodes `count` symbols into `bits` bits, which fill (bits + 7) / 8 bytes. That much room is
/// enough; less is CODE_ERROR_CAPACITY. CODE_ERROR_SYMBOL if a symbol has no codeword.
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

/// Decodes exactly `count` symbols; `bits` is how many they took. CODE_ERROR_TRUNCATED if the
/// input ends first, and CODE_ERROR_CORRUPT for bits that an incomplete code has no codeword for.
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
