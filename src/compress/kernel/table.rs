//! The decoding table of a canonical code for bytes, which gives up to three symbols a look-up.
//!
//! The table is indexed by the next bits of the input, first bit highest. An entry holds the
//! symbols of the codewords that lie whole within those bits in its three low bytes. Its top byte
//! holds their total length in six bits, and their number in the two bits above.
//!
//! Canonical codewords rise with their length, so each symbol owns one run of entries, and what
//! follows the symbol within its run depends only on how many bits are left. The run is therefore a
//! copy of a smaller table of second symbols, with the first symbol's own entry added to each of
//! its entries. The tables of second symbols are made from tables of third symbols in the same way.
//! With a = 0, b = 10 and c = 11, the table of second symbols for two bits is `aa a b c`, and so
//! the table for three bits begins `aaa aa ab ac`.

use std::mem::MaybeUninit;

use crate::bits::cpu::dispatch;

/// The longest codeword, and the most bits that index a table.
pub(in crate::compress) const LONGEST: usize = 12;

/// The most symbols in an entry.
pub(super) const SYMBOLS_PER_ENTRY: usize = 3;

/// A code as the encoder holds it: the codeword of each byte, and its length. The assembly in `x86`
/// relies on this layout.
#[repr(C)]
pub(in crate::compress) struct Codewords {
    pub(in crate::compress) bits: [u64; 256],
    pub(in crate::compress) lengths: [u8; 256],
}

/// A canonical code as the decoder reads it.
pub(in crate::compress) struct SymbolsByLength {
    /// The length of each symbol's codeword, or 0.
    pub(in crate::compress) lengths: [u8; 256],
    /// The symbols of each length, in rising order.
    pub(in crate::compress) symbols: [[u8; 256]; LONGEST + 1],
    /// How many symbols each length has.
    pub(in crate::compress) per_length: [u16; LONGEST + 1],
}

type BlankEntry = MaybeUninit<u32>;

/// The memory for a table. It is not cleared, since that would take as long as filling it.
#[repr(align(64))]
pub(in crate::compress) struct TableSpace {
    first: [BlankEntry; 1 << LONGEST],
    /// The tables of second symbols, and those of third symbols. There is at most one for each
    /// number of bits, and they lie one after another, the largest first.
    second: [BlankEntry; 1 << LONGEST],
    third: [BlankEntry; 1 << (LONGEST - 1)],
}

/// A finished table. It has a power of two of entries, at least 2, each with 1 to 3 symbols and a
/// length of no more bits than index the table. The decoder's unchecked loop relies on this.
pub(in crate::compress) struct DecodeTable<'a> {
    entries: &'a [u32],
    pub(super) lengths: &'a [u8; 256],
}

impl<'a> DecodeTable<'a> {
    /// The table of `bits` bits with up to `depth` symbols an entry. It panics unless the codewords
    /// of at most `bits` bits form a complete code.
    pub(in crate::compress) fn new(
        code: &'a SymbolsByLength,
        bits: usize,
        depth: usize,
        space: &'a mut MaybeUninit<TableSpace>,
    ) -> Self {
        // SAFETY: a `TableSpace` holds nothing but `MaybeUninit`, which needs no initialising.
        let space = unsafe { space.assume_init_mut() };
        let entries = dispatch!(|_cpu| build(code, bits, depth, space));
        Self { entries, lengths: &code.lengths }
    }

    pub(super) fn entries(&self) -> &[u32] {
        self.entries
    }
}

