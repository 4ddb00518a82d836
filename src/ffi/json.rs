//! Codes as JSON
//!
//! Any code can be written as an object such as {"symbols": [3, 70000], "codewords": ["0", "10"]}.
//! The text goes with its size in bytes: no NUL is expected or added.

use std::ffi::c_char;

use super::boundary::{answer, copy_out, guard, input, object, output, report_size};
use super::code::{code_t, create_code};
use super::status::code_status_t;
use crate::interop::json;

/// Reads what code_json_export writes. Only one of the members "lengths" and "codewords" is needed,
/// and it may also come as a bare array, such as [2, 1, 2]. Lengths alone give the canonical code.
/// CODE_ERROR_NO_CODE if no prefix-free code has these lengths or codewords.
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
