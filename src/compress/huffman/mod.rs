//! Huffman coding of one stream of bytes, with the code stored in front of it.
//!
//! The stream is one run of bits: the codeword lengths, the size of each lane, and the codewords.

mod stored_lengths;

use std::mem::MaybeUninit;

use super::input::peek_high_first;
use super::kernel::join::CodewordWriter;
use super::kernel::lanes::{LANES, decode_lanes, decode_one_lane};
use super::kernel::table::{Codewords, DecodeTable, LONGEST, SymbolsByLength};
use super::output::Output;
use crate::bits::cpu::{Scratch, dispatch};
use crate::error::Result;
use crate::lengths::small::{small_lengths, small_scratch};
use crate::stored::envelope::{BodyReader, corrupt};

/// A shorter stream has a single lane, since the sizes of more would cost too much.
const LEAST_FOR_LANES: usize = 256;

/// The usual limit on a codeword's length. Five look-ups of this many bits fit in one load.
const USUAL_LONGEST: usize = 11;

/// A code for the bytes of one stream.
pub(super) struct ByteCode {
    lengths: [u8; 256],
    /// No symbol from this one on has a codeword.
    alphabet: usize,
    per_length: [u32; LONGEST + 1],
    /// The bits that the counted symbols take.
    pub(super) bits: u64,
}

impl ByteCode {
    /// The code for `counts`, which sum to about `total`. At least two symbols must occur.
    pub(super) fn new(counts: &[u32; 256], total: usize) -> Self {
        let in_use = |eight: &[u32; 8]| *eight != [0; 8];
        let alphabet = 8 * (counts.as_chunks().0.iter().rposition(in_use).unwrap_or(0) + 1);
        let counts = &counts[..alphabet];
        // Each symbol that deserves a longer codeword than the limit takes room from all the
        // others. Where there are many, one more bit is worth the slower decoding.
        let rare_below = (total >> LONGEST) as u32;
        let rare = counts.iter().filter(|&&count| count > 0 && count < rare_below).count();
        let limit = if rare > 32 { LONGEST } else { USUAL_LONGEST };

        let mut lengths = [0; 256];
        let mut scratch = Scratch::<u64, { small_scratch(256) }>::new();
        let scratch = scratch.take(small_scratch(alphabet));
        let code = small_lengths(counts, limit, &mut lengths[..alphabet], scratch)
            .expect("256 symbols fit in the limit");
        let per_length = std::array::from_fn(|length| code.per_length[length]);
        Self { lengths, alphabet, per_length, bits: code.bits }
    }

    /// Writes the code and then `symbols`, all of which must have a codeword.
    pub(super) fn encode(&self, symbols: &[u8], out: &mut Output) -> Result<()> {
        let mut next = [0; LONGEST + 1];
        for length in 1..LONGEST {
            next[length + 1] = (next[length] + u64::from(self.per_length[length])) << 1;
        }
        let lengths = &self.lengths[..self.alphabet];
        let mut codewords = Codewords { bits: [0; 256], lengths: self.lengths };
        for (codeword, &length) in codewords.bits.iter_mut().zip(lengths).filter(|pair| *pair.1 > 0)
        {
            *codeword = next[usize::from(length)];
            next[usize::from(length)] += 1;
        }
        let mut writer = CodewordWriter::new(&codewords, symbols.len(), self.bits)?;
        let longest = self.per_length.iter().rposition(|&count| count > 0).unwrap_or(0);
        let layout = LaneLayout::new(symbols.len(), longest);

        let mut sizes = [0; LANES];
        let sizes_position = out.bits(|bits| {
            dispatch!(|_cpu| stored_lengths::write(lengths, bits));
            let sizes_position = bits.position();
            (0..layout.lanes).for_each(|_| bits.put(0, layout.size_bits));
            for (size, share) in sizes.iter_mut().zip(symbols.chunks(layout.share)) {
                let start = bits.position();
                writer.write(share, bits);
                *size = bits.position() - start;
            }
            sizes_position
        });
        for (lane, &size) in sizes[..layout.lanes].iter().enumerate() {
            let position = sizes_position + lane * layout.size_bits as usize;
            out.patch_bits(position, size as u64, layout.size_bits);
        }
        Ok(())
    }
}

/// How a stream is cut into lanes.
struct LaneLayout {
    lanes: usize,
    /// The symbols in every lane but the last.
    share: usize,
    /// The width of the field that gives a lane's size in bits.
    size_bits: u32,
}

impl LaneLayout {
    fn new(count: usize, longest: usize) -> Self {
        let (lanes, share) =
            if count < LEAST_FOR_LANES { (1, count) } else { (LANES, count.div_ceil(LANES)) };
        Self { lanes, share, size_bits: (share * longest).ilog2() + 1 }
    }
}

/// Reads a code, and then fills `symbols`, which must not be empty.
#[inline(never)] // The table takes 40 KiB of stack, which must not be held while streams nest.
pub(super) fn decode(reader: &mut BodyReader, symbols: &mut [u8]) -> Result<()> {
    let input = reader.rest();
    let mut code = SymbolsByLength {
        lengths: [0; 256],
        symbols: [[0; 256]; LONGEST + 1],
        per_length: [0; LONGEST + 1],
    };
    let sizes_position = dispatch!(|_cpu| stored_lengths::read(input, &mut code))?;
    let longest = code.per_length.iter().rposition(|&count| count > 0).unwrap_or(0);
    let layout = LaneLayout::new(symbols.len(), longest);
    let size_position = |lane: usize| sizes_position + lane * layout.size_bits as usize;
    let (mut starts, mut end) = ([0; LANES], size_position(layout.lanes));
    for (lane, start) in starts[..layout.lanes].iter_mut().enumerate() {
        *start = end;
        end += (peek_high_first(input, size_position(lane)) >> (64 - layout.size_bits)) as usize;
    }
    reader.bytes(end.div_ceil(8))?;

    let (bits, depth) = table_shape(&code, longest, symbols.len());
    let mut space = MaybeUninit::uninit();
    let table = DecodeTable::new(&code, bits, depth, &mut space);
    let reached = match layout.lanes {
        1 => decode_one_lane(&table, input, starts[0], symbols),
        _ => decode_lanes(&table, input, starts, symbols),
    };
    if reached != end {
        return Err(corrupt("the codewords of a block do not end where their sizes say"));
    }
    Ok(())
}

/// The bits that index the table for decoding `count` symbols, and the most symbols in an entry. A
/// larger and deeper table gives more symbols for each look-up, but a short stream does not repay
/// the time to fill it.
fn table_shape(code: &SymbolsByLength, longest: usize, count: usize) -> (usize, usize) {
    // Two codewords of 6 bits fit only in the largest table, so it is used where such codewords
    // make up at least half of the tree.
    let most = if code.per_length[6] >= 32 { LONGEST } else { USUAL_LONGEST };
    let bits = longest.max(most.min((count / 8).max(1).ilog2() as usize));
    let depth = match count >> bits {
        _ if count < LEAST_FOR_LANES => 1,
        0 => 1,
        1..4 => 2,
        _ => 3,
    };
    (bits, depth)
}
