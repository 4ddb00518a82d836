//! The two ways to fill a byte with bits.

use super::cpu::Cpu;

/// Which end of a byte the first bit of a stream goes to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum BitOrder {
    /// A byte fills from its top bit: JPEG, bzip2, HPACK, `memcmp` order.
    #[default]
    MsbFirst,
    /// A byte fills from its bottom bit: DEFLATE, Brotli, Vorbis.
    LsbFirst,
}

impl BitOrder {
    /// The 64 bits of `bytes` from position `bit`, with zeros past the end. The first bit is the
    /// highest under `MsbFirst`, and the lowest under `LsbFirst`.
    #[inline]
    pub(crate) fn peek(self, bytes: &[u8], bit: u64) -> u64 {
        let rest = bytes.get((bit / 8) as usize..).unwrap_or_default();
        let [near @ .., ninth]: [u8; 9] = rest.first_chunk().copied().unwrap_or_else(|| {
            let mut padded = [0; 9];
            padded[..rest.len()].copy_from_slice(rest);
            padded
        });
        let (ninth, skip) = (u64::from(ninth), bit % 8);
        match self {
            Self::MsbFirst => u64::from_be_bytes(near) << skip | ninth << skip >> 8,
            Self::LsbFirst => u64::from_le_bytes(near) >> skip | ninth << 56 << (8 - skip),
        }
    }

    /// As [`BitOrder::peek`], but with the first bit highest in either order.
    #[inline]
    pub(crate) fn window(self, bytes: &[u8], bit: u64) -> u64 {
        match self {
            Self::MsbFirst => self.peek(bytes, bit),
            Self::LsbFirst => self.peek(bytes, bit).reverse_bits(),
        }
    }
}

/// Turns `chunks` from one order into the other.
#[inline(always)]
pub(crate) fn mirror_all(cpu: impl Cpu, chunks: &mut [[u8; 32]]) {
    for chunk in chunks {
        *chunk = cpu.mirror(chunk);
    }
}
