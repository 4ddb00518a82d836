//! Renumbers the values of a segment by how often they occur.
//!
//! Token ids and words have no order that says how common they are, so bins and planes do badly on
//! them. A *dictionary* lists the values that occur, and gives each a *tier* by its count. Sorting
//! the values by tier gives each its *rank*. Ranks are small where values are common, and
//! neighbouring ranks are about equally common, which is just what bins need.
//!
//! For example, if 900 occurs 40 times, 17 three times and 5 twice, the dictionary lists 5, 17 and
//! 900 with the tiers 4, 4 and 21. So 900 has rank 0, and 5 and 17 have the ranks 1 and 2.
//!
//! The dictionary is thus the large part of the code, and is stored once for many blocks. Each
//! block still has its own small code for the bins of its ranks.

mod promise;
mod tally;

use super::arena::Arena;
use super::block::plan::{Sample, binned_bits};
use super::block::span::Span;
use super::estimate::log2;
use super::header::{BLOCK_VALUES, SEGMENT_BLOCKS};
use super::output::Output;
use super::word::Word;
use super::{block, bytes};
use crate::error::Result;
use crate::memory;
use crate::stored::envelope::BodyReader;
use tally::Tally;

/// Once the hash table holds this many distinct values, the blocks that are left do without the
/// dictionary. That bounds the memory and the time that sorting takes.
const MOST_ENTRIES: usize = 1 << 21;

/// A block that seems larger by this factor with the dictionary does without it.
const CLEAR_LOSS: f32 = 1.02;

/// A set of the blocks of a segment, with a bit for each.
type BlockSet = u128;
const _: () = assert!(SEGMENT_BLOCKS <= BlockSet::BITS as usize);

/// A dictionary as the encoder holds it.
pub(super) struct Renumbering<W> {
    /// The values in rising order, and the tier of each.
    values: Vec<W>,
    tiers: Vec<u8>,
    /// The rank of each value.
    ranks: Tally<W>,
    /// For each tier, the rank after its last.
    tier_ends: [u32; 256],
    /// The blocks whose values were counted.
    blocks: BlockSet,
}

/// The dictionary for those blocks of `segment` that would gain by one, if there are any.
pub(super) fn choose<W: Word>(segment: &[W], signed: bool) -> Result<Option<Renumbering<W>>> {
    if size_of::<W>() == 1 || !promise::is_promising(segment, signed)? {
        return Ok(None);
    }
    let mut spans = [Span { lowest: 0, highest: 0 }; SEGMENT_BLOCKS];
    for (span, values) in spans.iter_mut().zip(segment.chunks(BLOCK_VALUES)) {
        *span = Span::of(values, signed);
    }
    // A block whose values fit in a byte has a codeword for each of them anyway.
    let wide = members(BlockSet::MAX).filter(|&index| spans[index].width() > 255);
    let candidates = wide.fold(0, |set, index| set | 1 << index);
    let Some(trial) = Renumbering::count(segment, &spans, candidates)? else { return Ok(None) };

    // One block's estimate is too rough to judge a small gain by. So only the blocks that clearly
    // lose are dropped, and the others are judged together.
    let (mut gainers, mut bits_without, mut bits_with) = (0, 0.0, 0.0);
    for index in members(trial.blocks) {
        let values = block_of(segment, index);
        let sample = Sample::one_in(256, values, spans[index]);
        let (without, with) = (sample.best().1, trial.bits_a_value(&sample));
        if with < CLEAR_LOSS * without {
            gainers |= 1 << index;
            bits_without += without * values.len() as f32;
            bits_with += with * values.len() as f32;
        }
    }
    if bits_with >= bits_without {
        return Ok(None);
    }
    if gainers == trial.blocks {
        return Ok(Some(trial));
    }
    drop(trial);
    Renumbering::count(segment, &spans, gainers)
}

fn members(set: BlockSet) -> impl Iterator<Item = usize> + Clone {
    (0..SEGMENT_BLOCKS).filter(move |index| set >> index & 1 == 1)
}

fn block_of<W>(segment: &[W], index: usize) -> &[W] {
    &segment[index * BLOCK_VALUES..segment.len().min((index + 1) * BLOCK_VALUES)]
}

/// The tier of a value that occurs `count` times. Rare values are many and their counts are mostly
/// chance, so they get a tier for each doubling. Common values get four.
fn tier_of(count: u32) -> u8 {
    let doublings = (count | 1).ilog2();
    let quarters = (4 * count) >> doublings & 3;
    (4 * doublings + quarters * u32::from(doublings >= 4)) as u8
}

/// The first rank of each tier, where the highest tier comes first.
fn tier_starts(tiers: &[u8]) -> [u32; 256] {
    let mut starts = [0; 256];
    tiers.iter().for_each(|&tier| starts[usize::from(tier)] += 1);
    let mut before = 0;
    for start in starts.iter_mut().rev() {
        (*start, before) = (before, before + *start);
    }
    starts
}

