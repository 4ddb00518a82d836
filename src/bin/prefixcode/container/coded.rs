//! Blocks under one code for the whole file: each holds its literals and one frame.
//!
//! A code that was built from other data cannot know every word. So a text that has no codeword is
//! stored uncompressed as a *literal*, with its place among the symbols. A number that has no
//! codeword shows that the code is the wrong one, and is an error.

use anyhow::{Context, Result, anyhow, ensure};
use prefixcode::ErrorKind;

use super::block::{EncodedBlock, TextJoiner, bytes_of};
use super::codebook::Codebook;
use super::fields::{Fields, frame_of, put_number, put_string};
use crate::symbols::{Block, Kind, TextIndex};
use crate::text::{grouped, quoted};

/// Encodes blocks under one codebook, on any thread.
pub struct CodedEncoder<'a> {
    book: &'a Codebook,
    /// Finds the texts that have a codeword.
    index: TextIndex,
}

impl<'a> CodedEncoder<'a> {
    pub fn new(book: &'a Codebook) -> Self {
        let mut index = TextIndex::default();
        if let Some(vocabulary) = &book.vocabulary {
            index = TextIndex::with_capacity(book.code.used());
            book.code.codewords().for_each(|(id, _)| index.insert(vocabulary, id));
        }
        Self { book, index }
    }

    pub fn encode(&self, kind: Kind, block: &Block) -> Result<EncodedBlock> {
        EncodedBlock::new(block, |payload| {
            let Codebook { code, vocabulary } = self.book;
            let (mut literals, mut literal_count, mut last_place) = (Vec::new(), 0, 0);
            let keep_literal = |place: usize, text: &[u8]| {
                put_number(&mut literals, place - last_place);
                put_string(&mut literals, text);
                (literal_count, last_place) = (literal_count + 1, place);
            };
            let frame = match vocabulary {
                Some(texts) => {
                    frame_of(code, &self.index.ids(texts, kind, &block.bytes, keep_literal))
                }
                None if kind == Kind::Bytes => frame_of(code, &block.bytes),
                None => frame_of(code, &kind.numbers(&block.bytes)),
            };
            put_string(payload, &literals);
            payload.extend(frame.map_err(|error| match error.kind() {
                ErrorKind::Symbol => self.first_unknown(kind, block).unwrap_or(error.into()),
                _ => error.into(),
            })?);
            Ok(literal_count)
        })
    }

    /// Names the first number of `block` that has no codeword.
    fn first_unknown(&self, kind: Kind, block: &Block) -> Option<anyhow::Error> {
        let numbers = kind.numbers(&block.bytes);
        let place = numbers.iter().position(|&number| self.book.code.codeword(number).is_err())?;
        let offset = grouped(block.offset + kind.bytes(&numbers[..place])?.len() as u64);
        let text = match kind {
            Kind::Bytes | Kind::Chars => format!(" ({})", quoted(&kind.bytes(&[numbers[place]])?)),
            Kind::Integers(_) | Kind::Words => String::new(),
        };
        Some(anyhow!(
            "read as {}, symbol {}{text} at byte {offset} has no codeword in this code",
            kind.name(),
            numbers[place]
        ))
    }
}

/// The `size` original bytes of a block whose literals and frame are `fields`.
pub fn decode(kind: Kind, book: &Codebook, mut fields: Fields, size: usize) -> Result<Vec<u8>> {
    let mut literals = Fields(fields.string()?);
    ensure!(literals.is_empty() || book.vocabulary.is_some(), "it has literals but no texts");
    let bytes = match &book.vocabulary {
        Some(vocabulary) => {
            let ids: Vec<u32> = fields.frame(&book.code, 2 * size)?;
            let (mut rest, mut joiner) = (&ids[..], TextJoiner::new(kind, size));
            while !literals.is_empty() {
                let before = rest.split_off(..literals.number()?);
                joiner.add_ids(vocabulary, before.context("a literal lies past its end")?)?;
                joiner.add_text(literals.string()?)?;
            }
            joiner.add_ids(vocabulary, rest)?;
            joiner.bytes
        }
        None if kind == Kind::Bytes => fields.frame(&book.code, size)?,
        None => bytes_of(kind, &fields.frame(&book.code, size)?)?,
    };
    ensure!(fields.is_empty(), "bytes follow its frame");
    Ok(bytes)
}
