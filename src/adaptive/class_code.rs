//! The canonical Huffman code over the classes, which is built again after every round.
//!
//! Its codewords are those that `Code::build` would give, but building them allocates nothing. The
//! decoder builds the code too, so the way that `small_lengths` breaks ties is part of the format.
//! A class's codeword and its number are written together, as one sum: see [`ClassCode::offsets`].

use super::format::{END, FLUSH, PLACE, class_width};
use crate::lengths::small::{small_lengths, small_scratch};

/// Arrays by class have this size, so that any `u8` is a valid index and needs no check.
const BY_CLASS: usize = 256;
/// More than the classes of any stream.
const MOST_CLASSES: usize = 80;
/// What one use of a class adds to its tally.
const TALLY_STEP: u32 = 4;
/// No class has a longer codeword in Huffman's tree, so the builder never has to cut the tree back
/// to this limit. Halving keeps the weights' sum below 2 * 4 * 2,048 + 80, and a tree of depth 20
/// needs a sum of at least 17,711, which is the 22nd Fibonacci number.
const LONGEST: usize = 19;
/// A [`ClassFinder`] takes one look-up for a codeword of up to this many bits.
const LOOKUP_BITS: u8 = 10;

pub(super) struct ClassCode {
    classes: usize,
    tallies: [u32; BY_CLASS],
    /// The classes in the order of their codewords.
    by_codeword: [u8; MOST_CLASSES],
    /// The length of each class's own codeword.
    class_bits: [u8; MOST_CLASSES],
    /// The length of a whole symbol of each class: its codeword, then its number below the top bit.
    symbol_bits: [u8; BY_CLASS],
    /// Adding this to a number of the class replaces the number's top bit by the class's codeword.
    /// For the codeword `110` and numbers `1xx`, it is `11000 - 100`. It wraps.
    offsets: [u64; BY_CLASS],
}

impl ClassCode {
    /// The code at the start of a stream whose table has so many `tiers`.
    pub(super) fn new(tiers: u8) -> Self {
        let mut code = Self {
            classes: usize::from(PLACE + tiers) + 1,
            tallies: [0; BY_CLASS],
            by_codeword: [0; MOST_CLASSES],
            class_bits: [0; MOST_CLASSES],
            symbol_bits: [0; BY_CLASS],
            offsets: [0; BY_CLASS],
        };
        code.rebuild();
        code
    }

    /// The length of a whole symbol of this `class`.
    #[inline(always)]
    pub(super) fn symbol_bits(&self, class: u8) -> u32 {
        self.symbol_bits[usize::from(class)].into()
    }

    /// The bits that send `number`, which must be of the width of its `class`.
    #[inline(always)]
    pub(super) fn join(&self, class: u8, number: u32) -> u64 {
        self.offsets[usize::from(class)].wrapping_add(number.into())
    }

    /// The number that the `bits` of a whole symbol of this `class` send.
    #[inline(always)]
    pub(super) fn split(&self, class: u8, bits: u64) -> u32 {
        bits.wrapping_sub(self.offsets[usize::from(class)]) as u32
    }

    /// Counts one symbol of this `class` towards the next build.
    #[inline(always)]
    pub(super) fn tally(&mut self, class: u8) {
        self.tallies[usize::from(class)] += TALLY_STEP;
    }

    /// Builds the code for the weights `tally + 1`, then halves the tallies so that old ones fade.
    pub(super) fn rebuild(&mut self) {
        let weights: [u32; MOST_CLASSES] = std::array::from_fn(|class| self.tallies[class] + 1);
        let (weights, lengths) = (&weights[..self.classes], &mut self.class_bits[..self.classes]);
        let built = small_lengths(weights, LONGEST, lengths, &mut [0; small_scratch(MOST_CLASSES)])
            .expect("the classes fit in the limit");
        let mut starts = [0; LONGEST + 1];
        for length in 1..LONGEST {
            starts[length + 1] = starts[length] + built.per_length[length] as usize;
        }
        for (class, &length) in (0..).zip(&self.class_bits[..self.classes]) {
            self.by_codeword[starts[usize::from(length)]] = class;
            starts[usize::from(length)] += 1;
        }

        // `kraft_sum` is the Kraft sum of the codewords so far, in units of 2^-LONGEST. Its top
        // bits are the next canonical codeword.
        let mut kraft_sum = 0u64;
        for &class in &self.by_codeword[..self.classes] {
            let (index, width) = (usize::from(class), class_width(class));
            let spare_bits = LONGEST as u8 - self.class_bits[index];
            let (low_bits, top_bit) = (width.saturating_sub(1), (1u64 << width) >> 1);
            self.offsets[index] = (kraft_sum >> spare_bits << low_bits).wrapping_sub(top_bit);
            self.symbol_bits[index] = self.class_bits[index] + low_bits;
            kraft_sum += 1 << spare_bits;
        }
        self.tallies[..MOST_CLASSES].iter_mut().for_each(|tally| *tally /= 2);
    }
}

