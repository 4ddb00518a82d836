//! Every slot's codeword in a plain array: how the table schemes encode.

use super::Codeword;
use crate::bits::cpu::{Block, WIDTH};
use crate::error::Result;
use crate::memory::{collected, filled, heap_bytes};

/// Replaces each index with its entry of `table`. Plain loads overlap their cache misses better
/// than a vector gather does.
#[inline(never)]
pub(super) fn look_up_each(table: &[u32], batch: &mut [Block]) {
    for block in batch {
        for index in block {
            *index = table[*index as usize];
        }
    }
}

pub(crate) enum WordTable {
    /// [`Codeword::word`]s, for a code that batches handle.
    Shallow(Vec<Block>),
    /// Whole codewords, for a code that is too deep for batches.
    Deep(Vec<Codeword>),
}

impl WordTable {
    /// A table of `count` words. It is filled with `values`, and then `finish` may rewrite them in
    /// place, for a caller that makes its words a block at a time.
    pub(crate) fn shallow(
        count: usize,
        values: impl Iterator<Item = u32>,
        finish: impl FnOnce(&mut [Block]),
    ) -> Result<Self> {
        let mut blocks = filled([0; WIDTH], count.div_ceil(WIDTH))?;
        for (word, value) in blocks.as_flattened_mut().iter_mut().zip(values) {
            *word = value;
        }
        finish(&mut blocks);
        Ok(Self::Shallow(blocks))
    }

    pub(crate) fn deep(codewords: impl Iterator<Item = Codeword>) -> Result<Self> {
        collected(codewords).map(Self::Deep)
    }

    #[inline]
    pub(crate) fn get(&self, slot: u32) -> Codeword {
        match self {
            Self::Shallow(words) => Codeword::from_word(words.as_flattened()[slot as usize]),
            Self::Deep(codewords) => codewords[slot as usize],
        }
    }

    /// [`super::Model::look_up`], which is only called for a shallow table.
    pub(crate) fn look_up(&self, batch: &mut [Block]) {
        let Self::Shallow(words) = self else { unreachable!("deep codes have no batches") };
        look_up_each(words.as_flattened(), batch);
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        match self {
            Self::Shallow(words) => heap_bytes(words),
            Self::Deep(codewords) => heap_bytes(codewords),
        }
    }
}
