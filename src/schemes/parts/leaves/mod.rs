//! The families whose codewords follow from a symbol's leaf index: canonical and wavelet-matrix.
//!
//! Such a code falls into two independent halves. A [`LeafRule`] turns leaf indices into codewords
//! and back. [`LeafTable`] or [`Compact`] turns slots into leaf indices and back.

mod compact;
mod rule;
mod table;

pub(crate) use compact::Compact;
pub(crate) use rule::{LeafRule, least};
pub(crate) use table::LeafTable;