impl<W: Word> Renumbering<W> {
    /// The dictionary of the `wanted` blocks of `segment`, or of the first few if they have too
    /// many distinct values. It is `None` if there are no such blocks, or if their values collide.
    fn count(segment: &[W], spans: &[Span], wanted: BlockSet) -> Result<Option<Self>> {
        let spans = members(wanted).map(|index| spans[index]);
        let Some(span) = spans.reduce(Span::union) else { return Ok(None) };
        let mut tally = Tally::new(span, segment.len())?;
        let mut blocks = 0;
        for index in members(wanted) {
            if !tally.add(block_of(segment, index))? {
                return Ok(None);
            }
            blocks |= 1 << index;
            if tally.hashed_values() >= MOST_ENTRIES {
                break;
            }
        }
        let (values, tiers) = tally.sorted(tier_of)?;
        let mut next = tier_starts(&tiers);
        for (&value, &tier) in values.iter().zip(&tiers) {
            tally.set(value, next[usize::from(tier)]);
            next[usize::from(tier)] += 1;
        }
        Ok(Some(Self { values, tiers, ranks: tally, tier_ends: next, blocks }))
    }

    /// The bits a value that the block of this `sample` would take, with its share of the
    /// dictionary.
    fn bits_a_value(&self, sample: &Sample<W>) -> f32 {
        // An entry costs the gap to the value before it, and about 3 bits more with its tier.
        let (first, last) = (self.values[0], self.values[self.values.len() - 1]);
        let spacing = (last.minus(first).to_u64() as f32 + 1.0) / self.values.len() as f32;
        let entry_bits = log2(spacing) + 3.0;

        let (mut entries, mut samples) = (0.0, 0.0);
        let rank_bits = binned_bits(sample.values().map(|value| {
            let rank = self.ranks.get(value);
            let tier = self.tier_ends.partition_point(|&end| end > rank) - 1;
            // A value of this tier occurs about 2^(tier / 4) times, and each occurrence pays its
            // share of the entry.
            entries += 1.0 / (1u32 << (tier / 4)) as f32;
            samples += 1.0;
            rank.into()
        }));
        rank_bits + entry_bits * entries / samples
    }

    /// Whether block `index` of the segment is to be written with [`Renumbering::write_block`].
    pub(super) fn serves(&self, index: usize) -> bool {
        self.blocks >> index & 1 == 1
    }

    /// The most bytes that [`Renumbering::write`] takes.
    pub(super) fn most_bytes(&self) -> usize {
        let piece = |values: &[W]| block::most_bytes::<W>(values.len()) + 1 + values.len();
        10 + self.values.chunks(BLOCK_VALUES).map(piece).sum::<usize>()
    }

    pub(super) fn write(&self, signed: bool, out: &mut Output, arena: &mut Arena) -> Result<()> {
        out.varint(self.values.len() as u64);
        for tiers in self.tiers.chunks(BLOCK_VALUES) {
            bytes::encode(tiers, out, arena)?;
        }
        self.values
            .chunks(BLOCK_VALUES)
            .try_for_each(|values| block::encode(values, signed, out, arena))
    }

    /// Writes a block by its ranks, or by its values if the ranks take more room than those do.
    pub(super) fn write_block(
        &self,
        values: &[W],
        signed: bool,
        out: &mut Output,
        arena: &mut Arena,
    ) -> Result<()> {
        let start = out.size;
        let find_ranks = |from: usize, ranks: &mut [u32]| {
            self.ranks.get_all(&values[from..][..ranks.len()], ranks)
        };
        block::encode_ranks(values.len(), self.values.len() as u32 - 1, find_ranks, out, arena)?;
        if out.size - start > size_of_val(values) {
            out.size = start;
            return block::encode(values, signed, out, arena);
        }
        Ok(())
    }
}

/// Reads the rest of a dictionary of this many `entries`, and returns its values in order of rank.
pub(super) fn read<W: Word>(
    reader: &mut BodyReader,
    entries: usize,
    arena: &mut Arena,
) -> Result<Vec<W>> {
    let mut tiers = memory::filled(0, entries)?;
    for tiers in tiers.chunks_mut(BLOCK_VALUES) {
        bytes::decode(reader, tiers, arena)?;
    }
    let mut next = tier_starts(&tiers);
    let mut by_rank = memory::filled(W::default(), entries)?;
    for tiers in tiers.chunks(BLOCK_VALUES) {
        let (values, arena) = &mut arena.take(tiers.len())?;
        block::decode(reader, &[], values, arena)?;
        for (&value, &tier) in values.iter().zip(tiers) {
            by_rank[next[usize::from(tier)] as usize] = value;
            next[usize::from(tier)] += 1;
        }
    }
    Ok(by_rank)
}
