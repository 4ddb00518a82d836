//! `alphabetic-compact`: an optimal alphabetic code as groups of 32 lengths with their Kraft sums.
//!
//! A codeword is the sum before its group plus 2^-length for each earlier entry of the group. One
//! vector of prefix sums gives every second codeword of the group: encoding picks one, and decoding
//! compares the window with them all. The codeword after it takes one more term. In a group that
//! starts at 0 with the lengths 1, 3, 3 and 2, those sums are 0 and 5/8, and the second codeword is
//! 0 + 1/2. A cache holds the codewords of the likeliest symbols.
//!
//! Space: 5 bits a symbol for lengths, 1 for sums, and up to 0.95 for the directory and the cache.
//! Time: one look-up for a likely symbol; else two cache lines to encode, and three to decode.

use std::hint::select_unpredictable;

use super::starts::{BIAS, GROUP, GroupSearch, Starts, narrowed};
use crate::bits::cpu::{Block, Cpu, WIDTH, dispatch};
use crate::bits::{Lanes, ShortcutReader};
use crate::error::Result;
use crate::memory::{collected, heap_bytes};
use crate::schemes::parts::cache::HotWords;
use crate::schemes::{BATCH_LONGEST, CallCache, Codeword, Depths, Model};

/// 32 lengths, modulo 32. Each pair of neighbours is 10 bits, the first lowest, split so that one
/// lane can take it in two steps.
#[derive(Clone, Copy)]
struct Group {
    low_bytes: [u8; WIDTH],
    high_bits: u32,
}

impl Group {
    /// Up to 32 `lengths`. Those missing are as long as can be, so that they add almost nothing.
    fn new(lengths: &[u8]) -> Self {
        let field = |index: usize| u32::from(lengths.get(index).unwrap_or(&BATCH_LONGEST) % 32);
        let mut group = Self { low_bytes: [0; WIDTH], high_bits: 0 };
        for lane in 0..WIDTH {
            let pair = field(2 * lane) | field(2 * lane + 1) << 5;
            group.low_bytes[lane] = pair as u8;
            group.high_bits |= pair >> 8 << (2 * lane);
        }
        group
    }

    /// The fields of entry `2 * lane` and of the one after it.
    #[inline(always)]
    fn pair(&self, lane: usize) -> [u32; 2] {
        let pair =
            u32::from(self.low_bytes[lane % WIDTH]) | self.high_bits >> (2 * (lane % WIDTH)) << 8;
        [pair & 31, pair >> 5 & 31]
    }

    /// The Kraft sums before the even entries, [`narrowed`], given the sum `before` the group.
    #[inline(always)]
    fn even_sums<C: Cpu>(&self, cpu: C, before: u32) -> C::Vector {
        const SHIFTS: Block = [0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30];
        let low = cpu.widen(&self.low_bytes);
        let high = cpu.keep(cpu.shr(cpu.splat(self.high_bits), cpu.load(&SHIFTS)), 3);
        let even = cpu.shr(cpu.splat(1 << 31), cpu.keep(low, 31));
        let odd = cpu.shr(cpu.splat(1 << 31), cpu.or(cpu.shr_by(low, 5), cpu.shl_by(high, 3)));
        let terms = cpu.add(even, odd);
        cpu.add(cpu.prefix_sums(terms), cpu.sub(cpu.splat(before), terms))
    }
}

/// The lengths and sums, which are the whole code.
struct Groups {
    groups: Vec<Group>,
    /// For a deep code only: which lengths of each group are 32 more than their field says.
    long: Vec<u32>,
    starts: Starts,
}

impl Groups {
    /// The [`Codeword::word`] of `slot` in a code that is not deep.
    #[inline(always)]
    fn word<C: Cpu>(&self, cpu: C, slot: u32) -> u32 {
        let (group, index) = (slot as usize / GROUP, slot as usize % GROUP);
        let sums = self.groups[group].even_sums(cpu, self.starts.search().sum_before(group));
        let lengths = self.groups[group].pair(index / 2);
        let sum =
            cpu.to_block(sums)[index / 2].wrapping_add((index as u32 % 2) << (31 - lengths[0]));
        (sum ^ BIAS).reverse_bits() >> 1 | 1 << lengths[index % 2]
    }

    #[inline(always)]
    fn reader<C: Cpu>(&self, cpu: C) -> CompactReader<'_, C> {
        CompactReader { cpu, search: self.starts.search(), groups: &self.groups }
    }

    fn length(&self, slot: usize) -> u8 {
        let field = self.groups[slot / GROUP].pair(slot % GROUP / 2)[slot % 2] as u8;
        let long = self.long.get(slot / GROUP).is_some_and(|long| long >> (slot % GROUP) & 1 == 1);
        (field + 31) % 32 + if long { 33 } else { 1 }
    }

    /// The slots of `group` in a deep code, each with its codeword.
    fn deep_codewords(&self, group: usize) -> impl Iterator<Item = (u32, Codeword)> {
        let mut sum = self.starts.wide(group);
        (group * GROUP..(group + 1) * GROUP).map(move |slot| {
            let codeword = Codeword::from_window(sum, self.length(slot));
            sum = sum.wrapping_add(1 << (64 - codeword.length));
            (slot as u32, codeword)
        })
    }

    fn codeword(&self, slot: u32) -> Codeword {
        if self.starts.is_deep() {
            let found = self.deep_codewords(slot as usize / GROUP).nth(slot as usize % GROUP);
            return found.map_or(Codeword::NONE, |(_, codeword)| codeword);
        }
        Codeword::from_word(dispatch!(|cpu| self.word(cpu, slot)))
    }
}

