//! Finite State Entropy, as far as zstd's Huffman weights need it (RFC 8878, 4.1 and 4.2.1.2).
//!
//! A *distribution* shares 32 or 64 states among the weights. A state yields its weight, and some
//! bits of the stream then pick the next state. Two states take turns. The stream is read from its
//! end, and stops when a state asks for more bits than are left. The encoder has no table of its
//! own: it searches the decoder's, which is fast enough for at most 255 weights.

use crate::error::{ErrorKind, Result};
use crate::interop::rules::corrupt;
use crate::{BitOrder, BitReader, BitWriter, Padding, memory};

/// Weights are 0 to 11.
const WEIGHT_VALUES: usize = 12;
const MOST_WEIGHTS: usize = 255;
/// The range of the accuracy: the base-2 logarithm of the number of states.
const LEAST_ACCURACY: u32 = 5;
const MOST_ACCURACY: u32 = 6;
/// The share of a weight that is too rare to deserve a whole state. It still gets one, at the end
/// of the table.
const RARE: i32 = -1;

struct Distribution {
    accuracy: u32,
    /// How many states each weight has, or [`RARE`].
    shares: [i32; WEIGHT_VALUES],
}

#[derive(Clone, Copy, Default)]
struct FseState {
    weight: u8,
    /// The next state is `baseline` plus a number of this many bits.
    bits: u32,
    baseline: usize,
}

/// The weights in `input`, which is a distribution and then a stream.
pub(super) fn decompress(input: &[u8]) -> Result<Vec<u8>> {
    let mut reader = BitReader::new(input, BitOrder::LsbFirst);
    let distribution = Distribution::read(&mut reader).map_err(|error| match error.kind() {
        ErrorKind::Truncated => corrupt("the FSE distribution runs past the zstd description"),
        _ => error,
    })?;
    let stream = &input[reader.position().div_ceil(8) as usize..];

    let marker = stream.last().and_then(|byte| byte.checked_ilog2());
    let marker = marker.ok_or(corrupt("the FSE stream of zstd weights has no end mark"))?;
    let mut unread = (stream.len() as u64 - 1) * 8 + u64::from(marker);
    let mut take = |bits: u32| {
        unread = unread.checked_sub(bits.into())?;
        let value = BitReader::at(stream, BitOrder::LsbFirst, unread).ok()?.bits(bits).ok()?;
        Some(value as usize)
    };

    let states = distribution.states();
    let (Some(first), Some(second)) = (take(distribution.accuracy), take(distribution.accuracy))
    else {
        return Err(corrupt("the FSE stream of zstd weights is too short for its two states"));
    };
    let (mut current, mut waiting) = (states[first], states[second]);
    let mut weights = memory::reserved(MOST_WEIGHTS + 1)?;
    while weights.len() + 2 <= MOST_WEIGHTS {
        weights.push(current.weight);
        let Some(offset) = take(current.bits) else {
            weights.push(waiting.weight);
            return Ok(weights);
        };
        (current, waiting) = (waiting, states[current.baseline + offset]);
    }
    Err(corrupt("the FSE stream holds more than 255 zstd weights"))
}

/// The FSE form of 2 to 255 weights, at whichever accuracy makes it shorter.
pub(super) fn compress(weights: &[u8]) -> Result<Vec<u8>> {
    let (coarse, fine) =
        (compress_at(weights, LEAST_ACCURACY)?, compress_at(weights, MOST_ACCURACY)?);
    Ok(if fine.len() < coarse.len() { fine } else { coarse })
}

fn compress_at(weights: &[u8], accuracy: u32) -> Result<Vec<u8>> {
    // A weight takes at most 6 bits, and its entry in the distribution at most 9.
    let mut out = memory::filled(0, weights.len() + 2 * WEIGHT_VALUES)?;
    let mut writer = BitWriter::new(&mut out, BitOrder::LsbFirst);
    let distribution = Distribution::fit(weights, accuracy);
    distribution.write(&mut writer)?;
    writer.pad(Padding::Zeros);

    let states = distribution.states();
    let mut turns: [Option<usize>; 2] = [None; 2];
    for (index, &weight) in weights.iter().enumerate().rev() {
        // Exactly one of a weight's states can be followed by a given next state. The last two
        // weights have no next state. Each takes its first state, which asks for at least one bit
        // more than the stream has, and that is how the decoder finds the end.
        let next = turns[index % 2];
        let leads = |state: &FseState, next| next >> state.bits == state.baseline >> state.bits;
        let found = states
            .iter()
            .position(|state| state.weight == weight && next.is_none_or(|next| leads(state, next)));
        let found = found.expect("every weight has a state that leads to each state");
        if let Some(next) = next {
            writer.bits((next - states[found].baseline) as u64, states[found].bits)?;
        }
        turns[index % 2] = Some(found);
    }
    for &start in turns.iter().rev().flatten() {
        writer.bits(start as u64, accuracy)?;
    }
    writer.bits(1, 1)?;
    let size = writer.position().div_ceil(8);
    out.truncate(size as usize);
    Ok(out)
}

