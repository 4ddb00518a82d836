//! A bitmap that counts its ones up to any position, in constant time.
//!
//! Each word has a 16-bit count from the start of its section of 65,536 bits, and each section a
//! full count.
//!
//! Space: 1.25 bits a bit. Time: three independent loads and one population count.

use super::bit_string::BitString;
use crate::error::Result;
use crate::memory;

/// The words in a section: few enough that the ones before the last of them fit in 16 bits.
const SECTION_WORDS: usize = 1024;

/// A bitmap with rank.
pub(crate) struct RankBitmap {
    bits: BitString,
    /// For each word, the ones before it within its section.
    before_word: Vec<u16>,
    /// For each section, the ones before it.
    before_section: Vec<usize>,
}

impl RankBitmap {
    pub(crate) fn new(bits: BitString) -> Result<Self> {
        let words = bits.len().div_ceil(64);
        let mut before_word = memory::filled(0, words)?;
        let mut before_section = memory::filled(0, words.div_ceil(SECTION_WORDS))?;
        let mut ones = 0;
        for (word, before) in before_word.iter_mut().enumerate() {
            if word % SECTION_WORDS == 0 {
                before_section[word / SECTION_WORDS] = ones;
            }
            *before = (ones - before_section[word / SECTION_WORDS]) as u16;
            ones += bits.word(word).count_ones() as usize;
        }
        Ok(Self { bits, before_word, before_section })
    }

    pub(crate) fn bits(&self) -> &BitString {
        &self.bits
    }

    #[inline(always)]
    pub(crate) fn get(&self, position: usize) -> bool {
        self.bits.word(position / 64) >> (position % 64) & 1 == 1
    }

    /// The number of ones up to and including `position`.
    #[inline(always)]
    pub(crate) fn rank(&self, position: usize) -> usize {
        let word = position / 64;
        let within = (self.bits.word(word) << (63 - position % 64)).count_ones() as usize;
        self.before_section[word / SECTION_WORDS] + usize::from(self.before_word[word]) + within
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        self.bits.heap_bytes()
            + memory::heap_bytes(&self.before_word)
            + memory::heap_bytes(&self.before_section)
    }
}
