//! `alphabetic-table`: an optimal alphabetic code in plain arrays (section 2.5 of Fariña et al.).
//!
//! One array holds the codewords. Another holds them as Kraft sums, in which decoding searches:
//! first for a group of 32, and then within it by one comparison. The step from one sum to the next
//! gives the length. With the sums 0, 1/2, 5/8 and 3/4, a window of 11/16 belongs to the third
//! symbol, and the step of 1/8 after it means 3 bits.
//!
//! Space: 64 to 87 bits a symbol. Time: one look-up to encode; to decode, one for a likely symbol
//! and else three.

use super::codewords;
use super::starts::{GROUP, GroupSearch, Starts, WHOLE_SUM, narrowed};
use crate::bits::cpu::{Block, Cpu, WIDTH, dispatch};
use crate::bits::{Lanes, ShortcutReader};
use crate::error::Result;
use crate::memory::{filled, heap_bytes};
use crate::schemes::parts::word_table::WordTable;
use crate::schemes::{BATCH_LONGEST, CallCache, Codeword, Depths, Model};

/// The [`narrowed`] sums before half a group's symbols. They fill one cache line.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
struct HalfGroup(Block);

pub(crate) struct AlphabeticTable {
    codewords: WordTable,
    /// Every symbol's sum, then [`WHOLE_SUM`] through at least one more half. A deep code has none.
    sums: Vec<HalfGroup>,
    starts: Starts,
}

/// Reads codewords of a code that is not deep.
#[derive(Clone, Copy)]
struct TableReader<'a, C> {
    cpu: C,
    search: GroupSearch<'a>,
    sums: &'a [HalfGroup],
}

impl<C: Cpu> ShortcutReader for TableReader<'_, C> {
    #[inline(always)]
    fn shortcut(self, window: u64) -> (u32, u32) {
        self.search.shortcut(window)
    }

    /// The group that holds the codeword.
    #[inline(always)]
    fn probe(self, window: u64) -> usize {
        let group = self.search.find(self.cpu, window);
        self.cpu.prefetch(self.sums.as_ptr().wrapping_add(2 * group));
        self.cpu.prefetch(self.sums.as_ptr().wrapping_add(2 * group + 1));
        group
    }

    #[inline(always)]
    fn finish(self, window: u64, group: usize) -> (u32, u32) {
        let (cpu, halves, point) =
            (self.cpu, &self.sums[2 * group..2 * group + 3], narrowed(window));
        let half = usize::from(halves[1].0[0] as i32 <= point as i32);
        let beyond = cpu.to_bits(cpu.greater(cpu.load(&halves[half].0), cpu.splat(point)));
        // The first sum that the window has not reached is that of the symbol after its own.
        let next = WIDTH * half + beyond.trailing_zeros() as usize;
        let sum = |index: usize| halves[index / WIDTH].0[index % WIDTH];
        ((GROUP * group + next - 1) as u32, sum(next).wrapping_sub(sum(next - 1)).leading_zeros())
    }
}

impl AlphabeticTable {
    pub(crate) fn new(lengths: &[u8], depths: &Depths) -> Result<Self> {
        let starts = Starts::new(lengths, depths.longest(), lengths.len() / 10 * 7)?;
        if depths.longest() > BATCH_LONGEST {
            return Ok(Self {
                codewords: WordTable::deep(codewords(lengths))?,
                sums: Vec::new(),
                starts,
            });
        }
        let mut sums =
            filled(HalfGroup([WHOLE_SUM; WIDTH]), 2 * lengths.len().div_ceil(GROUP) + 1)?;
        for (sum, codeword) in sums.iter_mut().flat_map(|half| &mut half.0).zip(codewords(lengths))
        {
            *sum = narrowed(codeword.window());
        }
        let codewords =
            WordTable::shallow(lengths.len(), codewords(lengths).map(Codeword::word), |_| {})?;
        Ok(Self { codewords, sums, starts })
    }

    #[inline(always)]
    fn reader<C: Cpu>(&self, cpu: C) -> TableReader<'_, C> {
        TableReader { cpu, search: self.starts.search(), sums: &self.sums }
    }
}

impl Model for AlphabeticTable {
    fn codeword(&self, slot: u32) -> Codeword {
        self.codewords.get(slot)
    }

    fn decode(&self, window: u64) -> (u32, u8) {
        if let (slot, length @ 1..) = self.starts.search().shortcut(window) {
            return (slot, length as u8);
        }
        if let WordTable::Deep(codewords) = &self.codewords {
            let first = GROUP * self.starts.find_deep(window);
            let group = &codewords[first..codewords.len().min(first + GROUP)];
            let slot = first + group.partition_point(|codeword| codeword.window() <= window) - 1;
            return (slot as u32, codewords[slot].length);
        }
        let (slot, length) = dispatch!(|cpu| self.reader(cpu).read(window));
        (slot, length as u8)
    }

    fn heap_bytes(&self) -> usize {
        self.codewords.heap_bytes() + heap_bytes(&self.sums) + self.starts.heap_bytes()
    }

    fn look_up(&self, batch: &mut [Block], _cache: &mut CallCache<'_>) {
        self.codewords.look_up(batch);
    }

    fn scan(&self, lanes: Lanes<'_>, tokens: &mut [u32]) {
        dispatch!(|cpu| lanes.scan_with_shortcut(tokens, self.reader(cpu)));
    }
}
