//! Extra tables for a code whose symbols are all bytes, which the table schemes add to their own.
//!
//! Encoding joins up to eight codewords before it writes. Decoding looks up the next 11 bits, which
//! gives up to three bytes at once. Both leave whatever is rare or wrong to the general path.
//!
//! Space: 11 KB.

mod encode;
pub(crate) mod runs;

use encode::ByteCodewords;
use runs::ByteRuns;

use crate::bits::cpu::{ByteStrings, dispatch};
use crate::error::Result;
use crate::memory::boxed;

pub(crate) struct ByteTables {
    /// For encoding in vectors.
    pub(crate) strings: ByteStrings,
    /// For encoding a byte at a time.
    pub(crate) codewords: ByteCodewords,
    pub(crate) runs: ByteRuns,
    /// Whether `runs` lacks some bit strings, since the code is deep or incomplete.
    pub(crate) has_gaps: bool,
}

impl ByteTables {
    /// The tables for the code in which byte `i` has the [`crate::Codeword::word`] `words[i]`.
    pub(crate) fn new(words: &[u32; 256]) -> Result<Box<Self>> {
        let (strings, codewords) = (ByteStrings::new(words), ByteCodewords::new(words));
        let mut tables = boxed(Self { strings, codewords, runs: ByteRuns::EMPTY, has_gaps: true })?;
        dispatch!(|_cpu| {
            tables.runs.fill(words);
            tables.has_gaps = tables.runs.has_gaps();
        });
        Ok(tables)
    }
}
