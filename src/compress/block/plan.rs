//! Chooses the method for a block by trying each on a sample of its values.

use super::bins::Mapping;
use super::extra_bits::Binning;
use super::span::Span;
use crate::bits::cpu::dispatch;
use crate::compress::estimate::{MOST_SAMPLED, sample_bits, sample_positions};
use crate::compress::word::{Word, with_word};

/// Bins can go on to sort their tokens into groups, which a sample does not show. So planes are
/// chosen only if they seem smaller by this many bits a value.
const PLANES_HANDICAP: f32 = 0.1;

/// Differences are slower to decode, so they have to seem smaller by this factor.
const DIFFERENCES_HANDICAP: f32 = 1.05;

/// Estimates that differ by fewer bits a value than this count as equal.
const TIE_BITS: f32 = 0.05;

/// The centre of a block is the median of this many of its values.
const CENTRE_SAMPLES: usize = 31;

#[derive(Clone, Copy)]
pub(in crate::compress) enum BlockMethod {
    Planes { rotation: u8 },
    Bins(Mapping),
}

impl BlockMethod {
    /// Whether the method codes each value by its difference from the one before.
    pub(in crate::compress) fn takes_differences(self) -> bool {
        matches!(self, Self::Bins(Mapping::Rises(_) | Mapping::Changes(_)))
    }
}

/// Some values of a block, each with the value before it.
pub(in crate::compress) struct Sample<'a, W> {
    values: &'a [W],
    span: Span,
    count: usize,
}

impl<'a, W: Word> Sample<'a, W> {
    /// A sample that is small enough to cost little beside coding the `values`.
    pub(super) fn of_block(values: &'a [W], span: Span) -> Self {
        // Words of one byte get a smaller sample. Their tokens are exact, so a wrong choice costs
        // them very little.
        Self::one_in(if span.narrowing().size == 1 { 256 } else { 128 }, values, span)
    }

    /// A sample of about one in `share` of the `values`.
    pub(in crate::compress) fn one_in(share: usize, values: &'a [W], span: Span) -> Self {
        let count = (values.len() / share).clamp(64, MOST_SAMPLED).min(values.len());
        Self { values, span, count }
    }

    /// The values of the sample.
    pub(in crate::compress) fn values(&self) -> impl Iterator<Item = W> {
        sample_positions(self.values.len(), self.count).map(|at| self.values[at])
    }

    /// The method that seems best, and the bits a value that it would take.
    pub(in crate::compress) fn best(&self) -> (BlockMethod, f32) {
        with_word!(self.span.narrowing().size, |N| {
            let (mut previous, mut words) = ([0; MOST_SAMPLED], [0; MOST_SAMPLED]);
            for (index, at) in sample_positions(self.values.len(), self.count).enumerate() {
                previous[index] = N::from_low_bits(self.values[at.saturating_sub(1)].to_u64());
                words[index] = N::from_low_bits(self.values[at].to_u64());
            }
            let (previous, words) = (&previous[..self.count], &words[..self.count]);
            // The span of an array of bytes is not measured, so the least byte of the sample stands
            // in. A lower byte wraps round to a large magnitude, which still has a token.
            let lowest = match size_of::<N>() {
                1 => words.iter().min().map_or(0, |least| N::to_u64(*least)),
                _ => self.span.lowest as u64,
            };
            best_method::<N>(previous, words, lowest, self.values[0].to_u64())
        })
    }
}

/// The best method for the sampled `words`, and its bits a value. `previous` has the word before
/// each, and `lowest` and `first` are the least and the first value of the block.
fn best_method<N: Word>(
    previous: &[N],
    words: &[N],
    lowest: u64,
    first: u64,
) -> (BlockMethod, f32) {
    let bins = |mapping: Mapping| {
        let magnitudes =
            previous.iter().zip(words).map(|(&last, &word)| mapping.magnitude(last, word));
        (
            BlockMethod::Bins(mapping),
            dispatch!(|_cpu| binned_bits(magnitudes.clone().map(N::to_u64))),
        )
    };
    let centre = centre(words);
    let mut best = bins(Mapping::Centred(centre));
    let mut best_score = best.1;
    let mut consider = |candidate: (BlockMethod, f32), factor: f32, addend: f32| {
        if candidate.1 * factor + addend < best_score {
            (best, best_score) = (candidate, candidate.1 * factor + addend);
        }
    };
    // If the centre is the least value, folding would only waste every other token. So the offset
    // wins a tie there, and loses one elsewhere.
    let favour =
        if N::from_low_bits(centre) == N::from_low_bits(lowest) { -TIE_BITS } else { TIE_BITS };
    consider(bins(Mapping::Offset(lowest)), 1.0, favour);
    // A fall costs a whole word if it is not folded, so `Rises` is tried only if the sample shows
    // many rises and no fall.
    let (mut rises, mut falls) = (0, 0);
    for (&last, &word) in previous.iter().zip(words) {
        let falls_here = word.minus(last).to_u64() >> (N::BITS - 1) == 1;
        (rises, falls) = (rises + usize::from(word != last), falls + usize::from(falls_here));
    }
    let differences =
        if falls == 0 && 4 * rises > words.len() { Mapping::Rises } else { Mapping::Changes };
    consider(bins(differences(first)), DIFFERENCES_HANDICAP, 2.0 * TIE_BITS);
    for rotation in 0..if size_of::<N>() == 1 { 1 } else { 2 } {
        let plane_bits =
            |plane: u32| sample_bits(&plane_counts(words, rotation, plane), words.len());
        let bits = (0..N::BITS / 8).map(plane_bits).sum();
        // Words of 16 bits that gain from a rotation are bfloat16s. Turning them two bits further
        // puts the top of the mantissa beside the exponent, which saves too little for a sample to
        // show.
        let rotation = if N::BITS == 16 { 3 * rotation } else { rotation };
        consider((BlockMethod::Planes { rotation }, bits), 1.0, PLANES_HANDICAP);
    }
    best
}

