//! Sending the lanes of a batch that a cache missed on to the next step, together.

use crate::bits::cpu::{Block, Cpu, Scratch, WIDTH};
use crate::bits::{put_back, take_aside};

/// Runs `missed` on the lanes of `batch` that `masks` names, if there are any. `ROOM` is at least one
/// more than the blocks of the batch.
#[inline(always)]
pub(super) fn with_misses<const ROOM: usize>(
    cpu: impl Cpu,
    masks: &[u16],
    batch: &mut [Block],
    missed: impl FnOnce(&mut [Block]),
) {
    let masks = &masks[..batch.len()];
    let count: u32 = masks.iter().map(|mask| mask.count_ones()).sum();
    if count > 0 {
        let mut aside = Scratch::<Block, ROOM>::new();
        let aside = aside.take((count as usize).div_ceil(WIDTH) + 1);
        let blocks = take_aside(cpu, masks, batch, aside);
        missed(&mut aside[..blocks]);
        put_back(cpu, masks, aside, batch);
    }
}
