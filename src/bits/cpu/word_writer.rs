//! Writing a batch of words into bytes, with one check of the room for the whole batch.
//!
//! A *word* is a string of bits, first bit lowest, with a marker bit above its last. The writer
//! holds fewer than 8 bits that do not yet fill a byte. It puts one or two strings above them,
//! stores all 64 bits whether they are used or not, and moves on by the whole bytes among them.
//! With the bits `101` held, the words `1_1100` and `1_11` leave the byte `11100101` written and
//! the bit `1` held.

use super::opaque::opaque;
use super::ops::{Block, Cpu, WIDTH};

/// The longest strings of which two fit in 63 bits after the seven that may be held.
const LONGEST_PAIRED: u8 = 28;

/// The bits that do not yet fill a byte.
#[derive(Clone, Copy)]
pub(crate) struct HeldBits {
    pub(crate) bits: u64,
    pub(crate) count: u32,
}

/// The room that [`write_words`] needs for this many `blocks`, whatever their words are.
pub(crate) const fn room_for_words(blocks: usize) -> usize {
    blocks * size_of::<Block>() + 8
}

/// Appends `words`, none of them 0 or of more than `longest` bits, to the `held` bits and writes
/// the bytes that they complete to the front of `room`. Returns how many bytes that is.
///
/// Writing keeps the CPU busy and the memory idle, so this also prefetches the values that the
/// caller will encode next, `upcoming`: one value for each word that is written.
#[inline(always)]
pub(crate) fn write_words<T>(
    cpu: impl Cpu,
    words: &[Block],
    longest: u8,
    held: &mut HeldBits,
    upcoming: &[T],
    room: &mut [u8],
) -> usize {
    assert!(room.len() >= room_for_words(words.len()));
    let (mut bits, mut count, mut at) = (held.bits, held.count % 8, 0);
    let mut append = |string: u64, length: u32| {
        bits |= string << count;
        // SAFETY: `split` gives no length above 31, so `at` has risen by at most 4 for each word so
        // far, and the assertion above leaves 8 bytes more than that.
        unsafe { room.as_mut_ptr().add(at).cast::<u64>().write_unaligned(bits.to_le()) };
        count += length;
        at += count as usize / 8;
        bits = bits.wrapping_shr(count & !7);
        count %= 8;
    };
    // Left to itself, the compiler would find the marker with `bsr`, which is slow on AMD's CPUs.
    let split = |word: u32| {
        let length = !opaque(word.leading_zeros()) % 32;
        (u64::from(word & !(u32::MAX << length)), length)
    };
    let mut upcoming = upcoming.chunks(WIDTH);
    for block in words {
        if let Some(values) = upcoming.next() {
            cpu.prefetch(values.as_ptr());
        }
        if longest <= LONGEST_PAIRED {
            for &[first, second] in block.as_chunks().0 {
                let (first, second) = (split(first), split(second));
                append(first.0 | second.0 << first.1, first.1 + second.1);
            }
        } else {
            block
                .iter()
                .map(|&word| split(word))
                .for_each(|(string, length)| append(string, length));
        }
    }
    *held = HeldBits { bits, count };
    at
}
