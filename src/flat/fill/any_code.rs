//! Fills a decoding table for a code of any family, size and depth, with no memory but the table.
//!
//! The first pass walks the code's tree from left to right, by asking what starts each string of
//! bits. It places the subtables, and writes the links and the entries that have no codeword. The
//! second pass takes the codewords in any order, and follows the links to where each belongs.
//!
//! For the code a = 0, b = 10, c = 11 and a root of one bit, the first pass finds that index 1
//! starts longer codewords, and links it to a new subtable of one bit. The second pass puts a in
//! the root, and b and c in that subtable. Real roots are wider.
//!
//! A *window* is 64 bits with the first one highest.

use super::shape::{SUBTABLE_BITS, header, root_bits, spread};
use crate::error::{Error, ErrorKind, Result};
use crate::flat::layout::{Entry, HEADER_WORDS, leading_bits};
use crate::flat::spec::TableSpec;
use crate::{BitOrder, Codeword};

/// What a window starts with.
#[derive(Clone, Copy)]
pub(in crate::flat) enum Verdict {
    /// A codeword of `length` bits starts the window.
    Codeword { length: u8 },
    /// No codeword starts the window, nor any window to its right that shares its first
    /// `deciding_bits` bits.
    NoCodeword { deciding_bits: u8 },
}

/// Fills `room` with the table of `codewords`, of which there are `used`, and gives its size.
/// `judge` must say what any window starts with under that same code.
pub(in crate::flat) fn any_code(
    used: usize,
    longest: u8,
    mut codewords: impl Iterator<Item = (u32, Codeword)>,
    judge: &dyn Fn(u64) -> Verdict,
    spec: &TableSpec<'_>,
    room: &mut [u64],
) -> Result<usize> {
    let order = spec.order;
    if used == 1
        && spec.lone_takes_no_bits
        && let Some((symbol, _)) = codewords.next()
    {
        let ([tag, shift_or_mask], entry) = (header(order, 1), spec.entry(symbol, 0).0);
        let words = [tag, shift_or_mask, entry, entry];
        room.get_mut(..words.len()).ok_or(Error::capacity(words.len()))?.copy_from_slice(&words);
        return Ok(words.len());
    }

    let root_bits = root_bits(used, longest.into());
    let mut planner = SubtablePlanner { judge, order, room, size: HEADER_WORDS as u64 };
    planner.place(0, 0, root_bits);
    let size = u32::try_from(planner.size).map_err(|_| {
        let text = "the table would take {} words, and must stay below 2^32";
        Error::new(ErrorKind::Limit, text).with(planner.size)
    })? as usize;
    let words = room.get_mut(..size).ok_or(Error::capacity(size))?;

    words[..HEADER_WORDS].copy_from_slice(&header(order, root_bits));
    codewords.for_each(|(symbol, codeword)| {
        let (window, length) = (codeword.window(), u32::from(codeword.length));
        let (mut start, mut depth, mut width) = (HEADER_WORDS, 0, root_bits);
        while length > depth + width {
            let link = Entry(words[start + leading_bits(order, window << depth, width) as usize]);
            (start, depth, width) = (link.value() as usize, link.length(), link.extra_bits());
        }
        let entry = spec.entry(symbol, codeword.length);
        spread(&mut words[start..][..1 << width], order, window << depth, length - depth, entry);
    });
    Ok(size)
}

/// The first pass. It goes on counting where `room` ends, so that it can tell the size needed.
struct SubtablePlanner<'a> {
    judge: &'a dyn Fn(u64) -> Verdict,
    order: BitOrder,
    room: &'a mut [u64],
    /// The words placed so far.
    size: u64,
}

impl SubtablePlanner<'_> {
    /// Places the table for the `width` bits after the first `depth` of `prefix`, and then the
    /// subtables below it. Gives its start.
    fn place(&mut self, prefix: u64, depth: u32, width: u32) -> usize {
        let start = self.size as usize;
        self.size += 1 << width;
        let (end_depth, mut cell) = (depth + width, 0u64);
        while cell < 1 << width {
            let window = prefix | cell << (64 - end_depth);
            let entry = match (self.judge)(window) {
                Verdict::Codeword { length } if u32::from(length) <= end_depth => {
                    cell += 1 << (end_depth - u32::from(length));
                    continue;
                }
                Verdict::NoCodeword { deciding_bits } if u32::from(deciding_bits) <= end_depth => {
                    Entry::no_codeword(deciding_bits)
                }
                _ => {
                    let width = self.subtable_width(window, end_depth);
                    Entry::link(end_depth, width, self.place(window, end_depth, width))
                }
            };
            let index = leading_bits(self.order, window << depth, width) as usize;
            if let Some(word) = self.room.get_mut(start.saturating_add(index)) {
                *word = entry.0;
            }
            cell += 1;
        }
        start
    }

    /// The width of the subtable below the first `depth` bits of `prefix`: enough bits for its
    /// longest codeword, and to rule out one where there is none, but at most `SUBTABLE_BITS`.
    fn subtable_width(&self, prefix: u64, depth: u32) -> u32 {
        let end_depth = (depth + SUBTABLE_BITS).min(64);
        let (mut deepest, mut cell) = (depth + 1, 0u64);
        while cell < 1 << (end_depth - depth) && deepest < end_depth {
            match (self.judge)(prefix | cell << (64 - end_depth)) {
                Verdict::Codeword { length } => {
                    deepest = deepest.max(length.into());
                    cell += 1 << end_depth.saturating_sub(length.into());
                }
                Verdict::NoCodeword { deciding_bits } => {
                    deepest = deepest.max(deciding_bits.into());
                    cell += 1;
                }
            }
        }
        deepest.min(end_depth) - depth
    }
}
