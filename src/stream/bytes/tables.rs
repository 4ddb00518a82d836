//! Extra tables for a code whose symbols are all bytes, which the table schemes add to their own.
//!
//! Encoding joins four or five codewords before it writes. Decoding looks up the next 11 bits, which
//! gives up to three bytes at once. Both leave whatever is rare or wrong to the general path.
//!
//! Space: 12 KB.

use super::runs::ByteRuns;
use crate::bits::cpu::{ByteStrings, dispatch};
use crate::error::Result;
use crate::memory::boxed;

pub(crate) struct ByteTables {
    pub(crate) strings: ByteStrings,
    pub(super) runs: ByteRuns,
}

impl ByteTables {
    /// The tables for the code in which byte `i` has the [`crate::Codeword::word`] `words[i]`.
    pub(crate) fn new(words: &[u32; 256]) -> Result<Box<Self>> {
        let mut tables = boxed(Self { strings: ByteStrings::new(words), runs: ByteRuns::EMPTY })?;
        dispatch!(|_cpu| tables.runs.fill(words));
        Ok(tables)
    }
}
