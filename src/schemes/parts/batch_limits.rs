//! The limits of a batch: the symbols that a scheme is asked about in one step.

use crate::bits::cpu::WIDTH;

/// The longest codeword that batches handle. Deeper codes go a symbol at a time.
pub(crate) const BATCH_LONGEST: u8 = 31;

/// The most blocks in one batch.
pub(crate) const BATCH_BLOCKS: usize = 126;

/// The most symbols in one batch.
pub(crate) const BATCH: usize = BATCH_BLOCKS * WIDTH;
