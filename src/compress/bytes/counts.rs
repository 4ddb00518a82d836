//! Counts the bytes of a stream, exactly or from a sample.
//!
//! A count from a sample is scaled up to the whole stream, and a byte that the sample missed gets
//! the count 1. So every byte that occurs gets a codeword. A byte that is seen 32 times in the
//! sample, which is 16 bytes of every 61, gets the count 122.

use crate::bits::cpu::dispatch;
use crate::compress::kernel::presence::count_missed;

/// How often each byte occurs.
pub(super) type ByteCounts = [u32; 256];

/// A shorter stream is counted whole, since its code would suffer from a sample.
const LEAST_TO_SAMPLE: usize = 1 << 15;

/// The sample is the first `SAMPLED` bytes of every `SAMPLE_PERIOD`. The period is a prime, so that
/// it does not keep step with the rows or records of the data.
const SAMPLED: usize = 16;
const SAMPLE_PERIOD: usize = 61;

/// Counts that are close enough to build a code from, and are 0 exactly for the bytes that do not
/// occur.
///
/// Counting is a third of the work of encoding. So a long stream is counted from a quarter of its
/// bytes, which makes its code longer by one or two parts in a thousand.
pub(super) fn rough_counts(bytes: &[u8]) -> ByteCounts {
    if bytes.len() < LEAST_TO_SAMPLE {
        return count_bytes(bytes);
    }
    let scale = |count: u32| count * SAMPLE_PERIOD as u32 / SAMPLED as u32;
    let mut counts =
        dispatch!(|_cpu| count_in_tables::<SAMPLE_PERIOD>(bytes.as_chunks().0).map(scale));
    count_missed(bytes, &mut counts);
    counts
}

/// The exact counts of `bytes`.
pub(super) fn count_bytes(bytes: &[u8]) -> ByteCounts {
    // A short stream does not repay clearing and adding up four tables.
    let (pieces, rest) = if bytes.len() < 512 { (&[][..], bytes) } else { bytes.as_chunks() };
    let mut counts = match pieces {
        [] => [0; 256],
        _ => dispatch!(|_cpu| count_in_tables::<SAMPLED>(pieces)),
    };
    rest.iter().for_each(|&byte| counts[usize::from(byte)] += 1);
    counts
}

/// Counts the first [`SAMPLED`] bytes of each piece. An increment must wait for the last one of the
/// same counter, so neighbouring bytes are counted in different tables.
#[inline(always)]
fn count_in_tables<const PERIOD: usize>(pieces: &[[u8; PERIOD]]) -> ByteCounts {
    let mut tables = [[0u32; 256]; 4];
    for piece in pieces {
        for word in piece[..SAMPLED].as_chunks().0 {
            let word = u32::from_le_bytes(*word);
            for (index, table) in tables.iter_mut().enumerate() {
                table[usize::from((word >> (8 * index)) as u8)] += 1;
            }
        }
    }
    std::array::from_fn(|byte| tables.iter().map(|table| table[byte]).sum())
}
