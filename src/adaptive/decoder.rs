//! Reading an adaptive stream, in pieces of any size.
//!
//! `reader` takes the bulk of a piece. What is left near the piece's end is taken in here a byte at
//! a time, and only when the next symbol needs that byte. So the decoder never consumes a byte that
//! lies after the stream, and never waits for one that it does not need.

use super::format::{CHECKSUM_BYTES, END, FLUSH, HEADER_BYTES, check_header_byte};
use super::model::{memory_for, most_tiers};
use super::reader::{BadPlace, SymbolReader};
use crate::error::{Error, ErrorKind, Result};
use crate::memory::boxed;
use crate::options::Options;
use crate::stored::envelope::corrupt;
use crate::stream::Progress;

/// Decodes what an [`AdaptiveEncoder`](crate::AdaptiveEncoder) wrote, from pieces of any size.
///
/// The input need not be trusted. A checksum follows the symbols that it covers, so symbols are
/// known to be good only once the next flush or the stream's end has been read without an error.
pub struct AdaptiveDecoder {
    most_tiers: u8,
    /// It is made when the header has said how large a table the stream needs.
    reader: Option<Box<SymbolReader>>,
    expected: Expected,
    /// Its top `held_bits` bits have been consumed but not yet decoded. The rest are zeros.
    held: u64,
    held_bits: u32,
    /// The CRC-32 of the bytes consumed so far, except those of checksums.
    checksum: crc32fast::Hasher,
    /// The symbols delivered before the last call.
    delivered: u64,
    last_call: Progress,
}

/// What comes next in the stream.
enum Expected {
    Header {
        offset: usize,
    },
    Symbols,
    Checksum {
        offset: usize,
        ends_stream: bool,
    },
    Nothing,
    /// The stream was refused, and every later call fails in the same way.
    Failure(Error),
}

impl AdaptiveDecoder {
    /// A decoder at the start of a stream. Of the `options`, only [`Options::adaptive_memory`]
    /// applies.
    ///
    /// # Errors
    /// [`ErrorKind::Argument`] if `adaptive_memory` is too little for any stream.
    pub fn new(options: &Options) -> Result<Self> {
        Ok(Self {
            most_tiers: most_tiers(options)?,
            reader: None,
            expected: Expected::Header { offset: 0 },
            held: 0,
            held_bits: 0,
            checksum: crc32fast::Hasher::new(),
            delivered: 0,
            last_call: Progress::default(),
        })
    }

    /// Decodes until `input` is used up, `symbols` is full or the stream ends. It never consumes a
    /// byte that lies after the stream. After a full output, call it again even with no input left.
    /// The rest of `symbols` may be overwritten.
    ///
    /// # Errors
    /// - [`ErrorKind::Corrupt`] if the input is damaged or is no adaptive stream.
    /// - [`ErrorKind::Limit`] if the stream needs more than [`Options::adaptive_memory`].
    /// - [`ErrorKind::Unsupported`] if it has a newer format.
    ///
    /// [`AdaptiveDecoder::progress`] then tells how far the call got, and every later call fails in
    /// the same way. Only after [`ErrorKind::Memory`] can the decoder go on from there.
    pub fn decode(&mut self, input: &[u8], symbols: &mut [u32]) -> Result<Progress> {
        self.delivered += std::mem::take(&mut self.last_call).produced as u64;
        match self.advance(input, symbols) {
            Ok(()) => Ok(self.last_call),
            Err(error) => {
                if error.kind() != ErrorKind::Memory {
                    self.expected = Expected::Failure(error.clone());
                }
                Err(error)
            }
        }
    }

    /// What the last call of [`AdaptiveDecoder::decode`] did, whether or not it failed.
    pub fn progress(&self) -> Progress {
        self.last_call
    }

    /// Whether the stream's end has been read and its checksum agrees.
    pub fn is_finished(&self) -> bool {
        matches!(self.expected, Expected::Nothing)
    }

    /// Checks that the stream is complete and undamaged, for when no more input will come.
    ///
    /// # Errors
    /// [`ErrorKind::Truncated`] if its end has not been read, or the error that refused it.
    pub fn finish(&self) -> Result<()> {
        match &self.expected {
            Expected::Nothing => Ok(()),
            Expected::Failure(error) => Err(error.clone()),
            _ => {
                let text = "the adaptive stream is incomplete after {} symbols";
                Err(Error::new(ErrorKind::Truncated, text).with(self.symbols_so_far()))
            }
        }
    }

    /// The bytes that the decoder holds. They grow once, when the header has been read.
    pub fn memory(&self) -> usize {
        let reader_bytes = |reader: &SymbolReader| size_of::<SymbolReader>() + reader.heap_bytes();
        size_of::<Self>() + self.reader.as_deref().map_or(0, reader_bytes)
    }

    fn symbols_so_far(&self) -> u64 {
        self.delivered + self.last_call.produced as u64
    }