/// The median of a few of `words`. They are compared by their signed distance from one of them, so
/// that a cluster which wraps round the end of the type still counts as one.
fn centre<N: Word>(words: &[N]) -> u64 {
    let opposite = words[words.len() / 2].plus(N::from_low_bits(1 << (N::BITS - 1)));
    let mut few = [N::default(); CENTRE_SAMPLES];
    for (index, word) in few.iter_mut().enumerate() {
        *word = words[index * words.len() / CENTRE_SAMPLES].minus(opposite);
    }
    few.select_nth_unstable(CENTRE_SAMPLES / 2).1.plus(opposite).to_u64()
}

fn plane_counts<N: Word>(words: &[N], rotation: u8, plane: u32) -> [u16; 256] {
    let mut counts = [0; 256];
    for word in words {
        counts[usize::from((word.rotated_left(rotation.into()).to_u64() >> (8 * plane)) as u8)] +=
            1;
    }
    counts
}

/// The bits a value that bins would take on the data from which these `magnitudes` were sampled.
#[inline(always)]
pub(in crate::compress) fn binned_bits(magnitudes: impl Iterator<Item = u64>) -> f32 {
    let (mut counts, mut samples, mut extra_bits, mut highest) = ([0; 256], 0, 0, 0);
    for magnitude in magnitudes {
        let token = Binning::COARSE.token(magnitude);
        counts[usize::from(token)] += 1;
        extra_bits += Binning::COARSE.extra_bits(token);
        (samples, highest) = (samples + 1, highest.max(token));
    }
    sample_bits(&counts[..=usize::from(highest)], samples) + extra_bits as f32 / samples as f32
}

/// How likely a method takes each value to be, once it has been fitted to a sample.
pub(in crate::compress) struct Likelihood {
    method: BlockMethod,
    /// The bytes of a word.
    size: usize,
    binning: Binning,
    /// The share of each token, or of each byte in each plane.
    shares: [[f32; 256]; 8],
}

impl Likelihood {
    /// Fits the method that is best for `values`. If that takes differences, plain offsets stand in
    /// for it, since a probability here cannot depend on the value before.
    pub(in crate::compress) fn fit<W: Word>(values: &[W], span: Span) -> Self {
        let method = match Sample::one_in(8, values, span).best().0 {
            method if method.takes_differences() => {
                BlockMethod::Bins(Mapping::Offset(span.lowest as u64))
            }
            method => method,
        };
        let size = span.narrowing().size;
        let binning = Binning::up_to(span.width().saturating_mul(2));
        let mut fitted = Self { method, size, binning, shares: [[0.0; 256]; 8] };
        for value in values {
            let (bytes, streams, _) = fitted.split(value.to_u64());
            for (shares, &byte) in fitted.shares.iter_mut().zip(&bytes[..streams]) {
                shares[usize::from(byte)] += 1.0 / values.len() as f32;
            }
        }
        fitted
    }

    /// The byte that `value` adds to each stream, the number of streams, and its number of raw
    /// bits.
    fn split(&self, value: u64) -> ([u8; 8], usize, u32) {
        with_word!(self.size, |N| match self.method {
            BlockMethod::Planes { rotation } => {
                (
                    N::from_low_bits(value).rotated_left(rotation.into()).to_u64().to_le_bytes(),
                    self.size,
                    0,
                )
            }
            BlockMethod::Bins(mapping) => {
                let token =
                    self.binning.token(mapping.magnitude(0, N::from_low_bits(value)).to_u64());
                ([token; 8], 1, self.binning.extra_bits(token))
            }
        })
    }

    /// The probability of one of the values that were fitted.
    pub(in crate::compress) fn of(&self, value: u64) -> f32 {
        let (bytes, streams, raw_bits) = self.split(value);
        let shares = self.shares.iter().zip(&bytes[..streams]);
        shares.map(|(shares, &byte)| shares[usize::from(byte)]).product::<f32>()
            / (1u64 << raw_bits) as f32
    }
}
