//! Makes tokens and moves their extra bits with AVX2. `block::extra_bits` has the portable twins.
//!
//! A token `t` under a mantissa of `m` bits has `max(t >> m, 1) - 1` extra bits, which is its
//! *width*. The extra bits follow one another lowest bit first, so the running sum of the widths
//! says where each lies. With the widths 0, 2, 1 and 3, they start at bits 0, 0, 2 and 3.
//!
//! The functions work on *stretches* of 16 tokens. Each stops before a stretch that it cannot take
//! whole, and leaves that one to its portable twin, so the bits are the same on every CPU.

use std::arch::x86_64::*;
use std::mem::transmute;

use crate::bits::cpu::Avx2;
use crate::compress::output::Bits;
use crate::compress::word::Word;

/// The greatest width that [`read_stretches`] takes. With up to 7 bits before them in their first
/// byte, so many extra bits fill a lane of 32 bits.
pub(in crate::compress) const WIDEST_READ: u32 = 25;

/// Writes the extra bits of whole stretches of 16, and returns the number of stretches. It stops
/// near the end of the output, or before four magnitudes whose extra bits do not fit in one store.
/// `N` must be `u16` or `u32`.
#[inline(always)]
pub(in crate::compress) fn write_stretches<N: Word>(
    cpu: Avx2,
    mantissa_bits: u32,
    tokens: &[[u8; 16]],
    magnitudes: &[[N; 16]],
    out: &mut Bits<false>,
) -> usize {
    let (mut size, mut pending, mut pending_bits) =
        (out.size, out.pending, u64::from(out.pending_bits));
    // A stretch moves on by at most 28 bytes, and its last store reaches one byte further.
    let room = out.buffer.len().saturating_sub(size + 1) / 28;
    let (tokens, mut done) = (&tokens[..tokens.len().min(room)], 0);
    // The joined words of several stretches wait in memory, since loading them from there is faster
    // than taking them out of vectors.
    let mut waiting = [([0; 4], [0; 4]); 16];
    for (tokens, magnitudes) in tokens.chunks(waiting.len()).zip(magnitudes.chunks(waiting.len())) {
        let (mut joined, mut taken) = (0, 0);
        for (tokens, magnitudes) in tokens.iter().zip(magnitudes) {
            if !is_exact(cpu, mantissa_bits, tokens) {
                let Some(fours) = join_fours(cpu, mantissa_bits, tokens, magnitudes) else { break };
                waiting[joined] = fours;
                joined += 1;
            }
            taken += 1;
        }
        for (fours, widths) in &waiting[..joined] {
            // `join_fours` unpacks within each half of a vector, which swaps the middle two words.
            for index in [0, 2, 1, 3] {
                let (word, total) =
                    (pending | fours[index] << pending_bits, pending_bits + widths[index]);
                // SAFETY: `tokens` was cut to `room`, which allows 7 bytes for each of these
                // stores. That is enough, since fewer than 8 bits are pending and `join_fours`
                // gives no width above 56.
                unsafe { out.buffer.as_mut_ptr().add(size).cast::<u64>().write_unaligned(word) };
                (size, pending, pending_bits) =
                    (size + total as usize / 8, word >> (total & 56), total % 8);
            }
        }
        done += taken;
        if taken < tokens.len() {
            break;
        }
    }
    (out.size, out.pending, out.pending_bits) = (size, pending, pending_bits as u32);
    done
}

/// Reads the magnitudes of whole stretches of 16 from bit `position` of `input`, moves the
/// position, and returns the number of stretches. It stops where [`read_sixteen`] does. `N` must be
/// `u16` or `u32`, and no width above [`WIDEST_READ`].
#[inline(always)]
pub(in crate::compress) fn read_stretches<N: Word>(
    cpu: Avx2,
    mantissa_bits: u32,
    tokens: &[[u8; 16]],
    input: &[u8],
    position: &mut usize,
    magnitudes: &mut [[N; 16]],
) -> usize {
    let (mut reached, mut done) = (*position, 0);
    for (tokens, magnitudes) in tokens.iter().zip(magnitudes) {
        if is_exact(cpu, mantissa_bits, tokens) {
            *magnitudes = tokens.map(|token| N::from_low_bits(token.into()));
        } else if let Some(after) =
            read_sixteen(cpu, mantissa_bits, tokens, input, reached, magnitudes)
        {
            reached = after;
        } else {
            break;
        }
        done += 1;
    }
    *position = reached;
    done
}

