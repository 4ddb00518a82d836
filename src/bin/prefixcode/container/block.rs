//! What all blocks share, however their symbols are coded: each starts with the size and the
//! checksum of its original bytes, and texts are joined in the same way.

use anyhow::{Context, Result, ensure};

use super::fields::{Fields, put_number};
use super::records::Tag;
use crate::symbols::{Block, Kind, Vocabulary, words};

/// A block as it goes into a file.
pub struct EncodedBlock {
    pub(super) tag: Tag,
    pub payload: Vec<u8>,
    /// The size of the original bytes.
    pub size: usize,
    /// How many symbols had no codeword.
    pub literals: u64,
}

impl EncodedBlock {
    /// Starts the payload for `block`, and lets `add_symbols` append the rest and say how many
    /// literals it kept. A raw block has no symbols, and gets its bytes as they are.
    pub(super) fn new(
        block: &Block,
        add_symbols: impl FnOnce(&mut Vec<u8>) -> Result<u64>,
    ) -> Result<Self> {
        let mut payload = Vec::new();
        put_number(&mut payload, block.bytes.len());
        payload.extend(crc32fast::hash(&block.bytes).to_le_bytes());
        let (tag, literals) = if block.is_raw {
            payload.extend(&block.bytes);
            (Tag::Raw, 0)
        } else {
            (Tag::Block, add_symbols(&mut payload)?)
        };
        Ok(Self { tag, payload, size: block.bytes.len(), literals })
    }

    /// The block in a record that was read. It may claim at most `largest_size` original bytes.
    pub(super) fn from_record(tag: Tag, payload: Vec<u8>, largest_size: usize) -> Result<Self> {
        let size = Fields(&payload).number().ok().filter(|size| (1..=largest_size).contains(size));
        let size = size.context("has a block of an impossible size")?;
        Ok(Self { tag, payload, size, literals: 0 })
    }

    /// The original bytes, which `read_symbols` makes from the rest of the payload. They are
    /// returned only if they have the block's size and checksum.
    pub(super) fn decode(
        &self,
        read_symbols: impl FnOnce(Fields) -> Result<Vec<u8>>,
    ) -> Result<Vec<u8>> {
        let mut fields = Fields(&self.payload);
        fields.number()?;
        let checksum = fields.bytes(4)?;
        let bytes = if self.tag == Tag::Raw { fields.0.to_vec() } else { read_symbols(fields)? };
        let intact = bytes.len() == self.size && crc32fast::hash(&bytes).to_le_bytes() == checksum;
        ensure!(intact, "it does not decode to the bytes that it was made from");
        Ok(bytes)
    }
}

/// The most symbols that `size` original bytes can give. For words the format allows twice the
/// size, since an empty text may stand between the parts of a word.
pub fn most_symbols(kind: Kind, size: usize) -> usize {
    if kind == Kind::Words { 2 * size } else { size / kind.width() }
}

/// The original bytes of `numbers`, for a kind whose symbols need no vocabulary.
pub fn bytes_of(kind: Kind, numbers: &[u32]) -> Result<Vec<u8>> {
    kind.bytes(numbers).context("a symbol is not of the file's kind")
}

/// Joins the texts of a block, with the spaces that are implied between words. It refuses them as
/// soon as they pass the block's size, so that a forged block cannot grow without bound.
pub struct TextJoiner {
    pub bytes: Vec<u8>,
    kind: Kind,
    size: usize,
    after_word: bool,
}

impl TextJoiner {
    pub fn new(kind: Kind, size: usize) -> Self {
        Self { bytes: Vec::with_capacity(size), kind, size, after_word: false }
    }

    #[inline]
    pub fn add_text(&mut self, text: &[u8]) -> Result<()> {
        let is_word = self.kind == Kind::Words && words::is_word(text);
        if is_word && self.after_word {
            self.bytes.push(b' ');
        }
        self.after_word = is_word;
        ensure!(self.bytes.len() + text.len() <= self.size, "it decodes to more than its size");
        self.bytes.extend_from_slice(text);
        Ok(())
    }

    pub fn add_ids(&mut self, vocabulary: &Vocabulary, ids: &[u32]) -> Result<()> {
        ids.iter().try_for_each(|&id| {
            ensure!((id as usize) < vocabulary.len(), "symbol {id} has no text");
            self.add_text(vocabulary.text(id))
        })
    }
}
