//! HPACK's fixed code
//!
//! HTTP/2 and HTTP/3 compress header strings with one fixed code, for the 256 bytes and the end
//! mark EOS, which is symbol 256. The string functions share one copy of it, which they build when
//! first called and keep until the process ends.

use super::boundary::{answer, guard, input, output, report_size};
use super::code::{code_t, create_code};
use super::status::code_status_t;
use crate::interop::hpack;

/// Gives a copy of the code, for use with the rest of this header.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_hpack_fixed(out: *mut *mut code_t) -> code_status_t {
    create_code(out, hpack::fixed)
}

/// Encodes one string and pads it with ones. A byte of the string takes at most 30 bits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_hpack_encode(
    in_: *const u8,
    size: usize,
    out: *mut u8,
    capacity: usize,
    written: *mut usize,
) -> code_status_t {
    guard(|| {
        report_size(answer!(written)?, hpack::encode(input!(in_, size)?, output!(out, capacity)?))
    })
}

/// Decodes the string that is all of `in`, which gives at most size * 8 / 5 bytes. It is
/// CODE_ERROR_CORRUPT if the string holds EOS, or if its padding is longer than 7 bits or not all
/// ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_hpack_decode(
    in_: *const u8,
    size: usize,
    out: *mut u8,
    capacity: usize,
    written: *mut usize,
) -> code_status_t {
    guard(|| {
        report_size(answer!(written)?, hpack::decode(input!(in_, size)?, output!(out, capacity)?))
    })
}
