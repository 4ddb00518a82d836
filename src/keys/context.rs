//! Contexts and their codeword lengths. Training produces these, and they are all that is stored.

/// The symbols of every context: [`END`], then each byte plus one.
pub(super) const SYMBOLS: usize = 257;

/// The symbol that closes a key. It sorts below every byte, so a key precedes its extensions.
pub(super) const END: usize = 0;

/// The longest codeword, in bits.
pub(super) const MAX_LENGTH: u8 = 15;

/// The codeword length of each symbol.
pub(super) type ContextLengths = [u8; SYMBOLS];

/// What stands before a symbol. A key counts as following two NUL bytes, and each of its symbols
/// takes the code of the longest context that the dictionary has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Context {
    /// Anything.
    Any,
    /// This byte.
    One(u8),
    /// These two bytes, the earlier first.
    Two(u8, u8),
}

/// The symbol that stands for `byte`.
#[inline]
pub(super) fn symbol_of(byte: u8) -> usize {
    usize::from(byte) + 1
}
