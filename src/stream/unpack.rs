//! Bits into symbols, a batch at a time and several lanes in step.
//!
//! A batch works on a copy of its input, in the bit order that the scheme likes and padded with
//! zeros, so that no scheme has to mind either. A batch that meets any fault is thrown away and
//! done again a symbol at a time, which finds exactly where and what the fault is.
//!
//! A lane moves on only by symbols whose bits were all in its real input. Say a lane has 5 bits
//! left, and its batch takes 7: the last two were padding. The lane stays where it was, and the
//! careful way then reports the codeword that is cut short.

use super::Symbol;
use crate::bits::cpu::{Block, Cpu, Scratch, WIDTH, dispatch};
use crate::bits::{
    BitOrder, FULL_BYTES, FULL_SHARE, FullBatch, LANE_COUNT, Lanes, UpcomingMemory, mirror_all,
};
use crate::code::Code;
use crate::error::{Error, ErrorKind, Result};
use crate::schemes::{BATCH, BATCH_BLOCKS, BATCH_LONGEST, CallCache, MOST_ONE_BY_ONE};

/// Input is copied in chunks of this many bytes.
pub(super) const CHUNK: usize = 32;
/// The chunks that the input of a full batch may take.
pub(super) const STAGED_CHUNKS: usize = FULL_BYTES / CHUNK;
const _: () = assert!(BATCH == LANE_COUNT * FULL_SHARE);
// A position in the copied input fits the 16 bits that a scan records it in.
const _: () = assert!(LANE_COUNT * chunks_for(FULL_SHARE, BATCH_LONGEST) * CHUNK * 8 <= 1 << 16);

/// How many chunks are sure to hold `count` codewords that start at any bit of a byte, and the
/// eight bytes that are read for the last of them.
pub(super) const fn chunks_for(count: usize, longest: u8) -> usize {
    (count * longest as usize / 8 + 9).div_ceil(CHUNK)
}

/// A plain stream that is being decoded.
#[derive(Default)]
pub(super) struct Lane<'a, S> {
    pub(super) input: &'a [u8],
    /// The next bit of `input`.
    pub(super) bit: u64,
    /// The part of the output that is still to be filled.
    pub(super) out: &'a mut [S],
}

/// The symbol at position `bit` of `input`, and the length of its codeword.
#[inline]
pub(super) fn read_symbol(
    code: &Code,
    order: BitOrder,
    input: &[u8],
    bit: u64,
) -> Result<(u32, u8)> {
    let left = 8 * input.len() as u64 - bit;
    match code.decode_window(order.window(input, bit)) {
        (symbol, length @ 1..) if u64::from(length) <= left => Ok((symbol, length)),
        (deciding_bits, 0) if u64::from(deciding_bits) <= left => {
            Err(Error::new(ErrorKind::Corrupt, "the bits at position {} match no codeword")
                .with(bit))
        }
        _ => {
            let text = "the input ends before the codeword at bit {} does";
            Err(Error::new(ErrorKind::Truncated, text).with(bit))
        }
    }
}

