//! How often each symbol occurs. Memory follows the distinct symbols.
//!
//! Threads reduce each block to a [`BlockCount`], and one [`Counter`] adds those up. Texts are
//! numbered in byte order at the end, so that an alphabetic code keeps their order.

use anyhow::{Result, ensure};
use hashbrown::HashMap;
use prefixcode::{Code, Options, Scheme};

use super::{Index, Kind, Vocabulary};

/// The most distinct symbols in a file: what a stored code may hold under the default options.
const MOST_SYMBOLS: usize = 1 << 28;
/// Up to this alphabet, a list of the used ids would save nothing.
const SMALL_ALPHABET: u64 = 512;
/// Numbers below the first bound are always counted in an array. It grows towards the second only
/// as far as the input is long, so a few large numbers cost little.
const ARRAY_BOUNDS: (usize, usize) = (1 << 16, 1 << 24);

/// Symbols and their weights.
#[derive(Default)]
pub struct Tally {
    /// Ascending.
    pub ids: Vec<u32>,
    pub counts: Vec<u64>,
    /// The text of each id, in byte order, if the symbols are texts.
    pub vocabulary: Option<Vocabulary>,
}

impl Tally {
    /// From distinct texts in any order.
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

    /// From distinct numbers in any order.
    pub fn of_numbers(mut counts: Vec<(u32, u64)>) -> Self {
        counts.sort_unstable();
        let (ids, counts) = counts.into_iter().unzip();
        Self { ids, counts, vocabulary: None }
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
            Kind::Words => {
                let mut counts: HashMap<&[u8], u64> = HashMap::with_capacity(bytes.len() / 64);
                kind.split(bytes, |text| *counts.entry(text).or_default() += 1);
                Self::Texts(counts.keys().copied().collect(), counts.values().copied().collect())
            }
            Kind::Bytes => {
                let mut counts = vec![0; 256];
                prefixcode::histogram(bytes, &mut counts)?;
                Self::Bytes(counts)
            }
            Kind::Chars | Kind::U16 | Kind::U32 => Self::Numbers(kind.numbers(bytes)),
        })
    }
}

#[derive(Default)]
pub struct Counter {
    /// By number, or by id in `texts`.
    counts: Vec<u64>,
    /// Numbers that were past the end of `counts` when they came.
    scattered: HashMap<u32, u64>,
    numbers_seen: usize,
    texts: Vocabulary,
    index: Index,
}

impl Counter {
    pub fn add(&mut self, block: BlockCount) -> Result<()> {
        match block {
            BlockCount::Numbers(numbers) => self.add_numbers(&numbers),
            BlockCount::Bytes(counts) => {
                self.counts.resize(counts.len(), 0);
                self.counts.iter_mut().zip(counts).for_each(|(total, count)| *total += count);
            }
            BlockCount::Texts(texts, counts) => {
                texts.iter().zip(counts).for_each(|(text, count)| self.add_text(text, count));
            }
        }
        let distinct = self.counts.len() + self.scattered.len();
        ensure!(distinct <= MOST_SYMBOLS, "has more than 2^28 distinct symbols; try --as bytes");
        Ok(())
    }

    fn add_numbers(&mut self, numbers: &[u32]) {
        self.numbers_seen = self.numbers_seen.saturating_add(numbers.len());
        let bound = self.numbers_seen.saturating_mul(8).clamp(ARRAY_BOUNDS.0, ARRAY_BOUNDS.1);
        for &number in numbers {
            let at = number as usize;
            if (self.counts.len()..bound).contains(&at) {
                self.counts.resize(at + 1, 0);
            }
            match self.counts.get_mut(at) {
                Some(count) => *count += 1,
                None => *self.scattered.entry(number).or_default() += 1,
            }
        }
    }

    fn add_text(&mut self, text: &[u8], count: u64) {
        if let Some(id) = self.index.find(&self.texts, text) {
            self.counts[id as usize] += count;
        } else {
            self.texts.push(text);
            self.index.insert(&self.texts, self.counts.len() as u32);
            self.counts.push(count);
        }
    }

    pub fn finish(self, kind: Kind) -> Tally {
        let Self { mut counts, scattered, texts, index, .. } = self;
        drop(index);
        if kind == Kind::Words {
            return Tally::of_texts(&texts, &counts);
        }
        let mut pairs = Vec::new();
        for (number, count) in scattered {
            match counts.get_mut(number as usize) {
                Some(total) => *total += count,
                None => pairs.push((number, count)),
            }
        }
        pairs.extend((0..).zip(counts).filter(|&(_, count)| count > 0));
        Tally::of_numbers(pairs)
    }
}
