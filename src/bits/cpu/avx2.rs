//! The operations for AVX2 with BMI2. A vector is two registers.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::Portable;
use super::ops::{Block, Cpu, Line, Pieces, Plain, WIDTH, last_gather_index, last_row};

/// Proof that the CPU has AVX2, BMI1, BMI2, LZCNT, MOVBE and POPCNT.
#[derive(Clone, Copy)]
pub(crate) struct Avx2(());

impl Avx2 {
    pub(super) fn detect() -> Option<Self> {
        (is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("lzcnt")
            && is_x86_feature_detected!("movbe")
            && is_x86_feature_detected!("popcnt"))
        .then_some(Self(()))
    }
}

type Pair = [__m256i; 2];

/// Defines operations that apply one instruction to both registers.
macro_rules! lanewise {
    ($($name:ident => $instruction:ident,)*) => {$(
        #[inline(always)]
        fn $name(self, a: Pair, b: Pair) -> Pair {
            // SAFETY: `self` proves AVX2.
            unsafe { [$instruction(a[0], b[0]), $instruction(a[1], b[1])] }
        }
    )*};
}

/// For each set of 8 lanes, the permutation that compresses it and the one that expands it. In
/// the second, a lane outside the set has its top bit clear.
static PERMUTATIONS: [[[i8; 8]; 256]; 2] = {
    let mut tables = [[[0; 8]; 256]; 2];
    let mut cell = 0;
    while cell < 256 * 8 {
        let (set, lane) = (cell / 8, cell % 8);
        if set >> lane & 1 == 1 {
            let before = (set & ((1usize << lane) - 1)).count_ones() as usize;
            tables[0][set][before] = lane as i8;
            tables[1][set][lane] = before as i8 | i8::MIN;
        }
        cell += 1;
    }
    tables
};

/// For each four counts of two bits, the shuffle that joins such runs; its last byte is their sum.
static RUN_ORDERS: [[u8; 16]; 256] = {
    let mut orders = [[0; 16]; 256];
    let mut cell = 0;
    while cell < 256 * 16 {
        let (counts, byte) = (cell / 16, cell % 16);
        if byte % 4 != 0 && byte % 4 <= counts >> (byte / 4 * 2) & 3 {
            orders[counts][orders[counts][15] as usize] = byte as u8;
            orders[counts][15] += 1;
        }
        cell += 1;
    }
    orders
};

/// The ones in each value of a nibble, and that value reversed.
const NIBBLE_ONES: [u8; 16] = [0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4];
const NIBBLE_REVERSED: [u8; 16] = [0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15];

impl Avx2 {
    #[inline(always)]
    fn permutation(self, table: usize, set: u8) -> __m256i {
        let order = &PERMUTATIONS[table][usize::from(set)];
        // SAFETY: `self` proves AVX2, and `order` has the 8 bytes read.
        unsafe { _mm256_cvtepi8_epi32(_mm_loadl_epi64(order.as_ptr().cast())) }
    }

    /// `table` at the low and at the high nibble of each byte.
    #[inline(always)]
    fn by_nibbles(self, table: [u8; 16], bytes: __m256i) -> (__m256i, __m256i) {
        // SAFETY: `self` proves AVX2.
        unsafe {
            let table = transmute::<[[u8; 16]; 2], __m256i>([table; 2]);
            let nibble = _mm256_set1_epi8(15);
            let high = _mm256_and_si256(_mm256_srli_epi16::<4>(bytes), nibble);
            let low = _mm256_and_si256(bytes, nibble);
            (_mm256_shuffle_epi8(table, low), _mm256_shuffle_epi8(table, high))
        }
    }
}

impl Cpu for Avx2 {
    type Vector = Pair;
    type Mask = Pair;

    #[inline(always)]
    fn run<R>(self, body: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,movbe,popcnt")]
        #[inline(never)]
        fn enabled<R>(body: impl FnOnce() -> R) -> R {
            body()
        }
        // SAFETY: `detect` checked each of these features before it made `self`.
        unsafe { enabled(body) }
    }

    #[inline(always)]
    fn avx2(self) -> Option<Self> {
        Some(self)
    }

    lanewise! {
        add => _mm256_add_epi32,
        sub => _mm256_sub_epi32,
        mul => _mm256_mullo_epi32,
        min => _mm256_min_epu32,
        and => _mm256_and_si256,
        or => _mm256_or_si256,
        xor => _mm256_xor_si256,
        shl => _mm256_sllv_epi32,
        shr => _mm256_srlv_epi32,
        greater => _mm256_cmpgt_epi32,
        equal => _mm256_cmpeq_epi32,
    }

