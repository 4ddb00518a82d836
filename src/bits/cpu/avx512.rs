//! The operations for AVX-512, as Intel's Ice Lake, AMD's Zen 4 and their successors have it. A
//! vector is one register, and a mask has one bit for each lane.
//!
//! Each operation gives what the portable one gives, and most are one instruction. `join_bytes` is
//! the longest. It looks up the strings of 64 bytes, and joins neighbours twice by shifting the
//! later string above the earlier. So `01` and then `110`, written with the first bit lowest,
//! become `11001`.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::byte_strings::{ByteStrings, Pieces};
use super::line::{Line, last_row};
use super::ops::{Block, Cpu, Gatherable, WIDTH, last_gather_index};
use super::with_features::with_features;
use super::x86_proofs::{Avx2, Avx512};

/// Defines operations that are one instruction on two registers.
macro_rules! lanewise {
    ($($name:ident -> $result:ty => $instruction:ident,)*) => {$(
        #[inline(always)]
        fn $name(self, a: __m512i, b: __m512i) -> $result {
            // SAFETY: `self` proves AVX-512 F.
            unsafe { $instruction(a, b) }
        }
    )*};
}

impl Avx512 {
    /// Vector `k` holds 32-bit word `k` of each lane's row. A row past the end is read as the last.
    #[inline(always)]
    fn gather_rows(self, lines: &[Line], rows: __m512i) -> [__m512i; 8] {
        let rows = self.to_block(self.min(rows, self.splat(last_row(lines))));
        // Lanes are cheaper to load from memory than to extract from a register.
        let rows = std::hint::black_box(&rows);
        let first = lines.as_ptr().cast::<__m256i>();
        let mut words = [self.splat(0); 8];
        // SAFETY: `self` proves AVX-512 F, and each row was lowered to `last_row`.
        unsafe {
            for (pair, word) in words.iter_mut().enumerate() {
                let lane = pair % 4 + pair / 4 * 8;
                let low = _mm512_castsi256_si512(*first.add(rows[lane] as usize));
                *word = _mm512_inserti64x4::<1>(low, *first.add(rows[lane + 4] as usize));
            }
            // Transpose each 4 by 4 square, then bring the squares of one word together.
            let mut squares = words;
            for start in [0, 4] {
                let (a, b, c, d) =
                    (words[start], words[start + 1], words[start + 2], words[start + 3]);
                let fronts = (_mm512_unpacklo_epi32(a, b), _mm512_unpacklo_epi32(c, d));
                let backs = (_mm512_unpackhi_epi32(a, b), _mm512_unpackhi_epi32(c, d));
                squares[start] = _mm512_unpacklo_epi64(fronts.0, fronts.1);
                squares[start + 1] = _mm512_unpackhi_epi64(fronts.0, fronts.1);
                squares[start + 2] = _mm512_unpacklo_epi64(backs.0, backs.1);
                squares[start + 3] = _mm512_unpackhi_epi64(backs.0, backs.1);
            }
            for word in 0..4 {
                let (early, late) = (squares[word], squares[word + 4]);
                words[word] = _mm512_shuffle_i32x4::<0b10_00_10_00>(early, late);
                words[word + 4] = _mm512_shuffle_i32x4::<0b11_01_11_01>(early, late);
            }
        }
        words
    }

    /// [`Cpu::match_rows`] on what [`Avx512::gather_rows`] gives.
    #[inline(always)]
    fn match_words(self, words: [__m512i; 8], digits: __m512i) -> [__m512i; 4] {
        let flip_low = self.sub(self.keep(digits, 1), self.splat(1));
        let flip_high = self.sub(self.shr_by(digits, 1), self.splat(1));
        let mut matches = [digits; 4];
        for (index, found) in matches.iter_mut().enumerate() {
            *found =
                self.and(self.xor(words[index], flip_low), self.xor(words[index + 4], flip_high));
        }
        matches
    }

    /// `table` at each of 64 bytes.
    #[inline(always)]
    fn translate(self, table: &[u8; 256], bytes: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512 BW and VBMI, and the types transmuted may hold anything.
        unsafe {
            let [a, b, c, d] = transmute::<[u8; 256], [__m512i; 4]>(*table);
            let (low, high) =
                (_mm512_permutex2var_epi8(a, bytes, b), _mm512_permutex2var_epi8(c, bytes, d));
            _mm512_mask_blend_epi8(_mm512_movepi8_mask(bytes), low, high)
        }
    }

    /// Joins each even lane and the next into one string, given their `lengths`.
    #[inline(always)]
    fn join_known(self, bits: __m512i, lengths: __m512i) -> Pieces {
        // SAFETY: `self` proves AVX-512 F, and the types transmuted may hold anything.
        unsafe {
            let evens = _mm512_set1_epi64(u32::MAX.into());
            let fronts = self.and(lengths, evens);
            let backs = _mm512_sllv_epi64(_mm512_srli_epi64::<32>(bits), fronts);
            let totals = _mm512_cvtepi64_epi8(self.add(fronts, _mm512_srli_epi64::<32>(lengths)));
            Pieces {
                bits: transmute::<__m512i, [u64; 8]>(self.or(self.and(bits, evens), backs)),
                lengths: _mm_cvtsi128_si64(totals).to_le_bytes(),
            }
        }
    }

