//! Sending the symbols of a batch that a cache missed down the slower way, together.

use super::BATCH_BLOCKS;
use crate::bits::cpu::{Block, Cpu, Scratch, WIDTH};
use crate::bits::{put_back, take_aside};

/// Runs `missed` on the lanes of `batch` that `masks` names, if there are any.
#[inline(always)]
pub(crate) fn with_misses<C: Cpu>(
    cpu: C,
    masks: &[u16],
    batch: &mut [Block],
    missed: impl FnOnce(&mut [Block]),
) {
    let masks = &masks[..batch.len()];
    let count: u32 = masks.iter().map(|mask| mask.count_ones()).sum();
    if count > 0 {
        let mut aside = Scratch::<Block, { BATCH_BLOCKS + 1 }>::new();
        let aside = aside.take((count as usize).div_ceil(WIDTH) + 1);
        let blocks = take_aside(cpu, masks, batch, aside);
        missed(&mut aside[..blocks]);
        put_back(cpu, masks, aside, batch);
    }
}
