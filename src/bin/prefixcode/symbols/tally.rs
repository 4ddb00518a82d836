//! Counts how often each symbol occurs, in memory that grows with the distinct symbols only.
//!
//! Threads reduce each block to a [`BlockCount`], and one [`Counter`] adds those up. Texts are
//! numbered in byte order at the end, so that an alphabetic code keeps their order.

use anyhow::{Result, ensure};
use hashbrown::HashMap;
use prefixcode::{Code, Options, Scheme};

use super::kind::Kind;
use super::vocabulary::{TextIndex, Vocabulary};
use crate::text::grouped;

/// An alphabet up to this size gets a dense code, since a list of the used ids would save nothing.
const SMALL_ALPHABET: u64 = 512;
/// Small numbers are counted in an array, and the rest in a hash map. The array may have 8 entries
/// for each number read so far, within these two bounds. So a short input with a few large numbers
/// takes little memory.
const SMALLEST_ARRAY: usize = 1 << 16;
const LARGEST_ARRAY: usize = 1 << 24;

/// Symbols and their weights.
#[derive(Default)]
pub struct Tally {
    /// The ids of the symbols, ascending.
    pub ids: Vec<u32>,
    /// The weight of each of `ids`.
    pub counts: Vec<u64>,
    /// The text of each id, in byte order, if the symbols are texts.
    pub vocabulary: Option<Vocabulary>,
}

impl Tally {
    /// The tally of distinct `texts`, which may come in any order, and their `counts`.
    pub fn of_texts(texts: &Vocabulary, counts: &[u64]) -> Self {
        let ids: Vec<u32> = (0..texts.len() as u32).collect();
        let mut order = ids.clone();
        order.sort_unstable_by_key(|&id| texts.text(id));
        Self {
            ids,
            counts: order.iter().map(|&id| counts[id as usize]).collect(),
            vocabulary: Some(order.iter().map(|&id| texts.text(id)).collect()),
        }
    }

    /// The tally of distinct numbers, which may come in any order, each with its count.
    pub fn of_numbers(mut counts: Vec<(u32, u64)>) -> Self {
        counts.sort_unstable();
        let (ids, counts) = counts.into_iter().unzip();
        Self { ids, counts, vocabulary: None }
    }

    /// The tally whose ids are 0, 1, 2 and so on, in the order of `counts`.
    pub fn numbered_from_zero(counts: Vec<u64>) -> Self {
        Self::of_numbers((0..).zip(counts).collect())
    }

    /// One past the largest id.
    pub fn alphabet(&self) -> u64 {
        self.ids.last().map_or(0, |&last| u64::from(last) + 1)
    }

    /// A weight for every id of the alphabet.
    pub fn dense(&self) -> Vec<u64> {
        let mut weights = vec![0; self.alphabet() as usize];
        self.ids.iter().zip(&self.counts).for_each(|(&id, &count)| weights[id as usize] = count);
        weights
    }

    /// Builds a dense code, or a sparse one where many ids are unused.
    pub fn build(&self, scheme: Scheme, options: &Options) -> prefixcode::Result<Code> {
        if self.alphabet() == self.ids.len() as u64 {
            Code::build(&self.counts, scheme, options)
        } else if self.alphabet() <= SMALL_ALPHABET {
            Code::build(&self.dense(), scheme, options)
        } else {
            Code::build_sparse(&self.ids, &self.counts, scheme, options)
        }
    }

    /// The zero-order entropy in bits a symbol.
    pub fn entropy(&self) -> f64 {
        let counts = self.counts.iter().filter(|&&count| count > 0).map(|&count| count as f64);
        let total: f64 = counts.clone().sum();
        counts.fold(0.0, |sum, count| sum + count / total * (total / count).log2())
    }
}

/// The symbols of one block, ready to be added up.
pub enum BlockCount {
    Numbers(Vec<u32>),
    Bytes(Vec<u64>),
    Texts(Vocabulary, Vec<u64>),
}

impl BlockCount {
    pub fn new(kind: Kind, bytes: &[u8]) -> Result<Self> {
        Ok(match kind {
            _ if kind.needs_vocabulary() => {
                let mut counts: HashMap<&[u8], u64> = HashMap::with_capacity(bytes.len() / 64);
                kind.split(bytes, |text| *counts.entry(text).or_default() += 1);
                Self::Texts(counts.keys().copied().collect(), counts.values().copied().collect())
            }
            Kind::Bytes => {
                let mut counts = vec![0; 256];
                prefixcode::histogram(bytes, &mut counts)?;
                Self::Bytes(counts)
            }
            _ => Self::Numbers(kind.numbers(bytes)),
        })
    }
}

