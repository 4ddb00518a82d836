//! The map between symbols and the numbers of their leaves, in a few bits a symbol.
//!
//! A symbol's leaf is its position when the symbols are sorted by level, ties by symbol. A
//! [`LengthTree`] answers just that for a batch, but it knows only 31 lengths, and a code can have
//! thousands of levels. So the sort is done in *stages*. The first sorts all the symbols into up to
//! 31 bands of neighbouring levels. Each band of several levels is then a range of positions, which
//! a stage of its own sorts further. Most codes need one stage, or one more for a few heavy
//! symbols.
//!
//! Say that the symbols 0 to 3 have the levels 4, 3, 4 and 2, and that the levels 2 and 3 share a
//! band. The first stage gives the order 1, 3, 0, 2. A second stage sorts the first two positions,
//! which gives 3, 1, 0, 2. Every stage keeps the order within a band, so ties still go by symbol.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::costs::Level;
use super::hot_leaves::{BYTES_A_LEAF, HotLeaves};
use crate::bits::cpu::{Block, Cpu, WIDTH, dispatch};
use crate::bits::with_subset;
use crate::error::Result;
use crate::memory::{collected, filled, heap_bytes, push, reserved};
use crate::schemes::{BATCH_BLOCKS, BATCH_LONGEST, Depths, LengthTree};

/// The most bands of one stage. The tree knows band `i` as the length `i + 1`.
const MOST_BANDS: usize = BATCH_LONGEST as usize;

/// The cache gets what the stages leave of this budget, in hundredths of a bit a symbol. With the
/// shape's own tables, a code then stays under 5 bits a symbol wherever its stages allow that.
const BUDGET_CENTIBITS: usize = 450;
/// The least and the most room for the cache, in the same unit.
const CACHE_LEAST_CENTIBITS: usize = 5;
const CACHE_MOST_CENTIBITS: usize = 60;
/// A small code may still cache this many leaves.
const LEAST_CACHED_LEAVES: usize = 256;

/// Sorts a range of positions by band.
struct Stage {
    positions: Range<u32>,
    depths: Depths,
    tree: LengthTree,
}

pub(super) struct LeafOrder {
    /// A stage comes before those that sort its bands further. The first is over all the symbols,
    /// and puts those without a codeword last.
    stages: Vec<Stage>,
    cache: HotLeaves,
}

impl LeafOrder {
    /// The order of the symbols that have these `levels`, given the `leaves` on each level.
    pub(super) fn new(levels: &[Level], leaves: &[u32]) -> Result<Self> {
        let in_use = leaves.iter().enumerate().filter(|&(_, &count)| count > 0);
        let in_use = collected(in_use.map(|(level, &count)| (level as Level, count)))?;
        let mut growing = Vec::new();
        add_stages(&mut growing, 0, levels, &in_use)?;
        // A stage is large, so a vector's spare room for more of them would show in a small code.
        let mut stages = reserved(growing.len())?;
        stages.append(&mut growing);

        let used = leaves.iter().sum::<u32>() as usize;
        let [least, most, budget] = [CACHE_LEAST_CENTIBITS, CACHE_MOST_CENTIBITS, BUDGET_CENTIBITS]
            .map(|share| used / 800 * share);
        let room = budget.saturating_sub(stage_bytes(&stages)).clamp(least, most);
        let cache =
            HotLeaves::new((room / BYTES_A_LEAF).max(LEAST_CACHED_LEAVES).min(used), |leaves| {
                for leaves in leaves.chunks_mut(WIDTH) {
                    let mut block = [[0; WIDTH]];
                    block[0][..leaves.len()].copy_from_slice(leaves);
                    unsort(&stages, &mut block);
                    leaves.copy_from_slice(&block[0][..leaves.len()]);
                }
            })?;
        Ok(Self { stages, cache })
    }

    /// Turns symbols, all within the alphabet, into leaves. One without a codeword gives a number
    /// past the last leaf.
    pub(super) fn to_leaves(&self, batch: &mut [Block]) {
        let missed = replace_cached(batch, |symbol| self.cache.leaf(symbol));
        with_lanes(&missed, batch, |symbols| sort(&self.stages, symbols));
    }

    /// Turns leaves into symbols.
    pub(super) fn to_symbols(&self, batch: &mut [Block]) {
        let missed = replace_cached(batch, |leaf| self.cache.symbol(leaf));
        with_lanes(&missed, batch, |leaves| unsort(&self.stages, leaves));
    }

    pub(super) fn heap_bytes(&self) -> usize {
        stage_bytes(&self.stages) + self.cache.heap_bytes()
    }
}

fn stage_bytes(stages: &Vec<Stage>) -> usize {
    heap_bytes(stages) + stages.iter().map(|stage| stage.tree.heap_bytes()).sum::<usize>()
}

