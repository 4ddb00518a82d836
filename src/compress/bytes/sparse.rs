//! Splits a stream in which one byte is very common into *marks* and the *other* bytes.
//!
//! There is a mark for each byte, set where it is not the common one. Eight marks make one byte of
//! their own stream, so a run of common bytes can cost far less than a bit each. With 0 as the
//! common byte, `0 0 7 0 0 0 0 9` becomes the marks `0b1000_0100` and the others `7 9`.

use crate::bits::cpu::dispatch;
use crate::error::Result;
use crate::stored::envelope::corrupt;

/// The room that the marks and the others of `count` bytes may take.
pub(super) fn room(count: usize) -> usize {
    count.div_ceil(8) + count
}

/// Returns the marks and the others of `bytes`, which it writes in `buffer`.
pub(super) fn split<'a>(bytes: &[u8], common: u8, buffer: &'a mut [u8]) -> (&'a [u8], &'a [u8]) {
    let (marks, others) = buffer.split_at_mut(bytes.len().div_ceil(8));
    let mut count = 0;
    dispatch!(|_cpu| {
        let (eights, rest) = bytes.as_chunks::<8>();
        for (mark, eight) in marks.iter_mut().zip(eights) {
            *mark = nonzero_bytes(u64::from_le_bytes(*eight) ^ u64::from_le_bytes([common; 8]));
        }
        if let Some(mark) = marks.get_mut(eights.len()) {
            *mark = rest.iter().rev().fold(0, |mark, &byte| mark << 1 | u8::from(byte != common));
        }
        for_each_mark(marks, |position| {
            others[count] = bytes[position];
            count += 1;
        });
    });
    (marks, &others[..count])
}

/// A bit for each byte of `word`, set where the byte is not 0.
#[inline(always)]
fn nonzero_bytes(word: u64) -> u8 {
    const LOW_SEVEN: u64 = u64::from_le_bytes([0x7F; 8]);
    let top_bits = (((word & LOW_SEVEN) + LOW_SEVEN) | word) & !LOW_SEVEN;
    // The product has a copy of each byte's top bit in its own top byte.
    (top_bits.wrapping_mul(0x0002_0408_1020_4081) >> 56) as u8
}

/// The number of `marks` that are set. At least one must be, and none past the first `count`.
pub(super) fn count_marks(marks: &[u8], count: usize) -> Result<usize> {
    let set = dispatch!(|_cpu| marks.iter().map(|mark| mark.count_ones()).sum::<u32>());
    let spare_bits = 8 * marks.len() - count;
    if set == 0 || marks.last().is_some_and(|last| (last.leading_zeros() as usize) < spare_bits) {
        return Err(corrupt(
            "a block has a sparse stream with no marks, or with marks past its end",
        ));
    }
    Ok(set as usize)
}

/// The inverse of [`split`], for marks that have passed [`count_marks`].
pub(super) fn join(common: u8, marks: &[u8], others: &[u8], bytes: &mut [u8]) {
    bytes.fill(common);
    let mut count = 0;
    dispatch!(|_cpu| for_each_mark(marks, |position| {
        bytes[position] = others[count];
        count += 1;
    }));
}

/// Calls `visit` with the position of each mark that is set, in rising order.
#[inline(always)]
fn for_each_mark(marks: &[u8], mut visit: impl FnMut(usize)) {
    let (words, rest) = marks.as_chunks::<8>();
    let mut last = [0; 8];
    last[..rest.len()].copy_from_slice(rest);
    for (index, word) in words.iter().chain([&last]).enumerate() {
        let mut word = u64::from_le_bytes(*word);
        while word != 0 {
            visit(64 * index + word.trailing_zeros() as usize);
            word &= word - 1;
        }
    }
}
