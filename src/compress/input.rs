//! Reads bits at any position of a buffer. Past its end they are zeros, so a caller may read first
//! and check how far it went afterwards.

/// At least 57 bits from bit `position` on, with the first one highest.
#[inline(always)]
pub(super) fn peek_high_first(input: &[u8], position: usize) -> u64 {
    eight_bytes(input, position / 8).swap_bytes() << (position % 8)
}

/// At least 57 bits from bit `position` on, with the first one lowest.
#[inline(always)]
pub(super) fn peek_low_first(input: &[u8], position: usize) -> u64 {
    eight_bytes(input, position / 8) >> (position % 8)
}

#[inline(always)]
fn eight_bytes(input: &[u8], from: usize) -> u64 {
    match input.get(from..from + 8).and_then(<[u8]>::first_chunk) {
        Some(bytes) => u64::from_le_bytes(*bytes),
        None => last_bytes(input, from),
    }
}

#[cold]
fn last_bytes(input: &[u8], from: usize) -> u64 {
    little_endian(input.get(from..).unwrap_or_default())
}

/// The number in up to 8 `bytes`, lowest byte first.
pub(super) fn little_endian(bytes: &[u8]) -> u64 {
    bytes.iter().rev().fold(0, |number, &byte| number << 8 | u64::from(byte))
}