/// Finds the class whose codeword some bits start with. Only the decoder needs one.
pub(super) struct ClassFinder {
    /// For each string of [`LOOKUP_BITS`] bits, the class of the symbol that it starts and that
    /// symbol's length. The length is 0 for a longer codeword, a flush and the end.
    entries: [(u8, u8); 1 << LOOKUP_BITS],
}

impl ClassFinder {
    pub(super) fn new(code: &ClassCode) -> Self {
        let mut finder = Self { entries: [(0, 0); 1 << LOOKUP_BITS] };
        finder.rebuild(code);
        finder
    }

    /// Fills the table again, after `code` has been rebuilt.
    pub(super) fn rebuild(&mut self, code: &ClassCode) {
        let mut start = 0;
        for &class in &code.by_codeword[..code.classes] {
            let index = usize::from(class);
            let Some(spare_bits) = LOOKUP_BITS.checked_sub(code.class_bits[index]) else { break };
            let bits = if matches!(class, FLUSH | END) { 0 } else { code.symbol_bits[index] };
            self.entries[start..][..1 << spare_bits].fill((class, bits));
            start += 1 << spare_bits;
        }
        self.entries[start..].fill((0, 0));
    }

    /// The class and the length of the symbol at the top of `bits`. A length of 0 means that the
    /// caller must use [`ClassFinder::find`].
    #[inline(always)]
    pub(super) fn look_up(&self, bits: u64) -> (u8, u8) {
        self.entries[(bits >> (64 - LOOKUP_BITS)) as usize]
    }

    /// The class at the top of `bits`. The code is complete, so there always is one.
    pub(super) fn find(&self, code: &ClassCode, bits: u64) -> u8 {
        if let (class, 1..) = self.look_up(bits) {
            return class;
        }
        // The codewords rise, so the last one that is not above `bits` is the one that starts them.
        let classes = &code.by_codeword[..code.classes];
        let after = classes.partition_point(|&class| {
            let least_number = ((1u64 << class_width(class)) >> 1) as u32;
            code.join(class, least_number) << (64 - code.symbol_bits(class)) <= bits
        });
        classes[after - 1]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::adaptive::format::{LONGEST_ROUND, TIERS};
    use crate::bits::random::Random;
    use crate::{Code, Options, Scheme};

    fn rebuild_and_compare(code: &mut ClassCode) {
        let tallies = &code.tallies[..code.classes];
        let weights: Vec<u64> = tallies.iter().map(|&tally| u64::from(tally) + 1).collect();
        let expected = Code::build(&weights, Scheme::CanonicalTable, &Options::new()).unwrap();
        code.rebuild();
        let finder = ClassFinder::new(code);
        for (class, codeword) in expected.codewords() {
            let (class, width) = (class as u8, class_width(class as u8));
            let greatest = ((1u64 << width) - 1) as u32;
            let bits = code.join(class, greatest);
            assert_eq!(bits >> width.saturating_sub(1), codeword.bits);
            assert_eq!(code.class_bits[usize::from(class)], codeword.length);
            assert_eq!(finder.find(code, bits << (64 - code.symbol_bits(class))), class);
            assert_eq!(code.split(class, bits), greatest);
        }
    }

    #[test]
    fn the_codewords_are_those_of_the_canonical_family() {
        let mut random = Random::new(15);
        for tiers in TIERS {
            let mut code = ClassCode::new(tiers);
            for round in 0..40 {
                let favourite = random.below(code.classes as u64);
                for _ in 0..LONGEST_ROUND {
                    // Distances from the favourite that fall off geometrically give deep trees.
                    let step = u64::from(random.next().trailing_zeros());
                    let step = if round % 8 == 0 { random.below(80) } else { step };
                    code.tally(((favourite + step) % code.classes as u64) as u8);
                }
                rebuild_and_compare(&mut code);
            }
        }
    }
}
