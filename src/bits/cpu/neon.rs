//! The operations for NEON, on little-endian 64-bit Arm. A vector is four registers, its
//! *quarters*.
//!
//! Each operation gives what the portable one gives. NEON has no gather and no instruction that
//! collects a mask's bits. But it counts the ones of every byte at once, and it looks bytes up in
//! tables of up to 64 entries, so the harder operations are built on those two instructions.
//! [`select_in_quarter`] has a worked example.

use std::arch::aarch64::*;
use std::mem::transmute;

use super::line::{Line, last_row};
use super::ops::{Block, Cpu, Gatherable, WIDTH, last_gather_index};
use super::portable::Portable;

/// Proof that the CPU has NEON. This file is compiled only for targets where every CPU does.
#[derive(Clone, Copy)]
pub(crate) struct Neon;

type Quarters = [uint32x4_t; 4];

/// `quarters!(q => body)` is the vector whose quarter `q` is `body`, which may use any intrinsic
/// that takes no pointer.
macro_rules! quarters {
    ($quarter:ident => $body:expr) => {
        quarters!($quarter => $body; 0 1 2 3)
    };
    ($quarter:ident => $body:expr; $($index:literal)*) => {
        // SAFETY: the target has NEON, and the body touches no memory through a pointer.
        unsafe { [$({ let $quarter: usize = $index; $body }),*] }
    };
}

/// Defines operations that apply one instruction to each quarter.
macro_rules! by_quarters {
    ($($name:ident => $instruction:ident,)*) => {$(
        #[inline(always)]
        fn $name(self, a: Quarters, b: Quarters) -> Quarters {
            quarters!(q => $instruction(a[q], b[q]))
        }
    )*};
}

/// Multiplying a byte by this copies it into all four bytes of a lane.
const EACH_BYTE: u32 = 0x0101_0101;

/// For each set of 4 lanes, the byte shuffle that compresses it and the one that expands it. In the
/// second, the bytes of a lane outside the set are out of range, which leaves that lane as it was.
static SHUFFLES: [[[u8; 16]; 16]; 2] = {
    let mut tables = [[[u8::MAX; 16]; 16]; 2];
    let mut cell = 0usize;
    while cell < 16 * 16 {
        let (set, lane, byte) = (cell / 16, cell / 4 % 4, cell % 4);
        if set >> lane & 1 == 1 {
            let before = (set & ((1usize << lane) - 1)).count_ones() as usize;
            tables[0][set][4 * before + byte] = (4 * lane + byte) as u8;
            tables[1][set][4 * lane + byte] = (4 * before + byte) as u8;
        }
        cell += 1;
    }
    tables
};

/// Entry `16 * rank + nibble` is where the nibble's one of that rank is, or 0 if it has too few.
const IN_NIBBLE: [u8; 64] = {
    let mut table = [0; 64];
    let mut cell = 0usize;
    while cell < 16 * 4 {
        let (nibble, bit) = (cell / 4, cell % 4);
        if nibble >> bit & 1 == 1 {
            table[16 * (nibble & ((1usize << bit) - 1)).count_ones() as usize + nibble] = bit as u8;
        }
        cell += 1;
    }
    table
};

#[inline(always)]
fn load_bytes(bytes: &[u8; 16]) -> uint8x16_t {
    // SAFETY: both types are 16 bytes that may hold anything.
    unsafe { transmute(*bytes) }
}

#[inline(always)]
fn as_bytes(lanes: uint32x4_t) -> uint8x16_t {
    // SAFETY: the target has NEON.
    unsafe { vreinterpretq_u8_u32(lanes) }
}

#[inline(always)]
fn as_lanes(bytes: uint8x16_t) -> uint32x4_t {
    // SAFETY: the target has NEON.
    unsafe { vreinterpretq_u32_u8(bytes) }
}

/// Swaps the rows and the columns of a square of four registers.
#[inline(always)]
fn transpose([a, b, c, d]: Quarters) -> Quarters {
    // SAFETY: the target has NEON.
    let (uint32x4x2_t(ac_front, ac_back), uint32x4x2_t(bd_front, bd_back)) =
        unsafe { (vzipq_u32(a, c), vzipq_u32(b, d)) };
    // SAFETY: the target has NEON.
    let (front, back) = unsafe { (vzipq_u32(ac_front, bd_front), vzipq_u32(ac_back, bd_back)) };
    [front.0, front.1, back.0, back.1]
}

