//! Blocks that continue one adaptive stream, which is flushed at the end of each.
//!
//! Numbers go into the stream as they are. Texts are numbered 0, 1, 2, ... as they first appear,
//! and each block starts with the texts that are new in it. Both sides empty their vocabulary when
//! it is full, so an endless input needs bounded memory: a forgotten text is simply sent again.

use anyhow::{Context, Result, anyhow, ensure};
use prefixcode::{AdaptiveDecoder, AdaptiveEncoder, ErrorKind};

use super::array::decompress;
use super::block::{EncodedBlock, TextJoiner, bytes_of, most_symbols};
use super::fields::{Fields, put_number, put_string};
use super::limits::{Exceeded, Limits};
use crate::symbols::{Block, Kind, TextIndex, Vocabulary, too_many_symbols};

/// A vocabulary with this many texts, or this many bytes of text, is emptied before the next block.
/// Both numbers are part of the format.
const FULL_TEXT_COUNT: usize = 1 << 20;
const FULL_TEXT_BYTES: usize = 1 << 24;

fn is_full(vocabulary: &Vocabulary) -> bool {
    vocabulary.len() >= FULL_TEXT_COUNT || vocabulary.text_bytes() >= FULL_TEXT_BYTES
}

/// Encodes the blocks of one file, which must come in order.
pub struct AdaptiveWriter {
    kind: Kind,
    encoder: AdaptiveEncoder,
    vocabulary: Vocabulary,
    index: TextIndex,
    max_alphabet: u64,
}

impl AdaptiveWriter {
    pub fn new(kind: Kind, limits: &Limits) -> Result<Self> {
        let encoder = AdaptiveEncoder::new(&limits.options).context("--adaptive-memory")?;
        let (vocabulary, index) = Default::default();
        Ok(Self { kind, encoder, vocabulary, index, max_alphabet: limits.max_alphabet })
    }

    pub fn encode(&mut self, block: &Block) -> Result<EncodedBlock> {
        EncodedBlock::new(block, |payload| {
            let symbols = if self.kind.needs_vocabulary() {
                self.number_texts(&block.bytes, payload)?
            } else {
                self.kind.numbers(&block.bytes)
            };
            put_number(payload, symbols.len());
            let (mut rest, mut buffer) = (&symbols[..], vec![0; 1 << 16]);
            while !rest.is_empty() {
                let progress = self.encoder.encode(rest, &mut buffer)?;
                payload.extend(&buffer[..progress.produced]);
                rest = &rest[progress.consumed..];
            }
            let size = self.encoder.flush(&mut buffer)?;
            payload.extend(&buffer[..size]);
            Ok(0)
        })
    }

    /// The ids of the texts in `bytes`. The sizes and the bytes of the new texts go to `payload`.
    fn number_texts(&mut self, bytes: &[u8], payload: &mut Vec<u8>) -> Result<Vec<u32>> {
        if is_full(&self.vocabulary) {
            self.vocabulary.clear();
            self.index.clear();
        }
        let (mut ids, mut new_sizes, mut new_bytes) = (Vec::new(), Vec::new(), Vec::new());
        self.kind.split(bytes, |text| {
            ids.push(self.index.find(&self.vocabulary, text).unwrap_or_else(|| {
                // No kind has a text of more than 255 bytes.
                new_sizes.push(text.len() as u8);
                new_bytes.extend(text);
                self.index.add(&mut self.vocabulary, text)
            }));
        });
        let most = self.max_alphabet;
        ensure!(self.vocabulary.len() as u64 <= most, too_many_symbols(most));
        for part in [new_sizes, new_bytes] {
            put_string(payload, &prefixcode::compress::<u8>(&part)?);
        }
        Ok(ids)
    }
}

/// Decodes the blocks of one file, which must come in order.
pub struct AdaptiveReader {
    kind: Kind,
    decoder: AdaptiveDecoder,
    vocabulary: Vocabulary,
    max_alphabet: u64,
}

impl AdaptiveReader {
    pub(super) fn new(kind: Kind, limits: &Limits) -> Result<Self> {
        let decoder = AdaptiveDecoder::new(&limits.options).context("--adaptive-memory")?;
        Ok(Self {
            kind,
            decoder,
            vocabulary: Vocabulary::default(),
            max_alphabet: limits.max_alphabet,
        })
    }

    /// The `size` original bytes of a block. `fields` is its payload after the size and checksum.
    pub(super) fn decode(&mut self, mut fields: Fields, size: usize) -> Result<Vec<u8>> {
        if !self.kind.needs_vocabulary() {
            return bytes_of(self.kind, &self.read_symbols(fields, size)?);
        }
        self.read_new_texts(&mut fields, size)?;
        let (ids, mut joiner) =
            (self.read_symbols(fields, size)?, TextJoiner::new(self.kind, size));
        joiner.add_ids(&self.vocabulary, &ids)?;
        Ok(joiner.bytes)
    }

    fn read_new_texts(&mut self, fields: &mut Fields, size: usize) -> Result<()> {
        if is_full(&self.vocabulary) {
            self.vocabulary.clear();
        }
        // Each new text occurs in the block, and only one of them can be empty.
        let sizes: Vec<u8> = decompress(fields.string()?, size + 1)?;
        let total = (self.vocabulary.len() + sizes.len()) as u64;
        ensure!(total <= self.max_alphabet, Exceeded(too_many_symbols(self.max_alphabet)));
        let bytes: Vec<u8> = decompress(fields.string()?, size)?;
        let mut texts = Fields(&bytes);
        for text_size in sizes {
            self.vocabulary.push(texts.bytes(text_size.into())?);
        }
        ensure!(texts.is_empty(), "bytes follow its new texts");
        Ok(())
    }

    fn read_symbols(&mut self, mut fields: Fields, size: usize) -> Result<Vec<u32>> {
        let count = fields.number()?;
        ensure!(count <= most_symbols(self.kind, size), "it claims {count} symbols");
        // With room for one more symbol, the decoder goes on to read the flush and its checksum.
        let mut symbols = vec![0; count + 1];
        let progress =
            self.decoder.decode(fields.0, &mut symbols).map_err(|error| match error.kind() {
                ErrorKind::Limit => {
                    anyhow!(Exceeded(format!("{error}; --adaptive-memory allows more")))
                }
                _ => error.into(),
            })?;
        let is_whole = (progress.consumed, progress.produced) == (fields.0.len(), count);
        ensure!(is_whole, "its stream does not hold the {count} symbols that it claims");
        symbols.truncate(count);
        Ok(symbols)
    }
}