    /// Joins 32 strings of 16 bits, four to a piece.
    #[inline(always)]
    fn join_fours(self, bits: __m512i, lengths: __m512i) -> Pieces {
        let fronts = self.keep(lengths, 0xFFFF);
        let pairs = self.or(self.keep(bits, 0xFFFF), self.shl(self.shr_by(bits, 16), fronts));
        self.join_known(pairs, self.add(fronts, self.shr_by(lengths, 16)))
    }
}

impl Cpu for Avx512 {
    type Vector = __m512i;
    type Mask = __mmask16;

    #[inline(always)]
    fn run<R>(self, body: impl FnOnce() -> R) -> R {
        with_features!(avx512, body())
    }

    #[inline(always)]
    fn avx2(self) -> Option<Avx2> {
        Some(self.to_avx2())
    }

    lanewise! {
        add -> __m512i => _mm512_add_epi32,
        sub -> __m512i => _mm512_sub_epi32,
        mul -> __m512i => _mm512_mullo_epi32,
        min -> __m512i => _mm512_min_epu32,
        and -> __m512i => _mm512_and_si512,
        or -> __m512i => _mm512_or_si512,
        xor -> __m512i => _mm512_xor_si512,
        shl -> __m512i => _mm512_sllv_epi32,
        shr -> __m512i => _mm512_srlv_epi32,
        greater -> __mmask16 => _mm512_cmpgt_epi32_mask,
        equal -> __mmask16 => _mm512_cmpeq_epi32_mask,
    }

    #[inline(always)]
    fn splat(self, value: u32) -> __m512i {
        // SAFETY: `self` proves AVX-512 F.
        unsafe { _mm512_set1_epi32(value as i32) }
    }

    #[inline(always)]
    fn load(self, block: &Block) -> __m512i {
        // SAFETY: both types are 64 bytes that may hold anything.
        unsafe { transmute(*block) }
    }

    #[inline(always)]
    fn widen(self, bytes: &[u8; WIDTH]) -> __m512i {
        // SAFETY: `self` proves AVX-512 F, and `bytes` has the 16 bytes read.
        unsafe { _mm512_cvtepu8_epi32(_mm_loadu_si128(bytes.as_ptr().cast())) }
    }

    #[inline(always)]
    fn to_block(self, a: __m512i) -> Block {
        // SAFETY: both types are 64 bytes that may hold anything.
        unsafe { transmute(a) }
    }

    #[inline(always)]
    fn count_ones<const N: usize>(self, words: [__m512i; N]) -> __m512i {
        let mut sums = self.splat(0);
        for word in words {
            // SAFETY: `self` proves AVX-512 VPOPCNTDQ.
            sums = self.add(sums, unsafe { _mm512_popcnt_epi32(word) });
        }
        sums
    }

    #[inline(always)]
    fn select_ones(self, words: __m512i, ranks: __m512i) -> __m512i {
        // The wanted one lies just above the longest run of low bits that holds at most `ranks`
        // ones. A binary search finds how many high bits must be dropped to leave that run.
        let mut dropped = self.splat(32);
        for step in [16, 8, 4, 2, 1] {
            let fewer = self.sub(dropped, self.splat(step));
            let too_many = self.greater(self.count_ones([self.shl(words, fewer)]), ranks);
            dropped = self.choose(too_many, dropped, fewer);
        }
        self.sub(self.splat(32), dropped)
    }

    #[inline(always)]
    fn prefix_sums(self, mut a: __m512i) -> __m512i {
        let zero = self.splat(0);
        // SAFETY: `self` proves AVX-512 F.
        unsafe {
            a = self.add(a, _mm512_alignr_epi32::<15>(a, zero));
            a = self.add(a, _mm512_alignr_epi32::<14>(a, zero));
            a = self.add(a, _mm512_alignr_epi32::<12>(a, zero));
            self.add(a, _mm512_alignr_epi32::<8>(a, zero))
        }
    }

    #[inline(always)]
    fn choose(self, mask: __mmask16, yes: __m512i, no: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512 F.
        unsafe { _mm512_mask_blend_epi32(mask, no, yes) }
    }

    #[inline(always)]
    fn add_where(self, mask: __mmask16, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512 F.
        unsafe { _mm512_mask_add_epi32(a, mask, a, b) }
    }

    #[inline(always)]
    fn to_bits(self, mask: __mmask16) -> u16 {
        mask
    }

    #[inline(always)]
    fn compress(self, lanes: u16, a: __m512i, out: &mut Block) {
        // The result goes through a register, since compressing straight to memory is very slow on
        // Zen 4.
        // SAFETY: `self` proves AVX-512 F.
        *out = self.to_block(unsafe { _mm512_mask_compress_epi32(a, lanes, a) });
    }