    /// Does the work of [`AdaptiveDecoder::decode`], and keeps `last_call` up to date.
    fn advance(&mut self, input: &[u8], symbols: &mut [u32]) -> Result<()> {
        loop {
            let start = self.last_call.consumed;
            match (&self.expected, input.get(start)) {
                (Expected::Failure(error), _) => return Err(error.clone()),
                (Expected::Symbols, _) => {
                    let marker = self.read_symbols(input, symbols)?;
                    self.checksum.update(&input[start..self.last_call.consumed]);
                    let Some(class) = marker else { return Ok(()) };
                    self.expected = Expected::Checksum { offset: 0, ends_stream: class == END };
                }
                (Expected::Nothing, _) | (_, None) => return Ok(()),
                (&Expected::Header { offset }, Some(&byte)) => self.read_header(offset, byte)?,
                (&Expected::Checksum { offset, ends_stream }, Some(&byte)) => {
                    self.read_checksum(offset, byte, ends_stream)?;
                }
            }
        }
    }

    /// Consumes the header's `byte` at `offset`. The last one is the number of tiers.
    fn read_header(&mut self, offset: usize, byte: u8) -> Result<()> {
        check_header_byte(offset, byte)?;
        if offset + 1 < HEADER_BYTES {
            self.expected = Expected::Header { offset: offset + 1 };
        } else if byte > self.most_tiers {
            let text = "the adaptive stream needs an adaptive_memory of at least {} bytes";
            return Err(Error::new(ErrorKind::Limit, text).with(memory_for(byte)));
        } else {
            self.reader = Some(boxed(SymbolReader::new(byte)?)?);
            self.expected = Expected::Symbols;
        }
        self.checksum.update(&[byte]);
        self.last_call.consumed += 1;
        Ok(())
    }

    /// Consumes a checksum's `byte` at `offset`.
    fn read_checksum(&mut self, offset: usize, byte: u8, ends_stream: bool) -> Result<()> {
        if byte != self.checksum.clone().finalize().to_le_bytes()[offset] {
            let text =
                "the adaptive stream is damaged: the checksum after {} symbols does not match";
            return Err(corrupt(text).with(self.symbols_so_far()));
        }
        self.expected = match (offset + 1, ends_stream) {
            (CHECKSUM_BYTES, true) => Expected::Nothing,
            (CHECKSUM_BYTES, false) => Expected::Symbols,
            (offset, _) => Expected::Checksum { offset, ends_stream },
        };
        self.last_call.consumed += 1;
        Ok(())
    }

    /// Reads symbols up to a flush or the end, whose class it returns once it has read its padding.
    /// It returns `None` if the input or the room for symbols runs out first.
    fn read_symbols(&mut self, input: &[u8], symbols: &mut [u32]) -> Result<Option<u8>> {
        let Self { reader, held, held_bits, last_call: done, delivered, .. } = self;
        let reader = reader.as_deref_mut().expect("symbols come after the header");
        let refuse = |done: &mut Progress, bad: BadPlace| {
            done.produced += bad.produced;
            let text = "the adaptive stream is damaged: symbol {} names the unused place {}";
            corrupt(text).with(*delivered + done.produced as u64).with(bad.place)
        };
        let mut bulk_is_read = false;
        loop {
            // The bulk can be read in place as soon as all the held bits are from this input.
            let position = (8 * done.consumed as u64).checked_sub((*held_bits).into());
            if let (false, Some(mut position)) = (bulk_is_read, position) {
                let read = reader.read_many(input, &mut position, &mut symbols[done.produced..]);
                done.consumed = position.div_ceil(8) as usize;
                done.produced += read.map_err(|bad| refuse(done, bad))?;
                *held_bits = (position.wrapping_neg() % 8) as u32;
                let last_byte = input[..done.consumed].last().map_or(0, |&byte| u64::from(byte));
                *held = last_byte.unbounded_shl(64 - *held_bits);
                bulk_is_read = true;
            }

            // Missing bits read as zeros. If the symbol so found needs none of them, it is right.
            let (class, length) = reader.peek(*held);
            if length > *held_bits {
                let Some(&byte) = input.get(done.consumed) else { return Ok(None) };
                *held |= u64::from(byte) << (56 - *held_bits);
                *held_bits += 8;
                done.consumed += 1;
            } else if matches!(class, FLUSH | END) {
                if *held << length != 0 {
                    let text =
                        "the adaptive stream is damaged: its padding after {} symbols is not zeros";
                    return Err(corrupt(text).with(*delivered + done.produced as u64));
                }
                (*held, *held_bits) = (0, 0);
                return Ok(Some(class));
            } else {
                let Some(symbol) = symbols.get_mut(done.produced) else { return Ok(None) };
                let id = reader.read_one(class, *held >> (64 - length));
                *symbol = id.map_err(|bad| refuse(done, bad))?;
                (*held, *held_bits) = (*held << length, *held_bits - length);
                done.produced += 1;
            }
        }
    }
}
