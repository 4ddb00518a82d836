//! Adaptive coding: against the format's document, in pieces of any size, and on damaged streams.

mod allocation;
#[allow(dead_code)]
#[path = "../memory/allocator.rs"]
mod allocator;
mod damage;
mod document;
mod golden;
mod pieces;
mod sizes;

use fastrand::Rng;
use prefixcode::{AdaptiveDecoder, AdaptiveEncoder, Options, Result};

/// The least memory. Its table of 1,023 places fills, and halves its counts, within a short test.
const SMALL: Options = Options::new().adaptive_memory(106_496);

/// The stream of these `parts`, with a flush between each two.
fn encode(parts: &[&[u32]], options: &Options) -> Vec<u8> {
    let mut encoder = AdaptiveEncoder::new(options).unwrap();
    let mut stream = vec![0; parts.iter().map(|part| 7 * part.len() + 64).sum()];
    let mut size = 0;
    for (index, part) in parts.iter().enumerate() {
        size += if index > 0 { encoder.flush(&mut stream[size..]).unwrap() } else { 0 };
        let done = encoder.encode(part, &mut stream[size..]).unwrap();
        assert_eq!(done.consumed, part.len());
        size += done.produced;
    }
    size += encoder.finish(&mut stream[size..]).unwrap();
    stream.truncate(size);
    stream
}

/// The ids of a whole stream. A symbol takes at least a bit, which bounds their number.
fn decode(stream: &[u8], options: &Options) -> Result<Vec<u32>> {
    let (mut decoder, mut ids) = (AdaptiveDecoder::new(options)?, vec![0; 8 * stream.len()]);
    let done = decoder.decode(stream, &mut ids)?;
    decoder.finish()?;
    ids.truncate(done.produced);
    Ok(ids)
}

/// Ids that use every class: frequent and rare ones, phrases said again, runs, and any 32 bits.
fn mixed_ids(random: &mut Rng, count: usize) -> Vec<u32> {
    let mut ids = vec![0, u32::MAX, 1 << 31];
    while ids.len() < count {
        match random.u8(..20) {
            0 => ids.push(random.u32(..) >> random.u32(..32)),
            1 => {
                let start = ids.len() - 1 - (random.usize(..ids.len()) >> random.u32(..12));
                ids.extend_from_within(start..ids.len().min(start + 6));
            }
            _ => ids.push((random.u32(..1 << 14) >> random.u32(..14)).wrapping_mul(2_654_435_761)),
        }
    }
    ids.truncate(count);
    ids
}
