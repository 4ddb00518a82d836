//! The public [`LetterCode`]: building one, and coding with it in batches.

use std::fmt;

use super::costs::{Costs, Level};
use super::leaf_order::LeafOrder;
use super::shape::{Fault, Shape};
use super::weights;
use crate::bits::cpu::{Block, Scratch, WIDTH};
use crate::code::MAX_SYMBOLS;
use crate::error::{Error, ErrorKind, Result};
use crate::memory::{filled, reserved};
use crate::options::Options;
use crate::schemes::{BATCH, BATCH_BLOCKS};
use crate::stream::Progress;

/// A prefix-free code over 2 to 256 letters, each with its own cost. It takes a few bits a symbol,
/// and it never changes, so threads share it freely.
///
/// A letter takes one byte, which holds its index among the costs.
///
/// ```
/// use prefixcode::{LetterCode, Options};
///
/// // Letter 0 is a dot, and letter 1 is a dash that takes twice as long.
/// let code = LetterCode::build(&[8, 5, 3, 2, 1], &[1, 2], &Options::new())?;
/// assert_eq!((code.codeword(1)?, code.cost(1)?), (vec![1, 0], 3));
///
/// let mut letters = vec![0; code.encode_bound(3)];
/// let size = code.encode(&[0, 4, 1], &mut letters)?;
/// assert_eq!(letters[..size], [0, 0, 0, 1, 1, 1, 0]);
///
/// let mut symbols = [0; 3];
/// code.decode(&letters[..size], &mut symbols)?;
/// assert_eq!(symbols, [0, 4, 1]);
/// # Ok::<(), prefixcode::Error>(())
/// ```
pub struct LetterCode {
    shape: Shape,
    order: LeafOrder,
    alphabet: u32,
}

impl LetterCode {
    /// The code in which symbol `i` has `weights[i]` and letter `j` costs `costs[j]`, with as low a
    /// total cost as can be found. For equal costs that is the optimum. None of the `options`
    /// applies.
    ///
    /// A weight of 0 gets no codeword, a lone symbol gets the cheapest letter, and no symbol at all
    /// gives a valid empty code. The same arguments give the same code everywhere.
    ///
    /// # Errors
    /// - [`ErrorKind::Argument`] for fewer than 2 or more than 256 letters, or a cost of 0.
    /// - [`ErrorKind::Limit`] for more than 2^30 weights, or a cost that is more than 255 times the
    ///   costs' greatest common divisor.
    pub fn build(weights: &[u64], costs: &[u32], options: &Options) -> Result<Self> {
        options.check()?;
        let costs = Costs::new(costs)?;
        if weights.len() > MAX_SYMBOLS {
            let text = "a code may have {} symbols, not {}";
            return Err(Error::new(ErrorKind::Limit, text).with(MAX_SYMBOLS).with(weights.len()));
        }
        Self::from_levels(&weights::levels(weights, &costs)?, costs)
    }

    /// The code in which symbol `i` has `levels[i]`, if the levels leave room for one.
    pub(super) fn from_levels(levels: &[Level], costs: Costs) -> Result<Self> {
        let last_level = levels.iter().copied().max().unwrap_or(0);
        let mut leaves = filled(0, usize::from(last_level) + 1)?;
        levels.iter().for_each(|&level| leaves[usize::from(level)] += 1);
        leaves[0] = 0;
        let shape = Shape::new(costs, &leaves)?;
        Ok(Self { shape, order: LeafOrder::new(levels, &leaves)?, alphabet: levels.len() as u32 })
    }

    /// Each symbol's level, as [`LetterCode::from_levels`] took it.
    pub(super) fn levels(&self) -> Result<Vec<Level>> {
        let mut levels = reserved(self.alphabet())?;
        let mut scratch = Scratch::<Block, BATCH_BLOCKS>::new();
        for first in (0..self.alphabet).step_by(BATCH) {
            let symbols = first..self.alphabet.min(first + BATCH as u32);
            let leaves = translate(&mut scratch, symbols, |batch| self.order.to_leaves(batch));
            levels.extend(leaves.iter().map(|&leaf| match leaf < self.shape.used() {
                true => self.shape.level_of(leaf) as Level,
                false => 0,
            }));
        }
        Ok(levels)
    }

    /// The letters' costs, as they were given.
    pub fn costs(&self) -> &[u32] {
        &self.shape.costs.given
    }

    /// The number of weights that the code was made from.
    pub fn alphabet(&self) -> usize {
        self.alphabet as usize
    }

    /// How many symbols have a codeword.
    pub fn used(&self) -> usize {
        self.shape.used() as usize
    }

    /// Every byte that the code takes.
    pub fn memory(&self) -> usize {
        size_of::<Self>() + self.shape.heap_bytes() + self.order.heap_bytes()
    }

    /// The letters of the codeword of `symbol`.
    ///
    /// # Errors
    /// [`ErrorKind::Symbol`] if it has none.
    pub fn codeword(&self, symbol: u32) -> Result<Vec<u8>> {
        let mut letters = filled(0, self.encode_bound(1))?;
        let size = self.encode(&[symbol], &mut letters)?;
        letters.truncate(size);
        Ok(letters)
    }

    /// The sum of the costs of the letters in the codeword of `symbol`.
    ///
    /// # Errors
    /// [`ErrorKind::Symbol`] if it has none.
    pub fn cost(&self, symbol: u32) -> Result<u64> {
        let leaf = self.leaves_of(&[symbol], &mut Scratch::new())?[0];
        Ok(self.shape.level_of(leaf) as u64 * u64::from(self.shape.costs.unit))
    }

