//! `inspect`: three views of a code. None depends on the file's name, the time or the machine.

mod dot;
mod json;
mod order;
mod plain;

use std::borrow::Cow;

use anyhow::Result;
use prefixcode::{BitOrder, Code, Codeword};

use super::load_code;
use crate::args::{Glyphs, Inspect};
use crate::container::Codebook;
use crate::symbols::Kind;
use crate::system::{Input, Output};
use crate::text::quoted;

pub fn run(args: &Inspect) -> Result<()> {
    let book = load_code(&mut Input::open(&args.code)?, &args.resources)?;
    let view = View::new(&book, args.glyphs);
    let mut output = Output::standard()?;
    if args.json {
        json::write(&view, &mut output)?;
    } else if args.dot {
        dot::write(&view, &mut output)?;
    } else {
        plain::write(&view, args.all, &mut output)?;
    }
    output.finish().map(drop)
}

/// What the views share.
struct View<'a> {
    book: &'a Codebook,
    code: &'a Code,
    glyphs: Option<Kind>,
    /// Each length that occurs, ascending, and how many codewords have it.
    lengths: Vec<(u8, u64)>,
}

impl<'a> View<'a> {
    fn new(book: &'a Codebook, glyphs: Option<Glyphs>) -> Self {
        let mut counts = [0; 65];
        book.code.codewords().for_each(|(_, codeword)| counts[usize::from(codeword.length)] += 1);
        let glyphs = glyphs.map(|glyphs| match glyphs {
            Glyphs::Bytes => Kind::Bytes,
            Glyphs::Chars => Kind::Chars,
        });
        let lengths = (0..=64).zip(counts).filter(|&(_, count)| count > 0).collect();
        Self { book, code: &book.code, glyphs, lengths }
    }

    fn label(&self, symbol: u32) -> Option<Cow<'a, [u8]>> {
        match &self.book.vocabulary {
            Some(vocabulary) => Some(vocabulary.text(symbol).into()),
            None => self.glyphs?.bytes(&[symbol]).map(Cow::from),
        }
    }

    /// A leaf's name: its label in quotes, or else its id.
    fn name(&self, symbol: u32) -> String {
        self.label(symbol).map_or_else(|| symbol.to_string(), |label| quoted(&label))
    }

    /// Whether every string of bits starts with a codeword.
    fn is_complete(&self) -> bool {
        let share = |&(length, count): &(u8, u64)| u128::from(count) << (64 - length);
        self.lengths.iter().map(share).sum::<u128>() == 1 << 64
    }

    fn bit_order(&self) -> &'static str {
        match self.code.bit_order() {
            BitOrder::MsbFirst => "msb",
            BitOrder::LsbFirst => "lsb",
        }
    }

    /// The leaves of the tree from left to right.
    fn leaves(&self) -> impl Iterator<Item = (u32, Codeword)> {
        let code = self.code;
        let key = |(symbol, Codeword { bits, length })| (bits << (64 - length), length, symbol);
        let leaves = order::ascending(code.used(), move || code.codewords().map(key));
        leaves
            .map(|(top, length, symbol)| (symbol, Codeword { bits: top >> (64 - length), length }))
    }
}