    #[inline(always)]
    fn splat(self, value: u32) -> Pair {
        // SAFETY: `self` proves AVX2.
        [unsafe { _mm256_set1_epi32(value as i32) }; 2]
    }

    #[inline(always)]
    fn load(self, block: &Block) -> Pair {
        // SAFETY: both types are 64 bytes that may hold anything.
        unsafe { transmute(*block) }
    }

    #[inline(always)]
    fn widen(self, bytes: &[u8; WIDTH]) -> Pair {
        // SAFETY: `self` proves AVX2, and each load takes 8 of the 16 bytes.
        unsafe {
            [
                _mm256_cvtepu8_epi32(_mm_loadl_epi64(bytes.as_ptr().cast())),
                _mm256_cvtepu8_epi32(_mm_loadl_epi64(bytes[8..].as_ptr().cast())),
            ]
        }
    }

    #[inline(always)]
    fn to_block(self, a: Pair) -> Block {
        // SAFETY: both types are 64 bytes that may hold anything.
        unsafe { transmute(a) }
    }

    #[inline(always)]
    fn count_ones<const N: usize>(self, words: [Pair; N]) -> Pair {
        let mut sums = self.splat(0);
        for (half, sum) in sums.iter_mut().enumerate() {
            // SAFETY: `self` proves AVX2.
            unsafe {
                for word in &words {
                    let (low, high) = self.by_nibbles(NIBBLE_ONES, word[half]);
                    *sum = _mm256_add_epi8(*sum, _mm256_add_epi8(low, high));
                }
                let pairs = _mm256_maddubs_epi16(*sum, _mm256_set1_epi8(1));
                *sum = _mm256_madd_epi16(pairs, _mm256_set1_epi16(1));
            }
        }
        sums
    }

    #[inline(always)]
    fn select_ones(self, words: Pair, ranks: Pair) -> Pair {
        let (mut words, ranks) = (self.to_block(words), self.to_block(ranks));
        for (word, rank) in words.iter_mut().zip(ranks) {
            *word = self.select_one((*word).into(), rank);
        }
        self.load(&words)
    }

    #[inline(always)]
    fn prefix_sums(self, mut a: Pair) -> Pair {
        // SAFETY: `self` proves AVX2.
        unsafe {
            for half in &mut a {
                *half = _mm256_add_epi32(*half, _mm256_slli_si256::<4>(*half));
                *half = _mm256_add_epi32(*half, _mm256_slli_si256::<8>(*half));
                let lasts = _mm256_shuffle_epi32::<0xFF>(*half);
                *half = _mm256_add_epi32(*half, _mm256_permute2x128_si256::<0x08>(lasts, lasts));
            }
            [a[0], _mm256_add_epi32(a[1], _mm256_permutevar8x32_epi32(a[0], _mm256_set1_epi32(7)))]
        }
    }

    #[inline(always)]
    fn choose(self, mask: Pair, yes: Pair, no: Pair) -> Pair {
        // SAFETY: `self` proves AVX2.
        unsafe {
            [_mm256_blendv_epi8(no[0], yes[0], mask[0]), _mm256_blendv_epi8(no[1], yes[1], mask[1])]
        }
    }

    #[inline(always)]
    fn add_where(self, mask: Pair, a: Pair, b: Pair) -> Pair {
        self.add(a, self.and(mask, b))
    }

    #[inline(always)]
    fn to_bits(self, mask: Pair) -> u16 {
        // SAFETY: `self` proves AVX2.
        unsafe {
            let low = _mm256_movemask_ps(_mm256_castsi256_ps(mask[0]));
            (low | _mm256_movemask_ps(_mm256_castsi256_ps(mask[1])) << 8) as u16
        }
    }

    #[inline(always)]
    fn compress(self, lanes: u16, a: Pair, out: &mut Block) {
        let [low, high] = lanes.to_le_bytes();
        // SAFETY: `self` proves AVX2. A byte has at most 8 ones, so both stores end within `out`.
        unsafe {
            let first = _mm256_permutevar8x32_epi32(a[0], self.permutation(0, low));
            let second = _mm256_permutevar8x32_epi32(a[1], self.permutation(0, high));
            _mm256_storeu_si256(out.as_mut_ptr().cast(), first);
            _mm256_storeu_si256(out.as_mut_ptr().add(low.count_ones() as usize).cast(), second);
        }
    }

