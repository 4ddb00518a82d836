//! HPACK's fixed code
//!
//! The code of HTTP/2 and HTTP/3 header strings: the 256 bytes, and EOS as symbol 256. The string
//! functions share one copy of it, which they build when first called and then keep.

use super::boundary::{answer, guard, input, output, report_size};
use super::code::{code_t, create_code};
use super::status::code_status_t;
use crate::interop::hpack;

/// The code itself.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_hpack_fixed(out: *mut *mut code_t) -> code_status_t {
    create_code(out, hpack::fixed)
}

/// Encodes one string and pads it with ones. It takes at most 30 bits a byte.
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

/// Decodes the string that is all of `in`, to at most a byte for every 5 bits. EOS in it, and
/// padding that is longer than 7 bits or not all ones, are CODE_ERROR_CORRUPT.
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
