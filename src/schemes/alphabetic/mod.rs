//! The alphabetic family: codewords sort as their symbols do.
//!
//! A codeword, read as a binary fraction, is the Kraft sum of the lengths before it. The lengths
//! alone therefore give the code, provided that each sum is a multiple of its own term.

mod bsd;
mod bsd_fast;
mod compact;
mod kraft_sums;
mod starts;
mod succinct;
mod table;

pub(crate) use bsd::Bsd;
pub(crate) use bsd_fast::BsdFast;
pub(crate) use compact::AlphabeticCompact;
pub(crate) use kraft_sums::{check_order, codewords};
pub(crate) use succinct::Succinct;
pub(crate) use table::AlphabeticTable;