/// How a number from 0 to some `most` is written. The first `bits` bits are the number if they are
/// below `short`. Otherwise one more bit follows, and adds `spill` to them if it is set. For 0 to
/// 5, `bits`, `short` and `spill` are all 2: the numbers 0 and 1 take two bits, and 2 to 5 take
/// three.
struct BoundedNumber {
    bits: u32,
    short: u64,
    spill: u64,
}

impl BoundedNumber {
    fn up_to(most: u64) -> Self {
        let bits = most.ilog2();
        let spill = most + 1 - (1 << bits);
        Self { bits, short: (1 << bits) - spill, spill }
    }

    fn read(&self, reader: &mut BitReader<'_>) -> Result<u64> {
        let low = reader.bits(self.bits)?;
        Ok(if low < self.short { low } else { low + reader.bits(1)? * self.spill })
    }

    fn write(&self, writer: &mut BitWriter<'_>, value: u64) -> Result<()> {
        let high = value >> self.bits;
        let width = self.bits + u32::from(value >= self.short);
        writer.bits(high << self.bits | (value - high * self.spill), width)
    }
}

impl Distribution {
    /// Shares the states in proportion to how often each weight occurs, by Sainte-Laguë's method.
    fn fit(weights: &[u8], accuracy: u32) -> Self {
        let mut counts = [0; WEIGHT_VALUES];
        weights.iter().for_each(|&weight| counts[usize::from(weight)] += 1);
        let mut shares = counts.map(|count: i32| count.min(1));
        // If one weight had every state, no state would read a bit, and the stream would never end.
        // So a second weight gets a state too.
        if shares.iter().sum::<i32>() == 1 {
            shares[usize::from(weights[0] == 0)] = 1;
        }
        for _ in shares.iter().sum::<i32>()..1 << accuracy {
            let claim = |&weight: &usize| (counts[weight] << 16) / (2 * shares[weight] + 1);
            shares[(0..WEIGHT_VALUES).max_by_key(claim).unwrap_or(0)] += 1;
        }
        Self { accuracy, shares }
    }

    /// Reads the accuracy and the shares. Each share is stored with 1 added, so that [`RARE`] is 0.
    /// After a share of zero come 2-bit counts of further zeros, up to the first count below 3.
    fn read(reader: &mut BitReader<'_>) -> Result<Self> {
        let accuracy = reader.bits(4)? as u32 + LEAST_ACCURACY;
        if accuracy > MOST_ACCURACY {
            let text = "the zstd weights have an FSE accuracy of {}, and the most is 6";
            return Err(corrupt(text).with(accuracy));
        }
        let mut shares = [0; WEIGHT_VALUES];
        let (mut weight, mut left) = (0, 1u64 << accuracy);
        while left > 0 {
            let share = BoundedNumber::up_to(left + 1).read(reader)? as i32 - 1;
            let past = corrupt("the FSE distribution has a zstd weight above 11");
            *shares.get_mut(weight).ok_or(past)? = share;
            left -= u64::from(share.unsigned_abs());
            weight += 1;
            let mut more_zeros = share == 0;
            while more_zeros {
                let zeros = reader.bits(2)? as usize;
                weight += zeros;
                more_zeros = zeros == 3;
            }
        }
        Ok(Self { accuracy, shares })
    }

    fn write(&self, writer: &mut BitWriter<'_>) -> Result<()> {
        writer.bits((self.accuracy - LEAST_ACCURACY).into(), 4)?;
        let (mut weight, mut left) = (0, 1u64 << self.accuracy);
        while left > 0 {
            let share = self.shares[weight];
            BoundedNumber::up_to(left + 1).write(writer, (share + 1) as u64)?;
            left -= u64::from(share.unsigned_abs());
            weight += 1;
            if share == 0 {
                let zeros = self.shares[weight..].iter().take_while(|&&share| share == 0).count();
                (0..zeros / 3).try_for_each(|_| writer.bits(3, 2))?;
                writer.bits(zeros as u64 % 3, 2)?;
                weight += zeros;
            }
        }
        Ok(())
    }

    /// The decoding table, in the first `2^accuracy` entries.
    fn states(&self) -> [FseState; 1 << MOST_ACCURACY] {
        let size = 1 << self.accuracy;
        let mut states = [FseState::default(); 1 << MOST_ACCURACY];
        let mut spread = size;
        for (weight, _) in (0..).zip(self.shares).filter(|&(_, share)| share == RARE) {
            spread -= 1;
            states[spread].weight = weight;
        }

        // The stride is odd, so it visits every state once.
        let stride = size / 2 + size / 8 + 3;
        let places = (0..size).map(|step| step * stride % size).filter(|&place| place < spread);
        let owners =
            (0..).zip(self.shares).flat_map(|(weight, share)| (0..share).map(move |_| weight));
        for (place, weight) in places.zip(owners) {
            states[place].weight = weight;
        }

        // A weight's states are numbered upwards from its share. A state reads as many bits as it
        // takes to shift its number into `size..2 * size`, and the shifted number gives its
        // baseline.
        let mut counts = self.shares.map(|share| share.unsigned_abs() as usize);
        for state in &mut states[..size] {
            let count = &mut counts[usize::from(state.weight)];
            state.bits = self.accuracy - count.ilog2();
            state.baseline = (*count << state.bits) - size;
            *count += 1;
        }
        states
    }
}
