//! Rounds magnitudes to tokens, and stores the bits that the rounding drops, lowest bit first.
//!
//! A token alone says how many bits were dropped, so the extra bits need no lengths of their own.
//! With a mantissa of 2 bits, the magnitudes 5, 18 and 9 have the tokens 5, 12 and 8. They drop no
//! bits, `10` and `1`, which are stored as the byte `0b1_10`. `kernel::extras` does the same with
//! AVX2.

use crate::bits::cpu::{Cpu, dispatch};
use crate::compress::input::peek_low_first;
#[cfg(target_arch = "x86_64")]
use crate::compress::kernel::extras;
use crate::compress::output::Bits;
use crate::compress::word::Word;
use crate::error::Result;
use crate::stored::envelope::{BodyReader, corrupt};

/// Tokens are taken this many at a time. In calm data, most such stretches have no extra bits at
/// all.
const STRETCH: usize = 16;

/// The most bits that one load or store moves.
const MOST_BITS: u32 = Bits::<false>::MOST_PER_PUT;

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

    /// The finest binning whose tokens cover the magnitudes up to `largest`.
    pub(super) fn up_to(largest: u64) -> Self {
        match largest {
            0..0x100 => Self::EXACT,
            0x100..0x200 => Self { mantissa_bits: 6 },
            0x200..0x1000 => Self { mantissa_bits: 5 },
            0x1000..0x8_0000 => Self { mantissa_bits: 4 },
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

    /// Whether no token of a `stretch` has extra bits.
    #[inline(always)]
    fn is_exact(self, stretch: &[u8; STRETCH]) -> bool {
        stretch.iter().fold(0, |all, &token| all | token) >> self.mantissa_bits <= 1
    }

    /// The least magnitude with this `token`.
    #[inline(always)]
    fn floor(self, token: u8) -> u64 {
        let dropped = self.extra_bits(token);
        u64::from(u32::from(token) - (dropped << self.mantissa_bits)).wrapping_shl(dropped)
    }

    /// Sets the `tokens` of `magnitudes`, none of which is above `largest`.
    pub(super) fn tokenize<N: Word>(self, magnitudes: &[N], largest: u64, tokens: &mut [u8]) {
        dispatch!(|cpu| self.tokenize_with(cpu, magnitudes, largest, tokens));
    }

    #[inline(always)]
    fn tokenize_with<N: Word>(
        self,
        _cpu: impl Cpu,
        magnitudes: &[N],
        largest: u64,
        tokens: &mut [u8],
    ) {
        let fits_float = largest < 1 << f32::MANTISSA_DIGITS;
        #[cfg(target_arch = "x86_64")]
        let (magnitudes, tokens) = match (_cpu.avx2(), N::BITS) {
            (Some(avx2), 16 | 32) if fits_float => {
                let done = extras::tokenize(avx2, self.mantissa_bits, magnitudes, tokens);
                (&magnitudes[done..], &mut tokens[done..])
            }
            _ => (magnitudes, tokens),
        };
        let pairs = tokens.iter_mut().zip(magnitudes);
        if fits_float {
            // AVX2 has no instruction that finds the highest bit, but converting to `f32` does it,
            // and leaves the exponent and the top of the mantissa side by side as a token has them.
            // That is wrong for the magnitudes below `least_normal`, which are their own tokens.
            // For those, `rounded` is never above the magnitude, so taking the greater of the two
            // mends it.
            let (least_normal, shift) = (1 << self.mantissa_bits, 23 - self.mantissa_bits);
            let bias = (126 + self.mantissa_bits as i32) << self.mantissa_bits;
            for (token, magnitude) in pairs {
                let magnitude = magnitude.to_u64() as i32;
                let rounded = ((magnitude as f32).to_bits() >> shift) as i32 - bias;
                *token = rounded.max(magnitude.min(least_normal)) as u8;
            }
        } else {
            pairs.for_each(|(token, magnitude)| *token = self.token(magnitude.to_u64()));
        }
    }
}

#[inline(always)]
fn low_bits(value: u64, count: u32) -> u64 {
    value & !(u64::MAX.wrapping_shl(count))
}

/// Writes the extra bits of `magnitudes`, which have these `tokens`.
pub(super) fn write<N: Word>(
    binning: Binning,
    magnitudes: &[N],
    tokens: &[u8],
    bits: &mut Bits<false>,
) {
    dispatch!(|cpu| write_all(cpu, binning, magnitudes, tokens, bits));
}

#[inline(always)]
fn write_all<N: Word>(
    _cpu: impl Cpu,
    binning: Binning,
    magnitudes: &[N],
    tokens: &[u8],
    bits: &mut Bits<false>,
) {
    let (stretches, last_tokens) = tokens.as_chunks::<STRETCH>();
    let (wholes, last_magnitudes) = magnitudes.as_chunks::<STRETCH>();
    let mut at = 0;
    while at < stretches.len() {
        #[cfg(target_arch = "x86_64")]
        if let (Some(avx2), 16 | 32) = (_cpu.avx2(), N::BITS) {
            at += extras::write_stretches(
                avx2,
                binning.mantissa_bits,
                &stretches[at..],
                &wholes[at..],
                bits,
            );
        }
        let Some(tokens) = stretches.get(at) else { break };
        if !binning.is_exact(tokens) {
            write_singly(binning, &wholes[at], tokens, bits);
        }
        at += 1;
    }
    write_singly(binning, last_magnitudes, last_tokens, bits);
}

#[inline(always)]
fn write_singly<N: Word>(
    binning: Binning,
    magnitudes: &[N],
    tokens: &[u8],
    bits: &mut Bits<false>,
) {
    for (&token, magnitude) in tokens.iter().zip(magnitudes) {
        let (mut magnitude, mut width) = (magnitude.to_u64(), binning.extra_bits(token));
        if N::BITS > MOST_BITS && width > MOST_BITS {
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
    reader: &mut BodyReader,
    magnitudes: &mut [N],
) -> Result<()> {
    let input = reader.rest();
    let end = dispatch!(|cpu| {
        let highest = tokens.iter().fold(0, |most, &token| most.max(token));
        let widest = binning.extra_bits(highest);
        if widest + binning.mantissa_bits >= N::BITS {
            let text = "a block has the token {}, which stands for more than {} bits";
            return Err(corrupt(text).with(highest).with(N::BITS));
        }
        if widest == 0 {
            for (magnitude, &token) in magnitudes.iter_mut().zip(tokens) {
                *magnitude = N::from_low_bits(token.into());
            }
            return Ok(0);
        }
        Ok(read_all(cpu, binning, widest, tokens, input, magnitudes))
    })?;
    reader.bytes(end.div_ceil(8)).map(drop)
}

/// Returns the position after the extra bits, none of which are wider than `_widest`.
#[inline(always)]
fn read_all<N: Word>(
    _cpu: impl Cpu,
    binning: Binning,
    _widest: u32,
    tokens: &[u8],
    input: &[u8],
    magnitudes: &mut [N],
) -> usize {
    let mut bins = [(0, N::default()); 256];
    for (token, bin) in (0..=255).zip(&mut bins) {
        *bin = (binning.extra_bits(token) as u8, N::from_low_bits(binning.floor(token)));
    }
    let mut position = 0;
    let (stretches, last_tokens) = tokens.as_chunks::<STRETCH>();
    let (wholes, last_magnitudes) = magnitudes.as_chunks_mut::<STRETCH>();
    let mut at = 0;
    while at < stretches.len() {
        #[cfg(target_arch = "x86_64")]
        if let (Some(avx2), 16 | 32, ..=extras::WIDEST_READ) = (_cpu.avx2(), N::BITS, _widest) {
            let (tokens, magnitudes) = (&stretches[at..], &mut wholes[at..]);
            at += extras::read_stretches(
                avx2,
                binning.mantissa_bits,
                tokens,
                input,
                &mut position,
                magnitudes,
            );
        }
        let Some(tokens) = stretches.get(at) else { break };
        if binning.is_exact(tokens) {
            wholes[at] = tokens.map(|token| N::from_low_bits(token.into()));
        } else {
            position = read_singly(&bins, tokens, input, position, &mut wholes[at]);
        }
        at += 1;
    }
    read_singly(&bins, last_tokens, input, position, last_magnitudes)
}

/// Returns the position after the extra bits of `tokens`. `bins` holds the number of extra bits and
/// the least magnitude of each token.
#[inline(always)]
fn read_singly<N: Word>(
    bins: &[(u8, N); 256],
    tokens: &[u8],
    input: &[u8],
    mut position: usize,
    magnitudes: &mut [N],
) -> usize {
    for (&token, magnitude) in tokens.iter().zip(magnitudes) {
        let (width, floor) = bins[usize::from(token)];
        let mut window = peek_low_first(input, position);
        if N::BITS > MOST_BITS && u32::from(width) > MOST_BITS {
            window = low_bits(window, 32) | peek_low_first(input, position + 32) << 32;
        }
        *magnitude = floor.plus(N::from_low_bits(low_bits(window, width.into())));
        position += usize::from(width);
    }
    position
}
