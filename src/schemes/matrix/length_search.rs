//! The length of the wavelet-matrix codeword that starts a window, from a few look-ups.
//!
//! Read with its first bit lowest, a prefix of `d` bits has met its leaf if it is below the first
//! inner node of depth `d`, and the codeword's length is the least such `d`. All depths are
//! compared at once, each in one bit of a mask, a byte at a time: for each byte of the window, a
//! table gives the depths at which that byte is below, and not above, its part of the first inner
//! node. A number is below another if its top byte is, or if that ties and the rest is below.
//!
//! Say the first inner node of depth 10 is `0x140`. The prefix `0x13F` has a low byte that is below
//! `0x40` and a high byte that ties with 1, so bit 10 of the mask ends up set.
//!
//! The tables cover 24 depths. The few codewords that go deeper are compared with each further
//! depth.

use std::hint::select_unpredictable;

use crate::schemes::BATCH_LONGEST;

/// The depths that the tables cover.
pub(super) const TABLE_DEPTHS: usize = 24;

/// For each value of a byte of the window, two masks of depths: where it is below its part of the
/// first inner node, and where it is not above that part.
#[derive(Clone, Copy)]
struct ByteVerdicts {
    below: [u32; 256],
    not_above: [u32; 256],
}

pub(super) struct LengthSearch {
    /// The first byte has no lower one to break a tie, so it needs only the first mask.
    first: [u32; 256],
    middle: [ByteVerdicts; 2],
    /// The first inner node of each depth after those. It is `u32::MAX` where all nodes are leaves.
    deeper: [u32; BATCH_LONGEST as usize - TABLE_DEPTHS],
}

impl ByteVerdicts {
    /// The verdicts of byte number `byte`, given the first inner node of each depth from 0. The
    /// depth after the last of them has only leaves.
    fn new(first_inner: &[u32], byte: usize) -> Self {
        let leaves_only =
            if first_inner.len() <= TABLE_DEPTHS { 1 << first_inner.len() } else { 0 };
        // Prefixes that end before this byte tie in it.
        let ties = (2 << (8 * byte)) - 1;
        let (mut below, mut not_above) = ([leaves_only; 256], [leaves_only | ties; 256]);
        // Each further depth reads one more bit of the byte, until it reads all eight.
        let mut depths = first_inner.iter().enumerate().take(TABLE_DEPTHS + 1).skip(8 * byte + 1);
        for bits in 1..=8 {
            below.copy_within(..1 << (bits - 1), 1 << (bits - 1));
            not_above.copy_within(..1 << (bits - 1), 1 << (bits - 1));
            for (depth, &node) in depths.by_ref().take(if bits < 8 { 1 } else { usize::MAX }) {
                let part = usize::from((node >> (8 * byte)) as u8);
                below[..part].iter_mut().for_each(|mask| *mask |= 1 << depth);
                not_above[..=part].iter_mut().for_each(|mask| *mask |= 1 << depth);
            }
        }
        Self { below, not_above }
    }

    /// The depths at which the window's bytes up to this one, which has this `value`, are below the
    /// first inner node, given the depths at which the `lower` bytes are.
    #[inline(always)]
    fn fold(&self, value: u8, lower: u32) -> u32 {
        self.below[usize::from(value)] | self.not_above[usize::from(value)] & lower
    }
}

impl LengthSearch {
    /// The search for a code of at most 31 bits whose first inner node at each depth, from 0 up to
    /// but not including the longest codeword's, is `first_inner`.
    pub(super) fn new(first_inner: &[u32]) -> Self {
        let verdicts = |byte| ByteVerdicts::new(first_inner, byte);
        let deeper = std::array::from_fn(|index| {
            *first_inner.get(TABLE_DEPTHS + 1 + index).unwrap_or(&u32::MAX)
        });
        Self { first: verdicts(0).below, middle: [verdicts(1), verdicts(2)], deeper }
    }

    /// The length of the codeword that starts `window`, first bit lowest, if that is within the
    /// depths that the tables cover.
    #[inline(always)]
    pub(super) fn shallow_length(&self, window: u32) -> Option<u32> {
        let bytes = window.to_le_bytes();
        let met = self.middle[0].fold(bytes[1], self.first[usize::from(bytes[0])]);
        let met = self.middle[1].fold(bytes[2], met);
        (met != 0).then_some(met.trailing_zeros())
    }

    /// The length of a codeword that is too long for [`LengthSearch::shallow_length`].
    #[inline(always)]
    pub(super) fn deeper_length(&self, window: u32) -> u32 {
        let mut length = 0;
        for (index, &node) in self.deeper.iter().enumerate().rev() {
            let depth = (TABLE_DEPTHS + 1 + index) as u32;
            length = select_unpredictable(window & u32::MAX >> (32 - depth) < node, depth, length);
        }
        length
    }
}
