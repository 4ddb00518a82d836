//! Estimates of sizes, from which the encoder chooses its methods.
//!
//! The output must be the same on every CPU, so only the floating-point operations that IEEE 754
//! defines exactly are used here, and never the platform's logarithm.

/// The most values in a sample that [`sample_bits`] takes.
pub(super) const MOST_SAMPLED: usize = 512;

/// The base-2 logarithm of a positive number, to within 0.0002. It is exact for powers of two.
#[inline(always)]
pub(super) fn log2(value: f32) -> f32 {
    let exponent = (value.to_bits() >> 23) as i32 - 127;
    let x = f32::from_bits(value.to_bits() & 0x7F_FFFF | 0x3F80_0000) - 1.0;
    // This polynomial is a fit of log2(1 + x) that passes through both ends of 0 to 1.
    exponent as f32 + x + x * (1.0 - x) * (0.438_07 + x * (-0.236_69 + x * 0.080_31))
}

/// The bits that an ideal code for these `counts` spends on the symbols that they count.
pub(super) fn entropy_bits(counts: &[u32; 256]) -> f32 {
    let total = counts.iter().sum::<u32>();
    let log_total = log2(total.max(1) as f32);
    // Eight separate sums let the compiler use vectors without changing the order of additions.
    let mut sums = [0.0; 8];
    for counts in counts.as_chunks::<8>().0 {
        for (sum, &count) in sums.iter_mut().zip(counts) {
            let count = count as i32 as f32;
            *sum += count * (log_total - log2(count));
        }
    }
    sums.iter().sum()
}

/// The bits a symbol that an ideal code spends on the data from which `samples` were drawn.
///
/// The entropy of a small sample is too low, most of all where many symbols are rare. So this is
/// Grassberger's estimator, which replaces the logarithm of each count by [`CORRECTED_LOGS`].
pub(super) fn sample_bits(counts: &[u16], samples: usize) -> f32 {
    let weighted = |&count: &u16| CORRECTED_LOGS[usize::from(count).min(MOST_SAMPLED)];
    let sum: i32 = counts.iter().map(weighted).sum();
    (log2(samples as f32) - sum as f32 / (LOG_SCALE * samples as f32)).max(0.0)
}

const LOG_SCALE: f32 = 1024.0;

/// For each count n, n times G(n) in bits, times [`LOG_SCALE`]. In nats, G(1) is -1.27, and each
/// even n adds 2 / (n - 1), so that G(n) tends to the logarithm of n.
static CORRECTED_LOGS: [i32; MOST_SAMPLED + 1] = {
    let (mut table, mut count, mut nats) = ([0; MOST_SAMPLED + 1], 1, -1.270_362_845);
    while count <= MOST_SAMPLED {
        if count % 2 == 0 {
            nats += 2.0 / (count - 1) as f64;
        }
        table[count] = (count as f64 * nats * std::f64::consts::LOG2_E * LOG_SCALE as f64) as i32;
        count += 1;
    }
    table
};

/// `samples` rising positions below `count`, one from each of that many equal stretches. The
/// offsets within the stretches vary, so that a period in the data does not bias the sample.
pub(super) fn sample_positions(count: usize, samples: usize) -> impl Iterator<Item = usize> {
    let stretch = ((count as u64) << 16) / samples as u64;
    (0..samples as u64).map(move |index| {
        let start = (index * stretch) >> 16;
        let fraction = u64::from((index as u32).wrapping_mul(0x9E37_79B9));
        (start + ((fraction * (stretch >> 16)) >> 32)) as usize
    })
}
