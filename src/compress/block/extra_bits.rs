//! Rounds magnitudes to tokens, and stores the bits that the rounding drops, lowest bit first.

use crate::bits::cpu::dispatch;
use crate::compress::input::peek_low_first;
use crate::compress::output::{Bits, Output};
use crate::compress::word::Word;
use crate::error::Result;
use crate::stored::envelope::{Reader, corrupt};

/// Tokens are tested this many at a time for having no extra bits, as in calm data most have none.
const STRETCH: usize = 16;

/// The extra bits of this many tokens are moved at once, if they fit in one load or store.
const BATCH: usize = 4;

const BATCH_BITS: u32 = Bits::<false>::MOST;

/// The division of magnitudes into bins.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::compress) struct Binning {
    /// How many bits below its highest one a token keeps of a magnitude.
    pub(super) mantissa_bits: u32,
}

impl Binning {
    /// Every magnitude below 256 is its own token.
    pub(super) const EXACT: Self = Self { mantissa_bits: 7 };

    /// The finest binning whose tokens cover every 64-bit magnitude.
    pub(super) const COARSE: Self = Self { mantissa_bits: 2 };

    /// The binning to use for magnitudes up to `largest`. A mantissa of more than 4 bits would not
    /// save what its longer list of codeword lengths costs.
    pub(super) fn up_to(largest: u64) -> Self {
        match largest {
            0..0x100 => Self::EXACT,
            0x100..0x8_0000 => Self { mantissa_bits: 4 },
            0x8_0000..0x4_0000_0000 => Self { mantissa_bits: 3 },
            _ => Self::COARSE,
        }
    }

    /// The token of a `magnitude` that this binning covers.
    #[inline(always)]
    pub(super) fn token(self, magnitude: u64) -> u8 {
        let dropped = (magnitude | 1 << self.mantissa_bits).ilog2() - self.mantissa_bits;
        ((dropped << self.mantissa_bits) + (magnitude >> dropped) as u32) as u8
    }

    #[inline(always)]
    pub(super) fn extra_bits(self, token: u8) -> u32 {
        (u32::from(token) >> self.mantissa_bits).saturating_sub(1)
    }

    /// The least magnitude with this `token`.
    #[inline(always)]
    fn floor(self, token: u8) -> u64 {
        let dropped = self.extra_bits(token);
        u64::from(u32::from(token) - (dropped << self.mantissa_bits)).wrapping_shl(dropped)
    }

    /// Sets the `tokens` of `magnitudes`, none of which is above `largest`.
    pub(super) fn tokenize<N: Word>(self, magnitudes: &[N], largest: u64, tokens: &mut [u8]) {
        let pairs = tokens.iter_mut().zip(magnitudes);
        dispatch!(|_cpu| if self == Self::EXACT {
            pairs.for_each(|(token, magnitude)| *token = magnitude.widen() as u8);
        } else if largest < 1 << f32::MANTISSA_DIGITS {
            // Vectors have no instruction that finds the highest bit, but converting to `f32` does it,
            // and leaves the exponent and the top of the mantissa side by side as a token has them.
            let (least_normal, shift) = (1 << self.mantissa_bits, 23 - self.mantissa_bits);
            let bias = (126 + self.mantissa_bits as i32) << self.mantissa_bits;
            for (token, magnitude) in pairs {
                let magnitude = magnitude.widen() as i32;
                let rounded = ((magnitude as f32).to_bits() >> shift) as i32 - bias;
                *token = rounded.max(magnitude.min(least_normal)) as u8;
            }
        } else {
            pairs.for_each(|(token, magnitude)| *token = self.token(magnitude.widen()));
        });
    }

    /// Whether no token of a `stretch` has extra bits.
    #[inline(always)]
    fn is_exact(self, stretch: &[u8; STRETCH]) -> bool {
        let high_bits = u64::from_le_bytes([(0xFEu32 << self.mantissa_bits) as u8; 8]);
        let stretch = u128::from_le_bytes(*stretch);
        (stretch as u64 | (stretch >> 64) as u64) & high_bits == 0
    }

    #[inline(always)]
    fn widths(self) -> [u8; 256] {
        std::array::from_fn(|token| self.extra_bits(token as u8) as u8)
    }
}

#[inline(always)]
fn low_bits(value: u64, count: u32) -> u64 {
    value & !(u64::MAX.wrapping_shl(count))
}

