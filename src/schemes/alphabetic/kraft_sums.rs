//! The codewords of an alphabetic code, as the running Kraft sums of its lengths.

use crate::error::{Error, ErrorKind, Result};
use crate::schemes::Codeword;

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