/// [`Cpu::select_ones`] for one quarter. It finds the byte, then the nibble, then the bit.
///
/// One multiplication turns the bytes' counts of ones into running sums. These rise, so the bytes
/// whose sum is at most the rank are the lowest ones, and the sought byte is the next. For the word
/// `0x0000_3407` and rank 4, the sums are 3, 6, 6, 6, so the search goes on with rank 1 in the byte
/// `0x34`. Its low nibble has a single one, which leaves rank 0 in the nibble 3. The answer is 8 +
/// 4 + 0.
#[inline(always)]
fn select_in_quarter(words: uint32x4_t, ranks: uint32x4_t) -> uint32x4_t {
    // SAFETY: the target has NEON, and the types transmuted are 64 bytes that may hold anything.
    unsafe {
        let counts = vcntq_u8(as_bytes(words));
        let sums = vmulq_n_u32(as_lanes(counts), EACH_BYTE);
        let passed = vcleq_u8(as_bytes(sums), as_bytes(vmulq_n_u32(ranks, EACH_BYTE)));
        // A shift by a negative count goes right.
        let down = vreinterpretq_s32_u32(vsubq_u32(vclzq_u32(as_lanes(passed)), vdupq_n_u32(32)));
        let ones_passed = vandq_u32(vshlq_u32(vshlq_n_u32::<8>(sums), down), vdupq_n_u32(255));
        let (byte, ranks) = (vshlq_u32(words, down), vsubq_u32(ranks, ones_passed));

        let nibble_mask = vdupq_n_u32(15);
        let low_ones = as_lanes(vcntq_u8(as_bytes(vandq_u32(byte, nibble_mask))));
        let in_high = vcgeq_u32(ranks, low_ones);
        let ranks = vsubq_u32(ranks, vandq_u32(in_high, low_ones));
        let nibble = vbslq_u32(in_high, vshrq_n_u32::<4>(byte), byte);
        let entry = as_bytes(vsliq_n_u32::<4>(nibble, ranks));
        let bit = as_lanes(vqtbl4q_u8(transmute::<[u8; 64], uint8x16x4_t>(IN_NIBBLE), entry));
        vsubq_u32(vorrq_u32(bit, vandq_u32(in_high, vdupq_n_u32(4))), vreinterpretq_u32_s32(down))
    }
}

impl Neon {
    /// The low and the high bit plane of four `rows` of `lines`. Register `k` of a plane has places
    /// `32 * k` and up, with a lane for each row. A row past the end is read as the last one.
    #[inline(always)]
    fn planes(self, lines: &[Line], rows: uint32x4_t) -> [Quarters; 2] {
        // SAFETY: the target has NEON, and each row is lowered to `last_row`. A row is two planes
        // of 16 bytes that may hold anything, and the rows of `lines` follow each other.
        let [a, b, c, d] = unsafe {
            let rows: [u32; 4] = transmute(vminq_u32(rows, vdupq_n_u32(last_row(lines))));
            let first = lines.as_ptr().cast::<[uint32x4_t; 2]>();
            let read = |lane: usize| first.add(rows[lane] as usize).read();
            [read(0), read(1), read(2), read(3)]
        };
        [transpose([a[0], b[0], c[0], d[0]]), transpose([a[1], b[1], c[1], d[1]])]
    }

    /// A one for each place of `planes` whose two bits equal the lane's masks `low` and `high`.
    #[inline(always)]
    fn matches(self, planes: [Quarters; 2], low: uint32x4_t, high: uint32x4_t) -> Quarters {
        quarters!(k => {
            vbicq_u32(veorq_u32(planes[0][k], vmvnq_u32(low)), veorq_u32(planes[1][k], high))
        })
    }
}

impl Cpu for Neon {
    type Vector = Quarters;
    /// All ones or all zeros in each lane.
    type Mask = Quarters;

    #[inline(never)]
    fn run<R>(self, body: impl FnOnce() -> R) -> R {
        body()
    }

    by_quarters! {
        add => vaddq_u32,
        sub => vsubq_u32,
        mul => vmulq_u32,
        min => vminq_u32,
        and => vandq_u32,
        or => vorrq_u32,
        xor => veorq_u32,
        equal => vceqq_u32,
    }

    #[inline(always)]
    fn splat(self, value: u32) -> Quarters {
        quarters!(_q => vdupq_n_u32(value))
    }

    #[inline(always)]
    fn load(self, block: &Block) -> Quarters {
        // SAFETY: both types are 64 bytes that may hold anything.
        unsafe { transmute(*block) }
    }

    #[inline(always)]
    fn to_block(self, a: Quarters) -> Block {
        // SAFETY: both types are 64 bytes that may hold anything.
        unsafe { transmute(a) }
    }