/// Takes each position in `batch` through all the `stages`, from a symbol to its leaf.
fn sort(stages: &[Stage], batch: &mut [Block]) {
    let permute =
        |stage: &Stage, batch: &mut [Block]| dispatch!(|cpu| stage.tree.to_leaves(cpu, batch));
    permute(&stages[0], batch);
    stages[1..].iter().for_each(|stage| stage.within_range(batch, permute));
}

/// The inverse of [`sort`].
fn unsort(stages: &[Stage], batch: &mut [Block]) {
    let permute = |stage: &Stage, batch: &mut [Block]| {
        dispatch!(|cpu| stage.tree.to_slots(cpu, &stage.depths, 0, batch));
    };
    stages[1..].iter().rev().for_each(|stage| stage.within_range(batch, permute));
    permute(&stages[0], batch);
}

impl Stage {
    /// Runs `permute` on those lanes of `batch` that lie in the stage's range, counted from its
    /// start.
    fn within_range(&self, batch: &mut [Block], permute: impl FnOnce(&Self, &mut [Block])) {
        let Range { start, end } = self.positions;
        let mut inside = [0; BATCH_BLOCKS];
        dispatch!(|cpu| for (block, mask) in batch.iter().zip(&mut inside) {
            let positions = cpu.load(block);
            let reach_start = cpu.to_bits(cpu.at_least(positions, start));
            *mask = reach_start & !cpu.to_bits(cpu.at_least(positions, end));
        });
        with_lanes(&inside, batch, |taken| {
            taken.as_flattened_mut().iter_mut().for_each(|position| *position -= start);
            permute(self, taken);
            taken.as_flattened_mut().iter_mut().for_each(|position| *position += start);
        });
    }
}

/// Replaces each value of `batch` that `look_up` knows. Returns a mask of the others for each
/// block.
fn replace_cached(
    batch: &mut [Block],
    look_up: impl Fn(u32) -> (bool, u32),
) -> [u16; BATCH_BLOCKS] {
    let mut missed = [0; BATCH_BLOCKS];
    for (block, mask) in batch.iter_mut().zip(&mut missed) {
        for (lane, value) in block.iter_mut().enumerate() {
            let (is_cached, found) = look_up(*value);
            *value = select_unpredictable(is_cached, found, *value);
            *mask |= u16::from(!is_cached) << lane;
        }
    }
    missed
}

/// [`with_subset`], for a caller that is not inside a kernel.
fn with_lanes(masks: &[u16], batch: &mut [Block], change: impl FnOnce(&mut [Block])) {
    dispatch!(|cpu| with_subset::<{ BATCH_BLOCKS + 1 }>(cpu, masks, batch, change));
}

/// Adds the stage for the positions from `start` that hold these `levels`, and those for its bands.
/// `in_use` has each level among them, rising, with its number of symbols.
fn add_stages(
    stages: &mut Vec<Stage>,
    mut start: u32,
    levels: &[Level],
    in_use: &[(Level, u32)],
) -> Result<()> {
    let bands = split_into_bands(in_use)?;
    let mut length_of = filled(0, in_use.last().map_or(1, |&(last, _)| usize::from(last) + 1))?;
    for (length, band) in (1..).zip(&bands) {
        band.iter().for_each(|&(level, _)| length_of[usize::from(level)] = length);
    }
    let lengths: Vec<u8> = collected(levels.iter().map(|&level| length_of[usize::from(level)]))?;
    let depths = Depths::new(&lengths, BATCH_LONGEST)?;
    let tree = LengthTree::new(&lengths, &depths)?;
    drop(lengths);
    push(stages, Stage { positions: start..start + levels.len() as u32, depths, tree })?;

    for band in bands {
        let size: u32 = band.iter().map(|&(_, count)| count).sum();
        if let [(first, _), .., (last, _)] = *band {
            let mut members = reserved(size as usize)?;
            members.extend(levels.iter().filter(|level| (first..=last).contains(level)));
            add_stages(stages, start, &members, band)?;
        }
        start += size;
    }
    Ok(())
}

/// Cuts `in_use` into at most [`MOST_BANDS`] runs. Working up from the deepest level, a band ends
/// once it has its share of the symbols that are left. So a crowded level is a band by itself, and
/// most symbols pass through only one stage.
fn split_into_bands(mut in_use: &[(Level, u32)]) -> Result<Vec<&[(Level, u32)]>> {
    let mut bands = reserved(MOST_BANDS)?;
    let mut symbols: u32 = in_use.iter().map(|&(_, count)| count).sum();
    while !in_use.is_empty() {
        let bands_after = MOST_BANDS - bands.len() - 1;
        let share = symbols.div_ceil(bands_after as u32 + 1);
        let mut first = in_use.len() - 1;
        let mut size = in_use[first].1;
        // A band stops growing once each level that is left can have a band of its own.
        while size < share && first > bands_after {
            first -= 1;
            size += in_use[first].1;
        }
        bands.push(&in_use[first..]);
        (in_use, symbols) = (&in_use[..first], symbols - size);
    }
    bands.reverse();
    Ok(bands)
}
