//! Streams of bytes, whose length the reader already knows.
//!
//! Most streams are Huffman coded as they are. But a codeword takes at least a bit, and one code
//! cannot follow data that is calm in some places and rough in others. So a stream may first be
//! split into smaller streams, by [`sparse`] or by [`groups`], and those are coded in turn.

mod counts;
mod groups;
mod sparse;

use super::arena::Arena;
use super::estimate::entropy_bits;
use super::huffman::{self, ByteCode};
use super::output::Output;
use crate::error::Result;
use crate::stored::envelope::{BodyReader, corrupt};
use counts::{ByteCounts, count_bytes, rough_counts};
use groups::{CLASSES, GROUP, GroupClasses};

/// The first byte of a stream says how it is stored.
const RAW: u8 = 0;
const CONSTANT: u8 = 1;
const HUFFMAN: u8 = 2;
const SPARSE: u8 = 3;
const GROUPED: u8 = 4;

/// A stream that lies within this many others is not split again.
const DEEPEST_NESTING: usize = 4;

/// About what the fields of a stream cost, apart from the lengths of its codewords.
const STREAM_BITS: f32 = 100.0;

/// Writes `bytes`, which must not be empty, in at most one byte more than they take.
pub(super) fn encode(bytes: &[u8], out: &mut Output, arena: &mut Arena) -> Result<()> {
    encode_nested(bytes, 0, out, arena)
}

fn encode_nested(bytes: &[u8], depth: usize, out: &mut Output, arena: &mut Arena) -> Result<()> {
    encode_counted(bytes, &rough_counts(bytes), depth, out, arena)
}

/// Writes `bytes`, which have about these `counts`, as a stream that lies within `depth` others.
fn encode_counted(
    bytes: &[u8],
    counts: &ByteCounts,
    depth: usize,
    out: &mut Output,
    arena: &mut Arena,
) -> Result<()> {
    let most = counts.iter().copied().max().unwrap_or(0);
    if most == counts.iter().sum() {
        out.bytes(&[CONSTANT, bytes[0]]);
        return Ok(());
    }
    let start = out.size;
    let code = ByteCode::new(counts, bytes.len());
    // Splitting off the commonest byte costs time, so it has to save a few percent.
    let wasteful = || code.bits as f32 > 1.04 * entropy_bits(counts) + 2.0 * STREAM_BITS;
    if depth < DEEPEST_NESTING && 3 * most as usize > bytes.len() && wasteful() {
        let common = counts.iter().position(|&count| count == most).unwrap_or(0) as u8;
        let (buffer, arena) = &mut arena.take(sparse::room(bytes.len()))?;
        let (marks, others) = sparse::split(bytes, common, buffer);
        out.bytes(&[SPARSE, common]);
        encode_nested(marks, depth + 1, out, arena)?;
        encode_nested(others, depth + 1, out, arena)?;
    } else if code.bits < 8 * bytes.len() as u64 - bytes.len() as u64 / 32 {
        out.byte(HUFFMAN);
        code.encode(bytes, out)?;
    }
    keep_if_smaller(bytes, start, out);
    Ok(())
}

/// Writes `bytes` as a raw stream at `start`, unless a smaller stream has been written there.
fn keep_if_smaller(bytes: &[u8], start: usize, out: &mut Output) {
    if out.size == start || out.size - start > bytes.len() {
        out.size = start;
        out.byte(RAW);
        out.bytes(bytes);
    }
}

