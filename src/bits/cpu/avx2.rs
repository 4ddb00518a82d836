//! The operations for AVX2 with BMI2. A vector is two registers, with lanes 0 to 7 in the first,
//! and a mask has all ones or all zeros in each lane.
//!
//! Each operation gives what the portable one gives. AVX2 has no instruction to count ones or to
//! compress lanes, so those are done by tables and shuffles. For example, the byte `0x37` has
//! `NIBBLE_ONES[3] + NIBBLE_ONES[7]` = 5 ones, and one shuffle looks up 32 nibbles.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::line::{Line, last_row};
use super::ops::{Block, Cpu, Gatherable, WIDTH, last_gather_index};
use super::portable::Portable;
use super::with_features::with_features;
use super::x86_proofs::Avx2;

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

/// The ones in each value of a nibble, and that value reversed.
const NIBBLE_ONES: [u8; 16] = [0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4];
const NIBBLE_REVERSED: [u8; 16] = [0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15];

/// For each nibble, the places of its ones, two bits each and the lowest first.
const NIBBLE_PLACES: [u8; 16] = [0, 0, 1, 4, 2, 8, 9, 36, 3, 12, 13, 52, 14, 56, 57, 228];
/// For each rank, the two bits of [`NIBBLE_PLACES`] that hold its place.
const PLACE_MASKS: [u8; 16] = [3, 12, 48, 192, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
/// For a nibble with zeros in one of its halves, the other half.
const EITHER_HALF: [u8; 16] = [0, 1, 2, 3, 1, 0, 0, 0, 2, 0, 0, 0, 3, 0, 0, 0];
/// The shuffle that repeats the lowest byte of each 32-bit lane throughout that lane.
const LOWEST_BYTE_OF_LANE: [u32; 4] = [0, 0x0404_0404, 0x0808_0808, 0x0C0C_0C0C];

impl Avx2 {
    /// The entry of [`PERMUTATIONS`] for this `set` of lanes. Table 0 compresses, and 1 expands.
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

    /// [`Cpu::match_rows`], with each lane's digit given as `flips`. A flip is all ones where that
    /// bit of the digit is 0, so a plane XOR its flip has ones wherever it agrees with the digit.
    /// The two planes are combined as they are loaded, which halves what must be transposed.
    #[inline(always)]
    fn match_flipped(self, lines: &[Line], rows: Pair, flips: [Pair; 2]) -> [Pair; 4] {
        // Lanes are cheaper to load from memory than to extract from a register.
        let words = self.to_block(self.shl_by(self.min(rows, self.splat(last_row(lines))), 2));
        let (words, first) = (std::hint::black_box(&words), lines.as_ptr().cast::<u64>());
        let mut matches = [self.splat(0); 4];
        for half in 0..2 {
            // SAFETY: `self` proves AVX2, and each row was lowered to `last_row`.
            unsafe {
                macro_rules! two_rows {
                    ($lane:literal) => {{
                        let low = first.add(words[8 * half + $lane] as usize).cast::<__m128i>();
                        let high =
                            first.add(words[8 * half + $lane + 4] as usize).cast::<__m128i>();
                        let flip_low = _mm256_shuffle_epi32::<{ 0x55 * $lane }>(flips[0][half]);
                        let flip_high = _mm256_shuffle_epi32::<{ 0x55 * $lane }>(flips[1][half]);
                        _mm256_and_si256(
                            _mm256_xor_si256(_mm256_loadu2_m128i(high, low), flip_low),
                            _mm256_xor_si256(
                                _mm256_loadu2_m128i(high.add(1), low.add(1)),
                                flip_high,
                            ),
                        )
                    }};
                }
                let (a, b, c, d) = (two_rows!(0), two_rows!(1), two_rows!(2), two_rows!(3));
                let fronts = (_mm256_unpacklo_epi32(a, b), _mm256_unpacklo_epi32(c, d));
                let backs = (_mm256_unpackhi_epi32(a, b), _mm256_unpackhi_epi32(c, d));
                matches[0][half] = _mm256_unpacklo_epi64(fronts.0, fronts.1);
                matches[1][half] = _mm256_unpackhi_epi64(fronts.0, fronts.1);
                matches[2][half] = _mm256_unpacklo_epi64(backs.0, backs.1);
                matches[3][half] = _mm256_unpackhi_epi64(backs.0, backs.1);
            }
        }
        matches
    }

    /// [`Cpu::select_ones`] on one register, without `pdep`, which takes hundreds of cycles on
    /// AMD's CPUs before Zen 3. It finds the byte that holds the wanted one, then the nibble, then
    /// the bit.
    #[inline(always)]
    fn select_in_lanes(self, words: __m256i, ranks: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2, and the types transmuted may hold anything.
        unsafe {
            let (low, high) = self.by_nibbles(NIBBLE_ONES, words);
            let ones = _mm256_add_epi8(low, high);
            // Byte k of `before` counts the ones in the lane's bytes below k.
            let before = _mm256_slli_epi32::<8>(ones);
            let before = _mm256_add_epi8(before, _mm256_slli_epi32::<8>(before));
            let before = _mm256_add_epi8(before, _mm256_slli_epi32::<16>(before));
            let spread = transmute::<[[u32; 4]; 2], __m256i>([LOWEST_BYTE_OF_LANE; 2]);
            // Each byte now works as if it held the wanted one, with its own rank.
            let ranks = _mm256_sub_epi8(_mm256_shuffle_epi8(ranks, spread), before);
            let in_low = _mm256_cmpgt_epi8(low, ranks);
            let holds = _mm256_cmpgt_epi8(ones, ranks);
            let holds =
                _mm256_andnot_si256(_mm256_cmpgt_epi8(_mm256_setzero_si256(), ranks), holds);
            let ranks = _mm256_sub_epi8(ranks, _mm256_andnot_si256(in_low, low));
            let nibbles = _mm256_blendv_epi8(_mm256_srli_epi16::<4>(words), words, in_low);
            let nibbles = _mm256_and_si256(nibbles, _mm256_set1_epi8(15));
            // The places of a nibble's ones take two bits each. A shuffle makes the mask that keeps
            // the wanted place, and that is then moved down.
            let table = |table: [u8; 16]| transmute::<[[u8; 16]; 2], __m256i>([table; 2]);
            let places = _mm256_shuffle_epi8(table(NIBBLE_PLACES), nibbles);
            let place = _mm256_and_si256(places, _mm256_shuffle_epi8(table(PLACE_MASKS), ranks));
            let place = _mm256_or_si256(place, _mm256_srli_epi16::<4>(place));
            let place = _mm256_and_si256(place, _mm256_set1_epi8(15));
            let place = _mm256_shuffle_epi8(table(EITHER_HALF), place);
            let place = _mm256_add_epi8(place, _mm256_andnot_si256(in_low, _mm256_set1_epi8(4)));
            let place = _mm256_add_epi8(place, _mm256_set1_epi32(0x1810_0800));
            // Keep the answer of the one byte that holds the wanted one, and sum the lane's bytes.
            let pairs = _mm256_maddubs_epi16(_mm256_and_si256(place, holds), _mm256_set1_epi8(1));
            _mm256_madd_epi16(pairs, _mm256_set1_epi16(1))
        }
    }
}

impl Cpu for Avx2 {
    type Vector = Pair;
    type Mask = Pair;

    #[inline(always)]
    fn run<R>(self, body: impl FnOnce() -> R) -> R {
        with_features!(avx2, body())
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
    fn shr_by(self, a: Pair, count: u32) -> Pair {
        // SAFETY: `self` proves AVX2.
        unsafe {
            let count = _mm_cvtsi32_si128(count as i32);
            [_mm256_srl_epi32(a[0], count), _mm256_srl_epi32(a[1], count)]
        }
    }

    #[inline(always)]
    fn shl_by(self, a: Pair, count: u32) -> Pair {
        // SAFETY: `self` proves AVX2.
        unsafe {
            let count = _mm_cvtsi32_si128(count as i32);
            [_mm256_sll_epi32(a[0], count), _mm256_sll_epi32(a[1], count)]
        }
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
        [self.select_in_lanes(words[0], ranks[0]), self.select_in_lanes(words[1], ranks[1])]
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
    fn gather<T: Gatherable>(self, table: &[T], indices: Pair) -> Pair {
        // Plain loads are as fast as the gather instruction on the CPUs that run it best, and
        // several times as fast on AMD's before Zen 3 and on Intel's with recent microcode.
        let indices = self.to_block(self.min(indices, self.splat(last_gather_index(table))));
        // Lanes are cheaper to load from memory than to extract from a register.
        let indices = std::hint::black_box(&indices);
        let mut lanes = [0; WIDTH];
        for (lane, &index) in lanes.iter_mut().zip(indices) {
            // SAFETY: the index was lowered to `last_gather_index`, so four bytes lie there.
            *lane = unsafe { table.as_ptr().add(index as usize).cast::<u32>().read_unaligned() };
        }
        self.load(&lanes)
    }

    #[inline(always)]
    fn match_rows(self, lines: &[Line], rows: Pair, digits: Pair) -> [Pair; 4] {
        let flip_low = self.sub(self.keep(digits, 1), self.splat(1));
        let flip_high = self.sub(self.shr_by(digits, 1), self.splat(1));
        self.match_flipped(lines, rows, [flip_low, flip_high])
    }

    #[inline(always)]
    fn match_own_digits(self, lines: &[Line], at: Pair) -> (Pair, [Pair; 4]) {
        let rows = self.min(self.shr_by(at, 7), self.splat(last_row(lines)));
        let words = self.to_block(self.add(self.shl_by(rows, 3), self.keep(self.shr_by(at, 5), 3)));
        let (words, first) = (std::hint::black_box(&words), lines.as_ptr().cast::<u32>());
        let mut planes = [[0; WIDTH]; 2];
        for (lane, &word) in words.iter().enumerate() {
            // SAFETY: the row was lowered to `last_row`, and these are two of its eight words.
            unsafe {
                (planes[0][lane], planes[1][lane]) =
                    (*first.add(word as usize), *first.add(word as usize + 4))
            };
        }
        let bit = self.shl(self.splat(1), self.keep(at, 31));
        let flip_low = self.equal(self.and(self.load(&planes[0]), bit), self.splat(0));
        let flip_high = self.equal(self.and(self.load(&planes[1]), bit), self.splat(0));
        // A flip is -1 where the digit's bit is 0.
        let digits = self.add(self.add(self.splat(3), flip_low), self.add(flip_high, flip_high));
        (digits, self.match_flipped(lines, rows, [flip_low, flip_high]))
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
        Portable.select_one(word, rank)
    }

    #[inline(always)]
    fn prefetch<T>(self, place: *const T) {
        Portable.prefetch(place);
    }
}
