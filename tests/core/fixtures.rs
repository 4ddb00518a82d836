//! The codes and texts that the properties run over: every sample, in every scheme and bit order.

use std::fmt;
use std::sync::{Arc, LazyLock};

use prefixcode::{BitOrder, Code, Codeword, ErrorKind, Options, Scheme};

use crate::naive::{self, Book};
use crate::random::Random;

pub const ORDERS: [BitOrder; 2] = [BitOrder::MsbFirst, BitOrder::LsbFirst];

pub fn schemes() -> impl Iterator<Item = Scheme> {
    Scheme::all()
}

/// 0 for `tree`, then canonical, alphabetic, balanced and matrix.
pub fn family(scheme: Scheme) -> u32 {
    scheme.id() / 10
}

pub fn book_of(code: &Code) -> Book {
    code.codewords().collect()
}

/// The codewords as text, by ascending symbol.
pub fn spelled(code: &Code) -> String {
    code.codewords().map(|(_, word)| word.to_string()).collect::<Vec<_>>().join(" ")
}

/// Codewords from text, with `-` for none.
pub fn parsed(words: &str) -> Vec<Codeword> {
    let parse = |word| match u64::from_str_radix(word, 2) {
        Ok(bits) => Codeword { bits, length: str::len(word) as u8 },
        Err(_) => Codeword::default(),
    };
    words.split(' ').map(parse).collect()
}

/// The kind of error, if there is one.
pub fn failure<T>(result: prefixcode::Result<T>) -> Option<ErrorKind> {
    result.err().map(|error| error.kind())
}

pub fn fibonacci(count: usize) -> Vec<u64> {
    let pairs = std::iter::successors(Some((1u64, 1u64)), |&(a, b)| Some((b, a.checked_add(b)?)));
    pairs.take(count).map(|pair| pair.0).collect()
}

/// Weights, and a text over the symbols that have one.
pub struct Sample {
    pub name: &'static str,
    /// The ids of a sparse code.
    pub ids: Option<Vec<u32>>,
    pub weights: Vec<u64>,
    pub max_length: u32,
    pub text: Vec<u32>,
}

impl Sample {
    pub fn new(name: &'static str, weights: Vec<u64>) -> Self {
        Self { name, ids: None, weights, max_length: 64, text: Vec::new() }
    }

    pub fn sparse(self, random: &mut Random) -> Self {
        Self { ids: Some(random.ids(self.weights.len())), ..self }
    }

    pub fn within(self, max_length: u32) -> Self {
        Self { max_length, ..self }
    }

    /// The used symbols and their weights, ascending.
    pub fn used(&self) -> Vec<(u32, u64)> {
        let id = |index: usize| self.ids.as_ref().map_or(index as u32, |ids| ids[index]);
        let symbols = self.weights.iter().enumerate().map(|(index, &weight)| (id(index), weight));
        let mut used: Vec<_> = symbols.filter(|&(_, weight)| weight > 0).collect();
        used.sort();
        used
    }

    /// Adds a text in stretches: of likely symbols, of any symbols, and of the rarest one. That
    /// gives runs of cache hits, of misses, and of the longest codeword.
    pub fn with_text(mut self, random: &mut Random, count: usize) -> Self {
        let mut ranked = self.used();
        ranked.sort_by_key(|&(_, weight)| std::cmp::Reverse(weight));
        while self.text.len() < count {
            let kind = random.below(7);
            for _ in 0..=random.below(count / 12 + 1) {
                let rank = match kind {
                    0 => ranked.len() - 1,
                    1 | 2 => random.below(ranked.len()),
                    _ => random.magnitude(ranked.len().ilog2() as usize + 1) % ranked.len(),
                };
                self.text.push(ranked[rank].0);
            }
        }
        self.text.truncate(count);
        self
    }

    pub fn build(&self, scheme: Scheme, options: Options) -> Code {
        let options = options.max_length(self.max_length);
        let code = match &self.ids {
            Some(ids) => Code::build_sparse(ids, &self.weights, scheme, &options),
            None => Code::build(&self.weights, scheme, &options),
        };
        code.unwrap_or_else(|error| panic!("{} as {scheme}: {error}", self.name))
    }
}