/// As [`encode`], for bytes that stand for magnitudes, so that small ones may come in groups.
pub(super) fn encode_magnitudes(bytes: &[u8], out: &mut Output, arena: &mut Arena) -> Result<()> {
    let (class_buffer, arena) = &mut arena.take(GroupClasses::room(bytes.len()))?;
    let Some(classes) = GroupClasses::choose(bytes, class_buffer) else {
        return encode(bytes, out, arena);
    };
    let (buffer, arena) = &mut arena.take(groups::room(bytes.len()))?;
    let (pairs, streams) = groups::split(bytes, &classes, buffer);

    // The counts of the whole follow from those of the streams, so no byte is counted twice.
    let pair_counts = count_bytes(pairs);
    let stream_counts = streams.map(count_bytes);
    let whole_counts = groups::counts_of_whole(bytes.len(), &classes, &stream_counts);
    let grouped_bits =
        estimated_bits(&pair_counts) + stream_counts.iter().map(estimated_bits).sum::<f32>();
    // Groups must seem a little smaller than one stream to be chosen. But where most bytes are 0,
    // one stream would have to be sparse, which is slower than groups and comes less close to the
    // entropy. There groups may even seem a little larger.
    let handicap = if 2 * whole_counts[0] as usize > bytes.len() { 1.02 } else { 0.995 };
    if grouped_bits > handicap * estimated_bits(&whole_counts) {
        return encode_counted(bytes, &whole_counts, 0, out, arena);
    }
    let start = out.size;
    out.byte(GROUPED);
    encode_counted(pairs, &pair_counts, 1, out, arena)?;
    for (stream, counts) in streams.iter().zip(&stream_counts).filter(|pair| !pair.0.is_empty()) {
        encode_counted(stream, counts, 1, out, arena)?;
    }
    keep_if_smaller(bytes, start, out);
    Ok(())
}

/// About the size of a stream with these `counts`, with its code.
fn estimated_bits(counts: &ByteCounts) -> f32 {
    match counts.iter().filter(|&&count| count > 0).count() {
        0 => 0.0,
        used => entropy_bits(counts) + 3.0 * used as f32 + STREAM_BITS,
    }
}

/// Reads one stream into `bytes`, which must not be empty.
pub(super) fn decode(reader: &mut BodyReader, bytes: &mut [u8], arena: &mut Arena) -> Result<()> {
    decode_nested(reader, 0, bytes, arena)
}

fn decode_nested(
    reader: &mut BodyReader,
    depth: usize,
    bytes: &mut [u8],
    arena: &mut Arena,
) -> Result<()> {
    match reader.byte()? {
        RAW => bytes.copy_from_slice(reader.bytes(bytes.len())?),
        CONSTANT => bytes.fill(reader.byte()?),
        HUFFMAN => huffman::decode(reader, bytes)?,
        SPARSE if depth < DEEPEST_NESTING => {
            let common = reader.byte()?;
            let (buffer, arena) = &mut arena.take(sparse::room(bytes.len()))?;
            let (marks, others) = buffer.split_at_mut(bytes.len().div_ceil(8));
            decode_nested(reader, depth + 1, marks, arena)?;
            let others = &mut others[..sparse::count_marks(marks, bytes.len())?];
            decode_nested(reader, depth + 1, others, arena)?;
            sparse::join(common, marks, others, bytes);
        }
        GROUPED if depth == 0 => {
            let (class_buffer, arena) = &mut arena.take(GroupClasses::room(bytes.len()))?;
            let (buffer, arena) = &mut arena.take(groups::room(bytes.len()))?;
            let group_count = bytes.len().div_ceil(GROUP);
            let pairs = &mut buffer[..group_count.div_ceil(2)];
            decode_nested(reader, 1, pairs, arena)?;
            let classes = GroupClasses::from_pairs(pairs, group_count, class_buffer)?;
            let streams: [&mut [u8]; CLASSES] = groups::streams_to_fill(&classes, buffer);
            for stream in streams.into_iter().filter(|stream| !stream.is_empty()) {
                decode_nested(reader, 1, stream, arena)?;
            }
            groups::join(&classes, buffer, bytes);
        }
        kind => {
            let text = "a block has a stream of kind {}, which is not allowed at depth {}";
            return Err(corrupt(text).with(kind).with(depth));
        }
    }
    Ok(())
}
