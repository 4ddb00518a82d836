//! Vorbis codebooks
//!
//! A codebook is a length for each entry: 1 to 32, or 0 if it is unused. Each entry in turn takes
//! the lowest free codeword. The code must be complete, or empty, or one entry of length 1.

use super::boundary::{answer, copy_out, guard, input, object, output, report_size};
use super::code::{code_t, create_code};
use super::status::code_status_t;
use crate::interop::vorbis;

/// Builds the cheapest code that a codebook can describe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_vorbis_build(
    weights: *const u64,
    count: usize,
    out: *mut *mut code_t,
) -> code_status_t {
    create_code(out, || vorbis::build(input!(weights, count)?))
}

/// Gives the code of the codebook with these `count` lengths. If only one entry is used, it gets
/// the codeword 0, but a Vorbis decoder should accept 1 for it too. So with such a book, skip one
/// bit instead of decoding it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_vorbis_import(
    lengths: *const u8,
    count: usize,
    out: *mut *mut code_t,
) -> code_status_t {
    create_code(out, || vorbis::import(input!(lengths, count)?))
}

/// Writes the codebook's lengths, one for each symbol of the alphabet.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_vorbis_export(
    code: *const code_t,
    out: *mut u8,
    capacity: usize,
    written: *mut usize,
) -> code_status_t {
    guard(|| {
        let (written, out) = (answer!(written)?, output!(out, capacity)?);
        report_size(written, copy_out(&vorbis::export(object!(code)?)?, out))
    })
}
