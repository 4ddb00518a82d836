//! The ways to make a [`Code`].

use super::description::check_count;
use super::{Code, Description};
use crate::error::{Error, ErrorKind, Result};
use crate::memory::{collected, copied, filled};
use crate::options::Options;
use crate::schemes::{Codeword, Depths, Scheme};

impl Description {
    fn new(lengths: Vec<u8>, scheme: Scheme, options: &Options) -> Self {
        let (bit_order, parameter) = (options.bit_order, scheme.parameter(options));
        Self { scheme, bit_order, parameter, ids: None, lengths, codewords: None }
    }

    /// The best code of the scheme's family for `weights`.
    fn from_weights(weights: &[u64], scheme: Scheme, options: &Options) -> Result<Self> {
        options.check()?;
        check_count(weights.len())?;
        Ok(Self::new(scheme.family().lengths(weights, options)?, scheme, options))
    }

    /// The caller's own `lengths`.
    fn from_lengths(lengths: Vec<u8>, scheme: Scheme, options: &Options) -> Result<Self> {
        options.check()?;
        check_count(lengths.len())?;
        Depths::new(&lengths, options.max_length as u8)?;
        Ok(Self::new(lengths, scheme, options))
    }
}

impl Code {
    /// The best code of the scheme's family in which symbol `i` has `weights[i]`.
    ///
    /// A weight of 0 gets no codeword, a lone symbol gets the codeword `0`, and no symbol at all
    /// gives a valid empty code. The same arguments give the same code everywhere.
    ///
    /// # Errors
    /// [`ErrorKind::NoCode`] if the symbols do not fit [`Options::max_length`], and
    /// [`ErrorKind::Limit`] for more than 2^30 weights.
    pub fn build(weights: &[u64], scheme: Scheme, options: &Options) -> Result<Self> {
        Self::assemble_within(
            Description::from_weights(weights, scheme, options)?,
            options.cache_bytes,
        )
    }

    /// As [`Code::build`], where symbol `symbols[i]` has `weights[i]`.
    ///
    /// The ids may be any, in any order. Memory follows their number, and an alphabetic code keeps
    /// their numeric order.
    ///
    /// # Errors
    /// Also [`ErrorKind::Argument`] for a repeated id, or slices of different lengths.
    pub fn build_sparse(
        symbols: &[u32],
        weights: &[u64],
        scheme: Scheme,
        options: &Options,
    ) -> Result<Self> {
        if symbols.len() != weights.len() {
            let text = "there are {} symbols but {} weights";
            return Err(Error::new(ErrorKind::Argument, text)
                .with(symbols.len())
                .with(weights.len()));
        }
        check_count(symbols.len())?;
        let mut order = collected(symbols.iter().copied().zip(0u32..))?;
        order.sort_unstable_by_key(|&(id, _)| id);
        if let Some(pair) = order.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(Error::new(ErrorKind::Argument, "symbol {} is given twice").with(pair[0].0));
        }
        order.retain(|&(_, index)| weights[index as usize] > 0);
        let ids = collected(order.iter().map(|&(id, _)| id))?;
        let weights = collected(order.into_iter().map(|(_, index)| weights[index as usize]))?;
        let description = Description::from_weights(&weights, scheme, options)?;
        drop(weights);
        Self::assemble_within(Description { ids: Some(ids), ..description }, options.cache_bytes)
    }

    /// The code of the scheme's family in which symbol `i` has a codeword of `lengths[i]` bits, or
    /// none for a length of 0.
    ///
    /// # Errors
    /// [`ErrorKind::NoCode`] if the family has no such code. Every scheme takes a lone length of 1;
    /// only the tree and canonical schemes take other incomplete codes.
    pub fn from_lengths(lengths: &[u8], scheme: Scheme, options: &Options) -> Result<Self> {
        check_count(lengths.len())?;
        let description = Description::from_lengths(copied(lengths)?, scheme, options)?;
        Self::assemble_within(description, options.cache_bytes)
    }

    /// The code in which symbol `i` has `codewords[i]`, or none for a length of 0, held as
    /// [`Scheme::Tree`]. It need not be complete.
    ///
    /// # Errors
    /// [`ErrorKind::NoCode`] if one codeword starts another or passes [`Options::max_length`], and
    /// [`ErrorKind::Argument`] if one has bits set above its length.
    pub fn from_codewords(codewords: &[Codeword], options: &Options) -> Result<Self> {
        check_count(codewords.len())?;
        let lengths = collected(codewords.iter().map(|codeword| codeword.length))?;
        let description = Description::from_lengths(lengths, Scheme::Tree, options)?;
        let codewords = Some(collected(codewords.iter().map(|codeword| codeword.bits))?);
        Self::assemble_within(Description { codewords, ..description }, options.cache_bytes)
    }

    /// The same codewords in another scheme.
    ///
    /// # Errors
    /// [`ErrorKind::NoCode`] if that would change a codeword, which it never does into
    /// [`Scheme::Tree`], or within a family unless the codewords were given.
    pub fn convert(&self, scheme: Scheme) -> Result<Self> {
        let parameter = self.parameter.filter(|_| scheme == self.scheme);
        let description = Description { scheme, parameter, codewords: None, ..self.describe()? };
        let same_rule = scheme.family() == self.scheme.family() && !self.free_codewords;
        if scheme == Scheme::Tree && !same_rule {
            let mut codewords = filled(0, description.lengths.len())?;
            let used = codewords.iter_mut().zip(&description.lengths).filter(|entry| *entry.1 > 0);
            used.zip(self.codewords()).for_each(|((bits, _), (_, word))| *bits = word.bits);
            let description = Description { codewords: Some(codewords), ..description };
            return Self::assemble_within(description, self.cache_bytes);
        }
        let converted = Self::assemble_within(description, self.cache_bytes)?;
        if !same_rule {
            let mut pairs = self.codewords().zip(converted.codewords());
            if let Some(((symbol, _), _)) = pairs.find(|(old, new)| old != new) {
                let text = "that scheme would give symbol {} another codeword";
                return Err(Error::new(ErrorKind::NoCode, text).with(symbol));
            }
        }
        Ok(converted)
    }
}