    #[inline(always)]
    fn widen(self, bytes: &[u8; WIDTH]) -> Quarters {
        let bytes = load_bytes(bytes);
        quarters!(q => {
            let half = if q < 2 { vmovl_u8(vget_low_u8(bytes)) } else { vmovl_high_u8(bytes) };
            if q % 2 == 0 { vmovl_u16(vget_low_u16(half)) } else { vmovl_high_u16(half) }
        })
    }

    #[inline(always)]
    fn shl(self, a: Quarters, counts: Quarters) -> Quarters {
        // The instruction reads only a count's lowest byte, as a signed number.
        let counts = self.min(counts, self.splat(32));
        quarters!(q => vshlq_u32(a[q], vreinterpretq_s32_u32(counts[q])))
    }

    #[inline(always)]
    fn shr(self, a: Quarters, counts: Quarters) -> Quarters {
        let counts = self.min(counts, self.splat(32));
        quarters!(q => vshlq_u32(a[q], vnegq_s32(vreinterpretq_s32_u32(counts[q]))))
    }

    #[inline(always)]
    fn count_ones<const N: usize>(self, words: [Quarters; N]) -> Quarters {
        quarters!(q => {
            let mut sums = vdupq_n_u8(0);
            for word in &words {
                sums = vaddq_u8(sums, vcntq_u8(as_bytes(word[q])));
            }
            vpaddlq_u16(vpaddlq_u8(sums))
        })
    }

    #[inline(always)]
    fn select_ones(self, words: Quarters, ranks: Quarters) -> Quarters {
        let select = |q: usize| select_in_quarter(words[q], ranks[q]);
        [select(0), select(1), select(2), select(3)]
    }

    #[inline(always)]
    fn prefix_sums(self, a: Quarters) -> Quarters {
        let zeros = self.splat(0)[0];
        let pairs = quarters!(q => vaddq_u32(a[q], vextq_u32::<3>(zeros, a[q])));
        let mut sums = quarters!(q => vaddq_u32(pairs[q], vextq_u32::<2>(zeros, pairs[q])));
        for q in 1..4 {
            // SAFETY: the target has NEON.
            sums[q] = unsafe { vaddq_u32(sums[q], vdupq_laneq_u32::<3>(sums[q - 1])) };
        }
        sums
    }

    #[inline(always)]
    fn greater(self, a: Quarters, b: Quarters) -> Quarters {
        quarters!(q => vcgtq_s32(vreinterpretq_s32_u32(a[q]), vreinterpretq_s32_u32(b[q])))
    }

    #[inline(always)]
    fn choose(self, mask: Quarters, yes: Quarters, no: Quarters) -> Quarters {
        quarters!(q => vbslq_u32(mask[q], yes[q], no[q]))
    }

    #[inline(always)]
    fn add_where(self, mask: Quarters, a: Quarters, b: Quarters) -> Quarters {
        self.add(a, self.and(mask, b))
    }

    #[inline(always)]
    fn to_bits(self, mask: Quarters) -> u16 {
        // Each lane is narrowed to 16 bits and keeps only its own bit, so their sum is the answer.
        // SAFETY: the target has NEON, and the types transmuted are 16 bytes that may hold
        // anything.
        unsafe {
            let narrow = |a, b| vuzp1q_u16(vreinterpretq_u16_u32(a), vreinterpretq_u16_u32(b));
            let bits = transmute::<[u16; 8], uint16x8_t>([1, 2, 4, 8, 16, 32, 64, 128]);
            let low = vandq_u16(narrow(mask[0], mask[1]), bits);
            vaddvq_u16(vbslq_u16(vshlq_n_u16::<8>(bits), narrow(mask[2], mask[3]), low))
        }
    }

    #[inline(always)]
    fn compress(self, lanes: u16, a: Quarters, out: &mut Block) {
        let mut filled = 0;
        for (q, quarter) in a.into_iter().enumerate() {
            let set = usize::from(lanes >> (4 * q) & 15);
            // SAFETY: the target has NEON. At most 12 lanes come before, so the store ends in
            // `out`.
            unsafe {
                let packed = vqtbl1q_u8(as_bytes(quarter), load_bytes(&SHUFFLES[0][set]));
                vst1q_u32(out.as_mut_ptr().add(filled), as_lanes(packed));
            }
            filled += ones_in_nibble(set);
        }
    }

