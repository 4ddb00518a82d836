//! Storing a code
//!
//! The stored form has a version and a checksum, and loads on any machine and in any later version.

use super::boundary::{answer, copy_out, guard, input, object, output, report_size};
use super::code::{code_t, create_code};
use super::options::{code_options_t, to_options};
use super::status::code_status_t;
use crate::Code;

/// Stores a code in `written` bytes. On CODE_ERROR_CAPACITY, `written` is the room needed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_serialize(
    code: *const code_t,
    out: *mut u8,
    capacity: usize,
    written: *mut usize,
) -> code_status_t {
    guard(|| {
        let (written, out) = (answer!(written)?, output!(out, capacity)?);
        report_size(written, copy_out(&object!(code)?.serialize()?, out))
    })
}

/// Loads the code that is exactly the `size` bytes of `in`, with its scheme and bit order. Release
/// it with code_free. Of the options, only cache_bytes and max_alphabet apply; a code with more
/// symbols than max_alphabet is CODE_ERROR_LIMIT. The input need not be trusted: damage is
/// CODE_ERROR_CORRUPT or CODE_ERROR_TRUNCATED, and a newer format CODE_ERROR_UNSUPPORTED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_deserialize(
    in_: *const u8,
    size: usize,
    options: *const code_options_t,
    out: *mut *mut code_t,
) -> code_status_t {
    create_code(out, || Code::deserialize(input!(in_, size)?, &to_options(options)?))
}