    #[inline(always)]
    fn expand(self, lanes: u16, packed: &Block, a: Pair) -> Pair {
        let [low, high] = lanes.to_le_bytes();
        let orders = [self.permutation(1, low), self.permutation(1, high)];
        // SAFETY: `self` proves AVX2. A byte has at most 8 ones, so both loads end within `packed`.
        let taken = unsafe {
            let first = _mm256_loadu_si256(packed.as_ptr().cast());
            let second = _mm256_loadu_si256(packed.as_ptr().add(low.count_ones() as usize).cast());
            [
                _mm256_permutevar8x32_epi32(first, orders[0]),
                _mm256_permutevar8x32_epi32(second, orders[1]),
            ]
        };
        // Sign extension has set the top bit of every byte of a lane that is taken.
        self.choose(orders, taken, a)
    }

    #[inline(always)]
    fn pick(self, table: &[u32; 8], indices: Pair) -> Pair {
        // SAFETY: `self` proves AVX2, and `table` has the 32 bytes read.
        unsafe {
            let table = _mm256_loadu_si256(table.as_ptr().cast());
            [
                _mm256_permutevar8x32_epi32(table, indices[0]),
                _mm256_permutevar8x32_epi32(table, indices[1]),
            ]
        }
    }

    #[inline(always)]
    fn gather<T: Plain>(self, table: &[T], indices: Pair) -> Pair {
        let mut lanes = self.min(indices, self.splat(last_gather_index(table)));
        for half in &mut lanes {
            // SAFETY: `self` proves AVX2, and each index was lowered to `last_gather_index`.
            *half = unsafe {
                match size_of::<T>() {
                    1 => _mm256_i32gather_epi32::<1>(table.as_ptr().cast(), *half),
                    2 => _mm256_i32gather_epi32::<2>(table.as_ptr().cast(), *half),
                    _ => _mm256_i32gather_epi32::<4>(table.as_ptr().cast(), *half),
                }
            };
        }
        lanes
    }

    #[inline(always)]
    fn gather_rows(self, lines: &[Line], rows: Pair) -> [Pair; 8] {
        let rows = self.to_block(self.min(rows, self.splat(last_row(lines))));
        let first = lines.as_ptr().cast::<__m128i>();
        let mut words = [self.splat(0); 8];
        for half in 0..2 {
            for side in 0..2 {
                // SAFETY: `self` proves AVX2, and each row was lowered to `last_row`.
                unsafe {
                    let mut loaded = [_mm256_setzero_si256(); 4];
                    for (lane, both) in loaded.iter_mut().enumerate() {
                        let low = first.add(2 * rows[8 * half + lane] as usize + side);
                        let high = first.add(2 * rows[8 * half + lane + 4] as usize + side);
                        *both = _mm256_loadu2_m128i(high, low);
                    }
                    let [a, b, c, d] = loaded;
                    let fronts = (_mm256_unpacklo_epi32(a, b), _mm256_unpacklo_epi32(c, d));
                    let backs = (_mm256_unpackhi_epi32(a, b), _mm256_unpackhi_epi32(c, d));
                    words[4 * side][half] = _mm256_unpacklo_epi64(fronts.0, fronts.1);
                    words[4 * side + 1][half] = _mm256_unpackhi_epi64(fronts.0, fronts.1);
                    words[4 * side + 2][half] = _mm256_unpacklo_epi64(backs.0, backs.1);
                    words[4 * side + 3][half] = _mm256_unpackhi_epi64(backs.0, backs.1);
                }
            }
        }
        words
    }

    #[inline(always)]
    fn join_pairs(self, strings: Pair) -> Pieces {
        let (mut joined, mut totals) = (strings, strings);
        // SAFETY: `self` proves AVX2, and the types transmuted may hold anything.
        unsafe {
            for (joined, total) in joined.iter_mut().zip(&mut totals) {
                // A float's exponent is the length. Clearing the bit below the top one keeps
                // rounding from raising it, and a lane with the sign bit comes out above 31.
                let tops = _mm256_andnot_si256(_mm256_srli_epi32::<1>(*joined), *joined);
                let exponents =
                    _mm256_srli_epi32::<23>(_mm256_castps_si256(_mm256_cvtepi32_ps(tops)));
                let lengths = _mm256_sub_epi32(exponents, _mm256_set1_epi32(127));
                let lengths = _mm256_min_epu32(lengths, _mm256_set1_epi32(31));
                let bits =
                    _mm256_xor_si256(*joined, _mm256_sllv_epi32(_mm256_set1_epi32(1), lengths));
                let evens = _mm256_set1_epi64x(u32::MAX.into());
                let fronts = _mm256_and_si256(lengths, evens);
                let backs = _mm256_sllv_epi64(_mm256_srli_epi64::<32>(bits), fronts);
                *joined = _mm256_or_si256(_mm256_and_si256(bits, evens), backs);
                *total = _mm256_add_epi32(fronts, _mm256_srli_epi64::<32>(lengths));
            }
            let totals =
                _mm256_permute4x64_epi64::<0xD8>(_mm256_packus_epi32(totals[0], totals[1]));
            let (low, high) =
                (_mm256_castsi256_si128(totals), _mm256_extracti128_si256::<1>(totals));
            let totals = _mm_packus_epi16(_mm_packus_epi32(low, high), _mm_setzero_si128());
            Pieces {
                bits: transmute::<Pair, [u64; 8]>(joined),
                lengths: _mm_cvtsi128_si64(totals).to_le_bytes(),
            }
        }
    }