fn samples() -> Vec<Sample> {
    let random = &mut Random(1);
    let with_holes = |random: &mut Random, mut weights: Vec<u64>, holes| {
        weights.resize(weights.len() + holes, 0);
        random.shuffled(weights)
    };
    let (bytes, words) = (random.skewed(180), random.skewed(3000));
    let deep = [fibonacci(90), vec![1; 700]].concat();
    let samples = [
        (Sample::new("a lone symbol", vec![0, 3, 0]), 1000),
        (Sample::new("a lone id", vec![0, 0, 9]).sparse(random), 100),
        (Sample::new("two symbols", vec![1, 1]), 10_000),
        (Sample::new("three symbols", vec![1, 0, 5, 2, 0]), 300),
        (Sample::new("flat bytes", vec![1; 256]), 2000),
        (Sample::new("bytes", with_holes(random, bytes, 76)).within(11), 20_001),
        (Sample::new("deep bytes", random.shuffled(fibonacci(40))), 1000),
        (Sample::new("holes", with_holes(random, words, 2000)), 5000),
        (Sample::new("sparse ids", random.skewed(2000)).sparse(random), 5000),
        (Sample::new("32 bits", random.shuffled(deep.clone())).within(32), 3000),
        (Sample::new("33 bits", deep.clone()).within(33), 500),
        (Sample::new("64 bits", deep), 3000),
        (Sample::new("descending", (1..=3000).rev().map(|rank| rank * rank).collect()), 2000),
        (Sample::new("flat", vec![7; 20_000]), 10_000),
        (Sample::new("skewed", random.skewed(100_000)), 30_003),
    ];
    samples.into_iter().map(|(sample, count)| sample.with_text(random, count)).collect()
}

/// A sample in one scheme and bit order, with what the naive coder makes of it.
pub struct Fixture {
    pub sample: &'static Sample,
    pub code: Code,
    /// The codewords that the family's rule gives to the lengths of its first scheme.
    pub book: Arc<Book>,
    pub bits: Arc<Vec<bool>>,
    pub stream: Arc<Vec<u8>>,
}

impl fmt::Display for Fixture {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} as {}, {:?}", self.sample.name, self.code.scheme(), self.code.bit_order())
    }
}

pub fn fixtures() -> &'static [Fixture] {
    static SAMPLES: LazyLock<Vec<Sample>> = LazyLock::new(samples);
    static FIXTURES: LazyLock<Vec<Fixture>> =
        LazyLock::new(|| SAMPLES.iter().flat_map(fixtures_of).collect());
    &FIXTURES
}

/// The fixtures that are cheap enough to rebuild or store many times.
pub fn small_fixtures() -> impl Iterator<Item = &'static Fixture> {
    fixtures().iter().filter(|fixture| fixture.sample.weights.len() <= 5000)
}

fn fixtures_of(sample: &'static Sample) -> Vec<Fixture> {
    let mut fixtures = Vec::new();
    let schemes: Vec<_> = schemes().collect();
    for relatives in schemes.chunk_by(|&one, &other| family(one) == family(other)) {
        let mut expected = None;
        for order in ORDERS {
            let mut stream = None;
            for &scheme in relatives {
                let code = sample.build(scheme, Options::new().bit_order(order));
                let (book, bits) = expected.get_or_insert_with(|| {
                    let lengths = code.codewords().map(|(symbol, word)| (symbol, word.length));
                    let book = naive::book(family(scheme), lengths);
                    let bits = naive::encode(&book, &sample.text);
                    (Arc::new(book), Arc::new(bits))
                });
                let stream = stream.get_or_insert_with(|| Arc::new(naive::pack(bits, order)));
                let (book, bits, stream) = (book.clone(), bits.clone(), stream.clone());
                fixtures.push(Fixture { sample, code, book, bits, stream });
            }
        }
    }
    fixtures
}

/// Codes that leave some bit strings unused, in every scheme that takes them.
pub fn incomplete_codes() -> Vec<Code> {
    let random = &mut Random(2);
    let many: Vec<u8> = (0..1500).map(|_| 11 + random.below(9) as u8).collect();
    let mut codes = Vec::new();
    for options in ORDERS.map(|order| Options::new().bit_order(order)) {
        for scheme in schemes() {
            codes.push(Code::from_lengths(&[0, 1], scheme, &options).unwrap());
        }
        for scheme in schemes().filter(|&scheme| family(scheme) <= 1) {
            for lengths in [&[2][..], &[64], &[3, 0, 1, 3], &[1, 64, 33, 32, 0, 2], &many] {
                codes.push(Code::from_lengths(lengths, scheme, &options).unwrap());
            }
        }
        codes.push(Code::from_codewords(&parsed("11 - 010 0001 10110"), &options).unwrap());
    }
    codes
}

/// `count` symbols of `book`, all equally likely.
pub fn any_text(random: &mut Random, book: &Book, count: usize) -> Vec<u32> {
    let symbols: Vec<u32> = book.keys().copied().collect();
    (0..count).map(|_| symbols[random.below(symbols.len())]).collect()
}

/// Ids without a codeword: holes, neighbours of the alphabet's end, and the largest.
pub fn strangers(book: &Book) -> Vec<u32> {
    let last = *book.keys().next_back().unwrap();
    let hole = (0..).find(|id| !book.contains_key(id));
    let ends = [last.wrapping_add(1), last.wrapping_add(256), 1 << 31, u32::MAX - 1, u32::MAX];
    hole.into_iter().chain(ends).filter(|id| !book.contains_key(id)).collect()
}
