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

    /// Copies `from`, which is in this order, to an equally long `to` in the order `target`.
    #[inline(always)]
    pub(crate) fn copy_as<C: Cpu>(self, cpu: C, from: &[u8], target: Self, to: &mut [u8]) {
        if self == target {
            return to.copy_from_slice(from);
        }
        for (from, to) in from.as_chunks().0.iter().zip(to.as_chunks_mut().0) {
            *to = cpu.mirror(from);
        }
        if let (Some(from), Some(to)) = (from.last_chunk(), to.last_chunk_mut()) {
            *to = cpu.mirror(from);
        } else {
            let mut padded = [0; 32];
            padded[..from.len()].copy_from_slice(from);
            to.copy_from_slice(&cpu.mirror(&padded)[..from.len()]);
        }
    }
}
