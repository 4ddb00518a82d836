//! Encoding a plain stream in pieces.

use std::borrow::Borrow;
use std::ops::Range;

use super::pack::{FULL, pack};
use super::{Padding, Progress};
use crate::bits::Sink;
use crate::code::Code;
use crate::error::{Error, ErrorKind, Result};

/// Writes a plain stream from symbols that arrive in pieces, into buffers of any size.
///
/// `C` is anything that lends a [`Code`]: `&Code`, `Arc<Code>` or the code itself. However the
/// pieces are cut, the bytes are those of [`Code::encode`]. To end a stream at a stop symbol,
/// encode that symbol last.
pub struct Encoder<C> {
    code: C,
    state: EncoderState,
}

#[derive(Clone, Default)]
struct EncoderState {
    sink: Sink,
    /// Bytes of the last symbol that the output had no room for.
    spill: [u8; 8],
    unsent: Range<usize>,
    bits: u64,
    finishing: bool,
}

impl EncoderState {
    /// Moves spilled bytes to the front of `out`, and returns how many.
    fn drain(&mut self, out: &mut [u8]) -> usize {
        let count = self.unsent.len().min(out.len());
        out[..count].copy_from_slice(&self.spill[self.unsent.start..][..count]);
        self.unsent.start += count;
        count
    }

    fn encode(&mut self, code: &Code, symbols: &[u32], out: &mut [u8]) -> Result<Progress> {
        let mut done = Progress { consumed: 0, produced: self.drain(out) };
        while done.consumed < symbols.len() && self.unsent.is_empty() {
            let (symbols, out) = (&symbols[done.consumed..], &mut out[done.produced..]);
            let before = self.sink.pending_bits();
            let sure_to_fit = out.len().saturating_mul(8) / usize::from(code.longest().max(1));
            let count = sure_to_fit.clamp(1, symbols.len());
            let target = if sure_to_fit > 0 { &mut *out } else { &mut self.spill[..] };
            let whole = pack(code, &symbols[..count], &mut self.sink, code.bit_order(), target)?;
            self.bits += 8 * whole as u64 + self.sink.pending_bits() as u64 - before as u64;
            self.unsent = 0..if sure_to_fit > 0 { 0 } else { whole };
            done.consumed += count;
            done.produced += if sure_to_fit > 0 { whole } else { self.drain(out) };
        }
        Ok(done)
    }
}

impl<C: Borrow<Code>> Encoder<C> {
    /// An encoder at the start of a stream.
    pub fn new(code: C) -> Self {
        Self { code, state: EncoderState::default() }
    }

    /// Encodes until `symbols` are used up or `out` is full. The rest of `out` may be overwritten.
    ///
    /// # Errors
    /// [`ErrorKind::Symbol`] if a symbol has no codeword, and [`ErrorKind::Argument`] after
    /// [`Encoder::finish`]. A call that fails has consumed and produced nothing.
    pub fn encode(&mut self, symbols: &[u32], out: &mut [u8]) -> Result<Progress> {
        if self.state.finishing {
            return Err(Error::new(ErrorKind::Argument, "the stream is already finished"));
        }
        let mut state = self.state.clone();
        let done = state.encode(self.code.borrow(), symbols, out)?;
        self.state = state;
        Ok(done)
    }

    /// Ends the stream: writes the bytes still held, at most 9, and returns how many it wrote.
    ///
    /// With less room than that, call it again until it returns 0.
    ///
    /// # Errors
    /// [`ErrorKind::Capacity`] if bytes are left and `out` is empty.
    pub fn finish(&mut self, padding: Padding, out: &mut [u8]) -> Result<usize> {
        let state = &mut self.state;
        if out.is_empty() && (!state.unsent.is_empty() || state.sink.pending_bits() > 0) {
            return Err(FULL);
        }
        state.finishing = true;
        let drained = state.drain(out);
        let order = self.code.borrow().bit_order();
        Ok(drained + state.sink.flush(padding.byte(), order, &mut out[drained..]).unwrap_or(0))
    }

    /// The bits that the symbols so far take, without padding.
    pub fn bits(&self) -> u64 {
        self.state.bits
    }
}
