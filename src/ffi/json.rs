//! Codes as JSON
//!
//! Any code, as an object such as {"symbols": [3, 70000], "codewords": ["0", "10"]}. The text is
//! counted: no NUL is expected or added.

use std::ffi::c_char;

use super::boundary::{answer, copy_out, guard, input, object, output, report_size};
use super::code::{code_t, create_code};
use super::status::code_status_t;
use crate::interop::json;

/// Reads what code_json_export writes, or just "lengths" (for the canonical code) or "codewords",
/// or either as a bare array. Lengths or codewords that make no code are CODE_ERROR_NO_CODE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_json_import(
    text: *const c_char,
    size: usize,
    out: *mut *mut code_t,
) -> code_status_t {
    let text = text.cast::<u8>();
    create_code(out, || json::import(input!(text, size)?))
}

/// Writes the members "version", "bit_order", "alphabet", "symbols", "lengths" and "codewords".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_json_export(
    code: *const code_t,
    out: *mut c_char,
    capacity: usize,
    written: *mut usize,
) -> code_status_t {
    let out = out.cast::<u8>();
    guard(|| {
        let (written, out) = (answer!(written)?, output!(out, capacity)?);
        report_size(written, copy_out(json::export(object!(code)?)?.as_bytes(), out))
    })
}
