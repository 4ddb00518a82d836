//! Writing an adaptive stream, in pieces of any size.
//!
//! `chooser` says how each symbol is sent. Its bits then go into a *stage* that has room for a
//! whole round, so the loop that writes them checks no bound, and from there into the caller's
//! output.

use std::ops::Range;

use super::chooser::Chooser;
use super::class_code::ClassCode;
use super::format::{self, CHECKSUM_BYTES, END, FLUSH, LONGEST_ROUND, MOST_SYMBOL_BYTES, width};
use super::model::{AdaptiveModel, most_tiers, zeros};
use super::place_map::PlaceMap;
use crate::bits::cpu::dispatch;
use crate::error::{Error, ErrorKind, Result};
use crate::options::Options;
use crate::stream::Progress;

/// Bytes are staged at offsets below this, which is more than a round can take. It is a power of
/// two, so that masking an offset shows the compiler that a store is in bounds.
const STAGE_BYTES: usize = (LONGEST_ROUND * MOST_SYMBOL_BYTES).next_power_of_two();

/// Encodes any `u32` ids in one pass, with no counts beforehand and no stored code.
///
/// The bytes depend only on the ids, on where the flushes are and on
/// [`Options::adaptive_memory`], and not on the sizes of the pieces or on the CPU.
///
/// ```
/// use prefixcode::{AdaptiveDecoder, AdaptiveEncoder, Options};
///
/// let ids = [7, 7, 8, 7, 1_000_000, 8];
/// let mut stream = [0; 100];
/// let mut encoder = AdaptiveEncoder::new(&Options::new())?;
/// let mut size = encoder.encode(&ids, &mut stream)?.produced;
/// size += encoder.finish(&mut stream[size..])?;
///
/// let mut decoded = [0; 6];
/// let mut decoder = AdaptiveDecoder::new(&Options::new())?;
/// decoder.decode(&stream[..size], &mut decoded)?;
/// decoder.finish()?;
/// assert_eq!(decoded, ids);
/// # Ok::<(), prefixcode::Error>(())
/// ```
pub struct AdaptiveEncoder {
    model: AdaptiveModel,
    chooser: Chooser,
    stage: OutputStage,
    /// Whether a symbol has come since the last flush.
    unflushed: bool,
    finished: bool,
}

impl AdaptiveEncoder {
    /// [`AdaptiveEncoder::flush`] and [`AdaptiveEncoder::finish`] never need more bytes of room.
    pub const FLUSH_BOUND: usize = 64;

    /// An encoder at the start of a stream. Of the `options`, only [`Options::adaptive_memory`]
    /// applies. The encoder reserves up to about twice that much, and never allocates again.
    ///
    /// # Errors
    /// [`ErrorKind::Argument`] if `adaptive_memory` is too little for any stream.
    pub fn new(options: &Options) -> Result<Self> {
        let tiers = most_tiers(options)?;
        let model = AdaptiveModel::new::<PlaceMap>(tiers)?;
        Ok(Self {
            chooser: Chooser::new(tiers, &model.code)?,
            model,
            stage: OutputStage::new(&format::header(tiers))?,
            unflushed: false,
            finished: false,
        })
    }

    /// Encodes until `symbols` are used up or `out` is full.
    ///
    /// # Errors
    /// [`ErrorKind::Argument`] after [`AdaptiveEncoder::finish`].
    pub fn encode(&mut self, symbols: &[u32], out: &mut [u8]) -> Result<Progress> {
        self.check_unfinished()?;
        let Self { model, chooser, stage, .. } = self;
        let mut done = Progress { consumed: 0, produced: stage.drain(out) };
        while done.consumed < symbols.len() && stage.unsent.is_empty() {
            // Only the symbols that are sure to fit are taken, or one symbol if none is. Hence only
            // a few bytes ever wait in the stage, and a flush needs little room.
            let (rest, out) = (&symbols[done.consumed..], &mut out[done.produced..]);
            let count = (out.len() / MOST_SYMBOL_BYTES).clamp(1, rest.len());
            let count = count.min(model.round.symbols_left());
            chooser.choose(model, &rest[..count]);
            stage.add_symbols(&mut model.code, &chooser.kinds[..count], &chooser.numbers[..count]);
            if model.round.symbols_left() == 0 {
                chooser.end_round(model);
            }
            self.unflushed = true;
            done.consumed += count;
            done.produced += stage.drain(out);
        }
        Ok(done)
    }

