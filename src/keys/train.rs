//! Chooses, from a sample of keys, the contexts that are worth their memory, and a code for each.
//!
//! The memory goes first to contexts of one byte, in order of frequency. What is left goes to the
//! contexts of two bytes that save the most bits over the context of their last byte alone.
//!
//! A symbol that the sample lacks must still get a fair codeword. So a context's counts are blended
//! with the chances in the next shorter context, which weigh as much as the number of distinct
//! symbols that the context saw (Witten and Bell's rule). All arithmetic is in integers, so that
//! every machine trains the same dictionary.
//!
//! Time: two passes over the sample. Space: a few times the dictionary's, and about 1.5 MiB.

use std::cmp::Reverse;

use super::context::{Context, ContextLengths, END, MAX_LENGTH, SYMBOLS, symbol_of};
use super::dictionary::{CONTEXT_BYTES, MAX_CONTEXTS, ROW_BYTES};
use crate::error::Result;
use crate::{lengths, memory};

/// How often each symbol was seen.
type SymbolCounts = [u64; SYMBOLS];

/// Each symbol's estimated chance, in units of 2^-[`CHANCE_BITS`]. None is 0.
type Chances = [u64; SYMBOLS];

const CHANCE_BITS: u32 = 24;

/// Training weighs this many contexts of two bytes for each one that the memory could hold.
const CANDIDATES_PER_CONTEXT: usize = 2;

/// A code fitted to a small sample saves some bits on that sample by chance alone. So a context's
/// saving is reduced by this much for each distinct symbol that it saw.
const NOISE_BITS_PER_SYMBOL: i128 = 2;

/// The codes for `sample`, ascending by context. Those after `Any` take at most `budget` bytes.
pub(super) fn train<K: AsRef<[u8]>>(
    sample: impl Iterator<Item = K> + Clone,
    mut budget: usize,
) -> Result<Vec<(Context, ContextLengths)>> {
    let sample_counts = SampleCounts::of(
        sample,
        (budget / CONTEXT_BYTES).min(MAX_CONTEXTS) * CANDIDATES_PER_CONTEXT,
    )?;
    let mut overall = [0; SYMBOLS];
    for counts in &sample_counts.after_one {
        overall.iter_mut().zip(counts).for_each(|(sum, count)| *sum += count);
    }
    let general = blend(&overall, &[(1 << CHANCE_BITS) / SYMBOLS as u64; SYMBOLS]);
    let chances =
        memory::collected(sample_counts.after_one.iter().map(|counts| blend(counts, &general)))?;

    let seen = |byte: u8| total(&sample_counts.after_one[usize::from(byte)]);
    let mut singles = memory::collected((0..=u8::MAX).filter(|&byte| seen(byte) != 0))?;
    singles.sort_unstable_by_key(|&byte| (Reverse(seen(byte)), byte));
    singles.truncate(budget / CONTEXT_BYTES);
    budget -= singles.len() * CONTEXT_BYTES;

    let mut codes = memory::collected([(Context::Any, lengths_for(&general)?)])?;
    // If any budget is left for a pair, then no single byte was cut above. So the first byte of
    // each pair has its own context, as the dictionary requires.
    let mut uncovered = memory::copied(&sample_counts.after_one)?;
    let mut has_row = [false; 256];
    for (index, lengths) in ranked_pairs(&sample_counts, &chances)? {
        let ([first, last], counts) = &sample_counts.after_two[index];
        let cost = CONTEXT_BYTES + if has_row[usize::from(*first)] { 0 } else { ROW_BYTES };
        if cost <= budget && codes.len() + singles.len() < MAX_CONTEXTS {
            budget -= cost;
            has_row[usize::from(*first)] = true;
            memory::push(&mut codes, (Context::Two(*first, *last), lengths))?;
            let rest = uncovered[usize::from(*last)].iter_mut();
            rest.zip(counts).for_each(|(rest, count)| *rest = rest.saturating_sub(*count));
        }
    }
    // A context of one byte is used only where no pair matches, so it is fitted to those counts
    // alone.
    for byte in singles {
        let own = blend(&uncovered[usize::from(byte)], &chances[usize::from(byte)]);
        memory::push(&mut codes, (Context::One(byte), lengths_for(&own)?))?;
    }
    codes.sort_unstable_by_key(|code| code.0);
    Ok(codes)
}

