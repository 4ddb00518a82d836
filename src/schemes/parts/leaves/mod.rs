//! The families whose codewords follow from a symbol's leaf index: canonical and wavelet-matrix.
//!
//! Such a code falls into two independent halves. A [`Rule`] turns leaf indices into codewords and
//! back. [`LeafTable`] or [`Compact`] turns slots into leaf indices and back.

mod compact;
mod table;

pub(crate) use compact::Compact;
pub(crate) use table::LeafTable;

use super::{Codeword, Depths};
use crate::bits::cpu::{Block, Cpu, dispatch};
use crate::bits::{BitOrder, Lanes};
use crate::error::Result;

/// A family's rule between leaf indices and codewords. [`Rule::to_words`] and the methods after it
/// are only for codes that batches handle.
pub(crate) trait Rule: Send + Sync + Sized {
    /// The order of the windows that [`Rule::step`] takes.
    const ORDER: BitOrder;

    /// The rule for counts that the family allows.
    fn new(depths: &Depths) -> Result<Self>;

    fn depths(&self) -> &Depths;

    fn heap_bytes(&self) -> usize;

    /// The codeword that has `rank` others of its `length` before it.
    fn codeword(&self, length: u8, rank: u32) -> Codeword;

    /// As [`super::Model::decode`], with a leaf index for the slot.
    fn leaf(&self, window: u64) -> (u32, u8);

    /// Turns leaf indices into [`Codeword::word`]s.
    fn to_words<C: Cpu>(&self, cpu: C, batch: &mut [Block]);

    /// The leaf index and the length of the codeword that starts `window`.
    fn step(&self, window: u64) -> (u32, u32);

    /// The leaf index of `codeword`, which is one of the code's.
    fn leaf_of(&self, codeword: Codeword) -> u32;
}

/// [`super::Model::scan`] under `rule`, with leaf indices for tokens. It shows each to `expect` as
/// soon as that is read.
#[inline(always)]
fn scan<R: Rule>(rule: &R, lanes: Lanes<'_>, tokens: &mut [u32], expect: impl Fn(u32) + Copy) {
    dispatch!(|_cpu| lanes.scan(
        R::ORDER,
        rule.depths().longest(),
        tokens,
        #[inline(always)]
        move |window| {
            let (token, length) = rule.step(window);
            expect(token);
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

/// [`super::Model::decode_few`] under `rule`, where `slot` takes a leaf index and its length.
#[inline(always)]
fn decode_few<R: Rule>(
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