/// The message for an input that passes `--max-alphabet`.
pub fn too_many_symbols(max_alphabet: u64) -> String {
    format!("has more than {} distinct symbols, the limit of --max-alphabet", grouped(max_alphabet))
}

/// Adds up the counts of blocks.
#[derive(Default)]
pub struct Counter {
    /// The count of each number, or of each id in `texts`.
    counts: Vec<u64>,
    /// The counts of numbers that were past the end of `counts` when they came. A number that
    /// `counts` later grows to cover moves there when it next comes, so none is counted in both.
    scattered: HashMap<u32, u64>,
    numbers_seen: usize,
    texts: Vocabulary,
    index: TextIndex,
    distinct: u64,
    max_alphabet: u64,
}

impl Counter {
    /// A counter that refuses the first distinct symbol beyond `max_alphabet`.
    pub fn new(max_alphabet: u64) -> Self {
        // No code holds more than 2^30 symbols, and that bound also keeps every id within 32 bits.
        Self { max_alphabet: max_alphabet.min(1 << 30), ..Self::default() }
    }

    pub fn add(&mut self, block: BlockCount) -> Result<()> {
        match block {
            BlockCount::Numbers(numbers) => self.add_numbers(&numbers),
            BlockCount::Bytes(counts) => {
                self.counts.resize(counts.len(), 0);
                for (byte, count) in counts.into_iter().enumerate() {
                    if self.counts[byte] == 0 && count > 0 {
                        self.admit_symbol()?;
                    }
                    self.counts[byte] += count;
                }
                Ok(())
            }
            BlockCount::Texts(texts, counts) => {
                texts.iter().zip(counts).try_for_each(|(text, count)| self.add_text(text, count))
            }
        }
    }

    /// Counts one more distinct symbol, if the limit allows it.
    fn admit_symbol(&mut self) -> Result<()> {
        ensure!(self.distinct < self.max_alphabet, too_many_symbols(self.max_alphabet));
        self.distinct += 1;
        Ok(())
    }

    fn add_numbers(&mut self, numbers: &[u32]) -> Result<()> {
        self.numbers_seen = self.numbers_seen.saturating_add(numbers.len());
        let allowed = self.numbers_seen.min(self.max_alphabet as usize).saturating_mul(8);
        let array_size = allowed.clamp(SMALLEST_ARRAY, LARGEST_ARRAY);
        for &number in numbers {
            match self.counts.get_mut(number as usize) {
                Some(count) if *count > 0 => *count += 1,
                _ => self.add_uncounted_number(number, array_size)?,
            }
        }
        Ok(())
    }

    /// Adds a number that has no count in the array, which may grow to `array_size` entries.
    fn add_uncounted_number(&mut self, number: u32, array_size: usize) -> Result<()> {
        let at = number as usize;
        if at < array_size {
            let earlier = self.scattered.remove(&number).unwrap_or(0);
            if earlier == 0 {
                self.admit_symbol()?;
            }
            self.counts.resize(self.counts.len().max(at + 1), 0);
            self.counts[at] = earlier + 1;
        } else if let Some(count) = self.scattered.get_mut(&number) {
            *count += 1;
        } else {
            self.admit_symbol()?;
            self.scattered.insert(number, 1);
        }
        Ok(())
    }

    fn add_text(&mut self, text: &[u8], count: u64) -> Result<()> {
        if let Some(id) = self.index.find(&self.texts, text) {
            self.counts[id as usize] += count;
        } else {
            self.admit_symbol()?;
            self.index.add(&mut self.texts, text);
            self.counts.push(count);
        }
        Ok(())
    }

    pub fn finish(self, kind: Kind) -> Tally {
        let Self { counts, scattered, texts, index, .. } = self;
        drop(index);
        if kind.needs_vocabulary() {
            return Tally::of_texts(&texts, &counts);
        }
        let mut pairs: Vec<(u32, u64)> = scattered.into_iter().collect();
        pairs.extend((0..).zip(counts).filter(|&(_, count)| count > 0));
        Tally::of_numbers(pairs)
    }
}
