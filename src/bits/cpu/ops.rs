//! The operations that kernels are written in. Each CPU level implements them; all are safe.

use super::byte_strings::{ByteStrings, Pieces};
use super::line::Line;

/// The lanes in a vector, at every CPU level.
pub(crate) const WIDTH: usize = 16;

/// A vector's lanes in memory.
pub(crate) type Block = [u32; WIDTH];

/// An unsigned integer that [`Cpu::gather`] can read tables of.
pub(crate) trait Gatherable: Copy + Into<u32> {}
impl Gatherable for u8 {}
impl Gatherable for u16 {}
impl Gatherable for u32 {}

/// The last index of `table` at which four bytes can be read, and that a signed index can name.
#[inline(always)]
pub(super) fn last_gather_index<T: Gatherable>(table: &[T]) -> u32 {
    let span = 4 / size_of::<T>();
    assert!(table.len() >= span);
    (table.len() - span).min(i32::MAX as usize) as u32
}

/// A CPU level. Arithmetic is on unsigned 32-bit lanes, and wraps.
pub(crate) trait Cpu: Copy {
    /// [`WIDTH`] lanes.
    type Vector: Copy;
    /// A yes or no for each lane.
    type Mask: Copy;

    /// Calls `body` in a function that has this level's instructions enabled.
    fn run<R>(self, body: impl FnOnce() -> R) -> R;

    /// The proof that AVX2 intrinsics may run, if this level includes them.
    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    fn avx2(self) -> Option<super::x86_proofs::Avx2> {
        None
    }

    fn splat(self, value: u32) -> Self::Vector;
    fn load(self, block: &Block) -> Self::Vector;
    /// Each byte in a lane of its own.
    fn widen(self, bytes: &[u8; WIDTH]) -> Self::Vector;
    fn to_block(self, a: Self::Vector) -> Block;

    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn min(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Shifts each lane left by its own count. A count of 32 or more gives 0.
    fn shl(self, a: Self::Vector, counts: Self::Vector) -> Self::Vector;
    /// Shifts each lane right by its own count. A count of 32 or more gives 0.
    fn shr(self, a: Self::Vector, counts: Self::Vector) -> Self::Vector;
    /// The ones in each lane, summed over `N` vectors, at most 8.
    fn count_ones<const N: usize>(self, words: [Self::Vector; N]) -> Self::Vector;
    /// In each lane, the place of the one that has `ranks` ones below it. The result is unspecified
    /// in a lane with too few ones.
    fn select_ones(self, words: Self::Vector, ranks: Self::Vector) -> Self::Vector;
    /// Each lane plus all the lanes before it.
    fn prefix_sums(self, a: Self::Vector) -> Self::Vector;

    /// `a > b`, with the lanes read as signed.
    fn greater(self, a: Self::Vector, b: Self::Vector) -> Self::Mask;
    fn equal(self, a: Self::Vector, b: Self::Vector) -> Self::Mask;
    /// `yes` where `mask` holds, else `no`.
    fn choose(self, mask: Self::Mask, yes: Self::Vector, no: Self::Vector) -> Self::Vector;
    /// `a + b` where `mask` holds, else `a`.
    fn add_where(self, mask: Self::Mask, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Bit `i` is set where `mask` holds for lane `i`.
    fn to_bits(self, mask: Self::Mask) -> u16;

    /// Writes the lanes named by `lanes` to the front of `out`; the rest of `out` is unspecified.
    fn compress(self, lanes: u16, a: Self::Vector, out: &mut Block);
    /// The inverse of [`Cpu::compress`]: `a`, with the lanes named by `lanes` taken in turn from
    /// the front of `packed`.
    fn expand(self, lanes: u16, packed: &Block, a: Self::Vector) -> Self::Vector;
    /// `table[index % 8]`.
    fn pick(self, table: &[u32; 8], indices: Self::Vector) -> Self::Vector;
    /// The four bytes that start at `table[index]`, first element lowest. An index too near the
    /// end is lowered until they fit.
    fn gather<T: Gatherable>(self, table: &[T], indices: Self::Vector) -> Self::Vector;
    /// Finds each lane's digit in that lane's row, where `lines` has two rows to a [`Line`]. The
    /// result has a one for each of the row's 128 places that holds the digit, and vector `k` has
    /// the places from `32 * k` on. A row past the end is read as the last one.
    fn match_rows(
        self,
        lines: &[Line],
        rows: Self::Vector,
        digits: Self::Vector,
    ) -> [Self::Vector; 4];
    /// The digit at each position of `lines`, and [`Cpu::match_rows`] for that digit in its row.
    fn match_own_digits(
        self,
        lines: &[Line],
        at: Self::Vector,
    ) -> (Self::Vector, [Self::Vector; 4]);

    /// How many of `counters` are below `bound`, by the sign of their 16-bit difference.
    fn count_below(self, counters: &[u16; 32], bound: u16) -> u32;
    /// Reverses the bits of each byte.
    fn mirror(self, bytes: &[u8; 32]) -> [u8; 32];
    /// The place of the one of `word` that has `rank` ones below it. The result is unspecified if
    /// there are too few ones.
    fn select_one(self, word: u64, rank: u32) -> u32;
    /// Starts to bring `place` into the cache. Any address will do.
    fn prefetch<T>(self, place: *const T);

    /// Joins the strings of the bytes of `text` into `out`, and returns how many bytes it read and
    /// how many [`Pieces`] it filled. It works in runs of up to 64 bytes, and stops at the first
    /// run that is incomplete, has a byte without a string, or does not fit in `out`.
    #[inline(always)]
    fn join_bytes(self, strings: &ByteStrings, text: &[u8], out: &mut [Pieces]) -> (usize, usize) {
        strings.join(text, out)
    }

    /// Shifts every lane left by `count`.
    #[inline(always)]
    fn shl_by(self, a: Self::Vector, count: u32) -> Self::Vector {
        self.shl(a, self.splat(count))
    }

    /// Shifts every lane right by `count`.
    #[inline(always)]
    fn shr_by(self, a: Self::Vector, count: u32) -> Self::Vector {
        self.shr(a, self.splat(count))
    }

    /// Keeps the bits of `mask` in every lane.
    #[inline(always)]
    fn keep(self, a: Self::Vector, mask: u32) -> Self::Vector {
        self.and(a, self.splat(mask))
    }

    /// `a >= floor`, for lanes below 2^31 and a floor of at most 2^31.
    #[inline(always)]
    fn at_least(self, a: Self::Vector, floor: u32) -> Self::Mask {
        self.greater(a, self.splat(floor.wrapping_sub(1)))
    }
}
