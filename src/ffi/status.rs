//! Statuses and messages

/// cbindgen:ignore
#[cfg_attr(all(target_os = "linux", target_env = "gnu"), path = "status/thread_key.rs")]
#[cfg_attr(not(all(target_os = "linux", target_env = "gnu")), path = "status/thread_local.rs")]
mod last_failure;
/// cbindgen:ignore
mod record;

use std::ffi::c_char;

use crate::error::{Error, ErrorKind};
use record::Failure;

/// CODE_OK, or the kind of failure. Later versions may add kinds.
pub type code_status_t = i32;
/// Success.
pub const CODE_OK: code_status_t = 0;
/// The call itself is wrong, as with a NULL pointer or a value out of range.
pub const CODE_ERROR_ARGUMENT: code_status_t = 1;
/// A symbol has no codeword.
pub const CODE_ERROR_SYMBOL: code_status_t = 2;
/// The output buffer is too small.
pub const CODE_ERROR_CAPACITY: code_status_t = 3;
/// The input ends early.
pub const CODE_ERROR_TRUNCATED: code_status_t = 4;
/// Bits match no codeword, or stored data fails its checks.
pub const CODE_ERROR_CORRUPT: code_status_t = 5;
/// The code asked for cannot exist: none has these lengths or codewords, or fits max_length.
pub const CODE_ERROR_NO_CODE: code_status_t = 6;
/// A size is past a limit of the library, or past one that the options set.
pub const CODE_ERROR_LIMIT: code_status_t = 7;
/// An allocation failed.
pub const CODE_ERROR_MEMORY: code_status_t = 8;
/// The data or an option is newer than this library, or a format cannot express the code.
pub const CODE_ERROR_UNSUPPORTED: code_status_t = 9;
/// A bug in the library.
pub const CODE_ERROR_INTERNAL: code_status_t = 10;

/// A few words for any status, known or not. The string lasts for ever.
#[unsafe(no_mangle)]
pub extern "C" fn code_status_text(status: code_status_t) -> *const c_char {
    let text = match status {
        CODE_OK => c"success",
        CODE_ERROR_ARGUMENT => c"invalid argument",
        CODE_ERROR_SYMBOL => c"a symbol has no codeword",
        CODE_ERROR_CAPACITY => c"the output buffer is too small",
        CODE_ERROR_TRUNCATED => c"the input ends early",
        CODE_ERROR_CORRUPT => c"the input is corrupt",
        CODE_ERROR_NO_CODE => c"no such code exists",
        CODE_ERROR_LIMIT => c"past a limit of the library",
        CODE_ERROR_MEMORY => c"out of memory",
        CODE_ERROR_UNSUPPORTED => c"not supported",
        CODE_ERROR_INTERNAL => c"a bug in the library",
        _ => c"unknown status",
    };
    text.as_ptr()
}

/// One line that names the cause of this thread's last failure, such as "symbol 7 has no codeword";
/// empty if there was none. A success does not clear it. The string lasts until the thread calls
/// this function again, or ends. The function does not call malloc, so it works after
/// CODE_ERROR_MEMORY too. If there was no memory in which to keep the cause, the line is that of
/// code_status_text.
#[unsafe(no_mangle)]
pub extern "C" fn code_error_message() -> *const c_char {
    match last_failure::get() {
        Failure::None => c"".as_ptr(),
        Failure::Message(message) => message,
        Failure::Status(status) => code_status_text(status),
    }
}

/// Keeps `error` for `code_error_message`, and gives its status.
#[cold]
pub(super) fn record(error: Error) -> code_status_t {
    let status = match error.kind() {
        ErrorKind::Argument => CODE_ERROR_ARGUMENT,
        ErrorKind::Symbol => CODE_ERROR_SYMBOL,
        ErrorKind::Capacity => CODE_ERROR_CAPACITY,
        ErrorKind::Truncated => CODE_ERROR_TRUNCATED,
        ErrorKind::Corrupt => CODE_ERROR_CORRUPT,
        ErrorKind::NoCode => CODE_ERROR_NO_CODE,
        ErrorKind::Limit => CODE_ERROR_LIMIT,
        ErrorKind::Memory => CODE_ERROR_MEMORY,
        ErrorKind::Unsupported => CODE_ERROR_UNSUPPORTED,
    };
    last_failure::set(status, Some(error));
    status
}

#[cold]
pub(super) fn record_panic() -> code_status_t {
    last_failure::set(CODE_ERROR_INTERNAL, None);
    CODE_ERROR_INTERNAL
}