#[inline(always)]
fn build<'a>(
    code: &SymbolsByLength,
    bits: usize,
    depth: usize,
    space: &'a mut TableSpace,
) -> &'a [u32] {
    let shortest = (1..=bits).find(|&length| code.per_length[length] > 0).unwrap_or(bits);
    // Only the tables that some symbol can lead to, and that hold a symbol themselves, are made.
    let mut third: [&[u32]; LONGEST] = [&[]; LONGEST];
    let mut rest = &mut space.third[..];
    if depth >= 3 {
        for left in (shortest..=bits.saturating_sub(2 * shortest)).rev() {
            let slots;
            (slots, rest) = rest.split_at_mut(1 << left);
            third[left] = fill(code, shortest, 2, &[&[]; LONGEST], slots).0;
        }
    }
    let mut second: [&[u32]; LONGEST] = [&[]; LONGEST];
    let mut rest = &mut space.second[..];
    if depth >= 2 {
        for left in (shortest..=bits - shortest).rev() {
            if code.per_length[bits - left] > 0 {
                let slots;
                (slots, rest) = rest.split_at_mut(1 << left);
                second[left] = fill(code, shortest, 1, &third, slots).0;
            }
        }
    }
    let (entries, owned) = fill(code, shortest, 0, &second, &mut space.first[..1 << bits]);
    assert!(bits > 0 && owned == entries.len());
    entries
}

/// Fills a table whose symbols go in byte `place` of an entry. `followers[r]` is the table of what
/// may follow in `r` bits, or is empty if nothing does. Returns the table, and how many of its
/// entries hold a symbol; the others are 0.
#[inline(always)]
fn fill<'a>(
    code: &SymbolsByLength,
    shortest: usize,
    place: usize,
    followers: &[&[u32]; LONGEST],
    slots: &'a mut [BlankEntry],
) -> (&'a [u32], usize) {
    let bits = slots.len().ilog2() as usize;
    let mut owned = 0;
    for length in shortest..=bits {
        let symbols = &code.symbols[length][..usize::from(code.per_length[length])];
        let left = bits - length;
        let runs = &mut slots[owned..][..symbols.len() << left];
        owned += runs.len();
        let entry = |symbol: u8| u32::from(symbol) << (8 * place) | (length as u32 | 1 << 6) << 24;
        match left {
            0 => fill_short_runs::<1>(symbols, entry, followers[0], runs),
            1 => fill_short_runs::<2>(symbols, entry, followers[1], runs),
            2 => fill_short_runs::<4>(symbols, entry, followers[2], runs),
            3 => fill_short_runs::<8>(symbols, entry, followers[3], runs),
            4 => fill_short_runs::<16>(symbols, entry, followers[4], runs),
            5 => fill_short_runs::<32>(symbols, entry, followers[5], runs),
            _ => {
                let followers = followers[left].as_chunks::<32>().0;
                for (run, &symbol) in
                    runs.as_chunks_mut::<32>().0.chunks_exact_mut(1 << (left - 5)).zip(symbols)
                {
                    for (index, piece) in run.iter_mut().enumerate() {
                        fill_run(entry(symbol), followers.get(index).unwrap_or(&[0; 32]), piece);
                    }
                }
            }
        }
    }
    slots[owned..].fill(BlankEntry::new(0));
    // SAFETY: the loop wrote a whole run for each symbol, which is every slot before `owned`, and
    // the line above wrote the rest.
    (unsafe { &*(slots as *const [BlankEntry] as *const [u32]) }, owned)
}

/// Writes `N` entries for each symbol. The length is a constant so that a run takes no loop.
#[inline(always)]
fn fill_short_runs<const N: usize>(
    symbols: &[u8],
    entry: impl Fn(u8) -> u32,
    followers: &[u32],
    runs: &mut [BlankEntry],
) {
    let followers = followers.first_chunk().copied().unwrap_or([0; N]);
    for (run, &symbol) in runs.as_chunks_mut().0.iter_mut().zip(symbols) {
        fill_run(entry(symbol), &followers, run);
    }
}

#[inline(always)]
fn fill_run<const N: usize>(entry: u32, followers: &[u32; N], run: &mut [BlankEntry; N]) {
    *run = followers.map(|follower| BlankEntry::new(entry + follower));
}
