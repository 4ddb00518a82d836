//! A family's rule between leaf indices and codewords, and the decoding loops that need nothing
//! else.

use crate::bits::cpu::{Block, Cpu, dispatch};
use crate::bits::{BitOrder, Lanes};
use crate::error::Result;
use crate::schemes::parts::{Codeword, Depths};

/// A family's rule between leaf indices and codewords. [`LeafRule::to_words`] and the methods after
/// it are only for codes that batches handle.
pub(crate) trait LeafRule: Send + Sync + Sized {
    /// The order of the windows that [`LeafRule::step`] takes.
    const ORDER: BitOrder;

    /// The rule for counts that the family allows.
    fn new(depths: &Depths) -> Result<Self>;

    fn depths(&self) -> &Depths;

    fn heap_bytes(&self) -> usize;

    /// The codeword that has `rank` others of its `length` before it.
    fn codeword(&self, length: u8, rank: u32) -> Codeword;

    /// As `Model::decode`, with a leaf index for the slot.
    fn leaf(&self, window: u64) -> (u32, u8);

    /// Turns leaf indices into [`Codeword::word`]s.
    fn to_words<C: Cpu>(&self, cpu: C, batch: &mut [Block]);

    /// The leaf index and the length of the codeword that starts `window`.
    fn step(&self, window: u64) -> (u32, u32);

    /// The leaf index of `codeword`, which is one of the code's.
    fn leaf_of(&self, codeword: Codeword) -> u32;
}

/// `Model::scan` under `rule`, with leaf indices for tokens. It calls `on_leaf` with each
/// as soon as that is read, so that the caller can prefetch the leaf's slot.
#[inline(always)]
pub(super) fn scan<R: LeafRule>(
    rule: &R,
    lanes: Lanes<'_>,
    tokens: &mut [u32],
    on_leaf: impl Fn(u32) + Copy,
) {
    dispatch!(|_cpu| lanes.scan(
        R::ORDER,
        rule.depths().longest(),
        tokens,
        #[inline(always)]
        move |window| {
            let (token, length) = rule.step(window);
            on_leaf(token);
            (token, length)
        }
    ));
}

/// The least value of `batch`. The caches keep the first leaves out of a batch, so the loops over
/// lengths that start from here are short.
#[inline(always)]
pub(crate) fn least(cpu: impl Cpu, batch: &[Block]) -> u32 {
    let mut least = cpu.splat(u32::MAX);
    for block in batch {
        least = cpu.min(least, cpu.load(block));
    }
    cpu.to_block(least).into_iter().fold(u32::MAX, u32::min)
}

/// `Model::decode_few` under `rule`, where `slot` takes a leaf index and its length.
#[inline(always)]
pub(super) fn decode_few<R: LeafRule>(
    rule: &R,
    lanes: Lanes<'_>,
    slots: &mut [u32],
    slot: impl Fn(u32, u8) -> u32,
) {
    dispatch!(|_cpu| lanes.scan_alone(
        R::ORDER,
        rule.depths().longest(),
        slots,
        #[inline(always)]
        |window| {
            let (leaf, length) = rule.step(window);
            (slot(leaf, length as u8), length)
        }
    ));
}
