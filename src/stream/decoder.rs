//! Decoding a plain stream in pieces.

use std::borrow::Borrow;

use super::Progress;
use super::guess::unpack_plain;
use super::unpack::{Lane, read_symbol};
use crate::code::Code;
use crate::error::{Error, ErrorKind, Result};

/// The most bytes that a codeword and the bits before it in its first byte can span.
const CODEWORD_BYTES: usize = 9;

/// What ends a stream.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StreamEnd {
    /// This many symbols.
    Count(u64),
    /// This symbol, which is delivered as the stream's last.
    Symbol(u32),
}

/// Reads a plain stream that arrives in pieces of any size.
///
/// `C` is anything that lends a [`Code`]: `&Code`, `Arc<Code>` or the code itself. However the
/// pieces are cut, the symbols are those of [`Code::decode`], and no byte that lies after the
/// stream is consumed.
pub struct Decoder<C> {
    code: C,
    state: DecoderState,
}

struct DecoderState {
    end: StreamEnd,
    finished: bool,
    /// The symbols delivered so far.
    delivered: u64,
    /// The first `held_bytes` were consumed by earlier calls, but their bits from `held_bit` on are
    /// not yet decoded. The rest is room to put the start of the next input after them.
    held: [u8; 2 * CODEWORD_BYTES],
    held_bytes: usize,
    held_bit: u64,
    /// The bytes consumed before the current call.
    offset: u64,
    last_call: Progress,
}

impl<C: Borrow<Code>> Decoder<C> {
    /// A decoder at the start of a stream.
    ///
    /// # Errors
    /// [`ErrorKind::Symbol`] if the stop symbol has no codeword.
    pub fn new(code: C, end: StreamEnd) -> Result<Self> {
        if let StreamEnd::Symbol(stop) = end {
            code.borrow().codeword(stop)?;
        }
        let state = DecoderState {
            end,
            finished: end == StreamEnd::Count(0),
            delivered: 0,
            held: [0; 2 * CODEWORD_BYTES],
            held_bytes: 0,
            held_bit: 0,
            offset: 0,
            last_call: Progress::default(),
        };
        Ok(Self { code, state })
    }

    /// Decodes until `input` is used up, `symbols` is full or the stream ends. The rest of
    /// `symbols` may be overwritten.
    ///
    /// # Errors
    /// [`ErrorKind::Corrupt`] if bits match no codeword. [`Decoder::progress`] then tells how many
    /// symbols came before them.
    pub fn decode(&mut self, input: &[u8], symbols: &mut [u32]) -> Result<Progress> {
        let state = &mut self.state;
        state.offset += std::mem::take(&mut state.last_call).consumed as u64;
        match state.decode(self.code.borrow(), input, symbols) {
            Ok(()) => Ok(state.last_call),
            Err(error) => {
                let text = "the bits at position {} match no codeword";
                let end = 8 * (state.offset + state.last_call.consumed as u64);
                Err(Error::new(error.kind(), text).with(end - state.held_bits()))
            }
        }
    }

    /// What the last call of [`Decoder::decode`] did, whether or not it failed.
    pub fn progress(&self) -> Progress {
        self.state.last_call
    }

    /// Whether the stream has reached its end.
    pub fn is_finished(&self) -> bool {
        self.state.finished
    }

    /// Checks that the stream is complete, for when no more input will come.
    ///
    /// # Errors
    /// [`ErrorKind::Truncated`] if it is not.
    pub fn finish(&self) -> Result<()> {
        let text = "the stream is incomplete after {} symbols";
        let error = Error::new(ErrorKind::Truncated, text).with(self.state.delivered);
        if self.state.finished { Ok(()) } else { Err(error) }
    }
}

impl DecoderState {
    fn held_bits(&self) -> u64 {
        8 * self.held_bytes as u64 - self.held_bit
    }

    /// Holds `bytes` from position `bit` on.
    fn hold(&mut self, bytes: &[u8], bit: u64) {
        let kept = &bytes[(bit / 8) as usize..];
        self.held[..kept.len()].copy_from_slice(kept);
        (self.held_bytes, self.held_bit) = (kept.len(), bit % 8);
    }

    /// Counts `symbols` as delivered.
    fn deliver(&mut self, symbols: &[u32]) {
        self.delivered += symbols.len() as u64;
        self.last_call.produced += symbols.len();
        self.finished = match self.end {
            StreamEnd::Count(count) => self.delivered == count,
            StreamEnd::Symbol(stop) => symbols.last() == Some(&stop),
        };
    }

    fn decode(&mut self, code: &Code, input: &[u8], out: &mut [u32]) -> Result<()> {
        let Some(mut bit) = self.decode_held(code, input, out)? else { return Ok(()) };
        let mut result = Ok(());
        while result.is_ok() && !self.finished && self.last_call.produced < out.len() {
            let out = &mut out[self.last_call.produced..];
            let wanted = match self.end {
                StreamEnd::Count(count) => count - self.delivered,
                // Whatever is decoded past the stop is wasted, so short streams take short steps.
                StreamEnd::Symbol(_) => (self.delivered / 4).max(16),
            };
            let count = wanted.min(out.len() as u64) as usize;
            let mut lane = Lane { input, bit, out: &mut out[..count] };
            result = unpack_plain(code, &mut lane);
            let (mut end, mut count) = (lane.bit, count - lane.out.len());
            if let StreamEnd::Symbol(stop) = self.end
                && let Some(index) = out[..count].iter().position(|&symbol| symbol == stop)
            {
                let mut lane = Lane { input, bit, out: &mut out[..=index] };
                result = unpack_plain(code, &mut lane);
                (end, count) = (lane.bit, index + 1);
            }
            bit = end;
            self.deliver(&out[..count]);
        }
        let starved = result.as_ref().is_err_and(|error| error.kind() == ErrorKind::Truncated);
        self.last_call.consumed = if starved { input.len() } else { bit.div_ceil(8) as usize };
        self.hold(&input[..self.last_call.consumed], bit);
        if starved { Ok(()) } else { result }
    }

    /// Decodes the codewords that start in the held bytes. Returns the position in `input` at which
    /// to go on, or `None` if this call can do no more.
    fn decode_held(&mut self, code: &Code, input: &[u8], out: &mut [u32]) -> Result<Option<u64>> {
        let (mut joined, added) = (self.held, input.len().min(CODEWORD_BYTES));
        joined[self.held_bytes..][..added].copy_from_slice(&input[..added]);
        let joined = &joined[..self.held_bytes + added];
        let boundary = 8 * self.held_bytes as u64;
        while self.held_bit < boundary {
            let Some(slot) = out.get_mut(self.last_call.produced).filter(|_| !self.finished) else {
                return Ok(None);
            };
            match read_symbol(code, code.bit_order(), joined, self.held_bit) {
                Ok((symbol, length)) => {
                    *slot = symbol;
                    self.held_bit += u64::from(length);
                    self.deliver(&[symbol]);
                }
                // Nine added bytes would complete any codeword, so the input had fewer and is used
                // up.
                Err(error) if error.kind() == ErrorKind::Truncated => {
                    self.hold(joined, self.held_bit);
                    self.last_call.consumed = added;
                    return Ok(None);
                }
                Err(error) => return Err(error),
            }
        }
        Ok(Some(self.held_bit - boundary))
    }
}
