//! The map between symbols and the numbers of their leaves, in a few bits a symbol.
//!
//! A symbol's leaf is its position when the symbols are sorted by level, ties by symbol. A
//! [`LengthTree`] answers just that for a batch, but it knows only 31 lengths, and a code can have
//! thousands of levels. So the sort is done in *stages*. The first sorts all the symbols into up to 31
//! bands of neighbouring levels. Each band of several levels is then a range of positions, which a
//! stage of its own sorts further. Most codes need one stage, or one more for a few heavy symbols.

use std::ops::Range;

use super::costs::Level;
use crate::bits::cpu::{Block, Cpu, Scratch, WIDTH, dispatch};
use crate::bits::{put_back, take_aside};
use crate::error::Result;
use crate::memory::{collected, filled, heap_bytes, push, reserved};
use crate::schemes::{BATCH_BLOCKS, BATCH_LONGEST, Depths, LengthTree};

/// The most bands of one stage. The tree knows band `i` as the length `i + 1`.
const MOST_BANDS: usize = BATCH_LONGEST as usize;

/// Sorts a range of positions by band.
struct Stage {
    positions: Range<u32>,
    depths: Depths,
    tree: LengthTree,
}

pub(super) struct LeafOrder {
    /// Each comes before the stages that sort its bands. The first is over all the symbols, and puts
    /// those without a codeword last.
    stages: Vec<Stage>,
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
        Ok(Self { stages })
    }

    /// Turns symbols, all within the alphabet, into leaves. One without a codeword gives a number
    /// past the last leaf.
    pub(super) fn to_leaves(&self, batch: &mut [Block]) {
        dispatch!(|cpu| for (index, stage) in self.stages.iter().enumerate() {
            stage.apply(
                cpu,
                index == 0,
                batch,
                #[inline(always)]
                |inside| stage.tree.to_leaves(cpu, inside),
            );
        });
    }

    /// Turns leaves into symbols.
    pub(super) fn to_symbols(&self, batch: &mut [Block]) {
        dispatch!(|cpu| for (index, stage) in self.stages.iter().enumerate().rev() {
            stage.apply(
                cpu,
                index == 0,
                batch,
                #[inline(always)]
                |inside| stage.tree.to_slots(cpu, &stage.depths, 0, inside),
            );
        });
    }

    pub(super) fn heap_bytes(&self) -> usize {
        let trees = self.stages.iter().map(|stage| stage.tree.heap_bytes());
        heap_bytes(&self.stages) + trees.sum::<usize>()
    }
}

impl Stage {
    /// Runs `permute` on those lanes of `batch` that lie in the stage's range, counted from its
    /// start. For the stage that `has_all` the positions, that is the batch as it stands.
    #[inline(always)]
    fn apply<C: Cpu>(
        &self,
        cpu: C,
        has_all: bool,
        batch: &mut [Block],
        permute: impl Fn(&mut [Block]),
    ) {
        if has_all {
            return permute(batch);
        }
        let Range { start, end } = self.positions;
        let (mut masks, mut count) = ([0; BATCH_BLOCKS], 0);
        for (block, mask) in batch.iter().zip(&mut masks) {
            let reaches = |bound| cpu.to_bits(cpu.at_least(cpu.load(block), bound));
            *mask = reaches(start) & !reaches(end);
            count += mask.count_ones() as usize;
        }
        if count > 0 {
            let mut aside = Scratch::<Block, { BATCH_BLOCKS + 1 }>::new();
            let (aside, masks) = (aside.take(count.div_ceil(WIDTH) + 1), &masks[..batch.len()]);
            let blocks = take_aside(cpu, masks, batch, aside);
            let inside = &mut aside[..blocks];
            inside.as_flattened_mut().iter_mut().for_each(|position| *position -= start);
            permute(inside);
            inside.as_flattened_mut().iter_mut().for_each(|position| *position += start);
            put_back(cpu, masks, aside, batch);
        }
    }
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
        // A band stays small where the bands after it are enough for a level each.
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
