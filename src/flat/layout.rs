//! How the tables lie in memory.
//!
//! Users compile this layout into their programs through include/prefixcode_inline.h, which
//! specifies it. It can therefore never change: another layout would need another number.

use crate::BitOrder;

/// The number of this layout.
pub(crate) const LAYOUT: u32 = 1;
/// The words before a table's first entry: its tag, and one word that depends on its kind.
pub(super) const HEADER_WORDS: usize = 2;
/// The most extra bits that may follow a codeword.
pub(super) const MAX_EXTRA_BITS: u8 = 32;

/// What a table is for.
#[derive(Clone, Copy)]
pub(super) enum TableKind {
    Encoding = 1,
    Decoding = 2,
}

/// A table's first word, which lets the checked functions refuse a table that is not meant for
/// them.
pub(super) fn tag(kind: TableKind, order: BitOrder) -> u64 {
    u64::from(LAYOUT) | (kind as u64) << 8 | u64::from(order == BitOrder::LsbFirst) << 16
}

/// One word that describes a symbol, or the lack of one, or where to look further.
///
/// From the lowest byte up it holds the bits to consume, the codeword's length, the number of extra
/// bits, and flags. The upper half holds the value.
#[derive(Clone, Copy)]
pub(super) struct Entry(pub(super) u64);

impl Entry {
    const LINK: u64 = 1 << 24;
    const NO_CODEWORD: u64 = 1 << 25;

    /// A symbol whose codeword has `length` bits.
    #[inline(always)]
    pub(super) fn symbol(length: u8, extra_bits: u8, value: u32) -> Self {
        let (length, extra_bits) = (u64::from(length), u64::from(extra_bits));
        Self((length + extra_bits) | length << 8 | extra_bits << 16 | u64::from(value) << 32)
    }

    /// Bits that start no codeword. It takes `deciding_bits` bits to know that. An input with fewer
    /// is truncated and not corrupt, since other bits could have followed.
    #[inline(always)]
    pub(super) const fn no_codeword(deciding_bits: u8) -> Self {
        Self((deciding_bits as u64) << 8 | Self::NO_CODEWORD | (u32::MAX as u64) << 32)
    }

    /// Sends the look-up on to the subtable at word `start`, which is indexed by the `width` bits
    /// that follow the first `depth`.
    #[inline(always)]
    pub(super) fn link(depth: u32, width: u32, start: usize) -> Self {
        Self(u64::from(depth) << 8 | u64::from(width) << 16 | Self::LINK | (start as u64) << 32)
    }

    /// The bits of the codeword and its extra bits together.
    #[inline(always)]
    pub(super) fn total_bits(self) -> u32 {
        (self.0 as u8).into()
    }

    /// The length of the codeword; for a link its depth, and for no codeword its deciding bits.
    #[inline(always)]
    pub(super) fn length(self) -> u32 {
        ((self.0 >> 8) as u8).into()
    }

    /// The number of extra bits; for a link, the width of its subtable.
    #[inline(always)]
    pub(super) fn extra_bits(self) -> u32 {
        ((self.0 >> 16) as u8).into()
    }

    /// The symbol's value; for a link, the start of its subtable.
    #[inline(always)]
    pub(super) fn value(self) -> u32 {
        (self.0 >> 32) as u32
    }

    #[inline(always)]
    pub(super) fn is_link(self) -> bool {
        self.0 & Self::LINK != 0
    }

    #[inline(always)]
    pub(super) fn has_codeword(self) -> bool {
        self.0 & Self::NO_CODEWORD == 0
    }
}

/// The number made by the `count` bits of `window` that follow its first `skip`, where both are
/// below 64. The window's first bit is its highest under `MsbFirst`, and else its lowest.
#[inline(always)]
pub(super) fn field(order: BitOrder, window: u64, skip: u32, count: u32) -> u64 {
    match order {
        BitOrder::MsbFirst => window << skip >> 1 >> (63 - count),
        BitOrder::LsbFirst => window >> skip & ((1 << count) - 1),
    }
}

/// The first `count` bits of `window`, which has its first bit highest, as the number that a reader
/// in this `order` sees. `count` is 1 to 64.
#[inline(always)]
pub(super) fn leading_bits(order: BitOrder, window: u64, count: u32) -> u64 {
    match order {
        BitOrder::MsbFirst => window >> (64 - count),
        BitOrder::LsbFirst => window.reverse_bits() & u64::MAX >> (64 - count),
    }
}
