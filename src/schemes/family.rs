//! The families: rules from codeword lengths to codewords.

use super::{Depths, alphabetic};
use crate::error::{Error, ErrorKind, Result};
use crate::lengths;
use crate::options::Options;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Family {
    Canonical,
    Alphabetic,
    /// Alphabetic codes whose subtrees at a cut are balanced, which the model checks.
    Balanced,
    Matrix,
}

impl Family {
    /// The family's best lengths for `weights`.
    pub(crate) fn lengths(self, weights: &[u64], options: &Options) -> Result<Vec<u8>> {
        let limit = options.max_length as u8;
        match self {
            Self::Canonical | Self::Matrix => lengths::huffman(weights, limit),
            Self::Alphabetic => lengths::alphabetic(weights, limit),
            Self::Balanced => lengths::balanced(weights, limit, options.cut_depth),
        }
    }

    /// Refuses `lengths`, whose counts are `depths`, if no code of the family has them.
    pub(crate) fn check(self, lengths: &[u8], depths: &Depths) -> Result<()> {
        let trivial = depths.used() <= 1 && depths.longest() <= 1;
        if !depths.is_complete()? && !trivial && self != Self::Canonical {
            let text = "the lengths leave codewords unused, which only the tree and canonical \
                        schemes allow";
            return Err(Error::new(ErrorKind::NoCode, text));
        }
        match self {
            Self::Canonical | Self::Matrix => Ok(()),
            Self::Alphabetic | Self::Balanced => alphabetic::check_order(lengths),
        }
    }
}