    /// Room enough for the letters of any `count` symbols.
    pub fn encode_bound(&self, count: usize) -> usize {
        count.saturating_mul(self.shape.most_letters())
    }

    /// Writes the codewords of `symbols` one after another, and returns how many letters they have.
    /// The rest of `out` may be overwritten.
    ///
    /// # Errors
    /// [`ErrorKind::Symbol`] if a symbol has no codeword, and [`ErrorKind::Capacity`] if `out` is
    /// too small. [`Error::needed`] then gives the exact size.
    pub fn encode(&self, symbols: &[u32], out: &mut [u8]) -> Result<usize> {
        let (mut scratch, mut end) = (Scratch::new(), 0);
        for symbols in symbols.chunks(BATCH) {
            end = self.shape.write(self.leaves_of(symbols, &mut scratch)?, out, end);
            // Letters that do not fit are still counted, and on a 32-bit machine that could
            // overflow.
            end = end.min(isize::MAX as usize + 1);
        }
        if end <= out.len() { Ok(end) } else { Err(Error::capacity(end)) }
    }

    /// Decodes until the `letters` are used up or `symbols` is full.
    ///
    /// # Errors
    /// [`ErrorKind::Truncated`] if the letters end inside a codeword, and [`ErrorKind::Corrupt`]
    /// for a byte that is no letter, or for letters that start no codeword.
    pub fn decode(&self, letters: &[u8], symbols: &mut [u32]) -> Result<Progress> {
        let (done, outcome) = self.decode_prefix(letters, symbols);
        outcome.map(|()| done)
    }

    /// As [`LetterCode::decode`], but it also tells how far it got before a fault. The symbols up
    /// to there are good, and `consumed` is where the faulty codeword starts. To decode letters
    /// that arrive in pieces, keep those from there on after [`ErrorKind::Truncated`].
    pub fn decode_prefix(&self, letters: &[u8], symbols: &mut [u32]) -> (Progress, Result<()>) {
        let (mut scratch, mut done) = (Scratch::new(), Progress::default());
        for symbols in symbols.chunks_mut(BATCH) {
            let (mut count, mut outcome) = (0, Ok(()));
            while count < symbols.len() && done.consumed < letters.len() {
                match self.shape.read(letters, done.consumed) {
                    Ok(read) => (symbols[count], done.consumed) = read,
                    Err(fault) => {
                        outcome = Err(self.describe(fault, letters, done.consumed));
                        break;
                    }
                }
                count += 1;
            }
            let leaves = symbols[..count].iter().copied();
            let found = translate(&mut scratch, leaves, |batch| self.order.to_symbols(batch));
            symbols[..count].copy_from_slice(found);
            done.produced += count;
            if count < symbols.len() {
                return (done, outcome);
            }
        }
        (done, Ok(()))
    }

    /// The leaves of up to a batch of `symbols`.
    fn leaves_of<'a>(
        &self,
        symbols: &[u32],
        scratch: &'a mut Scratch<Block, BATCH_BLOCKS>,
    ) -> Result<&'a [u32]> {
        // The length trees must not see a symbol outside the alphabet. The symbols before such a
        // one are still looked up, because the error names the first symbol that has no codeword.
        let inside = symbols.iter().take_while(|&&symbol| symbol < self.alphabet).count();
        let known = symbols[..inside].iter().copied();
        let leaves = translate(scratch, known, |batch| self.order.to_leaves(batch));
        let used = self.shape.used();
        match symbols.get(leaves.iter().take_while(|&&leaf| leaf < used).count()) {
            Some(&symbol) => Err(Error::symbol(symbol)),
            None => Ok(leaves),
        }
    }

    /// The error for a `fault` in the codeword that starts at `letters[start]`.
    #[cold]
    fn describe(&self, fault: Fault, letters: &[u8], start: usize) -> Error {
        match fault {
            Fault::Cut => {
                let text = "the letters end inside the codeword that starts at offset {}";
                Error::new(ErrorKind::Truncated, text).with(start)
            }
            Fault::UnknownLetter(at) => {
                let text = "the byte at offset {} is {}, but the code has only {} letters";
                let error = Error::new(ErrorKind::Corrupt, text);
                error.with(at).with(letters[at]).with(self.costs().len())
            }
            Fault::NoCodeword(at) => {
                let text = "no codeword starts with the letters at offsets {} to {}";
                Error::new(ErrorKind::Corrupt, text).with(start).with(at)
            }
        }
    }
}

/// Puts up to a batch of `values` in whole blocks of `scratch`, and returns what `convert` makes of
/// them. The spare lanes hold 0, which is a valid symbol and a valid leaf wherever there is any.
fn translate(
    scratch: &mut Scratch<Block, BATCH_BLOCKS>,
    values: impl ExactSizeIterator<Item = u32>,
    convert: impl FnOnce(&mut [Block]),
) -> &[u32] {
    let count = values.len();
    let batch = scratch.take(count.div_ceil(WIDTH));
    batch.as_flattened_mut().iter_mut().zip(values).for_each(|(lane, value)| *lane = value);
    if count > 0 {
        convert(batch);
    }
    &batch.as_flattened()[..count]
}

impl fmt::Debug for LetterCode {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("LetterCode")
            .field("costs", &self.costs())
            .field("alphabet", &self.alphabet)
            .field("used", &self.used())
            .finish_non_exhaustive()
    }
}