/// What follows each byte in the sample, and each of its commonest pairs of bytes.
struct SampleCounts {
    after_one: Vec<SymbolCounts>,
    after_two: Vec<([u8; 2], SymbolCounts)>,
}

impl SampleCounts {
    fn of<K: AsRef<[u8]>>(
        sample: impl Iterator<Item = K> + Clone,
        most_pairs: usize,
    ) -> Result<Self> {
        let mut after_one = memory::filled([0; SYMBOLS], 256)?;
        let mut seen = memory::filled(0u64, 1 << 16)?;
        for_each_symbol(sample.clone(), |pair, symbol| {
            seen[usize::from(pair)] += 1;
            after_one[usize::from(pair as u8)][symbol] += 1;
        });
        let mut pairs =
            memory::collected((0..=u16::MAX).filter(|&pair| seen[usize::from(pair)] > 1))?;
        pairs.sort_unstable_by_key(|&pair| (Reverse(seen[usize::from(pair)]), pair));
        pairs.truncate(most_pairs);

        let mut index_of = memory::filled(u32::MAX, 1 << 16)?;
        for (index, &pair) in pairs.iter().enumerate() {
            index_of[usize::from(pair)] = index as u32;
        }
        let mut after_two =
            memory::collected(pairs.iter().map(|pair| (pair.to_be_bytes(), [0; SYMBOLS])))?;
        for_each_symbol(sample, |pair, symbol| {
            if let Some((_, counts)) = after_two.get_mut(index_of[usize::from(pair)] as usize) {
                counts[symbol] += 1;
            }
        });
        Ok(Self { after_one, after_two })
    }
}

/// Calls `visit` with the two bytes before each symbol, the earlier one high, and the symbol.
fn for_each_symbol<K: AsRef<[u8]>>(
    sample: impl Iterator<Item = K>,
    mut visit: impl FnMut(u16, usize),
) {
    for key in sample {
        let mut pair = 0;
        for &byte in key.as_ref() {
            visit(pair, symbol_of(byte));
            pair = pair << 8 | u16::from(byte);
        }
        visit(pair, END);
    }
}

/// The pairs that save bits, as indexes of `sample_counts.after_two` with their lengths, the best
/// first.
fn ranked_pairs(
    sample_counts: &SampleCounts,
    chances: &[Chances],
) -> Result<impl Iterator<Item = (usize, ContextLengths)>> {
    let mut shorter: Vec<Option<ContextLengths>> = memory::filled(None, 256)?;
    let mut ranked = memory::reserved(sample_counts.after_two.len())?;
    for (index, &([_, last], ref counts)) in sample_counts.after_two.iter().enumerate() {
        let last = usize::from(last);
        let without = match shorter[last] {
            Some(lengths) => lengths,
            None => *shorter[last].insert(lengths_for(&chances[last])?),
        };
        let with = lengths_for(&blend(counts, &chances[last]))?;
        let saving = cost(counts, &without) - cost(counts, &with);
        let saving = saving - NOISE_BITS_PER_SYMBOL * i128::from(distinct_symbols(counts));
        if saving > 0 {
            ranked.push((Reverse(saving), index, with));
        }
    }
    ranked.sort_unstable_by_key(|&(saving, index, _)| (saving, index));
    Ok(ranked.into_iter().map(|(_, index, lengths)| (index, lengths)))
}

fn total(counts: &SymbolCounts) -> u64 {
    counts.iter().sum()
}

fn distinct_symbols(counts: &SymbolCounts) -> u64 {
    counts.iter().filter(|&&count| count != 0).count() as u64
}

fn cost(counts: &SymbolCounts, lengths: &ContextLengths) -> i128 {
    counts.iter().zip(lengths).map(|(&count, &length)| i128::from(count) * i128::from(length)).sum()
}

/// The chances that `counts` suggest, blended with those of the next `shorter` context.
fn blend(counts: &SymbolCounts, shorter: &Chances) -> Chances {
    let shorter_weight = u128::from(distinct_symbols(counts).max(1));
    let whole = u128::from(total(counts)) + shorter_weight;
    std::array::from_fn(|symbol| {
        let own = u128::from(counts[symbol]) << CHANCE_BITS;
        ((own + shorter_weight * u128::from(shorter[symbol])) / whole).max(1) as u64
    })
}

fn lengths_for(chances: &Chances) -> Result<ContextLengths> {
    let found = lengths::alphabetic(chances, MAX_LENGTH)?;
    Ok(std::array::from_fn(|symbol| found[symbol]))
}
