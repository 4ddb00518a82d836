//! The choices that go with building or loading a code.

use crate::bits::BitOrder;
use crate::error::{Error, ErrorKind, Result};

/// How to build or load a code. Start from [`Options::new`] and set what differs.
///
/// Three options each belong to one scheme: [`cut_depth`](Self::cut_depth),
/// [`jump_bits`](Self::jump_bits) and [`short_length`](Self::short_length). The scheme uses a lower
/// value than the one set if its tables would be out of proportion to the alphabet.
///
/// ```
/// use prefixcode::{BitOrder, Options};
/// let deflate = Options::new().max_length(15).bit_order(BitOrder::LsbFirst);
/// assert_ne!(deflate, Options::new());
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Options {
    pub(crate) max_length: u32,
    pub(crate) bit_order: BitOrder,
    pub(crate) max_alphabet: u64,
    pub(crate) cut_depth: Option<u32>,
    pub(crate) jump_bits: Option<u32>,
    pub(crate) short_length: Option<u32>,
    pub(crate) cache_bytes: Option<u32>,
    pub(crate) adaptive_memory: Option<u32>,
}

impl Options {
    /// The defaults.
    pub const fn new() -> Self {
        Self {
            max_length: 64,
            bit_order: BitOrder::MsbFirst,
            max_alphabet: 1 << 28,
            cut_depth: None,
            jump_bits: None,
            short_length: None,
            cache_bytes: None,
            adaptive_memory: None,
        }
    }

    /// The longest codeword, 1 to 64; by default 64. A deeper code is limited, not refused.
    pub const fn max_length(self, bits: u32) -> Self {
        Self { max_length: bits, ..self }
    }

    /// How plain streams fill their bytes; by default [`BitOrder::MsbFirst`].
    pub const fn bit_order(self, bit_order: BitOrder) -> Self {
        Self { bit_order, ..self }
    }

    /// The most symbols that stored data may make the loader hold; by default 2^28.
    pub const fn max_alphabet(self, symbols: u64) -> Self {
        Self { max_alphabet: symbols, ..self }
    }

    /// For `balanced`: the depth from which subtrees are balanced, 1 to 28. A deeper cut compresses
    /// better and takes more memory. By default `ceil(lg n - sqrt(lg n))` for `n` symbols.
    pub const fn cut_depth(self, depth: u32) -> Self {
        Self { cut_depth: Some(depth), ..self }
    }

    /// For `matrix-jump`: the levels taken in one step, 1 to 16. By default it grows with the
    /// alphabet.
    pub const fn jump_bits(self, levels: u32) -> Self {
        Self { jump_bits: Some(levels), ..self }
    }

    /// For `alphabetic-bsd-fast`: codewords up to this length, 1 to 24, take constant time. By
    /// default it grows with the alphabet.
    pub const fn short_length(self, bits: u32) -> Self {
        Self { short_length: Some(bits), ..self }
    }

    /// For the compact schemes: the most bytes that a code spends on caches of its commonest
    /// symbols. More room is faster, and 0 leaves the caches out. It changes no codeword and is not
    /// stored, so it also applies to loading. By default half a bit a symbol, and at least 2 KiB.
    pub const fn cache_bytes(self, bytes: u32) -> Self {
        Self { cache_bytes: Some(bytes), ..self }
    }

    /// For adaptive coding: the most bytes that a decoder may hold. An encoder writes a stream that
    /// needs no more, and compresses better with more; a decoder refuses a stream that needs more.
    /// By default 2.6 MB.
    pub const fn adaptive_memory(self, bytes: u32) -> Self {
        Self { adaptive_memory: Some(bytes), ..self }
    }

    /// Refuses a value outside its range, whichever scheme it is meant for.
    pub(crate) fn check(&self) -> Result<()> {
        let ranges = [
            (Some(self.max_length), 64, "max_length is {}, but must be 1 to {}"),
            (self.cut_depth, 28, "cut_depth is {}, but must be 1 to {}"),
            (self.jump_bits, 16, "jump_bits is {}, but must be 1 to {}"),
            (self.short_length, 24, "short_length is {}, but must be 1 to {}"),
        ];
        for (value, most, text) in ranges {
            if let Some(value) = value.filter(|value| !(1..=most).contains(value)) {
                return Err(Error::new(ErrorKind::Argument, text).with(value).with(most));
            }
        }
        Ok(())
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}
