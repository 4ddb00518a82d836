//! How many codewords a code has of each length.

use crate::error::{Error, ErrorKind, Result};

/// The longest codeword of any code.
pub(crate) const MAX_LENGTH: u8 = 64;

/// The counts of codewords by length, which is the shape of a canonical or wavelet-matrix tree.
///
/// A symbol's *leaf index* is its place when the symbols are sorted by length, ties by symbol.
/// Those without a codeword come last.
#[derive(Clone)]
pub(crate) struct Depths {
    /// For each length, how many codewords are shorter.
    first_leaf: [u32; MAX_LENGTH as usize + 2],
    /// How many symbols have no codeword.
    holes: u32,
    longest: u8,
}

impl Depths {
    /// Counts fewer than 2^32 `lengths`, and refuses one above `max_length`, itself at most 64.
    pub(crate) fn new(lengths: &[u8], max_length: u8) -> Result<Self> {
        let longest = lengths.iter().copied().max().unwrap_or(0);
        if longest > max_length {
            let text = "a codeword has {} bits, but the limit is {}";
            return Err(Error::new(ErrorKind::NoCode, text).with(longest).with(max_length));
        }
        let mut first_leaf = [0; MAX_LENGTH as usize + 2];
        for &length in lengths {
            first_leaf[usize::from(length) + 1] += 1;
        }
        let holes = std::mem::take(&mut first_leaf[1]);
        for depth in 1..first_leaf.len() {
            first_leaf[depth] += first_leaf[depth - 1];
        }
        Ok(Self { first_leaf, holes, longest })
    }

    /// The longest codeword; 0 if there is none.
    #[inline]
    pub(crate) fn longest(&self) -> u8 {
        self.longest
    }

    /// How many symbols have a codeword.
    #[inline]
    pub(crate) fn used(&self) -> u32 {
        self.first_leaf[MAX_LENGTH as usize + 1]
    }

    /// How many symbols have this `length`; for 0, how many have no codeword.
    #[inline]
    pub(crate) fn leaves(&self, length: u8) -> u32 {
        match usize::from(length) {
            0 => self.holes,
            length => self.first_leaf[length + 1] - self.first_leaf[length],
        }
    }

    /// The leaf index of the first symbol of this `length`.
    #[inline]
    pub(crate) fn first_leaf(&self, length: u8) -> u32 {
        if length == 0 { self.used() } else { self.first_leaf[usize::from(length)] }
    }

    /// The lengths that some codeword has, shortest first.
    #[inline]
    pub(crate) fn lengths(&self) -> impl Iterator<Item = u8> {
        (1..self.longest + 1).filter(|&length| self.leaves(length) > 0)
    }

    /// The lengths of the codewords from this `leaf` on, shortest first.
    #[inline]
    pub(crate) fn lengths_from_leaf(&self, leaf: u32) -> impl Iterator<Item = u8> {
        let shortest = self.first_leaf[2..].partition_point(|&end| end <= leaf) as u8 + 1;
        (shortest..self.longest + 1).filter(|&length| self.leaves(length) > 0)
    }

    /// The leaf index of each of the `lengths` that these counts were taken from.
    pub(crate) fn leaf_indices(&self, lengths: &[u8]) -> impl Iterator<Item = u32> {
        let mut next = self.first_leaf;
        next[0] = self.used();
        lengths.iter().map(move |&length| {
            next[usize::from(length)] += 1;
            next[usize::from(length)] - 1
        })
    }

    /// The mean length in sixteenths of a bit, if each codeword is as likely as its length implies.
    pub(crate) fn mean_sixteenths(&self) -> u16 {
        let terms = self.lengths().map(|length| {
            (u128::from(self.leaves(length)) * u128::from(length)) << (MAX_LENGTH - length)
        });
        (terms.sum::<u128>() >> (MAX_LENGTH - 4)) as u16
    }

    /// The greatest number that divides every length; 1 if there is none.
    pub(crate) fn common_factor(&self) -> u8 {
        let divides_all = |&factor: &u8| self.lengths().all(|length| length % factor == 0);
        (2..=self.lengths().next().unwrap_or(1)).rev().find(divides_all).unwrap_or(1)
    }

    /// Whether every string of bits starts with a codeword. More codewords than fit are an error.
    pub(crate) fn is_complete(&self) -> Result<bool> {
        let mut free = 1u128;
        for length in 1..=self.longest {
            free = (2 * free).checked_sub(self.leaves(length).into()).ok_or_else(|| {
                let text = "the lengths ask for {} codewords of {} bits, but only {} are left";
                Error::new(ErrorKind::NoCode, text)
                    .with(self.leaves(length))
                    .with(length)
                    .with(2 * free)
            })?;
        }
        Ok(free == 0)
    }
}