    #[inline(always)]
    fn join_runs(self, runs: &Block, out: &mut [u8; 4 * WIDTH]) -> usize {
        // SAFETY: `self` proves AVX2, and each load takes the 16 bytes of an array. Four runs give at
        // most 12 bytes, so the last store starts within the first 36 of `out`.
        unsafe {
            // Bring bits 6 and 7 of each lane to the signs of its halves, and collect those.
            let tops = self.shl_by(self.load(runs), 24);
            let [low, high] = self.or(tops, self.shr_by(self.add(tops, tops), 16));
            let counts = _mm256_movemask_epi8(_mm256_packs_epi16(low, high)).to_le_bytes();
            let mut filled = 0;
            for (four, place) in runs.as_chunks::<4>().0.iter().zip([0, 2, 1, 3]) {
                let order = &RUN_ORDERS[usize::from(counts[place])];
                let bytes = _mm_loadu_si128(four.as_ptr().cast());
                let joined = _mm_shuffle_epi8(bytes, _mm_loadu_si128(order.as_ptr().cast()));
                _mm_storeu_si128(out.as_mut_ptr().add(filled).cast(), joined);
                filled += usize::from(order[15]);
            }
            filled
        }
    }

    #[inline(always)]
    fn first_below(self, value: u32, masks: &[Block; 2], limits: &[Block; 2]) -> u32 {
        let low = self.greater(self.load(&limits[0]), self.keep(self.load(&masks[0]), value));
        let high = self.greater(self.load(&limits[1]), self.keep(self.load(&masks[1]), value));
        // SAFETY: `self` proves AVX2.
        unsafe {
            let low = _mm256_packs_epi32(low[0], low[1]);
            let bytes = _mm256_packs_epi16(low, _mm256_packs_epi32(high[0], high[1]));
            let order = _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7);
            _mm256_movemask_epi8(_mm256_permutevar8x32_epi32(bytes, order)).trailing_zeros()
        }
    }

    #[inline(always)]
    fn count_below(self, counters: &[u16; 32], bound: u16) -> u32 {
        // SAFETY: `self` proves AVX2, and both types are 64 bytes that may hold anything.
        unsafe {
            let [low, high] = transmute::<[u16; 32], Pair>(*counters);
            let bound = _mm256_set1_epi16(bound as i16);
            let (low, high) = (_mm256_sub_epi16(low, bound), _mm256_sub_epi16(high, bound));
            _mm256_movemask_epi8(_mm256_packs_epi16(low, high)).count_ones()
        }
    }

    #[inline(always)]
    fn mirror(self, bytes: &[u8; 32]) -> [u8; 32] {
        // SAFETY: `self` proves AVX2, and both types are 32 bytes that may hold anything.
        unsafe {
            let bytes = transmute::<[u8; 32], __m256i>(*bytes);
            let (low, high) = self.by_nibbles(NIBBLE_REVERSED, bytes);
            transmute::<__m256i, [u8; 32]>(_mm256_or_si256(_mm256_slli_epi16::<4>(low), high))
        }
    }

    #[inline(always)]
    fn select_one(self, word: u64, rank: u32) -> u32 {
        // SAFETY: `self` proves BMI2.
        unsafe { _pdep_u64(1u64.wrapping_shl(rank), word).trailing_zeros() }
    }

    #[inline(always)]
    fn by_low_bits<const N: usize>(self, table: &[u32; N], word: u64) -> u32 {
        let index: usize;
        // One instruction, where the compiler would copy the word and mask it.
        // SAFETY: `self` proves BMI2, and an index of `N.ilog2()` bits is below `N`.
        unsafe {
            std::arch::asm!(
                "bzhi {}, {}, {}",
                lateout(reg) index,
                in(reg) word,
                in(reg) u64::from(N.ilog2()),
                options(pure, nomem, nostack),
            );
            *table.get_unchecked(index)
        }
    }

    #[inline(always)]
    fn prefetch<T>(self, place: *const T) {
        Portable.prefetch(place);
    }
}