    #[inline(always)]
    fn expand(self, lanes: u16, packed: &Block, mut a: Quarters) -> Quarters {
        let mut taken = 0;
        for (q, quarter) in a.iter_mut().enumerate() {
            let set = usize::from(lanes >> (4 * q) & 15);
            // SAFETY: the target has NEON. At most 12 lanes come before, so the load ends in
            // `packed`.
            *quarter = as_lanes(unsafe {
                let next = as_bytes(vld1q_u32(packed.as_ptr().add(taken)));
                vqtbx1q_u8(as_bytes(*quarter), next, load_bytes(&SHUFFLES[1][set]))
            });
            taken += ones_in_nibble(set);
        }
        a
    }

    #[inline(always)]
    fn pick(self, table: &[u32; 8], indices: Quarters) -> Quarters {
        // SAFETY: both types are 32 bytes that may hold anything.
        let table = unsafe { transmute::<[u32; 8], uint8x16x2_t>(*table) };
        let indices = self.keep(indices, 7);
        // Index i becomes the byte numbers 4 i to 4 i + 3.
        quarters!(q => {
            let bytes = vmlaq_n_u32(vdupq_n_u32(0x0302_0100), indices[q], 4 * EACH_BYTE);
            as_lanes(vqtbl2q_u8(table, as_bytes(bytes)))
        })
    }

    #[inline(always)]
    fn gather<T: Gatherable>(self, table: &[T], indices: Quarters) -> Quarters {
        let mut lanes = self.to_block(self.min(indices, self.splat(last_gather_index(table))));
        for lane in &mut lanes {
            // SAFETY: each index was lowered to `last_gather_index`.
            *lane = unsafe { table.as_ptr().add(*lane as usize).cast::<u32>().read_unaligned() };
        }
        self.load(&lanes)
    }

    #[inline(always)]
    fn match_rows(self, lines: &[Line], rows: Quarters, digits: Quarters) -> [Quarters; 4] {
        let low = quarters!(q => vtstq_u32(digits[q], vdupq_n_u32(1)));
        let high = quarters!(q => vtstq_u32(digits[q], vdupq_n_u32(2)));
        let mut words = [self.splat(0); 4];
        for q in 0..4 {
            let found = self.matches(self.planes(lines, rows[q]), low[q], high[q]);
            words.iter_mut().zip(found).for_each(|(word, found)| word[q] = found);
        }
        words
    }

    #[inline(always)]
    fn match_own_digits(self, lines: &[Line], at: Quarters) -> (Quarters, [Quarters; 4]) {
        let (mut digits, mut words) = (self.splat(0), [self.splat(0); 4]);
        let (rows, own_bits) = (self.shr_by(at, 7), self.shl(self.splat(1), self.keep(at, 31)));
        for q in 0..4 {
            let planes = self.planes(lines, rows[q]);
            // SAFETY: the target has NEON.
            let (low, high) = unsafe {
                let (odd, late) =
                    (vtstq_u32(at[q], vdupq_n_u32(32)), vtstq_u32(at[q], vdupq_n_u32(64)));
                let own_bit = |[a, b, c, d]: Quarters| {
                    vtstq_u32(
                        vbslq_u32(late, vbslq_u32(odd, d, c), vbslq_u32(odd, b, a)),
                        own_bits[q],
                    )
                };
                let (low, high) = (own_bit(planes[0]), own_bit(planes[1]));
                digits[q] = vbslq_u32(vdupq_n_u32(1), low, vandq_u32(high, vdupq_n_u32(2)));
                (low, high)
            };
            let found = self.matches(planes, low, high);
            words.iter_mut().zip(found).for_each(|(word, found)| word[q] = found);
        }
        (digits, words)
    }

    #[inline(always)]
    fn count_below(self, counters: &[u16; 32], bound: u16) -> u32 {
        // SAFETY: the target has NEON, and the types transmuted are 64 bytes that may hold
        // anything.
        unsafe {
            let mut signs = vdupq_n_u16(0);
            for eight in transmute::<[u16; 32], [uint16x8_t; 4]>(*counters) {
                signs = vsraq_n_u16::<15>(signs, vsubq_u16(eight, vdupq_n_u16(bound)));
            }
            vaddvq_u16(signs).into()
        }
    }

    #[inline(always)]
    fn mirror(self, bytes: &[u8; 32]) -> [u8; 32] {
        // SAFETY: the target has NEON, and the types transmuted are 32 bytes that may hold
        // anything.
        unsafe {
            let [low, high] = transmute::<[u8; 32], [uint8x16_t; 2]>(*bytes);
            transmute([vrbitq_u8(low), vrbitq_u8(high)])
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

/// The ones in `nibble`, read from a constant. Arm counts ones only in its vector registers.
#[inline(always)]
fn ones_in_nibble(nibble: usize) -> usize {
    (0x4332_3221_3221_2110_u64 >> (4 * nibble) & 15) as usize
}