    /// Writes the pending bits and a checksum, so that the bytes so far give every symbol so far,
    /// and returns how many bytes it wrote. The stream then goes on with all that it has learnt. A
    /// flush adds about 6 bytes, or none if no symbol has come since the last one.
    ///
    /// # Errors
    /// [`ErrorKind::Capacity`] if `out` is too small, which [`AdaptiveEncoder::FLUSH_BOUND`] bytes
    /// never are. Nothing has changed then, and the call can be made again with more room.
    /// [`ErrorKind::Argument`] after [`AdaptiveEncoder::finish`].
    pub fn flush(&mut self, out: &mut [u8]) -> Result<usize> {
        self.check_unfinished()?;
        let written =
            self.stage.drain_all(&self.model.code, self.unflushed.then_some(FLUSH), out)?;
        self.unflushed = false;
        Ok(written)
    }

    /// Ends the stream, and returns how many bytes that took. A second call writes nothing.
    ///
    /// # Errors
    /// [`ErrorKind::Capacity`], as for [`AdaptiveEncoder::flush`].
    pub fn finish(&mut self, out: &mut [u8]) -> Result<usize> {
        let written =
            self.stage.drain_all(&self.model.code, (!self.finished).then_some(END), out)?;
        self.finished = true;
        Ok(written)
    }

    fn check_unfinished(&self) -> Result<()> {
        match self.finished {
            true => Err(Error::new(ErrorKind::Argument, "the stream is already finished")),
            false => Ok(()),
        }
    }
}

/// Where bits become bytes, and wait for room in the caller's output.
struct OutputStage {
    /// Eight bytes are stored at a time, so there are that many past the last offset.
    bytes: Box<[u8; STAGE_BYTES + 8]>,
    unsent: Range<usize>,
    /// Its lowest `pending_bits` bits, fewer than 8, wait for the rest of their byte.
    pending: u64,
    pending_bits: u32,
    /// The CRC-32 of the bytes staged so far, except those of checksums.
    checksum: crc32fast::Hasher,
}

impl OutputStage {
    fn new(header: &[u8]) -> Result<Self> {
        let (mut bytes, mut checksum) = (zeros()?, crc32fast::Hasher::new());
        <[u8; STAGE_BYTES + 8]>::as_mut_slice(&mut bytes)[..header.len()].copy_from_slice(header);
        checksum.update(header);
        Ok(Self { bytes, unsent: 0..header.len(), pending: 0, pending_bits: 0, checksum })
    }

    /// Stages and tallies the symbols of these `kinds` and `numbers`. The stage must be empty.
    fn add_symbols(&mut self, code: &mut ClassCode, kinds: &[u8], numbers: &[u32]) {
        let (pending, end_bit) = dispatch!(|_cpu| {
            let (bytes, code) = (&mut *self.bytes, &mut *code);
            let (mut pending, mut end_bit) = (self.pending, self.pending_bits);
            for (&kind, &number) in kinds.iter().zip(numbers) {
                let class = kind + width(number);
                let length = code.symbol_bits(class);
                pending = pending << length | code.join(class, number);
                // The store starts with the byte that was incomplete, and so writes it again.
                let word = pending.wrapping_shl((end_bit % 8 + length).wrapping_neg());
                let at = end_bit as usize / 8 % STAGE_BYTES;
                bytes[at..at + 8].copy_from_slice(&word.to_be_bytes());
                end_bit += length;
                code.tally(class);
            }
            (pending, end_bit)
        });
        (self.pending, self.pending_bits) = (pending, end_bit % 8);
        self.unsent = 0..end_bit as usize / 8;
        self.checksum.update(&self.bytes[self.unsent.clone()]);
    }

    /// Moves as many staged bytes as fit to the front of `out`, and returns how many.
    fn drain(&mut self, out: &mut [u8]) -> usize {
        let count = self.unsent.len().min(out.len());
        out[..count].copy_from_slice(&self.bytes[self.unsent.start..][..count]);
        self.unsent.start += count;
        count
    }

    /// Writes all the staged bytes, then the class of a `marker` with its padding and checksum, and
    /// returns how many bytes that is. If they do not all fit, it changes nothing.
    fn drain_all(&mut self, code: &ClassCode, marker: Option<u8>, out: &mut [u8]) -> Result<usize> {
        let bits = marker.map_or(0, |class| self.pending_bits + code.symbol_bits(class));
        let marker_bytes = bits.div_ceil(8) as usize;
        let size = self.unsent.len() + marker.map_or(0, |_| marker_bytes + CHECKSUM_BYTES);
        let out = out.get_mut(..size).ok_or(Error::capacity(size))?;
        let drained = self.drain(out);
        if let Some(class) = marker {
            let word = self.pending << code.symbol_bits(class) | code.join(class, 0);
            let (padded, checksum) = out[drained..].split_at_mut(marker_bytes);
            padded.copy_from_slice(&(word << (64 - bits)).to_be_bytes()[..marker_bytes]);
            self.checksum.update(padded);
            checksum.copy_from_slice(&self.checksum.clone().finalize().to_le_bytes());
            self.pending_bits = 0;
        }
        Ok(size)
    }
}
