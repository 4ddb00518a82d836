//! Symbols into bits, a batch at a time.
//!
//! A batch is first turned into words, each a codeword with a marker bit above it, and then the
//! words are appended to the output. The codewords 10 and 0 become the words `0b101` and `0b10`,
//! and then the bits 1, 0, 0. A batch that meets a fault leaves the sink as it was, and is done
//! again a symbol at a time, which names the fault.

use super::Symbol;
use super::bytes::{MOST_BYTES_LEFT, pack_bytes};
use crate::bits::cpu::{Block, Cpu, Scratch, WIDTH, dispatch};
use crate::bits::{BitOrder, Sink};
use crate::code::Code;
use crate::error::{Error, ErrorKind, Result};
use crate::schemes::{BATCH, BATCH_BLOCKS, CallCache};

pub(super) const FULL: Error = Error::new(ErrorKind::Capacity, "the output is too small");

/// Appends the codewords of `symbols` to `sink`, writes the bytes that they complete to the front
/// of `out`, and returns how many there are. After an error `sink` is of no further use.
pub(super) fn pack<S: Symbol>(
    code: &Code,
    symbols: &[S],
    sink: &mut Sink,
    order: BitOrder,
    out: &mut [u8],
) -> Result<usize> {
    code.with_cache(symbols.len(), |cache| pack_cached(code, symbols, cache, sink, order, out))
}

/// [`pack`] with the call's `cache`.
#[inline(never)]
fn pack_cached<S: Symbol>(
    code: &Code,
    mut symbols: &[S],
    cache: &mut CallCache<'_>,
    sink: &mut Sink,
    order: BitOrder,
    out: &mut [u8],
) -> Result<usize> {
    let mut written = 0;
    while !symbols.is_empty() {
        let mut most = BATCH;
        if let (Some(tables), Some(text)) = (code.byte_tables(), S::as_bytes(symbols)) {
            let done = pack_bytes(tables, text, sink, order, &mut out[written..]);
            (symbols, written) = (&symbols[done.consumed..], written + done.produced);
            // The general path takes only enough to get past what stopped the byte tables.
            most = MOST_BYTES_LEFT;
        }
        let (batch, rest) = symbols.split_at(symbols.len().min(most));
        let out = &mut out[written..];
        let quick = code.has_batches().then(|| {
            dispatch!(|cpu| pack_batch(cpu, code, (batch, rest), cache, sink, order, out))
        });
        written += match quick.flatten() {
            Some(count) => count,
            None => pack_singly(code, batch, sink, order, out)?,
        };
        symbols = rest;
    }
    Ok(written)
}

/// [`pack`] for one batch of `symbols`, which fetches the `next` ones into the cache meanwhile. It
/// gives `None` for any fault, and then leaves `sink` as it was.
#[inline(always)]
fn pack_batch<C: Cpu, S: Symbol>(
    cpu: C,
    code: &Code,
    (symbols, next): (&[S], &[S]),
    cache: &mut CallCache<'_>,
    sink: &mut Sink,
    order: BitOrder,
    out: &mut [u8],
) -> Option<usize> {
    let mut batch = Scratch::<Block, BATCH_BLOCKS>::new();
    let batch = batch.take(symbols.len().div_ceil(WIDTH));
    for (lane, &symbol) in batch.as_flattened_mut().iter_mut().zip(symbols) {
        *lane = symbol.into();
    }
    if !code.look_up(batch, symbols.len(), cache) {
        return None;
    }
    sink.write_words(cpu, batch, code.longest(), order, next, out)
}

/// [`pack`] a symbol at a time: for deep codes, and to name a fault.
fn pack_singly<S: Symbol>(
    code: &Code,
    symbols: &[S],
    sink: &mut Sink,
    order: BitOrder,
    out: &mut [u8],
) -> Result<usize> {
    let mut written = 0;
    for &symbol in symbols {
        let codeword = code.codeword(symbol.into())?;
        let bits = codeword.window().reverse_bits();
        written += sink.write_one(bits, codeword.length, order, &mut out[written..]).ok_or(FULL)?;
    }
    Ok(written)
}

/// Writes `symbols` as a whole stream, padded with zeros, and returns its length in bits.
pub(super) fn pack_whole<S: Symbol>(
    code: &Code,
    symbols: &[S],
    cache: &mut CallCache<'_>,
    order: BitOrder,
    out: &mut [u8],
) -> Result<u64> {
    let mut sink = Sink::default();
    let written = pack_cached(code, symbols, cache, &mut sink, order, out)?;
    let bits = 8 * written as u64 + sink.pending_bits() as u64;
    sink.flush(0, order, &mut out[written..]).ok_or(FULL)?;
    Ok(bits)
}

/// The bytes that [`pack_whole`] needs for `symbols`.
pub(super) fn packed_size<S: Symbol>(code: &Code, symbols: &[S]) -> Result<usize> {
    let lengths = symbols.iter().map(|&symbol| Ok(u64::from(code.codeword(symbol.into())?.length)));
    Ok(usize::try_from(lengths.sum::<Result<u64>>()?.div_ceil(8)).unwrap_or(usize::MAX))
}
