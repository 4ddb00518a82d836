//! One block of a file: its size, its checksum, its literals and one frame.
//!
//! No vocabulary made beforehand holds every word, so a text that has no codeword is kept as a
//! literal, with its place among the symbols. A number that has none means the wrong code, and is
//! an error.

use anyhow::{Context, Result, anyhow, ensure};
use prefixcode::ErrorKind;

use super::Codebook;
use super::fields::{Fields, frame_of, put_number, put_string};
use crate::symbols::{BLOCK_SIZE, Block, Index, Kind, Vocabulary, words};
use crate::text::{grouped, quoted};

pub struct EncodedBlock {
    pub payload: Vec<u8>,
    /// The size of the original bytes.
    pub size: usize,
    /// How many symbols had no codeword.
    pub literals: u64,
}

/// Encodes blocks under one codebook, on any thread.
pub struct BlockEncoder<'a> {
    book: &'a Codebook,
    /// The texts that have a codeword.
    index: Index,
}

impl<'a> BlockEncoder<'a> {
    pub fn new(book: &'a Codebook) -> Self {
        let mut index = Index::default();
        if let Some(vocabulary) = &book.vocabulary {
            index = Index::with_capacity(book.code.used());
            book.code.codewords().for_each(|(id, _)| index.insert(vocabulary, id));
        }
        Self { book, index }
    }

    /// The symbols of `bytes`. A text with no codeword goes to `missing` instead, with the number
    /// of symbols before it.
    pub fn symbols(
        &self,
        kind: Kind,
        bytes: &[u8],
        mut missing: impl FnMut(usize, &[u8]),
    ) -> Vec<u32> {
        let Some(vocabulary) = &self.book.vocabulary else { return kind.numbers(bytes) };
        let mut ids = Vec::with_capacity(bytes.len() / 4);
        kind.split(bytes, |text| match self.index.find(vocabulary, text) {
            Some(id) => ids.push(id),
            None => missing(ids.len(), text),
        });
        ids
    }

    pub fn encode(&self, kind: Kind, block: &Block) -> Result<EncodedBlock> {
        let Codebook { code, vocabulary } = self.book;
        let (mut literals, mut literal_count, mut last_place) = (Vec::new(), 0, 0);
        let symbols = (kind != Kind::Bytes || vocabulary.is_some()).then(|| {
            self.symbols(kind, &block.bytes, |place, text| {
                put_number(&mut literals, place - last_place);
                put_string(&mut literals, text);
                (literal_count, last_place) = (literal_count + 1, place);
            })
        });

        let mut payload = Vec::new();
        put_number(&mut payload, block.bytes.len());
        payload.extend(crc32fast::hash(&block.bytes).to_le_bytes());
        put_string(&mut payload, &literals);
        let frame = match &symbols {
            Some(symbols) => frame_of(code, symbols),
            None => frame_of(code, &block.bytes),
        };
        payload.extend(frame.map_err(|error| match error.kind() {
            ErrorKind::Symbol => self.first_unknown(kind, block).unwrap_or(error.into()),
            _ => error.into(),
        })?);
        Ok(EncodedBlock { payload, size: block.bytes.len(), literals: literal_count })
    }

    /// Names the first number of `block` that has no codeword.
    fn first_unknown(&self, kind: Kind, block: &Block) -> Option<anyhow::Error> {
        let numbers = self.symbols(kind, &block.bytes, |_, _| ());
        let place = numbers.iter().position(|&number| self.book.code.codeword(number).is_err())?;
        let offset = grouped(block.offset + kind.bytes(&numbers[..place])?.len() as u64);
        let text = match kind {
            Kind::Bytes | Kind::Chars => format!(" ({})", quoted(&kind.bytes(&[numbers[place]])?)),
            Kind::U16 | Kind::U32 | Kind::Words => String::new(),
        };
        Some(anyhow!(
            "read as {}, symbol {}{text} at byte {offset} has no codeword in this code",
            kind.name(),
            numbers[place]
        ))
    }
}

pub fn original_size(payload: &[u8]) -> Result<usize> {
    let size = Fields(payload).number().ok().filter(|size| (1..=BLOCK_SIZE).contains(size));
    size.context("has a block of an impossible size")
}

pub fn decode(kind: Kind, book: &Codebook, payload: &[u8]) -> Result<Vec<u8>> {
    let size = original_size(payload)?;
    let mut fields = Fields(payload);
    fields.number()?;
    let (checksum, literals) = (fields.bytes(4)?, fields.string()?);
    ensure!(literals.is_empty() || book.vocabulary.is_some(), "it has literals but no texts");
    let bytes = match &book.vocabulary {
        Some(vocabulary) => {
            let ids = fields.frame(&book.code, 2 * size)?;
            join(kind, vocabulary, &ids, Fields(literals), size)?
        }
        None if kind == Kind::Bytes => fields.frame(&book.code, size)?,
        None => {
            let numbers = fields.frame(&book.code, size)?;
            kind.bytes(&numbers).context("a symbol is not of the file's kind")?
        }
    };
    ensure!(fields.is_empty(), "bytes follow its frame");
    let intact = bytes.len() == size && crc32fast::hash(&bytes).to_le_bytes() == checksum;
    ensure!(intact, "it does not decode to the bytes that it was made from");
    Ok(bytes)
}

/// The texts of `ids` with the literals in their places, refused as soon as they pass `size`.
fn join(
    kind: Kind,
    vocabulary: &Vocabulary,
    mut ids: &[u32],
    mut literals: Fields,
    size: usize,
) -> Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(size);
    let mut after_word = false;
    let mut append = |text: &[u8]| {
        let word = kind == Kind::Words && words::is_word(text);
        if word && after_word {
            bytes.push(b' ');
        }
        after_word = word;
        ensure!(bytes.len() + text.len() <= size, "it decodes to more than its size");
        bytes.extend_from_slice(text);
        Ok(())
    };
    while !literals.is_empty() {
        let before = ids.split_off(..literals.number()?).context("a literal lies past its end")?;
        before.iter().try_for_each(|&id| append(vocabulary.text(id)))?;
        append(literals.string()?)?;
    }
    ids.iter().try_for_each(|&id| append(vocabulary.text(id)))?;
    Ok(bytes)
}
