//! Zstandard's tree descriptions
//!
//! A tree description gives a complete code for bytes, with codewords of at most 11 bits, of which
//! the longest come first. To read one of zstd's streams, reverse its bytes, skip the zero bits at
//! the front and the 1 bit after them, and read on with CODE_MSB_FIRST.

use super::boundary::{answer, copy_out, guard, input, object, output, report_size};
use super::code::{code_t, create_code};
use super::status::code_status_t;
use crate::interop::zstd;

/// Builds the cheapest code that a description can give. That takes two codewords, so a lone symbol
/// gets an unused partner, and weights that are all 0 are CODE_ERROR_NO_CODE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_zstd_build(
    weights: *const u64,
    count: usize,
    out: *mut *mut code_t,
) -> code_status_t {
    create_code(out, || zstd::build(input!(weights, count)?))
}

/// Reads the description at the start of `in`, in either of its forms: direct, or compressed with
/// FSE. It sets `consumed` to the description's size.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_zstd_import(
    in_: *const u8,
    size: usize,
    consumed: *mut usize,
    out: *mut *mut code_t,
) -> code_status_t {
    guard(|| {
        let (consumed, out) = answer!(consumed, out)?;
        let (code, taken) = zstd::import(input!(in_, size)?)?;
        out.set(Box::into_raw(code_t::boxed(code)?));
        consumed.set(taken);
        Ok(())
    })
}

/// Writes the description in whichever form is shorter: at most 128 bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_zstd_export(
    code: *const code_t,
    out: *mut u8,
    capacity: usize,
    written: *mut usize,
) -> code_status_t {
    guard(|| {
        let (written, out) = (answer!(written)?, output!(out, capacity)?);
        report_size(written, copy_out(&zstd::export(object!(code)?)?, out))
    })
}
