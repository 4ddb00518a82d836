//! One block of integers.
//!
//! A block is first narrowed to the smallest word that tells its values apart, and everything after
//! that depends on those words alone. So the same values take the same bytes in every type that
//! holds them, and small values in a wide type are coded at the speed of a narrow one. The words
//! then become streams of bytes, by [`planes`] or by [`bins`], as [`plan`] finds best.

pub(super) mod bins;
mod extra_bits;
pub(super) mod plan;
mod planes;
pub(super) mod span;

use super::arena::Arena;
use super::kernel::cast::{cast, cast_mut};
use super::output::Output;
use super::word::{Word, with_word};
use crate::bits::cpu::dispatch;
use crate::error::Result;
use crate::stored::envelope::{BodyReader, corrupt};

use plan::{BlockMethod, Sample};
use span::{Narrowing, Span};

/// The low three bits of a block's first byte say how it is stored. [`Narrowing`] has the others.
const METHOD_BITS: u8 = 7;
const CONSTANT: u8 = 0;
const RAW: u8 = 1;
const PLANES: u8 = 2;
const BINS: u8 = 3;
const RANKS: u8 = 4;

/// A block of up to this many values that narrow to bytes is coded as one stream, with no plan. A
/// second code would not pay for itself, and making a plan would be much of the work.
const MOST_UNPLANNED: usize = 4096;

/// The most bytes that a block of `count` words takes. A base of up to 10 bytes can cost a very
/// short block more than narrowing saves.
pub(super) fn most_bytes<W: Word>(count: usize) -> usize {
    1 + 10 + count * size_of::<W>()
}

/// Writes a block of `values`, which must not be empty.
pub(super) fn encode<W: Word>(
    values: &[W],
    signed: bool,
    out: &mut Output,
    arena: &mut Arena,
) -> Result<()> {
    let is_short = values.len() <= MOST_UNPLANNED;
    let span = if size_of::<W>() == 1 { Span::ANY_BYTE } else { Span::of(values, signed) };
    if span.lowest == span.highest {
        Narrowing::constant(span.lowest).write(CONSTANT, out);
        return Ok(());
    }
    let narrowing = span.narrowing();
    let method = match narrowing.size {
        1 if is_short => BlockMethod::Planes { rotation: 0 },
        _ => Sample::of_block(values, span).best().0,
    };
    with_word!(narrowing.size, |N| if size_of::<N>() >= size_of::<W>() {
        encode_words::<N>(cast(values), narrowing, method, out, arena)
    } else {
        let (words, arena) = &mut arena.take::<N>(values.len())?;
        dispatch!(|_cpu| for (word, value) in words.iter_mut().zip(values) {
            *word = N::from_low_bits(value.to_u64());
        });
        encode_words(words, narrowing, method, out, arena)
    })
}

fn encode_words<N: Word>(
    words: &[N],
    narrowing: Narrowing,
    method: BlockMethod,
    out: &mut Output,
    arena: &mut Arena,
) -> Result<()> {
    let start = out.size;
    narrowing.write(if matches!(method, BlockMethod::Bins(_)) { BINS } else { PLANES }, out);
    let body_start = out.size;
    match method {
        BlockMethod::Planes { rotation } => planes::encode(words, rotation, out, arena)?,
        BlockMethod::Bins(mapping) => bins::encode(words, mapping, out, arena)?,
    }
    if out.size - body_start >= size_of_val(words) {
        out.size = start;
        narrowing.write(RAW, out);
        let places = out.reserve(size_of_val(words)).unwrap_or_default();
        for (place, word) in places.chunks_exact_mut(size_of::<N>()).zip(words) {
            place.copy_from_slice(&word.to_u64().to_le_bytes()[..size_of::<N>()]);
        }
    }
    Ok(())
}

/// Writes a block of `count` values by their ranks in the dictionary, none of which is above
/// `largest`. `find_ranks` sets the ranks of the values from a given position on.
pub(super) fn encode_ranks(
    count: usize,
    largest: u32,
    find_ranks: impl Fn(usize, &mut [u32]),
    out: &mut Output,
    arena: &mut Arena,
) -> Result<()> {
    out.byte(RANKS);
    bins::encode_ranks(count, largest, find_ranks, out, arena)
}

/// Whether the block with this `body` needs its segment's dictionary.
pub(super) fn holds_ranks(body: &[u8]) -> bool {
    body.first() == Some(&RANKS)
}

/// Reads a block into `values`, which must not be empty. The `dictionary` is in order of rank.
pub(super) fn decode<W: Word>(
    reader: &mut BodyReader,
    dictionary: &[W],
    values: &mut [W],
    arena: &mut Arena,
) -> Result<()> {
    let first = reader.byte()?;
    if first == RANKS {
        let (ranks, arena) = &mut arena.take::<u32>(values.len())?;
        bins::decode(reader, ranks, arena)?;
        return look_up(dictionary, ranks, values);
    }
    let (method, narrowing) = (first & METHOD_BITS, Narrowing::read(first, reader)?);
    if method > BINS || narrowing.size > size_of::<W>() || first >= 0x80 {
        return Err(
            corrupt("a block starts with {}, which names no method for its type").with(first)
        );
    }
    let base = W::from_low_bits(narrowing.base as u64);
    if method == CONSTANT {
        values.fill(base);
        return Ok(());
    }
    with_word!(narrowing.size, |N| if size_of::<N>() >= size_of::<W>() {
        decode_words::<N>(reader, method, cast_mut(values), arena)
    } else {
        let (words, arena) = &mut arena.take::<N>(values.len())?;
        decode_words(reader, method, words, arena)?;
        let low_base = N::from_low_bits(base.to_u64());
        dispatch!(|_cpu| for (value, word) in values.iter_mut().zip(words.iter()) {
            *value = base.plus(W::from_low_bits(word.minus(low_base).to_u64()));
        });
        Ok(())
    })
}

fn look_up<W: Word>(dictionary: &[W], ranks: &[u32], values: &mut [W]) -> Result<()> {
    let highest = dispatch!(|_cpu| ranks.iter().fold(0, |most, &rank| most.max(rank)));
    if highest as usize >= dictionary.len() {
        let text = "a block refers to entry {} of a dictionary of {}";
        return Err(corrupt(text).with(highest).with(dictionary.len()));
    }
    // Several values are stored at once, which leaves the CPU more room for loads that miss the
    // cache.
    let ((fours, rest), (rank_fours, last_ranks)) =
        (values.as_chunks_mut::<4>(), ranks.as_chunks::<4>());
    for (four, ranks) in fours.iter_mut().zip(rank_fours) {
        *four = ranks.map(|rank| dictionary[rank as usize]);
    }
    rest.iter_mut().zip(last_ranks).for_each(|(value, &rank)| *value = dictionary[rank as usize]);
    Ok(())
}

fn decode_words<N: Word>(
    reader: &mut BodyReader,
    method: u8,
    words: &mut [N],
    arena: &mut Arena,
) -> Result<()> {
    match method {
        PLANES => planes::decode(reader, words, arena),
        BINS => bins::decode(reader, words, arena),
        _ => {
            let stored = reader.bytes(size_of_val(words))?;
            for (word, stored) in words.iter_mut().zip(stored.chunks_exact(size_of::<N>())) {
                let mut bytes = [0; 8];
                bytes[..size_of::<N>()].copy_from_slice(stored);
                *word = N::from_low_bits(u64::from_le_bytes(bytes));
            }
            Ok(())
        }
    }
}
