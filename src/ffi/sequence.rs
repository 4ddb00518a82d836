//! Compressed sequences
//!
//! A sequence holds an array of ids in little more than their entropy, as a Huffman-shaped wavelet
//! matrix, and answers queries without decompressing it. Positions and ranks count from 0. A range
//! includes `start` and excludes `end`. A position or range past the end of the sequence is
//! CODE_ERROR_ARGUMENT.
//!
//! A batch overlaps the cache misses of its queries, and so runs several times as fast as they
//! would one by one. It fails if any of them would, and its output may then be partly written.

use super::boundary::{
    answer, copy_out, create, destroy, guard, input, object, output, property, report_size,
};
use super::options::{code_options_t, to_options};
use super::status::code_status_t;
use crate::Sequence;
use crate::error::{Error, Result};

/// A compressed sequence. It never changes, so threads share it freely.
pub struct code_sequence_t(Sequence);

/// Makes the sequence of `count` symbols, which may be any ids. `count` may be 0. The memory needed
/// depends on how many different ids occur, and not on how large they are.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_sequence_build(
    symbols: *const u32,
    count: usize,
    out: *mut *mut code_sequence_t,
) -> code_status_t {
    create(out, || Sequence::build(input!(symbols, count)?).map(code_sequence_t))
}

/// Releases a sequence.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_sequence_free(sequence: *mut code_sequence_t) {
    destroy(sequence);
}

/// The bytes of memory that the sequence holds, its code included.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_sequence_memory(sequence: *const code_sequence_t) -> usize {
    property(sequence, |sequence| sequence.0.memory())
}

/// The number of elements.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_sequence_length(sequence: *const code_sequence_t) -> u64 {
    property(sequence, |sequence| sequence.0.len())
}

/// How many different symbols occur.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_sequence_distinct(sequence: *const code_sequence_t) -> usize {
    property(sequence, |sequence| sequence.0.distinct())
}

/// The symbol at `position`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_sequence_access(
    sequence: *const code_sequence_t,
    position: u64,
    symbol: *mut u32,
) -> code_status_t {
    guard(|| {
        answer!(symbol)?.set(object!(sequence)?.0.access(position)?);
        Ok(())
    })
}

/// Sets `rank` to how often `symbol` occurs before `position`, which may equal the sequence's
/// length. A symbol that never occurs is no error, and has the rank 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_sequence_rank(
    sequence: *const code_sequence_t,
    symbol: u32,
    position: u64,
    rank: *mut u64,
) -> code_status_t {
    guard(|| {
        answer!(rank)?.set(object!(sequence)?.0.rank(symbol, position)?);
        Ok(())
    })
}

/// Gives the position of the occurrence of `symbol` that has `rank` others before it.
/// CODE_ERROR_ARGUMENT if the symbol does not occur that often.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_sequence_select(
    sequence: *const code_sequence_t,
    symbol: u32,
    rank: u64,
    position: *mut u64,
) -> code_status_t {
    guard(|| {
        answer!(position)?.set(object!(sequence)?.0.select(symbol, rank)?);
        Ok(())
    })
}

/// code_sequence_access for each of `count` positions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_sequence_access_batch(
    sequence: *const code_sequence_t,
    positions: *const u64,
    count: usize,
    symbols: *mut u32,
) -> code_status_t {
    guard(|| object!(sequence)?.0.access_batch(input!(positions, count)?, output!(symbols, count)?))
}

/// code_sequence_rank for each of `count` symbols with its position.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_sequence_rank_batch(
    sequence: *const code_sequence_t,
    symbols: *const u32,
    positions: *const u64,
    count: usize,
    ranks: *mut u64,
) -> code_status_t {
    guard(|| {
        let (symbols, positions) = (input!(symbols, count)?, input!(positions, count)?);
        object!(sequence)?.0.rank_batch(symbols, positions, output!(ranks, count)?)
    })
}

/// code_sequence_select for each of `count` symbols with its rank.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_sequence_select_batch(
    sequence: *const code_sequence_t,
    symbols: *const u32,
    ranks: *const u64,
    count: usize,
    positions: *mut u64,
) -> code_status_t {
    guard(|| {
        let (symbols, ranks) = (input!(symbols, count)?, input!(ranks, count)?);
        object!(sequence)?.0.select_batch(symbols, ranks, output!(positions, count)?)
    })
}

/// Writes the `count` elements from `start` on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_sequence_extract(
    sequence: *const code_sequence_t,
    start: u64,
    count: usize,
    symbols: *mut u32,
) -> code_status_t {
    guard(|| object!(sequence)?.0.extract(start, output!(symbols, count)?))
}

/// The distinct symbols of a range, ascending, and their counts there. Both arrays have room for
/// `capacity`; the lesser of end - start and code_sequence_distinct is always enough. On
/// CODE_ERROR_CAPACITY, `produced` is the room needed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_sequence_counts(
    sequence: *const code_sequence_t,
    start: u64,
    end: u64,
    symbols: *mut u32,
    counts: *mut u64,
    capacity: usize,
    produced: *mut usize,
) -> code_status_t {
    guard(|| {
        let produced = answer!(produced)?;
        let (symbols, counts) = (output!(symbols, capacity)?, output!(counts, capacity)?);
        report_size(produced, unzip(&object!(sequence)?.0.counts(start..end)?, symbols, counts))
    })
}

/// The k most frequent symbols of a range, or all if there are fewer, and their counts there: the
/// most frequent first, and among equals the smallest. Both arrays have room for k.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_sequence_most_frequent(
    sequence: *const code_sequence_t,
    start: u64,
    end: u64,
    symbols: *mut u32,
    counts: *mut u64,
    k: usize,
    produced: *mut usize,
) -> code_status_t {
    guard(|| {
        let produced = answer!(produced)?;
        let (symbols, counts) = (output!(symbols, k)?, output!(counts, k)?);
        let found = object!(sequence)?.0.most_frequent(start..end, k)?;
        report_size(produced, unzip(&found, symbols, counts))
    })
}

/// Stores a sequence in `written` bytes, with a version and a checksum. On CODE_ERROR_CAPACITY,
/// `written` is the room needed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_sequence_serialize(
    sequence: *const code_sequence_t,
    out: *mut u8,
    capacity: usize,
    written: *mut usize,
) -> code_status_t {
    guard(|| {
        let (written, out) = (answer!(written)?, output!(out, capacity)?);
        report_size(written, copy_out(&object!(sequence)?.0.serialize()?, out))
    })
}

/// Loads a sequence, and fails as code_deserialize does. Of the options only max_alphabet applies,
/// which limits the number of distinct symbols.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_sequence_deserialize(
    in_: *const u8,
    size: usize,
    options: *const code_options_t,
    out: *mut *mut code_sequence_t,
) -> code_status_t {
    create(out, || {
        Sequence::deserialize(input!(in_, size)?, &to_options(options)?).map(code_sequence_t)
    })
}

/// Copies `found` to the starts of two arrays of one size, and gives its length.
fn unzip(found: &[(u32, u64)], symbols: &mut [u32], counts: &mut [u64]) -> Result<usize> {
    if found.len() > symbols.len() {
        return Err(Error::capacity(found.len()));
    }
    for ((symbol, count), &entry) in symbols.iter_mut().zip(counts).zip(found) {
        (*symbol, *count) = entry;
    }
    Ok(found.len())
}
