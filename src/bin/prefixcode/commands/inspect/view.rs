//! What the three outputs of `inspect` need to know of a code, whether its letters are bits or not.
//!
//! A binary code is shown as a code over the letters `0` and `1`, which each cost 1, so the cost of
//! a codeword is its length.

use std::borrow::Cow;
use std::collections::BTreeMap;

use prefixcode::{BitOrder, Code, Codeword};

use super::order;
use crate::container::AnyCode;
use crate::symbols::{Kind, Vocabulary};
use crate::text::{printable, quoted};

/// A symbol of the code and its codeword.
pub struct Leaf {
    pub symbol: u32,
    pub cost: u64,
    /// The codeword, as the number of each letter.
    pub path: Vec<u8>,
}

pub type Leaves<'a> = Box<dyn Iterator<Item = Leaf> + 'a>;

pub struct View<'a> {
    pub code: &'a AnyCode,
    pub vocabulary: Option<&'a Vocabulary>,
    /// The kind that `--as` names, which turns an id with no label into a byte or a character.
    glyphs: Option<Kind>,
    /// Each letter's name, fit for a terminal.
    pub letters: Vec<String>,
    /// What stands between the letters of a codeword: a space, unless each name is one character.
    separator: &'static str,
    /// How many codewords there are of each cost.
    pub cost_counts: BTreeMap<u64, u64>,
    pub used: usize,
}

impl<'a> View<'a> {
    pub fn new(code: &'a AnyCode, glyphs: Option<Kind>) -> Self {
        let (vocabulary, letters, used): (_, Vec<String>, _) = match code {
            AnyCode::Binary(book) => {
                (&book.vocabulary, vec!["0".into(), "1".into()], book.code.used())
            }
            AnyCode::Letters(book) => {
                // A name with a space in it gets quotes, or it would vanish among the columns.
                let show = |name: &String| match name.contains(' ') {
                    true => quoted(name.as_bytes()),
                    false => printable(name.as_bytes()),
                };
                (&book.vocabulary, book.names.iter().map(show).collect(), book.code.used())
            }
        };
        let separator = if letters.iter().all(|name| name.chars().count() == 1) { "" } else { " " };
        let mut cost_counts = BTreeMap::new();
        costs(code).for_each(|(cost, _)| *cost_counts.entry(cost).or_default() += 1);
        Self {
            code,
            vocabulary: vocabulary.as_ref(),
            glyphs,
            letters,
            separator,
            cost_counts,
            used,
        }
    }

    /// The id by which the user knows `symbol`.
    pub fn id(&self, symbol: u32) -> u32 {
        match self.code {
            AnyCode::Binary(_) => symbol,
            AnyCode::Letters(book) => book.id(symbol),
        }
    }

    /// One more than the largest id that the code was given a weight for.
    pub fn alphabet(&self) -> u64 {
        match self.code {
            AnyCode::Binary(book) => book.code.alphabet(),
            AnyCode::Letters(book) => {
                let last = book.code.alphabet().checked_sub(1);
                last.map_or(0, |symbol| u64::from(book.id(symbol as u32)) + 1)
            }
        }
    }

    pub fn memory(&self) -> usize {
        match self.code {
            AnyCode::Binary(book) => book.code.memory(),
            AnyCode::Letters(book) => book.code.memory(),
        }
    }

    /// What a codeword's cost is called.
    pub fn cost_name(&self) -> &'static str {
        match self.code {
            AnyCode::Binary(_) => "length",
            AnyCode::Letters(_) => "cost",
        }
    }

    pub fn has_labels(&self) -> bool {
        self.vocabulary.is_some() || self.glyphs.is_some()
    }

    pub fn label(&self, symbol: u32) -> Option<Cow<'a, [u8]>> {
        match self.vocabulary {
            Some(vocabulary) => Some(vocabulary.text(symbol).into()),
            None => self.glyphs?.bytes(&[self.id(symbol)]).map(Cow::from),
        }
    }

    /// A leaf's name in a tree: its label in quotes, or else its id.
    pub fn name(&self, symbol: u32) -> String {
        self.label(symbol).map_or_else(|| self.id(symbol).to_string(), |label| quoted(&label))
    }

    /// A codeword in the names of its letters.
    pub fn spell(&self, path: &[u8]) -> String {
        let mut text = String::with_capacity(path.len());
        for (at, &letter) in path.iter().enumerate() {
            text.push_str(if at == 0 { "" } else { self.separator });
            text.push_str(&self.letters[usize::from(letter)]);
        }
        text
    }

    /// Whether every string of bits starts with a codeword of this binary code.
    pub fn is_complete(&self) -> bool {
        let share = |(&length, &count): (&u64, &u64)| u128::from(count) << (64 - length);
        self.cost_counts.iter().map(share).sum::<u128>() == 1 << 64
    }

    fn leaf(&self, symbol: u32) -> Option<Leaf> {
        match self.code {
            AnyCode::Binary(book) => Some(binary_leaf((symbol, book.code.codeword(symbol).ok()?))),
            AnyCode::Letters(book) => {
                let (cost, path) = (book.code.cost(symbol).ok()?, book.code.codeword(symbol).ok()?);
                Some(Leaf { symbol, cost, path })
            }
        }
    }

    /// Every codeword, in the order of the ids.
    pub fn by_id(&self) -> Leaves<'_> {
        match self.code {
            AnyCode::Binary(book) => Box::new(book.code.codewords().map(binary_leaf)),
            AnyCode::Letters(book) => {
                Box::new((0..book.code.alphabet() as u32).filter_map(|symbol| self.leaf(symbol)))
            }
        }
    }

    /// The `count` cheapest codewords, by cost and then by id.
    pub fn cheapest(&self, count: usize) -> Vec<Leaf> {
        let least = order::least(costs(self.code), count);
        least.into_iter().filter_map(|(_, symbol)| self.leaf(symbol)).collect()
    }

    /// Every codeword, as the leaves of the tree stand from left to right.
    pub fn left_to_right(&self) -> Leaves<'_> {
        match self.code {
            AnyCode::Binary(book) => {
                let key =
                    |(symbol, word): (u32, Codeword)| (word.bits << (64 - word.length), symbol);
                let keys = order::ascending(self.used, move || book.code.codewords().map(key));
                Box::new(keys.filter_map(|(_, symbol)| self.leaf(symbol)))
            }
            AnyCode::Letters(_) => {
                let keys =
                    order::ascending(self.used, || self.by_id().map(|it| (it.path, it.symbol)));
                Box::new(keys.filter_map(|(_, symbol)| self.leaf(symbol)))
            }
        }
    }
}

pub fn bit_order(code: &Code) -> &'static str {
    match code.bit_order() {
        BitOrder::MsbFirst => "msb",
        BitOrder::LsbFirst => "lsb",
    }
}

/// The cost of each codeword, with its symbol.
fn costs(code: &AnyCode) -> Box<dyn Iterator<Item = (u64, u32)> + '_> {
    match code {
        AnyCode::Binary(book) => {
            Box::new(book.code.codewords().map(|(symbol, word)| (word.length.into(), symbol)))
        }
        AnyCode::Letters(book) => {
            let symbols = 0..book.code.alphabet() as u32;
            Box::new(symbols.filter_map(|symbol| Some((book.code.cost(symbol).ok()?, symbol))))
        }
    }
}

fn binary_leaf((symbol, Codeword { bits, length }): (u32, Codeword)) -> Leaf {
    let path = (0..length).rev().map(|place| (bits >> place & 1) as u8).collect();
    Leaf { symbol, cost: length.into(), path }
}
