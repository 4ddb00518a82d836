//! The least and greatest value of a block, and the narrowest word that follows from them.
//!
//! Values that differ by less than 256 all have different low bytes, so those bytes and a *base*
//! give them back, and likewise for 2 and 4 bytes. The values 1,000 to 1,200 get words of one byte
//! and the base 1,000. The value 1,030 becomes the word 6, and is the first number from the base on
//! whose low byte is 6.

use crate::bits::cpu::dispatch;
use crate::compress::output::Output;
use crate::compress::word::Word;
use crate::error::Result;
use crate::stored::envelope::BodyReader;

/// Bounds on some values, as the numbers that they are in their own type.
#[derive(Clone, Copy)]
pub(in crate::compress) struct Span {
    pub(in crate::compress) lowest: i128,
    pub(in crate::compress) highest: i128,
}

impl Span {
    /// The span to assume for bytes that have not been looked at.
    pub(super) const ANY_BYTE: Self = Self { lowest: 0, highest: 255 };

    /// The span of `values`, which must not be empty.
    pub(in crate::compress) fn of<W: Word>(values: &[W], signed: bool) -> Self {
        // Adding half the range puts signed values in the order of unsigned ones.
        let shift = W::from_low_bits(u64::from(signed) << (W::BITS - 1));
        let (mut lowest, mut highest) = (W::from_low_bits(u64::MAX), W::default());
        dispatch!(|_cpu| {
            (lowest, highest) =
                values.iter().fold((lowest, highest), |(lowest, highest), value| {
                    (lowest.min(value.plus(shift)), highest.max(value.plus(shift)))
                });
        });
        let number = |shifted: W| i128::from(shifted.to_u64()) - i128::from(shift.to_u64());
        Self { lowest: number(lowest), highest: number(highest) }
    }

    pub(in crate::compress) fn union(self, other: Self) -> Self {
        Self { lowest: self.lowest.min(other.lowest), highest: self.highest.max(other.highest) }
    }

    /// The greatest value less the least.
    pub(in crate::compress) fn width(self) -> u64 {
        (self.highest - self.lowest) as u64
    }

    pub(super) fn narrowing(self) -> Narrowing {
        let size = ((self.width() | 1).ilog2() as usize / 8 + 1).next_power_of_two();
        let holds = |&base: &i128| base <= self.lowest && self.highest - base < 1 << (8 * size);
        let base = [0, Narrowing::signed_base(size)].into_iter().find(holds).unwrap_or(self.lowest);
        Narrowing { size, base }
    }
}

/// How a block's values become narrower words. A word is the low `size` bytes of its value, and the
/// value is the first number from `base` on that has those low bytes.
#[derive(Clone, Copy)]
pub(super) struct Narrowing {
    pub(super) size: usize,
    pub(super) base: i128,
}

/// The forms of a base. The first two cover plain unsigned and signed words without any more bytes.
const ZERO: u8 = 0;
const SIGNED: u8 = 1;
const POSITIVE: u8 = 2;
const NEGATIVE: u8 = 3;

impl Narrowing {
    /// The narrowing that stores the `value` of a constant block as its base.
    pub(super) fn constant(value: i128) -> Self {
        Self { size: 1, base: value }
    }

    fn signed_base(size: usize) -> i128 {
        -(1 << (8 * size - 1))
    }

    /// Writes a block's first byte, with `method` in its low bits, and then the base if need be.
    pub(super) fn write(self, method: u8, out: &mut Output) {
        let form = match self.base {
            0 => ZERO,
            base if base == Self::signed_base(self.size) => SIGNED,
            1.. => POSITIVE,
            _ => NEGATIVE,
        };
        out.byte(method | (self.size.ilog2() as u8) << 3 | form << 5);
        if form >= POSITIVE {
            out.varint(self.base.unsigned_abs() as u64);
        }
    }

    /// The inverse of [`Narrowing::write`], for a caller that has read the `first` byte.
    pub(super) fn read(first: u8, reader: &mut BodyReader) -> Result<Self> {
        let size = 1 << (first >> 3 & 3);
        let base = match first >> 5 & 3 {
            ZERO => 0,
            SIGNED => Self::signed_base(size),
            POSITIVE => reader.varint()?.into(),
            _ => -i128::from(reader.varint()?),
        };
        Ok(Self { size, base })
    }
}
