//! The alphabetic family: codewords sort as their symbols do.
//!
//! A codeword, read as a binary fraction, is the Kraft sum of the lengths before it. The lengths
//! alone therefore give the code, provided that each sum is a multiple of its own term.

mod bsd;
mod bsd_fast;
mod compact;
mod starts;
mod succinct;
mod table;

pub(crate) use bsd::Bsd;
pub(crate) use bsd_fast::BsdFast;
pub(crate) use compact::AlphabeticCompact;
pub(crate) use succinct::Succinct;
pub(crate) use table::AlphabeticTable;

use super::Codeword;
use crate::error::{Error, ErrorKind, Result};

/// The codewords of `lengths` that have passed [`check_order`].
pub(crate) fn codewords(lengths: &[u8]) -> impl Iterator<Item = Codeword> {
    let mut sum = 0u64;
    lengths.iter().map(move |&length| {
        let codeword = Codeword::from_window(sum, length);
        sum = sum.wrapping_add(1 << (64 - length));
        codeword
    })
}

/// Refuses the `lengths` of a complete code if its codewords cannot be in order. Zeros are skipped.
pub(crate) fn check_order(lengths: &[u8]) -> Result<()> {
    let mut sum = 0u64;
    for (index, &length) in lengths.iter().enumerate().filter(|&(_, &length)| length > 0) {
        if sum.unbounded_shl(length.into()) != 0 {
            let text =
                "no alphabetic code has these lengths: entry {}, of {} bits, is out of order";
            return Err(Error::new(ErrorKind::NoCode, text).with(index).with(length));
        }
        sum = sum.wrapping_add(1 << (64 - length));
    }
    Ok(())
}
