//! The bits after a stream's last codeword.

/// What fills the last byte of a stream.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Padding {
    /// Zero bits, as in DEFLATE and in this library's own streams.
    #[default]
    Zeros,
    /// One bits, as in JPEG and HPACK.
    Ones,
}

impl Padding {
    /// A whole byte of such bits.
    pub(super) fn byte(self) -> u8 {
        if self == Self::Ones { u8::MAX } else { 0 }
    }
}
