//! Taking some lanes of a batch aside and putting them back, with no branch on the data.
//!
//! A subset is given as one bit mask for each block. The caller works the masks out in an earlier
//! pass, so that no address to which this file stores has to wait for a cache miss. With blocks of
//! four lanes, the values 5 6 7 8 under the mask of lanes 1 and 3 would be taken aside as 6 8, and
//! the answers 60 80 put back as 5 60 7 80.

use super::cpu::{Block, Cpu, Scratch, WIDTH};

/// Packs the lanes of `batch` that `masks` names into whole blocks, lets `change` work on those,
/// and puts them back. If no lane is named, it does nothing. `ROOM` must be above the number of
/// blocks in the batch.
#[inline(always)]
pub(crate) fn with_subset<const ROOM: usize>(
    cpu: impl Cpu,
    masks: &[u16],
    batch: &mut [Block],
    change: impl FnOnce(&mut [Block]),
) {
    let masks = &masks[..batch.len()];
    let count: u32 = masks.iter().map(|mask| mask.count_ones()).sum();
    if count > 0 {
        let mut aside = Scratch::<Block, ROOM>::new();
        let aside = aside.take((count as usize).div_ceil(WIDTH) + 1);
        let blocks = take_aside(cpu, masks, batch, aside);
        change(&mut aside[..blocks]);
        put_back(cpu, masks, aside, batch);
    }
}

/// Copies the lanes named by `masks` to the front of `out`, which is as long as `blocks`, and
/// returns how many blocks they fill. Spare lanes of the last one repeat the first value.
#[inline(always)]
pub(crate) fn take_aside<C: Cpu>(
    cpu: C,
    masks: &[u16],
    blocks: &[Block],
    out: &mut [Block],
) -> usize {
    let flat = out.as_flattened_mut();
    let mut count = 0;
    for (&mask, block) in masks.iter().zip(blocks) {
        let room = flat[count..].first_chunk_mut().expect("no more is taken than was passed");
        cpu.compress(mask, cpu.load(block), room);
        count += mask.count_ones() as usize;
    }
    if count % WIDTH != 0 {
        let first = cpu.splat(flat[0]);
        let last = &mut out[count / WIDTH];
        *last = cpu.to_block(cpu.expand((1 << (count % WIDTH)) - 1, last, first));
    }
    count.div_ceil(WIDTH)
}

/// Writes the values at the front of `taken` back to the lanes named by `masks`. A whole block is
/// read for each mask, so `taken` must be as long as `blocks`, or reach a block past its last
/// value.
#[inline(always)]
pub(crate) fn put_back<C: Cpu>(cpu: C, masks: &[u16], taken: &[Block], blocks: &mut [Block]) {
    let flat = taken.as_flattened();
    let mut count = 0;
    for (&mask, block) in masks.iter().zip(blocks) {
        let values = flat[count..].first_chunk().expect("no more is put back than was taken");
        *block = cpu.to_block(cpu.expand(mask, values, cpu.load(block)));
        count += mask.count_ones() as usize;
    }
}