/// Sets the `tokens` of `magnitudes` below 2^24, 32 at a time, and returns how many it set. It
/// works as `Binning::tokenize` does. `N` must be `u16` or `u32`.
#[inline(always)]
pub(in crate::compress) fn tokenize<N: Word>(
    _cpu: Avx2,
    mantissa_bits: u32,
    magnitudes: &[N],
    tokens: &mut [u8],
) -> usize {
    assert!(matches!(N::BITS, 16 | 32) && magnitudes.len() == tokens.len());
    for (tokens, magnitudes) in
        tokens.as_chunks_mut::<32>().0.iter_mut().zip(magnitudes.as_chunks::<32>().0)
    {
        // SAFETY: `_cpu` proves AVX2. The loads cover exactly `magnitudes`, and the store `tokens`.
        unsafe {
            let source = magnitudes.as_ptr().cast::<__m256i>();
            let mut halves = [_mm256_setzero_si256(); 2];
            for (half, result) in halves.iter_mut().enumerate() {
                // `clipped` has the same magnitudes as `low` and `high`, in the order that packing
                // gives.
                let (low, high, clipped);
                if N::BITS == 16 {
                    clipped = _mm256_loadu_si256(source.add(half));
                    low = _mm256_unpacklo_epi16(clipped, _mm256_setzero_si256());
                    high = _mm256_unpackhi_epi16(clipped, _mm256_setzero_si256());
                } else {
                    low = _mm256_loadu_si256(source.add(2 * half));
                    high = _mm256_loadu_si256(source.add(2 * half + 1));
                    clipped = _mm256_packus_epi32(low, high);
                }
                let shift = _mm_cvtsi32_si128(23 - mantissa_bits as i32);
                let low = _mm256_srl_epi32(_mm256_castps_si256(_mm256_cvtepi32_ps(low)), shift);
                let high = _mm256_srl_epi32(_mm256_castps_si256(_mm256_cvtepi32_ps(high)), shift);
                let bias = _mm256_set1_epi16((126 + mantissa_bits as i16) << mantissa_bits);
                let rounded = _mm256_subs_epu16(_mm256_packus_epi32(low, high), bias);
                let exact = _mm256_min_epu16(clipped, _mm256_set1_epi16(1 << mantissa_bits));
                *result = _mm256_max_epu16(rounded, exact);
            }
            let order = match N::BITS {
                16 => _mm256_setr_epi32(0, 1, 4, 5, 2, 3, 6, 7),
                _ => _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7),
            };
            let packed = _mm256_packus_epi16(halves[0], halves[1]);
            _mm256_storeu_si256(
                tokens.as_mut_ptr().cast(),
                _mm256_permutevar8x32_epi32(packed, order),
            );
        }
    }
    tokens.len() / 32 * 32
}

/// Whether every width of `tokens` is 0.
#[inline(always)]
fn is_exact(_cpu: Avx2, mantissa_bits: u32, tokens: &[u8; 16]) -> bool {
    // SAFETY: `_cpu` proves AVX2, and the load reads exactly `tokens`.
    unsafe {
        let high_bits = _mm_set1_epi8((0xFE_u32 << mantissa_bits) as i8);
        _mm_testz_si128(_mm_loadu_si128(tokens.as_ptr().cast()), high_bits) == 1
    }
}

/// Joins the extra bits of each four `magnitudes` in one word, the first lowest, and also returns
/// the width of each word. The words come in the order 0, 2, 1, 3. The result is `None` if a word
/// is wider than 56 bits.
#[inline(always)]
fn join_fours<N: Word>(
    _cpu: Avx2,
    mantissa_bits: u32,
    tokens: &[u8; 16],
    magnitudes: &[N; 16],
) -> Option<([u64; 4], [u64; 4])> {
    assert!(matches!(N::BITS, 16 | 32));
    // SAFETY: `_cpu` proves AVX2, and each load reads one half of an array.
    unsafe {
        let (mut pairs, mut pair_widths) =
            ([_mm256_setzero_si256(); 2], [_mm256_setzero_si256(); 2]);
        for half in 0..2 {
            let source = magnitudes[8 * half..].as_ptr();
            let magnitudes = match N::BITS {
                16 => _mm256_cvtepu16_epi32(_mm_loadu_si128(source.cast())),
                _ => _mm256_loadu_si256(source.cast()),
            };
            let tokens = _mm256_cvtepu8_epi32(_mm_loadl_epi64(tokens[8 * half..].as_ptr().cast()));
            let exponents = _mm256_srl_epi32(tokens, _mm_cvtsi32_si128(mantissa_bits as i32));
            // The mask changes no width. It spares the compiler from guarding the shifts against
            // large counts.
            let widths = _mm256_and_si256(
                _mm256_subs_epu8(exponents, _mm256_set1_epi32(1)),
                _mm256_set1_epi32(31),
            );
            let extras =
                _mm256_andnot_si256(_mm256_sllv_epi32(_mm256_set1_epi32(-1), widths), magnitudes);
            let even = _mm256_set1_epi64x(0xFFFF_FFFF);
            let odd =
                _mm256_sllv_epi64(_mm256_srli_epi64(extras, 32), _mm256_and_si256(widths, even));
            pairs[half] = _mm256_or_si256(_mm256_and_si256(extras, even), odd);
            pair_widths[half] = _mm256_sad_epu8(widths, _mm256_setzero_si256());
        }
        let first_widths = _mm256_unpacklo_epi64(pair_widths[0], pair_widths[1]);
        let seconds = _mm256_sllv_epi64(_mm256_unpackhi_epi64(pairs[0], pairs[1]), first_widths);
        let fours = _mm256_or_si256(_mm256_unpacklo_epi64(pairs[0], pairs[1]), seconds);
        let widths =
            _mm256_add_epi64(first_widths, _mm256_unpackhi_epi64(pair_widths[0], pair_widths[1]));
        let fit = _mm256_movemask_epi8(_mm256_cmpgt_epi32(widths, _mm256_set1_epi32(56))) == 0;
        fit.then_some((
            transmute::<__m256i, [u64; 4]>(fours),
            transmute::<__m256i, [u64; 4]>(widths),
        ))
    }
}

