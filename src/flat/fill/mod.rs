//! Filling a decoding table: one way for any code, and a quicker one for the codes of a block.
//!
//! Both give a canonical code the same table. The *root* is indexed by the first bits of the input.
//! Where those bits start longer codewords, the root links to a *subtable* for the next bits, which
//! is just wide enough for its longest codeword, up to a limit, and may hold links in turn.

mod any_code;
mod shape;
mod small_canonical;

pub(super) use any_code::{Verdict, any_code};
pub(super) use small_canonical::small_canonical;
