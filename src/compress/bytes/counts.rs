//! Counts the bytes of a stream.

use crate::bits::cpu::dispatch;

/// How often each byte occurs.
pub(super) type Counts = [u32; 256];

/// Counts up to 2^17 `bytes`.
pub(super) fn count_bytes(bytes: &[u8]) -> Counts {
    if bytes.len() < 512 {
        let mut counts = [0; 256];
        bytes.iter().for_each(|&byte| counts[usize::from(byte)] += 1);
        return counts;
    }
    dispatch!(|_cpu| count_in_tables::<4>(bytes))
}

/// An increment must wait for the last one of the same counter, so neighbouring bytes are counted in
/// different tables.
#[inline(always)]
fn count_in_tables<const TABLES: usize>(bytes: &[u8]) -> Counts {
    let mut tables = [[0u32; 256]; TABLES];
    let (words, rest) = bytes.as_chunks::<8>();
    for word in words {
        let word = u64::from_le_bytes(*word);
        for index in 0..8 {
            tables[index % TABLES][usize::from((word >> (8 * index)) as u8)] += 1;
        }
    }
    rest.iter().for_each(|&byte| tables[0][usize::from(byte)] += 1);
    std::array::from_fn(|byte| tables.iter().map(|table| table[byte]).sum())
}
