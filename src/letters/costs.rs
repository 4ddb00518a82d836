//! The letters' costs, checked and reduced to their smallest whole numbers.

use crate::error::{Error, ErrorKind, Result};
use crate::memory::{collected, copied, heap_bytes};

/// A letter is a byte.
pub(super) const MOST_LETTERS: usize = 256;
/// The highest cost, once all are divided by their greatest common divisor. The number of levels
/// grows with it, and with that the search's time and the code's tables.
pub(super) const HIGHEST_STEP: usize = 255;

/// A level, where 0 is the root's. For a symbol, 0 means that it has no codeword.
pub(super) type Level = u16;

pub(super) struct Costs {
    /// As the caller gave them.
    pub(super) given: Vec<u32>,
    /// Their greatest common divisor, which is the cost of one level.
    pub(super) unit: u32,
    /// For each letter, how many levels it goes down: its cost divided by `unit`.
    pub(super) steps: Vec<u8>,
}

impl Costs {
    pub(super) fn new(costs: &[u32]) -> Result<Self> {
        if !(2..=MOST_LETTERS).contains(&costs.len()) {
            let text = "a code needs 2 to {} letters, not {}";
            return Err(Error::new(ErrorKind::Argument, text).with(MOST_LETTERS).with(costs.len()));
        }
        if let Some(letter) = costs.iter().position(|&cost| cost == 0) {
            let text = "letter {} costs 0, but every letter must cost at least 1";
            return Err(Error::new(ErrorKind::Argument, text).with(letter));
        }
        let unit = costs.iter().copied().fold(0, greatest_common_divisor);
        if let Some(letter) = costs.iter().position(|&cost| cost / unit > HIGHEST_STEP as u32) {
            let text = "letter {} costs {}, which is more than 255 times the costs' greatest \
                        common divisor, {}: round the costs to a coarser unit";
            return Err(Error::new(ErrorKind::Limit, text)
                .with(letter)
                .with(costs[letter])
                .with(unit));
        }
        let steps = collected(costs.iter().map(|&cost| (cost / unit) as u8))?;
        Ok(Self { given: copied(costs)?, unit, steps })
    }

    /// The deepest level that a code may have. A code's tables have an entry for each level and
    /// letter, and this keeps them within 8 MiB, whatever a stored code claims.
    pub(super) fn deepest_level(&self) -> usize {
        (1 << 21) / self.steps.len().max(32) - 1
    }

    pub(super) fn heap_bytes(&self) -> usize {
        heap_bytes(&self.given) + heap_bytes(&self.steps)
    }
}

fn greatest_common_divisor(first: u32, second: u32) -> u32 {
    if second == 0 { first } else { greatest_common_divisor(second, first % second) }
}
