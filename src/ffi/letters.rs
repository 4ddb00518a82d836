//! Codes over letters of unequal cost
//!
//! Here codewords are not strings of bits, but strings over 2 to 256 letters, each of which has a
//! whole-number cost. That suits run-length-limited channels, DNA storage and key sequences. With
//! equal costs it gives a Huffman code of any radix. In a buffer a letter takes one byte, which
//! holds its index in `costs`. In this section, `written` is the room needed on
//! CODE_ERROR_CAPACITY.

use super::boundary::{
    answer, copy_out, create, destroy, guard, input, object, output, property, report_size,
};
use super::options::{code_options_t, to_options};
use super::status::code_status_t;
use crate::LetterCode;

/// A code over letters. It takes a few bits a symbol, and never changes, so threads share it
/// freely.
pub struct code_letters_t(LetterCode);

/// Builds the code in which symbol i has weights[i] and letter j costs costs[j], with as low a
/// total cost as can be found. For equal costs that is the optimum. The costs may come in any
/// order. A weight of 0 gets no codeword, and a lone symbol gets the cheapest letter. No option
/// applies yet.
///
/// Fewer than 2 or more than 256 letters, and a cost of 0, are CODE_ERROR_ARGUMENT. A cost that is
/// more than 255 times the costs' greatest common divisor is CODE_ERROR_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_letters_build(
    weights: *const u64,
    count: usize,
    costs: *const u32,
    letters: usize,
    options: *const code_options_t,
    out: *mut *mut code_letters_t,
) -> code_status_t {
    create(out, || {
        let (weights, costs) = (input!(weights, count)?, input!(costs, letters)?);
        LetterCode::build(weights, costs, &to_options(options)?).map(code_letters_t)
    })
}

/// Room enough for the letters of any `count` symbols.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_letters_encode_bound(
    code: *const code_letters_t,
    count: usize,
) -> usize {
    property(code, |code| code.0.encode_bound(count))
}

/// Writes the codewords of `count` symbols one after another, in `written` letters. For one symbol
/// that gives its codeword. CODE_ERROR_SYMBOL if a symbol has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_letters_encode(
    code: *const code_letters_t,
    symbols: *const u32,
    count: usize,
    out: *mut u8,
    capacity: usize,
    written: *mut usize,
) -> code_status_t {
    guard(|| {
        let (written, out) = (answer!(written)?, output!(out, capacity)?);
        report_size(written, object!(code)?.0.encode(input!(symbols, count)?, out))
    })
}

/// Decodes until the letters are used up or the output is full. Letters that end inside a codeword
/// are CODE_ERROR_TRUNCATED. A byte that is no letter, and letters that start no codeword, are
/// CODE_ERROR_CORRUPT. After either, the `produced` symbols are good and `consumed` is where the
/// faulty codeword starts, so a caller who gets letters in pieces can go on from there.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_letters_decode(
    code: *const code_letters_t,
    in_: *const u8,
    size: usize,
    consumed: *mut usize,
    symbols: *mut u32,
    capacity: usize,
    produced: *mut usize,
) -> code_status_t {
    guard(|| {
        let (consumed, produced) = answer!(consumed, produced)?;
        let (letters, symbols) = (input!(in_, size)?, output!(symbols, capacity)?);
        let (done, outcome) = object!(code)?.0.decode_prefix(letters, symbols);
        consumed.set(done.consumed);
        produced.set(done.produced);
        outcome
    })
}

/// The sum of the costs of the letters in the codeword of `symbol`. CODE_ERROR_SYMBOL if it has
/// none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_letters_cost(
    code: *const code_letters_t,
    symbol: u32,
    cost: *mut u64,
) -> code_status_t {
    guard(|| {
        answer!(cost)?.set(object!(code)?.0.cost(symbol)?);
        Ok(())
    })
}

/// Writes the letters' costs, as they were given, and sets `written` to the number of letters. Room
/// for 256 is always enough.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_letters_costs(
    code: *const code_letters_t,
    costs: *mut u32,
    capacity: usize,
    written: *mut usize,
) -> code_status_t {
    guard(|| {
        let (written, costs) = (answer!(written)?, output!(costs, capacity)?);
        report_size(written, copy_out(object!(code)?.0.costs(), costs))
    })
}

/// The number of weights that the code was made from.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_letters_alphabet(code: *const code_letters_t) -> usize {
    property(code, |code| code.0.alphabet())
}

/// How many symbols have a codeword.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_letters_used(code: *const code_letters_t) -> usize {
    property(code, |code| code.0.used())
}

/// The bytes of memory that the code holds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_letters_memory(code: *const code_letters_t) -> usize {
    property(code, |code| code.0.memory())
}

/// Stores the code in `written` bytes, which load on any machine and in any later version.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_letters_serialize(
    code: *const code_letters_t,
    out: *mut u8,
    capacity: usize,
    written: *mut usize,
) -> code_status_t {
    guard(|| {
        let (written, out) = (answer!(written)?, output!(out, capacity)?);
        report_size(written, copy_out(&object!(code)?.0.serialize()?, out))
    })
}

/// Loads a stored code over letters, and fails as code_deserialize does. Of the options only
/// max_alphabet applies.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_letters_deserialize(
    in_: *const u8,
    size: usize,
    options: *const code_options_t,
    out: *mut *mut code_letters_t,
) -> code_status_t {
    create(out, || {
        LetterCode::deserialize(input!(in_, size)?, &to_options(options)?).map(code_letters_t)
    })
}

/// Releases a code over letters.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_letters_free(code: *mut code_letters_t) {
    destroy(code);
}
