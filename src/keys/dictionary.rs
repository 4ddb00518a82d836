//! The tables that code keys: an alphabetic code for each context, and the way from one context to
//! the next.
//!
//! A codeword is held in 16 bits as its *midpoint*: its own bits, then a one, then zeros. For
//! example, the codeword 101 is 1011 0000 0000 0000, halfway through the 16-bit numbers that start
//! with 101. The lowest one gives the length, so encoding needs no second array. The code is
//! alphabetic, so midpoints ascend with their symbols, and decoding can search the same array.
//!
//! Most codewords need no search. The next seven bits of input select a [`DecodeStep`], which holds
//! the byte, the codeword's length and the next context, so each decoded byte waits for one load
//! only.
//!
//! Space: 1 KiB a context, and 512 bytes for each byte that starts a context of two.

use super::context::{Context, ContextLengths, END, MAX_LENGTH, SYMBOLS};
use crate::error::{Error, ErrorKind, Result};
use crate::memory;
use crate::schemes::{Depths, Family, alphabetic};

/// The bits that select a [`DecodeStep`].
const PEEK_BITS: u32 = 7;

/// The most contexts that a dictionary can number.
pub(super) const MAX_CONTEXTS: usize = 1 << 16;

type Midpoints = [u16; SYMBOLS];
type Steps = [DecodeStep; 1 << PEEK_BITS];
type ContextRow = [u16; 256];

/// The memory that one more context takes.
pub(super) const CONTEXT_BYTES: usize = size_of::<Midpoints>() + size_of::<Steps>();

/// The memory of one row, which all contexts of two bytes with the same first byte share.
pub(super) const ROW_BYTES: usize = size_of::<ContextRow>();

/// One decoded symbol: from the lowest bit, its length (6 bits), two flags, its byte (8 bits) and
/// the number of the next context (16 bits).
#[derive(Clone, Copy)]
pub(super) struct DecodeStep(u32);

impl DecodeStep {
    /// The symbol is [`END`].
    const ENDS: u32 = 1 << 6;
    /// The codeword is longer than [`PEEK_BITS`], so a search must finish the job. The field of the
    /// next context then holds the first candidate symbol, and that of the byte how many follow it.
    const LONG: u32 = 1 << 7;

    #[inline]
    pub(super) fn length(self) -> u32 {
        self.0 & 63
    }

    #[inline]
    pub(super) fn byte(self) -> u8 {
        (self.0 >> 8) as u8
    }

    #[inline]
    pub(super) fn next_context(self) -> usize {
        (self.0 >> 16) as usize
    }

    #[inline]
    pub(super) fn ends_key(self) -> bool {
        self.0 & Self::ENDS != 0
    }
}

pub(super) struct Dictionary {
    /// For each value of the byte before last, the index of its row in `rows`.
    row_of: [u16; 256],
    /// A row gives the number of the context for each value of the last byte. Row 0 serves every
    /// byte before last that starts no context of two bytes.
    rows: Vec<ContextRow>,
    midpoints: Vec<Midpoints>,
    steps: Vec<Steps>,
}

impl Dictionary {
    /// Builds the tables, after checking all that they rely on.
    pub(super) fn new(codes: &[(Context, ContextLengths)]) -> Result<Self> {
        check_contexts(codes)?;
        let mut row_of = [0; 256];
        let mut row_count = 1;
        for &(context, _) in codes {
            if let Context::Two(first, _) = context
                && row_of[usize::from(first)] == 0
            {
                row_of[usize::from(first)] = row_count;
                row_count += 1;
            }
        }
        let mut dictionary = Self {
            row_of,
            rows: memory::filled([0; 256], usize::from(row_count))?,
            midpoints: memory::reserved(codes.len())?,
            steps: memory::reserved(codes.len())?,
        };
        for (number, (context, lengths)) in codes.iter().enumerate() {
            dictionary.enter(*context, number as u16);
            dictionary.midpoints.push(midpoints(lengths)?);
        }
        for (number, &(context, _)) in codes.iter().enumerate() {
            let steps = dictionary.steps_of(context, number);
            dictionary.steps.push(steps);
        }
        Ok(dictionary)
    }

    /// Writes `number` into the rows wherever `context` matches. Contexts are entered shortest
    /// first, so a longer one overwrites a shorter one.
    fn enter(&mut self, context: Context, number: u16) {
        match context {
            Context::Any => {}
            Context::One(last) => {
                self.rows.iter_mut().for_each(|row| row[usize::from(last)] = number);
            }
            Context::Two(first, last) => {
                self.rows[usize::from(self.row_of[usize::from(first)])][usize::from(last)] = number;
            }
        }
    }

    /// The decoding table of `context`, whose midpoints are those of this `number`.
    fn steps_of(&self, context: Context, number: usize) -> Steps {
        // In `Any` the last byte is unknown. But it has no context of its own, so by
        // `check_contexts` it starts no context of two bytes either, and its row is 0.
        let row = match context {
            Context::Any => &self.rows[0],
            Context::One(last) | Context::Two(_, last) => self.row(last),
        };
        let mut steps = [DecodeStep(0); 1 << PEEK_BITS];
        for (symbol, &midpoint) in self.midpoints[number].iter().enumerate() {
            let (window, length) = codeword_of(midpoint);
            let first = (window >> (64 - PEEK_BITS)) as usize;
            if length <= PEEK_BITS {
                steps[first..][..1 << (PEEK_BITS - length)].fill(step(symbol, length, row));
            } else if steps[first].0 == 0 {
                steps[first] = DecodeStep((symbol as u32) << 16 | DecodeStep::LONG);
            } else {
                // One more long codeword starts with these bits.
                steps[first].0 += 1 << 8;
            }
        }
        steps
    }

