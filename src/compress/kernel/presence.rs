//! Finds the bytes of a stream that a sample of it missed.
//!
//! A code that is built from a sample must still have a codeword for every byte that occurs. With
//! AVX2, a whole *stride* of 128 bytes is tested against the set of known bytes at once. A stride
//! is skipped only if all its bytes are known, so no byte is missed. If the sample saw only `a` and
//! `b`, the strides that hold nothing else are skipped. The first stride with a `c` is read a byte
//! at a time, and `c` is known from then on.

#[cfg(target_arch = "x86_64")]
use super::x86;
#[cfg(target_arch = "x86_64")]
use crate::bits::cpu::Cpu;
use crate::bits::cpu::dispatch;

/// Sets to 1 the count of each byte that occurs in `bytes` but has the count 0.
pub(in crate::compress) fn count_missed(bytes: &[u8], counts: &mut [u32; 256]) {
    let mut occurs = counts.map(|count| count > 0);
    if occurs == [true; 256] {
        return;
    }
    dispatch!(|_cpu| {
        let rest = bytes;
        #[cfg(target_arch = "x86_64")]
        let rest = match _cpu.avx2() {
            Some(avx2) => mark_strides(avx2, rest, &mut occurs),
            None => rest,
        };
        rest.iter().for_each(|&byte| occurs[usize::from(byte)] = true);
    });
    for (count, occurs) in counts.iter_mut().zip(occurs) {
        *count = (*count).max(occurs.into());
    }
}

/// Marks the bytes of all whole strides, and returns the bytes after them. Few strides hold a new
/// byte, and only those are looked at a byte at a time.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn mark_strides<'a>(
    cpu: crate::bits::cpu::Avx2,
    bytes: &'a [u8],
    occurs: &mut [bool; 256],
) -> &'a [u8] {
    let (mut strides, rest) = bytes.as_chunks::<{ x86::STRIDE }>();
    loop {
        let mut known = [[0; 16]; 2];
        for (high, row) in occurs.as_chunks::<16>().0.iter().enumerate() {
            for (mask, &occurs) in known[high / 8].iter_mut().zip(row) {
                *mask |= u8::from(occurs) << (high % 8);
            }
        }
        let skipped = x86::skip_known(cpu, &known, strides);
        let Some((stride, later)) = strides[skipped..].split_first() else { return rest };
        stride.iter().for_each(|&byte| occurs[usize::from(byte)] = true);
        strides = later;
    }
}
