//! Codes each byte of the words as a stream of its own, called a *plane*.
//!
//! This suits words that are made of fields, as floating-point numbers are. The words may first be
//! rotated left by up to 7 bits. One bit brings the whole exponent of a bfloat16 or a float32 into
//! the top byte, and leaves the sign with the noise in the lowest. The bfloat16 1.0 is 0x3F80,
//! which turns into 0x7F00, and so adds 0x00 to the first plane and its exponent 0x7F to the
//! second.

use crate::bits::cpu::dispatch;
use crate::compress::arena::Arena;
use crate::compress::bytes;
use crate::compress::kernel::cast::{cast, cast_mut};
use crate::compress::output::Output;
use crate::compress::word::Word;
use crate::error::Result;
use crate::stored::envelope::{BodyReader, corrupt};

pub(super) fn encode<N: Word>(
    words: &[N],
    rotation: u8,
    out: &mut Output,
    arena: &mut Arena,
) -> Result<()> {
    if size_of::<N>() == 1 {
        return bytes::encode(cast(words), out, arena);
    }
    out.byte(rotation);
    let (plane, arena) = &mut arena.take::<u8>(words.len())?;
    for index in 0..N::BITS / 8 {
        let turn = (N::BITS + u32::from(rotation) - 8 * index) % N::BITS;
        dispatch!(|_cpu| for (byte, word) in plane.iter_mut().zip(words) {
            *byte = word.rotated_left(turn).to_u64() as u8;
        });
        bytes::encode(plane, out, arena)?;
    }
    Ok(())
}

pub(super) fn decode<N: Word>(
    reader: &mut BodyReader,
    words: &mut [N],
    arena: &mut Arena,
) -> Result<()> {
    if size_of::<N>() == 1 {
        return bytes::decode(reader, cast_mut(words), arena);
    }
    let rotation = u32::from(reader.byte()?);
    if rotation >= 8 {
        return Err(corrupt("a block is rotated by {} bits, but the most is 7").with(rotation));
    }
    let count = words.len();
    let (buffer, arena) = &mut arena.take::<u8>(size_of_val(words))?;
    for plane in buffer.chunks_exact_mut(count) {
        bytes::decode(reader, plane, arena)?;
    }
    dispatch!(|_cpu| {
        let planes: [&[u8]; 8] = std::array::from_fn(
            #[inline(always)]
            |index| &buffer[index % size_of::<N>() * count..][..count],
        );
        for (at, word) in words[..count].iter_mut().enumerate() {
            let mut joined = 0;
            for (index, plane) in planes[..size_of::<N>()].iter().enumerate() {
                joined |= u64::from(plane[at]) << (8 * index);
            }
            *word = N::from_low_bits(joined).rotated_left(N::BITS - rotation);
        }
    });
    Ok(())
}
