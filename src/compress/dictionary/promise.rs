//! Judges from a small sample whether a dictionary is worth counting a whole segment for.
//!
//! A dictionary gains where values repeat more often than bins or planes expect them to. That shows
//! in two ways. A common value occurs in the sample far more often than expected. And among the
//! rare values, more occur twice than expected, as birthdays would if the year had fewer days.

use std::f32::consts::LOG2_E;

use crate::compress::block::plan::{Likelihood, Sample};
use crate::compress::block::span::Span;
use crate::compress::estimate::{log2, sample_positions};
use crate::compress::word::Word;
use crate::error::Result;
use crate::memory;

/// A dictionary makes both directions slower, so it must promise to save this share of the size.
const LEAST_GAIN: f32 = 0.005;

/// Chance alone seldom makes a value's count seem to save more bits than this.
const CHANCE_BITS: f32 = 8.0;

/// Fewer values than this cannot pay for a dictionary's fields.
const LEAST_VALUES: usize = 32;

/// Whether a dictionary seems likely to save at least [`LEAST_GAIN`] of the size of `segment`.
pub(super) fn is_promising<W: Word>(segment: &[W], signed: bool) -> Result<bool> {
    if segment.len() < LEAST_VALUES {
        return Ok(false);
    }
    // The number of repeats grows with the square of the sample, so this finds some even if each
    // value occurs only a few times in the segment.
    let samples = (6 * segment.len().isqrt()).min(segment.len());
    let mut sample =
        memory::collected(sample_positions(segment.len(), samples).map(|at| segment[at]))?;
    let span = Span::of(&sample, signed);
    if span.width() <= 255 {
        return Ok(false);
    }
    let likelihood = Likelihood::fit(&sample, span);
    sample.sort_unstable();

    // `direct_bits` is what the sample takes without a dictionary. `expected_repeats` is how often
    // the values that occur once in the sample should have come again, by their likelihood.
    let (mut direct_bits, mut common_gain) = (0.0, 0.0);
    let (mut singles, mut pairs, mut expected_repeats) = (0.0, 0.0f32, 0.0);
    for run in sample.chunk_by(|one, other| one == other) {
        let probability = likelihood.of(run[0].to_u64()).max(f32::MIN_POSITIVE);
        let (repeats, expected) = ((run.len() - 1) as f32, probability * samples as f32);
        direct_bits -= run.len() as f32 * log2(probability);
        match run.len() {
            1 => (singles, expected_repeats) = (singles + 1.0, expected_repeats + expected),
            2 => pairs += 1.0,
            _ => {}
        }
        if repeats > expected {
            let saved = repeats * (log2(repeats) - log2(expected)) - (repeats - expected) * LOG2_E;
            common_gain += (saved - CHANCE_BITS).max(0.0);
        }
    }

    // Two standard deviations are taken off the pairs, so that chance does not count as a gain.
    let repeats = 2.0 * (pairs - 2.0 * pairs.sqrt());
    let mut rare_gain = 0.0;
    if singles > 0.0 && repeats > expected_repeats {
        // A value's first occurrence saves nothing, since the dictionary has to spell it out.
        let occurrences = repeats / singles * segment.len() as f32 / samples as f32;
        let saved = log2(repeats) - log2(expected_repeats);
        rare_gain = singles * saved * (1.0 - 1.0 / occurrences).max(0.0);
    }
    let gain = common_gain + rare_gain;
    if gain <= LEAST_GAIN * direct_bits {
        return Ok(false);
    }
    // Runs repeat their values too, but differences take them for far less than a dictionary could.
    let (method, bits) = Sample::one_in(256, segment, span).best();
    Ok(!method.takes_differences() || 2.0 * bits * samples as f32 > direct_bits - gain)
}