/// Sets `magnitudes` from their `tokens` and the extra bits at bit `position` of `input`, and
/// returns the position after those.
///
/// The extra bits of eight tokens nearly always lie within 16 bytes. The running sum of the widths
/// says where each starts, and a shuffle brings the four bytes from there to its lane. The result
/// is `None` if they do not lie within 16 bytes, or near the end of `input`.
#[inline(always)]
fn read_sixteen<N: Word>(
    _cpu: Avx2,
    mantissa_bits: u32,
    tokens: &[u8; 16],
    input: &[u8],
    position: usize,
    magnitudes: &mut [N; 16],
) -> Option<usize> {
    assert!(matches!(N::BITS, 16 | 32));
    let source = input.get(position / 8..)?.first_chunk::<32>()?;
    // SAFETY: `_cpu` proves AVX2. The test of `ends` keeps the second load within `source`, and the
    // other loads and the stores cover exactly their arrays.
    unsafe {
        let mantissa = _mm_cvtsi32_si128(mantissa_bits as i32);
        let tokens = _mm_loadu_si128(tokens.as_ptr().cast());
        let exponents = _mm_and_si128(
            _mm_srl_epi16(tokens, mantissa),
            _mm_set1_epi8((0xFF_u32 >> mantissa_bits) as i8),
        );
        let widths = _mm_subs_epu8(exponents, _mm_set1_epi8(1));
        let leading_bits = _mm_sub_epi8(tokens, _mm_sll_epi16(widths, mantissa));
        let halves = transmute::<__m128i, [u64; 2]>(widths);
        // Multiplying puts in each byte the sum of the bytes up to it.
        let every_byte = u64::from_le_bytes([1; 8]);
        let first_sums = (halves[0] + position as u64 % 8).wrapping_mul(every_byte);
        let second_sums = (halves[1] + (first_sums >> 56) % 8).wrapping_mul(every_byte);
        let ends = [(first_sums >> 56) as usize, (second_sums >> 56) as usize];
        if ends[0] | ends[1] >= 128 {
            return None;
        }
        let starts =
            _mm_sub_epi8(transmute::<[u64; 2], __m128i>([first_sums, second_sums]), widths);

        let mut values = [_mm256_setzero_si256(); 2];
        for (half, values) in values.iter_mut().enumerate() {
            let bytes = _mm_loadu_si128(source.as_ptr().add(half * (ends[0] / 8)).cast());
            let (starts, widths) = (spread(starts, half, 0x0101_0101), spread(widths, half, 1));
            let widths = _mm256_and_si256(widths, _mm256_set1_epi32(31));
            let first_bytes = _mm256_and_si256(_mm256_srli_epi16(starts, 3), _mm256_set1_epi8(15));
            let indices = _mm256_add_epi8(first_bytes, _mm256_set1_epi32(0x0302_0100));
            let windows = _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(bytes), indices);
            let windows =
                _mm256_srlv_epi32(windows, _mm256_and_si256(starts, _mm256_set1_epi32(7)));
            let extras =
                _mm256_andnot_si256(_mm256_sllv_epi32(_mm256_set1_epi32(-1), widths), windows);
            *values =
                _mm256_or_si256(_mm256_sllv_epi32(spread(leading_bits, half, 1), widths), extras);
        }
        let out = magnitudes.as_mut_ptr().cast::<__m256i>();
        if N::BITS == 16 {
            let packed = _mm256_packus_epi32(values[0], values[1]);
            _mm256_storeu_si256(out, _mm256_permute4x64_epi64(packed, 0b11_01_10_00));
        } else {
            _mm256_storeu_si256(out, values[0]);
            _mm256_storeu_si256(out.add(1), values[1]);
        }
        Some(position / 8 * 8 + ends[0] / 8 * 8 + ends[1])
    }
}

/// Gives each of the eight bytes in one `half` of `bytes` a lane of 32 bits, which holds that byte
/// times `copies`. Each byte of `copies` must be 0 or 1: with 1 the lane is the byte itself, and
/// with 0x0101_0101 it is the byte four times over.
///
/// # Safety
///
/// The CPU must have AVX2.
#[inline(always)]
unsafe fn spread(bytes: __m128i, half: usize, copies: u32) -> __m256i {
    // A shuffle gives 0 for an index whose top bit is set.
    let index = |lane: usize| ((8 * half + lane) as u32 * copies) | (copies ^ 0x0101_0101) << 7;
    let indices = [index(0), index(1), index(2), index(3), index(4), index(5), index(6), index(7)];
    // SAFETY: the caller vouches for AVX2.
    unsafe {
        _mm256_shuffle_epi8(
            _mm256_broadcastsi128_si256(bytes),
            transmute::<[u32; 8], __m256i>(indices),
        )
    }
}