/// Reads codewords of a code that is not deep.
#[derive(Clone, Copy)]
struct CompactReader<'a, C> {
    cpu: C,
    search: GroupSearch<'a>,
    groups: &'a [Group],
}

impl<C: Cpu> ShortcutReader for CompactReader<'_, C> {
    #[inline(always)]
    fn shortcut(self, window: u64) -> (u32, u32) {
        self.search.shortcut(window)
    }

    /// The group that holds the codeword.
    #[inline(always)]
    fn probe(self, window: u64) -> usize {
        // The group is seldom far past the first, so its lengths can arrive together with the sums.
        let first = self.groups.as_ptr().wrapping_add(self.search.first_group(window));
        self.cpu.prefetch(first);
        self.cpu.prefetch(first.wrapping_byte_add(64));
        self.search.find(self.cpu, window)
    }

    #[inline(always)]
    fn finish(self, window: u64, group: usize) -> (u32, u32) {
        let (cpu, lengths, point) = (self.cpu, &self.groups[group], narrowed(window));
        let sums = lengths.even_sums(cpu, self.search.sum_before(group));
        let beyond = cpu.to_bits(cpu.greater(sums, cpu.splat(point)));
        let lane = (beyond.trailing_zeros() as usize).wrapping_sub(1) % WIDTH;
        let [even, odd] = lengths.pair(lane);
        let is_odd = point.wrapping_sub(cpu.to_block(sums)[lane]) >> (31 - even) != 0;
        (
            (GROUP * group + 2 * lane + usize::from(is_odd)) as u32,
            select_unpredictable(is_odd, odd, even),
        )
    }
}

pub(crate) struct AlphabeticCompact {
    code: Groups,
    hot_words: HotWords,
}

impl AlphabeticCompact {
    pub(crate) fn new(lengths: &[u8], depths: &Depths, cache_bytes: usize) -> Result<Self> {
        let groups = collected(lengths.chunks(GROUP).map(Group::new))?;
        let starts = Starts::new(lengths, depths.longest(), groups.len() / 10 * 7)?;
        let mut long = Vec::new();
        if starts.is_deep() {
            long = collected(lengths.chunks(GROUP).map(|lengths| {
                lengths.iter().rev().fold(0, |long, &length| 2 * long + u32::from(length > 32))
            }))?;
        }
        let code = Groups { groups, long, starts };
        let hot_words =
            HotWords::new(lengths, depths, cache_bytes / 2, |slot| code.codeword(slot))?;
        Ok(Self { code, hot_words })
    }
}

impl Model for AlphabeticCompact {
    fn codeword(&self, slot: u32) -> Codeword {
        self.hot_words.get(slot).unwrap_or_else(|| self.code.codeword(slot))
    }

    fn decode(&self, window: u64) -> (u32, u8) {
        if let (slot, length @ 1..) = self.code.starts.search().shortcut(window) {
            return (slot, length as u8);
        }
        if self.code.starts.is_deep() {
            return (self.code.deep_codewords(self.code.starts.find_deep(window)))
                .find(|&(_, codeword)| Codeword::from_window(window, codeword.length) == codeword)
                .map_or((0, 0), |(slot, codeword)| (slot, codeword.length));
        }
        let (slot, length) = dispatch!(|cpu| self.code.reader(cpu).read(window));
        (slot, length as u8)
    }

    fn heap_bytes(&self) -> usize {
        heap_bytes(&self.code.groups)
            + heap_bytes(&self.code.long)
            + self.code.starts.heap_bytes()
            + self.hot_words.heap_bytes()
    }

    fn lengths(&self, out: &mut [u8]) {
        for (slot, length) in out.iter_mut().enumerate() {
            *length = self.code.length(slot);
        }
    }

    fn look_up(&self, batch: &mut [Block], cache: &mut CallCache<'_>) {
        cache.answer(&self.hot_words, batch, &mut |missed| {
            dispatch!(|cpu| for slot in missed.as_flattened_mut() {
                *slot = self.code.word(cpu, *slot);
            });
        });
    }

    fn scan(&self, lanes: Lanes<'_>, tokens: &mut [u32]) {
        dispatch!(|cpu| lanes.scan_with_shortcut(tokens, self.code.reader(cpu)));
    }
}
