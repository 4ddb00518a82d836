//! The constants of the adaptive stream, and its header. docs/adaptive-format.md specifies both.

use std::ops::RangeInclusive;

use crate::error::{Error, ErrorKind, Result};
use crate::stored::envelope::corrupt;

const MAGIC: [u8; 4] = *b"\xC5PFV";
const VERSION: u8 = 1;
/// The magic, the version and the number of tiers.
pub(super) const HEADER_BYTES: usize = 6;
pub(super) const CHECKSUM_BYTES: usize = 4;

/// How many tiers a stream's table may have. With `t` tiers, its places are 1 to `2^t - 1`.
pub(super) const TIERS: RangeInclusive<u8> = 10..=24;
/// The window holds this many ids, and distances are below it.
pub(super) const WINDOW_IDS: usize = 1 << 14;
/// An id that is sent as a place below this is cheap already, so it stays out of the window. That
/// keeps the distances of the other ids short.
const FIRST_WINDOWED_PLACE: u32 = 128;

/// The symbols in the first round. Each round is twice as long as the last, up to the longest.
pub(super) const FIRST_ROUND: usize = 16;
pub(super) const LONGEST_ROUND: usize = 2048;

// A symbol's class is one of the next three constants plus the width of its number.

/// The number is the zigzag form of the difference from the last new id.
pub(super) const NEW: u8 = 0;
/// The number is a distance back in the window, or 0 to use the last such distance again.
pub(super) const DISTANCE: u8 = 33;
/// The number is a place in the table. Places start at 1, so their width is never 0, and the class
/// `PLACE + 0` is free to serve as [`END`].
pub(super) const PLACE: u8 = 49;

/// The class of a flush. Zero bits up to a whole byte follow it, and then a checksum.
pub(super) const FLUSH: u8 = 48;
/// The class that ends the stream. Padding and a checksum follow it, as they follow a flush.
pub(super) const END: u8 = 49;

/// No symbol takes more bytes than this: its class has at most 19 bits, and 31 more follow.
pub(super) const MOST_SYMBOL_BYTES: usize = 7;

/// Whether an id enters the window. `place` is the place that it was sent as, or 0 if it was sent
/// in another way.
#[inline(always)]
pub(super) fn enters_window(place: u32) -> bool {
    !(1..FIRST_WINDOWED_PLACE).contains(&place)
}

/// The number of bits in `number` up to its highest one. The width of 0 is 0.
#[inline(always)]
pub(super) fn width(number: u32) -> u8 {
    (u32::BITS - number.leading_zeros()) as u8
}

/// The width of the numbers that `class` stands for.
#[inline(always)]
pub(super) fn class_width(class: u8) -> u8 {
    match class {
        NEW..DISTANCE => class - NEW,
        DISTANCE..FLUSH => class - DISTANCE,
        FLUSH => 0,
        PLACE.. => class - PLACE,
    }
}

/// Maps the differences 0, -1, 1, -2, ... to 0, 1, 2, 3, ...
#[inline(always)]
pub(super) fn zigzag(difference: u32) -> u32 {
    difference << 1 ^ (difference >> 31).wrapping_neg()
}

/// The inverse of [`zigzag`].
#[inline(always)]
pub(super) fn unzigzag(number: u32) -> u32 {
    number >> 1 ^ (number & 1).wrapping_neg()
}

/// The first bytes of a stream whose table has so many `tiers`.
pub(super) fn header(tiers: u8) -> [u8; HEADER_BYTES] {
    let [a, b, c, d] = MAGIC;
    [a, b, c, d, VERSION, tiers]
}

/// Checks the header's byte at `offset`, so that a wrong input is refused as soon as it arrives.
pub(super) fn check_header_byte(offset: usize, byte: u8) -> Result<()> {
    match offset {
        0..4 if byte != MAGIC[offset] => {
            Err(corrupt("this is not an adaptive stream: it lacks the magic bytes"))
        }
        4 if byte > VERSION => {
            let text = "the adaptive stream has format version {}, but this library reads up to {}";
            Err(Error::new(ErrorKind::Unsupported, text).with(byte).with(VERSION))
        }
        4 if byte == 0 => Err(corrupt("the adaptive stream has format version 0")),
        5 if !TIERS.contains(&byte) => {
            let text = "the adaptive stream's table has {} tiers, but must have {} to {}";
            Err(corrupt(text).with(byte).with(*TIERS.start()).with(*TIERS.end()))
        }
        _ => Ok(()),
    }
}