    #[inline]
    fn row(&self, first: u8) -> &ContextRow {
        &self.rows[usize::from(self.row_of[usize::from(first)])]
    }

    /// The number of the context for a symbol that follows the bytes `first` and `last`.
    #[inline]
    pub(super) fn context(&self, first: u8, last: u8) -> usize {
        usize::from(self.row(first)[usize::from(last)])
    }

    /// The codeword of `symbol`, at the top of 64 bits, and its length.
    #[inline]
    pub(super) fn codeword(&self, context: usize, symbol: usize) -> (u64, u32) {
        codeword_of(self.midpoints[context][symbol])
    }

    /// The symbol whose codeword starts `window`, in the `context` that the byte `last` led to.
    #[inline]
    pub(super) fn decode(&self, context: usize, last: u8, window: u64) -> DecodeStep {
        let found = self.steps[context][(window >> (64 - PEEK_BITS)) as usize];
        if found.0 & DecodeStep::LONG == 0 {
            return found;
        }
        let (first, more) = (found.next_context(), usize::from(found.byte()));
        let midpoints = &self.midpoints[context];
        let later = &midpoints[first + 1..][..more];
        let symbol = first + later.partition_point(|&midpoint| codeword_of(midpoint).0 <= window);
        step(symbol, codeword_of(midpoints[symbol]).1, self.row(last))
    }

    /// The contexts and lengths that the dictionary was made from.
    pub(super) fn codes(&self) -> Result<Vec<(Context, ContextLengths)>> {
        let lengths =
            |midpoints: &Midpoints| midpoints.map(|midpoint| codeword_of(midpoint).1 as u8);
        let mut codes =
            memory::collected(self.midpoints.iter().map(|each| (Context::Any, lengths(each))))?;
        for last in 0..=u8::MAX {
            let shorter = usize::from(self.rows[0][usize::from(last)]);
            if shorter != 0 {
                codes[shorter].0 = Context::One(last);
            }
            for first in (0..=u8::MAX).filter(|&first| self.context(first, last) != shorter) {
                codes[self.context(first, last)].0 = Context::Two(first, last);
            }
        }
        Ok(codes)
    }

    pub(super) fn heap_bytes(&self) -> usize {
        memory::heap_bytes(&self.rows)
            + memory::heap_bytes(&self.midpoints)
            + memory::heap_bytes(&self.steps)
    }
}

/// A midpoint's codeword, at the top of 64 bits, and its length.
#[inline]
fn codeword_of(midpoint: u16) -> (u64, u32) {
    let marked = u64::from(midpoint) << 48;
    (marked & marked.wrapping_sub(1), 63u32.wrapping_sub(marked.trailing_zeros()))
}

/// The step for `symbol`, where `row` is that of the byte before it.
#[inline]
fn step(symbol: usize, length: u32, row: &ContextRow) -> DecodeStep {
    if symbol == END {
        return DecodeStep(DecodeStep::ENDS | length);
    }
    let byte = (symbol - 1) as u8;
    DecodeStep(u32::from(row[usize::from(byte)]) << 16 | u32::from(byte) << 8 | length)
}

/// The alphabetic code with these `lengths`, which must give every symbol a codeword.
fn midpoints(lengths: &ContextLengths) -> Result<Midpoints> {
    let is_code = !lengths.contains(&0)
        && Depths::new(lengths, MAX_LENGTH)
            .and_then(|depths| Family::Alphabetic.check(lengths, &depths))
            .is_ok();
    if !is_code {
        let text = "a context's lengths are no complete alphabetic code";
        return Err(Error::new(ErrorKind::Corrupt, text));
    }
    let mut midpoints = [0; SYMBOLS];
    for (midpoint, codeword) in midpoints.iter_mut().zip(alphabetic::codewords(lengths)) {
        *midpoint = (codeword.window() >> 48) as u16 | 1 << (MAX_LENGTH - codeword.length);
    }
    Ok(midpoints)
}

/// Checks that the contexts ascend from `Any`, and that the first byte of each `Two` has a `One`.
/// The second rule ensures that a context and the next byte are enough to tell the next context.
fn check_contexts(codes: &[(Context, ContextLengths)]) -> Result<()> {
    let corrupt = |text| Err(Error::new(ErrorKind::Corrupt, text));
    if codes.len() > MAX_CONTEXTS {
        return corrupt("the dictionary has more than 65536 contexts");
    }
    if !matches!(codes, [(Context::Any, _), ..]) || !codes.is_sorted_by(|a, b| a.0 < b.0) {
        return corrupt("the contexts do not ascend from the empty one");
    }
    let has = |wanted| codes.binary_search_by_key(&wanted, |code| code.0).is_ok();
    let is_stray = |context| matches!(context, Context::Two(first, _) if !has(Context::One(first)));
    if codes.iter().any(|code| is_stray(code.0)) {
        return corrupt("a context of two bytes lacks the context of its first byte");
    }
    Ok(())
}