    #[inline(always)]
    fn expand(self, lanes: u16, packed: &Block, a: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512 F.
        unsafe { _mm512_mask_expand_epi32(a, lanes, self.load(packed)) }
    }

    #[inline(always)]
    fn pick(self, table: &[u32; 8], indices: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512 F, and `table` has the 32 bytes read.
        unsafe {
            let twice = _mm512_broadcast_i64x4(_mm256_loadu_si256(table.as_ptr().cast()));
            _mm512_permutexvar_epi32(indices, twice)
        }
    }

    #[inline(always)]
    fn gather<T: Gatherable>(self, table: &[T], indices: __m512i) -> __m512i {
        let indices = self.min(indices, self.splat(last_gather_index(table)));
        // SAFETY: `self` proves AVX-512 F, and each index was lowered to `last_gather_index`.
        unsafe {
            match size_of::<T>() {
                1 => _mm512_i32gather_epi32::<1>(indices, table.as_ptr().cast()),
                2 => _mm512_i32gather_epi32::<2>(indices, table.as_ptr().cast()),
                _ => _mm512_i32gather_epi32::<4>(indices, table.as_ptr().cast()),
            }
        }
    }

    #[inline(always)]
    fn match_rows(self, lines: &[Line], rows: __m512i, digits: __m512i) -> [__m512i; 4] {
        self.match_words(self.gather_rows(lines, rows), digits)
    }

    #[inline(always)]
    fn match_own_digits(self, lines: &[Line], at: __m512i) -> (__m512i, [__m512i; 4]) {
        let (words, place) = (self.gather_rows(lines, self.shr_by(at, 7)), self.keep(at, 127));
        // A shift by a count out of range gives 0, which leaves only the word that holds the place.
        let (mut low, mut high) = (self.splat(0), self.splat(0));
        for word in 0..4 {
            let shift = self.sub(place, self.splat(32 * word as u32));
            low = self.or(low, self.shr(words[word], shift));
            high = self.or(high, self.shr(words[word + 4], shift));
        }
        let digits = self.or(self.keep(low, 1), self.keep(self.add(high, high), 2));
        (digits, self.match_words(words, digits))
    }

    #[inline(always)]
    fn join_bytes(self, strings: &ByteStrings, text: &[u8], out: &mut [Pieces]) -> (usize, usize) {
        let mut rounds = 0;
        for (text, out) in text.as_chunks::<64>().0.iter().zip(out.as_chunks_mut::<2>().0) {
            // SAFETY: `self` proves AVX-512 F and BW, and `text` has the 64 bytes read.
            unsafe {
                // Unpacking takes the low or the high 8 bytes of every 16, so interleave the
                // halves.
                let order = _mm512_setr_epi64(0, 4, 1, 5, 2, 6, 3, 7);
                let bytes =
                    _mm512_permutexvar_epi64(order, _mm512_loadu_si512(text.as_ptr().cast()));
                let lengths = self.translate(&strings.lengths, bytes);
                if _mm512_movepi8_mask(lengths) != 0 {
                    break;
                }
                let low = self.translate(&strings.halves[0], bytes);
                let (high, zero) = (self.translate(&strings.halves[1], bytes), self.splat(0));
                *out = [
                    self.join_fours(
                        _mm512_unpacklo_epi8(low, high),
                        _mm512_unpacklo_epi8(lengths, zero),
                    ),
                    self.join_fours(
                        _mm512_unpackhi_epi8(low, high),
                        _mm512_unpackhi_epi8(lengths, zero),
                    ),
                ];
            }
            rounds += 1;
        }
        (64 * rounds, 2 * rounds)
    }

    #[inline(always)]
    fn count_below(self, counters: &[u16; 32], bound: u16) -> u32 {
        // SAFETY: `self` proves AVX-512 BW, and both types are 64 bytes that may hold anything.
        unsafe {
            let counters = transmute::<[u16; 32], __m512i>(*counters);
            let differences = _mm512_sub_epi16(counters, _mm512_set1_epi16(bound as i16));
            _mm512_movepi16_mask(differences).count_ones()
        }
    }

    #[inline(always)]
    fn mirror(self, bytes: &[u8; 32]) -> [u8; 32] {
        // SAFETY: `self` proves GFNI and AVX2, and both types are 32 bytes that may hold anything.
        unsafe {
            let reversal = _mm256_set1_epi64x(0x8040_2010_0804_0201_u64 as i64);
            let bytes = transmute::<[u8; 32], __m256i>(*bytes);
            transmute::<__m256i, [u8; 32]>(_mm256_gf2p8affine_epi64_epi8::<0>(bytes, reversal))
        }
    }

    #[inline(always)]
    fn select_one(self, word: u64, rank: u32) -> u32 {
        // SAFETY: `self` proves BMI2. Every CPU with AVX-512 runs `pdep` in a few cycles.
        unsafe { _pdep_u64(1u64.wrapping_shl(rank), word).trailing_zeros() }
    }

    #[inline(always)]
    fn prefetch<T>(self, place: *const T) {
        self.to_avx2().prefetch(place);
    }
}