/// Writes the extra bits of `magnitudes`, which have these `tokens`.
pub(super) fn write<N: Word>(binning: Binning, magnitudes: &[N], tokens: &[u8], out: &mut Output) {
    dispatch!(|_cpu| out.bits(
        #[inline(always)]
        |bits: &mut Bits<false>| {
            let widths = binning.widths();
            let (stretches, last_tokens) = tokens.as_chunks::<STRETCH>();
            let (wholes, last_magnitudes) = magnitudes.as_chunks::<STRETCH>();
            for (tokens, magnitudes) in stretches.iter().zip(wholes) {
                if binning.is_exact(tokens) {
                    continue;
                }
                let batches = magnitudes.as_chunks::<BATCH>().0;
                for (tokens, magnitudes) in tokens.as_chunks::<BATCH>().0.iter().zip(batches) {
                    let (mut joined, mut total) = (0, 0);
                    for (&token, magnitude) in tokens.iter().zip(magnitudes) {
                        let width = u32::from(widths[usize::from(token)]);
                        joined |= low_bits(magnitude.widen(), width).wrapping_shl(total);
                        total += width;
                    }
                    if total <= BATCH_BITS {
                        bits.put(joined, total);
                    } else {
                        write_singly(&widths, magnitudes, tokens, bits);
                    }
                }
            }
            write_singly(&widths, last_magnitudes, last_tokens, bits);
        }
    ));
}

#[inline(always)]
fn write_singly<N: Word>(
    widths: &[u8; 256],
    magnitudes: &[N],
    tokens: &[u8],
    bits: &mut Bits<false>,
) {
    for (&token, magnitude) in tokens.iter().zip(magnitudes) {
        let (mut magnitude, mut width) = (magnitude.widen(), u32::from(widths[usize::from(token)]));
        if N::BITS > BATCH_BITS && width > BATCH_BITS {
            bits.put(low_bits(magnitude, 32), 32);
            (magnitude, width) = (magnitude >> 32, width - 32);
        }
        bits.put(low_bits(magnitude, width), width);
    }
}

/// Sets `magnitudes` from their `tokens` and the extra bits that come next in `reader`.
pub(super) fn read<N: Word>(
    binning: Binning,
    tokens: &[u8],
    reader: &mut Reader,
    magnitudes: &mut [N],
) -> Result<()> {
    let input = reader.rest();
    let mut position = 0;
    dispatch!(|_cpu| {
        let highest = tokens.iter().fold(0, |most, &token| most.max(token));
        if binning.extra_bits(highest) + binning.mantissa_bits >= N::BITS {
            let text = "a block has the token {}, which stands for more than {} bits";
            return Err(corrupt(text).with(highest).with(N::BITS));
        }
        let bins = Bins {
            widths: binning.widths(),
            floors: std::array::from_fn(|token| N::truncate(binning.floor(token as u8))),
        };
        let (stretches, last_tokens) = tokens.as_chunks::<STRETCH>();
        let (wholes, last_magnitudes) = magnitudes.as_chunks_mut::<STRETCH>();
        for (tokens, magnitudes) in stretches.iter().zip(wholes) {
            if binning.is_exact(tokens) {
                *magnitudes = tokens.map(|token| N::truncate(token.into()));
                continue;
            }
            let batches = magnitudes.as_chunks_mut::<BATCH>().0;
            for (tokens, magnitudes) in tokens.as_chunks::<BATCH>().0.iter().zip(batches) {
                let (mut window, mut total) = (peek_low_first(input, position), 0);
                for (&token, magnitude) in tokens.iter().zip(magnitudes.iter_mut()) {
                    let width = u32::from(bins.widths[usize::from(token)]);
                    *magnitude =
                        bins.floors[usize::from(token)].plus(N::truncate(low_bits(window, width)));
                    (window, total) = (window.wrapping_shr(width), total + width);
                }
                if total > BATCH_BITS {
                    bins.read_singly(tokens, input, position, magnitudes);
                }
                position += total as usize;
            }
        }
        position = bins.read_singly(last_tokens, input, position, last_magnitudes);
        Ok(())
    })?;
    reader.bytes(position.div_ceil(8)).map(drop)
}

/// The number of extra bits and the least magnitude of each token.
struct Bins<N> {
    widths: [u8; 256],
    floors: [N; 256],
}

impl<N: Word> Bins<N> {
    /// Returns the position after the extra bits of `tokens`.
    #[inline(always)]
    fn read_singly(
        &self,
        tokens: &[u8],
        input: &[u8],
        mut position: usize,
        magnitudes: &mut [N],
    ) -> usize {
        for (&token, magnitude) in tokens.iter().zip(magnitudes) {
            let width = u32::from(self.widths[usize::from(token)]);
            let mut window = peek_low_first(input, position);
            if N::BITS > BATCH_BITS && width > BATCH_BITS {
                window = low_bits(window, 32) | peek_low_first(input, position + 32) << 32;
            }
            *magnitude = self.floors[usize::from(token)].plus(N::truncate(low_bits(window, width)));
            position += width as usize;
        }
        position
    }
}
