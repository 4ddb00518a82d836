//! A hash of 64-bit numbers. The fingerprint in every frame is made with it, so it must never
//! change.

/// SplitMix64's finaliser: a bijection in which each input bit changes about half the output bits.
#[inline]
pub(crate) fn mix(mut value: u64) -> u64 {
    value = (value ^ value >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    value = (value ^ value >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    value ^ value >> 31
}
