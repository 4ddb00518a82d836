//! Turns counts into Huffman lengths. A small alphabet, such as a block's, needs only the stack,
//! and any other uses the heap.

use super::canonical::check_alphabet;
use crate::bits::cpu::Scratch;
use crate::error::{Error, ErrorKind, Result};
use crate::lengths::huffman;
use crate::lengths::small::{SMALL_LIMIT, small_lengths, small_scratch};
use crate::schemes::MAX_LENGTH;

/// The most counts that are handled without the heap. They take 20 KB of stack.
const MOST_COUNTS_ON_STACK: usize = 1024;

/// Writes Huffman lengths of at most `max_length` bits for `counts` to the start of `out`, and
/// gives that part of it.
pub(crate) fn lengths_from_counts<'a>(
    counts: &[u64],
    max_length: u32,
    out: &'a mut [u8],
) -> Result<&'a [u8]> {
    check_alphabet(counts.len())?;
    if !(1..=MAX_LENGTH.into()).contains(&max_length) {
        let text = "max_length is {}, but must be 1 to 64";
        return Err(Error::new(ErrorKind::Argument, text).with(max_length));
    }
    if out.len() < counts.len() {
        let text = "there are {} counts, but room for only {} lengths";
        return Err(Error::new(ErrorKind::Argument, text).with(counts.len()).with(out.len()));
    }
    let out = &mut out[..counts.len()];
    if !lengths_on_stack(counts, max_length as usize, out) {
        out.copy_from_slice(&huffman(counts, max_length as u8)?);
    }
    Ok(out)
}

/// Tries the builder for small alphabets, and tells whether it has filled `out`.
fn lengths_on_stack(counts: &[u64], max_length: usize, out: &mut [u8]) -> bool {
    if counts.len() > MOST_COUNTS_ON_STACK
        || counts.iter().fold(0, |all, count| all | count) >> 32 != 0
    {
        return false;
    }
    let mut narrow = Scratch::<u32, MOST_COUNTS_ON_STACK>::new();
    let narrow = narrow.take(counts.len());
    narrow.iter_mut().zip(counts).for_each(|(narrow, &count)| *narrow = count as u32);
    let mut scratch = Scratch::<u64, { small_scratch(MOST_COUNTS_ON_STACK) }>::new();
    let scratch = scratch.take(small_scratch(counts.len()));
    // `small_lengths` takes no limit above `SMALL_LIMIT`. If the caller allows more, the result
    // serves only if no codeword reached `SMALL_LIMIT`, which shows that none was shortened.
    small_lengths(narrow, max_length.min(SMALL_LIMIT), out, scratch).is_some()
        && (max_length <= SMALL_LIMIT || !out.contains(&(SMALL_LIMIT as u8)))
}
