//! Codes and streams by their definitions, one bit at a time.

use std::collections::{BTreeMap, HashMap};

use prefixcode::{BitOrder, Codeword};

/// The codeword of each used symbol.
pub type Book = BTreeMap<u32, Codeword>;

fn used(lengths: impl IntoIterator<Item = (u32, u8)>) -> Vec<(u32, u8)> {
    lengths.into_iter().filter(|&(_, length)| length > 0).collect()
}

fn by_length(lengths: impl IntoIterator<Item = (u32, u8)>) -> Vec<(u32, u8)> {
    let mut symbols = used(lengths);
    symbols.sort_by_key(|&(_, length)| length);
    symbols
}

/// Whether the lengths leave no codeword unused, or are too few for that to be asked.
fn is_complete(symbols: &[(u32, u8)]) -> bool {
    let sum: u128 = symbols.iter().map(|&(_, length)| 1 << (64 - length)).sum();
    sum == 1 << 64 || matches!(symbols, [] | [(_, 1)])
}

/// Each codeword is the Kraft sum of those before it in `symbols`.
fn kraft_sums(symbols: &[(u32, u8)]) -> Option<Book> {
    let mut sum = 0u128;
    let next = |&(symbol, length): &(u32, u8)| {
        let (before, share) = (sum, 1 << (64 - length));
        sum += share;
        let word = Codeword { bits: (before >> (64 - length)) as u64, length };
        (before & (share - 1) == 0 && sum <= 1 << 64).then_some((symbol, word))
    };
    symbols.iter().map(next).collect()
}

pub fn canonical(lengths: impl IntoIterator<Item = (u32, u8)>) -> Option<Book> {
    kraft_sums(&by_length(lengths))
}

pub fn alphabetic(lengths: impl IntoIterator<Item = (u32, u8)>) -> Option<Book> {
    kraft_sums(&Some(used(lengths)).filter(|symbols| is_complete(symbols))?)
}

/// Level by level: all the 0 children, then all the 1 children, and the first nodes are leaves.
pub fn matrix(lengths: impl IntoIterator<Item = (u32, u8)>) -> Option<Book> {
    let symbols = Some(by_length(lengths)).filter(|symbols| is_complete(symbols))?;
    let (mut nodes, mut depth) = (vec![0u64], 0);
    let mut words = Vec::new();
    for level in symbols.chunk_by(|one, other| one.1 == other.1) {
        while depth < level[0].1 {
            let children = |bit| nodes.iter().map(move |node| node << 1 | bit);
            nodes = children(0).chain(children(1)).collect();
            depth += 1;
        }
        for (&(symbol, length), bits) in level.iter().zip(nodes.drain(..level.len())) {
            words.push((symbol, Codeword { bits, length }));
        }
    }
    Some(words.into_iter().collect())
}

/// The codewords that `family`, a scheme's tens digit, gives to ascending symbols and their
/// lengths. A `tree` that is built from lengths is canonical.
pub fn book(family: u32, lengths: impl IntoIterator<Item = (u32, u8)>) -> Book {
    let book = match family {
        0 | 1 => canonical(lengths),
        2 | 3 => alphabetic(lengths),
        _ => matrix(lengths),
    };
    book.expect("the lengths suit the family")
}

/// The bits of a codeword, first bit first.
pub fn bits_of(word: Codeword) -> impl DoubleEndedIterator<Item = bool> {
    (0..word.length).rev().map(move |bit| word.bits >> bit & 1 == 1)
}

pub fn encode(book: &Book, text: &[u32]) -> Vec<bool> {
    text.iter().flat_map(|symbol| bits_of(book[symbol])).collect()
}

fn mask(order: BitOrder, position: usize) -> u8 {
    if order == BitOrder::MsbFirst { 0x80 >> (position % 8) } else { 1 << (position % 8) }
}

/// `bits` in bytes, with zeros up to a whole one.
pub fn pack(bits: &[bool], order: BitOrder) -> Vec<u8> {
    let mut bytes = vec![0; bits.len().div_ceil(8)];
    for (position, &bit) in bits.iter().enumerate() {
        bytes[position / 8] |= mask(order, position) * u8::from(bit);
    }
    bytes
}

pub fn unpack(bytes: &[u8], order: BitOrder) -> impl Iterator<Item = bool> {
    (0..8 * bytes.len()).map(move |position| bytes[position / 8] & mask(order, position) != 0)
}

/// Decodes by looking up every prefix.
pub struct Lookup(HashMap<Codeword, u32>);

impl Lookup {
    pub fn new(book: &Book) -> Self {
        Self(book.iter().map(|(&symbol, &word)| (word, symbol)).collect())
    }

    /// The next symbol, unless the bits end or match no codeword.
    pub fn symbol(&self, bits: &mut impl Iterator<Item = bool>) -> Option<u32> {
        let mut word = Codeword::default();
        bits.take(64).find_map(|bit| {
            word = Codeword { bits: word.bits << 1 | u64::from(bit), length: word.length + 1 };
            self.0.get(&word).copied()
        })
    }
}

/// The cost of a Huffman code: the sum of all merges of the two lightest.
pub fn huffman_cost(weights: &[u64]) -> u128 {
    use std::cmp::Reverse;
    let mut heap: std::collections::BinaryHeap<_> = weights
        .iter()
        .filter(|&&weight| weight > 0)
        .map(|&weight| Reverse(weight.into()))
        .collect();
    let mut cost = 0u128;
    while let (Some(Reverse::<u128>(one)), Some(Reverse(other))) = (heap.pop(), heap.pop()) {
        cost += one + other;
        heap.push(Reverse(one + other));
    }
    cost
}

/// The cost of the best ordered tree over positive `weights`, by trying every tree.
pub fn alphabetic_cost(weights: &[u64]) -> u128 {
    let splits = (1..weights.len())
        .map(|split| alphabetic_cost(&weights[..split]) + alphabetic_cost(&weights[split..]));
    splits.min().map_or(0, |best| best + weights.iter().copied().map(u128::from).sum::<u128>())
}
