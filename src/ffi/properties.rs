//! Properties of a code

use super::boundary::{answer, guard, object, output, property, report_size};
use super::code::code_t;
use super::options::{CODE_LSB_FIRST, CODE_MSB_FIRST};
use super::scheme::code_scheme_t;
use super::status::code_status_t;
use crate::error::Error;
use crate::{BitOrder, Code};

/// The scheme that holds the code.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_scheme(code: *const code_t) -> code_scheme_t {
    property(code, |code| code.scheme().id())
}

/// The bit order of the code's plain streams: CODE_MSB_FIRST or CODE_LSB_FIRST.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_bit_order(code: *const code_t) -> u32 {
    property(code, |code| match code.bit_order() {
        BitOrder::MsbFirst => CODE_MSB_FIRST,
        BitOrder::LsbFirst => CODE_LSB_FIRST,
    })
}

/// The number of weights or lengths that the code was made from. For a code from code_build_sparse,
/// it is one more than the largest id that has a codeword.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_alphabet(code: *const code_t) -> u64 {
    property(code, |code| code.alphabet())
}

/// How many symbols have a codeword.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_used(code: *const code_t) -> usize {
    property(code, |code| code.used())
}

/// The length of the longest codeword; 0 for an empty code.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_longest(code: *const code_t) -> u8 {
    property(code, |code| code.longest())
}

/// The bytes of memory that the code holds, caches included.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_memory(code: *const code_t) -> usize {
    property(code, |code| code.memory() + size_of::<code_t>() - size_of::<Code>())
}

/// Gives the codeword of `symbol` as the low `length` bits of `codeword`, first bit highest,
/// whatever the bit order. CODE_ERROR_SYMBOL if it has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_codeword(
    code: *const code_t,
    symbol: u32,
    codeword: *mut u64,
    length: *mut u8,
) -> code_status_t {
    guard(|| {
        let (codeword, length) = answer!(codeword, length)?;
        let found = object!(code)?.codeword(symbol)?;
        codeword.set(found.bits);
        length.set(found.length);
        Ok(())
    })
}

/// Writes a length for each id below code_alphabet, with 0 for no codeword, as code_from_lengths
/// takes them. On CODE_ERROR_CAPACITY, `written` is the room needed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_lengths(
    code: *const code_t,
    lengths: *mut u8,
    capacity: usize,
    written: *mut usize,
) -> code_status_t {
    guard(|| {
        let (written, code) = (answer!(written)?, object!(code)?);
        let result = code.lengths(output!(lengths, capacity)?);
        report_size(written, result.map(|()| code.alphabet() as usize))
    })
}

/// Lists the symbols that have a codeword, in ascending order, each with its codeword and length.
/// There are code_used of them, so this suits a sparse code. Each array has room for `capacity`. On
/// CODE_ERROR_CAPACITY, `written` is the room needed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_codewords(
    code: *const code_t,
    symbols: *mut u32,
    codewords: *mut u64,
    lengths: *mut u8,
    capacity: usize,
    written: *mut usize,
) -> code_status_t {
    guard(|| {
        let (written, code) = (answer!(written)?, object!(code)?);
        let symbols = output!(symbols, capacity)?;
        let (codewords, lengths) = (output!(codewords, capacity)?, output!(lengths, capacity)?);
        written.set(code.used());
        if capacity < code.used() {
            return Err(Error::capacity(code.used()));
        }
        for (at, (symbol, codeword)) in code.codewords().enumerate() {
            (symbols[at], codewords[at], lengths[at]) = (symbol, codeword.bits, codeword.length);
        }
        Ok(())
    })
}
