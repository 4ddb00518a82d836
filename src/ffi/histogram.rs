//! Counting symbols

use super::boundary::{guard, input, output};
use super::status::code_status_t;
use crate::Symbol;

/// Adds 1 to counts[s] for each of the `count` symbols s. Clear `counts` before the first call;
/// further calls add further pieces of the input. `counts` has `alphabet` elements. A symbol of
/// `alphabet` or more is CODE_ERROR_SYMBOL, and `counts` is then unchanged.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_histogram(
    symbols: *const u32,
    count: usize,
    counts: *mut u64,
    alphabet: usize,
) -> code_status_t {
    histogram(symbols, count, counts, alphabet)
}

/// As code_histogram, for 16-bit symbols.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_histogram_u16(
    symbols: *const u16,
    count: usize,
    counts: *mut u64,
    alphabet: usize,
) -> code_status_t {
    histogram(symbols, count, counts, alphabet)
}

/// As code_histogram, for bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_histogram_u8(
    symbols: *const u8,
    count: usize,
    counts: *mut u64,
    alphabet: usize,
) -> code_status_t {
    histogram(symbols, count, counts, alphabet)
}

unsafe fn histogram<S: Symbol>(
    symbols: *const S,
    count: usize,
    counts: *mut u64,
    alphabet: usize,
) -> code_status_t {
    guard(|| crate::histogram(input!(symbols, count)?, output!(counts, alphabet)?))
}
