//! The two ways to fill a byte with bits.

/// Which end of a byte the first bit of a stream goes to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum BitOrder {
    /// A byte fills from its top bit: JPEG, bzip2, HPACK, `memcmp` order.
    #[default]
    MsbFirst,
    /// A byte fills from its bottom bit: DEFLATE, Brotli, Vorbis.
    LsbFirst,
}
