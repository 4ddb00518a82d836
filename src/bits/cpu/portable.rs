//! The operations in plain Rust: what every other CPU runs, and what the others are tested against.

use std::array::from_fn;

use super::line::{Line, last_row};
use super::ops::{Block, Cpu, Gatherable, WIDTH, last_gather_index};
use super::select_in_word::select_in_word;

/// Any CPU.
#[derive(Clone, Copy)]
pub(crate) struct Portable;

#[inline(always)]
fn zip(a: Block, b: Block, op: impl Fn(u32, u32) -> u32) -> Block {
    let mut out = a;
    for lane in 0..WIDTH {
        out[lane] = op(a[lane], b[lane]);
    }
    out
}

impl Cpu for Portable {
    type Vector = Block;
    /// All ones or all zeros in each lane.
    type Mask = Block;

    #[inline(never)]
    fn run<R>(self, body: impl FnOnce() -> R) -> R {
        body()
    }

    #[inline(always)]
    fn splat(self, value: u32) -> Block {
        [value; WIDTH]
    }

    #[inline(always)]
    fn load(self, block: &Block) -> Block {
        *block
    }

    #[inline]
    fn widen(self, bytes: &[u8; WIDTH]) -> Block {
        from_fn(|lane| bytes[lane].into())
    }

    #[inline(always)]
    fn to_block(self, a: Block) -> Block {
        a
    }

    #[inline]
    fn add(self, a: Block, b: Block) -> Block {
        zip(a, b, u32::wrapping_add)
    }

    #[inline]
    fn sub(self, a: Block, b: Block) -> Block {
        zip(a, b, u32::wrapping_sub)
    }

    #[inline]
    fn mul(self, a: Block, b: Block) -> Block {
        zip(a, b, u32::wrapping_mul)
    }

    #[inline]
    fn min(self, a: Block, b: Block) -> Block {
        zip(a, b, u32::min)
    }

    #[inline]
    fn and(self, a: Block, b: Block) -> Block {
        zip(a, b, |a, b| a & b)
    }

    #[inline]
    fn or(self, a: Block, b: Block) -> Block {
        zip(a, b, |a, b| a | b)
    }

    #[inline]
    fn xor(self, a: Block, b: Block) -> Block {
        zip(a, b, |a, b| a ^ b)
    }

    #[inline]
    fn shl(self, a: Block, counts: Block) -> Block {
        zip(a, counts, u32::unbounded_shl)
    }

    #[inline]
    fn shr(self, a: Block, counts: Block) -> Block {
        zip(a, counts, u32::unbounded_shr)
    }

    #[inline]
    fn count_ones<const N: usize>(self, words: [Block; N]) -> Block {
        words.iter().fold([0; WIDTH], |sums, word| zip(sums, *word, |a, b| a + b.count_ones()))
    }

    #[inline]
    fn select_ones(self, words: Block, ranks: Block) -> Block {
        zip(words, ranks, |word, rank| self.select_one(word.into(), rank))
    }

    #[inline]
    fn prefix_sums(self, mut a: Block) -> Block {
        for lane in 1..WIDTH {
            a[lane] = a[lane].wrapping_add(a[lane - 1]);
        }
        a
    }

    #[inline]
    fn greater(self, a: Block, b: Block) -> Block {
        zip(a, b, |a, b| u32::from(a as i32 > b as i32).wrapping_neg())
    }

    #[inline]
    fn equal(self, a: Block, b: Block) -> Block {
        zip(a, b, |a, b| u32::from(a == b).wrapping_neg())
    }

    #[inline]
    fn choose(self, mask: Block, yes: Block, no: Block) -> Block {
        self.xor(no, self.and(mask, self.xor(yes, no)))
    }

    #[inline]
    fn add_where(self, mask: Block, a: Block, b: Block) -> Block {
        self.add(a, self.and(mask, b))
    }

    #[inline]
    fn to_bits(self, mask: Block) -> u16 {
        (0..WIDTH).fold(0, |bits, lane| bits | mask[lane] & 1 << lane) as u16
    }

    #[inline]
    fn compress(self, lanes: u16, a: Block, out: &mut Block) {
        let mut next = 0;
        for (lane, value) in a.into_iter().enumerate() {
            out[next % WIDTH] = value;
            next += usize::from(lanes >> lane & 1);
        }
    }

    #[inline]
    fn expand(self, lanes: u16, packed: &Block, mut a: Block) -> Block {
        let mut next = 0;
        for (lane, value) in a.iter_mut().enumerate() {
            let taken = lanes >> lane & 1;
            *value = std::hint::select_unpredictable(taken == 1, packed[next % WIDTH], *value);
            next += usize::from(taken);
        }
        a
    }

    #[inline]
    fn pick(self, table: &[u32; 8], indices: Block) -> Block {
        from_fn(|lane| table[indices[lane] as usize % 8])
    }

    #[inline]
    fn gather<T: Gatherable>(self, table: &[T], indices: Block) -> Block {
        let last = last_gather_index(table);
        from_fn(|lane| {
            let parts = &table[indices[lane].min(last) as usize..][..4 / size_of::<T>()];
            let shifts = (0..32).step_by(8 * size_of::<T>());
            parts.iter().zip(shifts).fold(0, |word, (&part, shift)| word | part.into() << shift)
        })
    }

    #[inline]
    fn match_rows(self, lines: &[Line], rows: Block, digits: Block) -> [Block; 4] {
        let last = last_row(lines);
        let mut words = [[0; WIDTH]; 4];
        for lane in 0..WIDTH {
            let row = rows[lane].min(last) as usize;
            for half in 0..2 {
                let found = Line::matches(&lines[row / 2].0[row % 2], half, digits[lane] as u8);
                (words[2 * half][lane], words[2 * half + 1][lane]) =
                    (found as u32, (found >> 32) as u32);
            }
        }
        words
    }

    #[inline]
    fn match_own_digits(self, lines: &[Line], at: Block) -> (Block, [Block; 4]) {
        let last = last_row(lines);
        let digits = at.map(|at| {
            let row = (at / 128).min(last) as usize;
            Line::digit(&lines[row / 2].0[row % 2], at as usize % 128).into()
        });
        (digits, self.match_rows(lines, self.shr_by(at, 7), digits))
    }

    #[inline]
    fn count_below(self, counters: &[u16; 32], bound: u16) -> u32 {
        counters.iter().map(|counter| counter.wrapping_sub(bound) >> 15).sum::<u16>().into()
    }

    #[inline]
    fn mirror(self, bytes: &[u8; 32]) -> [u8; 32] {
        bytes.map(u8::reverse_bits)
    }

    #[inline]
    fn select_one(self, word: u64, rank: u32) -> u32 {
        select_in_word(word, rank as usize % 128).unwrap_or(64) as u32
    }

    #[inline(always)]
    fn prefetch<T>(self, _place: *const T) {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: every x86-64 CPU has SSE, and a prefetch never faults.
        unsafe {
            use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
            _mm_prefetch::<_MM_HINT_T0>(_place.cast());
        }
        #[cfg(target_arch = "aarch64")]
        // SAFETY: every 64-bit Arm CPU has this instruction, and a prefetch never faults.
        unsafe {
            std::arch::asm!(
                "prfm pldl1keep, [{}]", in(reg) _place, options(readonly, nostack, preserves_flags)
            );
        }
    }
}