/// Fills the output of up to [`LANE_COUNT`] lanes. After an error, the lane that met it stands just
/// before the codeword at fault.
pub(super) fn unpack<S: Symbol>(
    code: &Code,
    order: BitOrder,
    lanes: &mut [Lane<'_, S>],
) -> Result<()> {
    if code.has_batches() {
        let count = lanes.iter().map(|lane| lane.out.len()).sum();
        code.with_cache(count, |cache| {
            dispatch!(|cpu| unpack_batches(cpu, code, cache, order, lanes))
        });
    }
    if lanes.len() > 1 {
        return lanes.chunks_mut(1).try_for_each(|lane| unpack(code, order, lane));
    }
    for lane in lanes {
        while !lane.out.is_empty() {
            let (symbol, length) = read_symbol(code, order, lane.input, lane.bit)?;
            if symbol > S::MAX {
                let text = "symbol {} does not fit in the output's {} bits";
                return Err(Error::new(ErrorKind::Argument, text)
                    .with(symbol)
                    .with(S::MAX.count_ones()));
            }
            lane.deliver(&[symbol], length.into());
        }
    }
    Ok(())
}

/// [`unpack`] for 1 to [`MOST_ONE_BY_ONE`] symbols of a complete code with batches. Returns false,
/// with the lane where it was, if the input is too short.
#[inline]
pub(super) fn unpack_few(code: &Code, lane: &mut Lane<'_, u32>) -> bool {
    let mut staged;
    let (order, target) = (code.bit_order(), code.scan_order());
    let (count, start) = (lane.out.len(), (lane.bit % 8) as usize);
    let room = CHUNK * chunks_for(count, code.longest());
    let bytes = match lane.input[(lane.bit / 8) as usize..].get(..room) {
        Some(bytes) if order == target => bytes,
        _ => {
            staged = [0; CHUNK * chunks_for(MOST_ONE_BY_ONE, BATCH_LONGEST)];
            dispatch!(|cpu| lane.stage(cpu, order, target, &mut staged[..room]));
            &staged[..room]
        }
    };
    let mut end = start;
    code.decode_few(Lanes::single(bytes, &mut end, count), lane.out);
    let fits = (end - start) as u64 <= lane.bits_left();
    if fits {
        lane.skip_to(lane.bit + (end - start) as u64, count);
    }
    fits
}

impl<S: Symbol> Lane<'_, S> {
    /// Whether all that is left of the input is the zeros that fill its last byte.
    pub(super) fn is_at_padding(&self) -> bool {
        self.bit.div_ceil(8) == self.input.len() as u64
            && BitOrder::LsbFirst.peek(self.input, self.bit) == 0
    }

    #[inline(always)]
    pub(super) fn bits_left(&self) -> u64 {
        8 * self.input.len() as u64 - self.bit
    }

    /// Two addresses to prefetch: this many `bytes` ahead in the input, and `symbols` ahead in the
    /// output.
    #[inline(always)]
    pub(super) fn places(&self, bytes: usize, symbols: usize) -> [*const u8; 2] {
        let input = self.input.as_ptr().wrapping_add((self.bit / 8) as usize + bytes);
        [input, self.out.as_ptr().wrapping_add(symbols).cast()]
    }

    /// Runs `fill` on this lane with at most `room` of its output.
    pub(super) fn with_room<R>(
        &mut self,
        room: usize,
        fill: impl FnOnce(&mut Lane<'_, S>) -> R,
    ) -> R {
        let room = room.min(self.out.len());
        let mut part = Lane { input: self.input, bit: self.bit, out: &mut self.out[..room] };
        let result = fill(&mut part);
        let (filled, bit) = (room - part.out.len(), part.bit);
        self.skip_to(bit, filled);
        result
    }

    /// Moves on to position `bit`, with the next `filled` symbols already in place.
    #[inline(always)]
    pub(super) fn skip_to(&mut self, bit: u64, filled: usize) {
        (self.out, self.bit) = (&mut std::mem::take(&mut self.out)[filled..], bit);
    }

    /// Copies `symbols` to the output, and moves past the `bits` that they were decoded from.
    #[inline(always)]
    pub(super) fn deliver(&mut self, symbols: &[u32], bits: u64) {
        for (out, &symbol) in self.out[..symbols.len()].iter_mut().zip(symbols) {
            *out = S::truncate(symbol);
        }
        self.skip_to(self.bit + bits, symbols.len());
    }

    /// Copies the input into `staged`, which is whole chunks, starting at the byte that holds the
    /// next bit. The copy has the `target` bit order, and zeros past the input's end.
    #[inline(always)]
    pub(super) fn stage<C: Cpu>(
        &self,
        cpu: C,
        order: BitOrder,
        target: BitOrder,
        staged: &mut [u8],
    ) {
        let rest = &self.input[(self.bit / 8) as usize..];
        let (copied, zeros) = staged.split_at_mut(rest.len().min(staged.len()));
        copied.copy_from_slice(&rest[..copied.len()]);
        zeros.fill(0);
        if order != target {
            mirror_all(cpu, staged.as_chunks_mut().0);
        }
    }
}

/// Decodes the lanes in step until one is full or a batch meets a fault.
#[inline(always)]
fn unpack_batches<C: Cpu, S: Symbol>(
    cpu: C,
    code: &Code,
    cache: &mut CallCache<'_>,
    order: BitOrder,
    lanes: &mut [Lane<'_, S>],
) {
    let mut left = lanes.iter().map(|lane| lane.out.len()).min().unwrap_or(0);
    if left == 0 {
        return;
    }
    let most = left.min(if lanes.len() == 1 { BATCH } else { FULL_SHARE });
    let mut staged = Scratch::<[u8; CHUNK], STAGED_CHUNKS>::new();
    let needed = lanes.len() * chunks_for(most, code.longest());
    let staged =
        staged.take(if most == FULL_SHARE { STAGED_CHUNKS } else { needed }).as_flattened_mut();
    let mut batch = Scratch::<Block, BATCH_BLOCKS>::new();
    let batch = batch.take((lanes.len() * most).div_ceil(WIDTH));
    let mut trail = Scratch::<[u16; LANE_COUNT], { FULL_SHARE / 2 + 1 }>::new();
    let trail = trail.take(if most == FULL_SHARE { FULL_SHARE / 2 + 1 } else { 0 });
    let target = code.scan_order();
    while left > 0 {
        let share = left.min(most);
        let room = CHUNK * chunks_for(share, code.longest());
        let mut starts = [0; LANE_COUNT];
        for (index, lane) in lanes.iter().enumerate() {
            lane.stage(cpu, order, target, &mut staged[index * room..][..room]);
            starts[index] = 8 * index * room + (lane.bit % 8) as usize;
        }
        let mut ends = starts;
        let batch = &mut batch[..(lanes.len() * share).div_ceil(WIDTH)];
        let full = (lanes.len() == LANE_COUNT && share == FULL_SHARE).then(|| FullBatch {
            trail: trail.first_chunk_mut().expect("a full batch has a trail"),
            upcoming: UpcomingMemory::new(|lane| lanes[lane].places(room, 0)),
        });
        let scanned = Lanes { bytes: staged, positions: &mut ends[..lanes.len()], share, full };
        if !code.scan(scanned, &mut batch.as_flattened_mut()[..lanes.len() * share]) {
            return;
        }
        code.resolve(batch, lanes.len() * share, cache);
        let symbols = &batch.as_flattened()[..lanes.len() * share];
        if code.alphabet() > u64::from(S::MAX) + 1
            && symbols.iter().fold(0, |all, symbol| all | symbol) > S::MAX
        {
            return;
        }
        for (index, lane) in lanes.iter_mut().enumerate() {
            let bits = (ends[index] - starts[index]) as u64;
            if bits > lane.bits_left() {
                return;
            }
            lane.deliver(&symbols[index * share..][..share], bits);
        }
        left -= share;
    }
}
