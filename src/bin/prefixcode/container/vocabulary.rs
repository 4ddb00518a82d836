//! The record that holds a vocabulary.
//!
//! Texts are in byte order, so each tends to start as the one before does. Only the length of that
//! shared start and the *tail* after it are stored, as two streams with a code each. For `the`,
//! `then` and `to`, the lengths are 0, 3 and 1, and the tails are `the`, `n` and `o`.
//!
//! At most 255 bytes are shared, and every symbol takes at least a bit. So the size of a payload
//! bounds the memory that it can expand to.

use std::io::{Read, Write};

use anyhow::{Result, ensure};
use prefixcode::{Code, FrameInfo, Options, Scheme};

use super::fields::{Fields, frame_of, put_number, put_string};
use super::limits::{Exceeded, Limits, malformed};
use super::records::{Tag, TaggedReader, TaggedWriter};
use crate::symbols::{Vocabulary, too_many_symbols};

/// The symbol that follows each tail. It is also the largest symbol of either stream.
const END_OF_TEXT: u16 = 256;
const MOST_SHARED: usize = 255;
const FRAME_SYMBOLS: usize = 1 << 20;

/// Writes the record for `vocabulary`, if there is one.
pub fn write_record(
    records: &mut TaggedWriter<impl Write>,
    vocabulary: Option<&Vocabulary>,
) -> Result<()> {
    vocabulary.map_or(Ok(()), |vocabulary| records.write(Tag::Vocabulary, &store(vocabulary)?))
}

/// The vocabulary in the next record, if that holds one.
pub fn read_record(
    records: &mut TaggedReader<impl Read>,
    limits: &Limits,
) -> Result<Option<Vocabulary>> {
    let payload = records.next_if(Tag::Vocabulary)?;
    payload
        .map(|payload| load(&payload, limits.max_alphabet).map_err(malformed("vocabulary")))
        .transpose()
}

fn store(vocabulary: &Vocabulary) -> Result<Vec<u8>> {
    let (mut shared, mut tails) = (Vec::new(), Vec::new());
    let mut previous: &[u8] = &[];
    for text in vocabulary.iter() {
        let pairs = previous.iter().zip(text).take(MOST_SHARED);
        let common = pairs.take_while(|(one, other)| one == other).count();
        shared.push(common as u16);
        tails.extend(text[common..].iter().map(|&byte| u16::from(byte)));
        tails.push(END_OF_TEXT);
        previous = text;
    }
    let mut payload = Vec::new();
    put_stream(&mut payload, &shared)?;
    put_stream(&mut payload, &tails)?;
    Ok(payload)
}

/// Reads a vocabulary. One of more than `max_alphabet` texts is refused before any is unpacked.
fn load(payload: &[u8], max_alphabet: u64) -> Result<Vocabulary> {
    let mut fields = Fields(payload);
    let shared = Stream::take(&mut fields)?;
    ensure!(shared.count <= max_alphabet, Exceeded(too_many_symbols(max_alphabet)));
    let tails = Stream::take(&mut fields)?;
    ensure!(fields.is_empty(), "bytes follow its two streams");
    ensure!(u32::try_from(shared.count).is_ok(), "it has more texts than there are ids");
    let (shared, tails) = (shared.decode()?, tails.decode()?);

    let mut tails = tails.split_inclusive(|&symbol| symbol >= END_OF_TEXT);
    let mut vocabulary = Vocabulary::default();
    let mut text = Vec::new();
    for (id, common) in shared.into_iter().map(usize::from).enumerate() {
        ensure!(common <= text.len().min(MOST_SHARED), "text {id} shares more than there is");
        text.truncate(common);
        let tail = tails.next().and_then(|tail| tail.strip_suffix(&[END_OF_TEXT]));
        ensure!(tail.is_some(), "text {id} has no end");
        text.extend(tail.unwrap_or_default().iter().map(|&byte| byte as u8));
        ensure!(id == 0 || vocabulary.text(id as u32 - 1) < &text[..], "text {id} is out of order");
        vocabulary.push(&text);
    }
    ensure!(tails.next().is_none(), "it has more tails than texts");
    Ok(vocabulary)
}

fn put_stream(out: &mut Vec<u8>, symbols: &[u16]) -> Result<()> {
    let mut counts = [0; END_OF_TEXT as usize + 1];
    prefixcode::histogram(symbols, &mut counts)?;
    let code = Code::build(&counts, Scheme::CanonicalTable, &Options::new())?;
    put_string(out, &code.serialize()?);
    put_number(out, symbols.len().div_ceil(FRAME_SYMBOLS));
    for chunk in symbols.chunks(FRAME_SYMBOLS) {
        out.extend(frame_of(&code, chunk)?);
    }
    Ok(())
}

/// A stream whose frames have been found but not yet decoded.
struct Stream<'a> {
    code: Code,
    frames: &'a [u8],
    /// The symbols that the frames claim.
    count: u64,
}

impl<'a> Stream<'a> {
    fn take(fields: &mut Fields<'a>) -> Result<Self> {
        let options = Options::new().max_alphabet(u64::from(END_OF_TEXT) + 1);
        let code = Code::deserialize(fields.string()?, &options)?;
        let frame_count = fields.number()?;
        let (start, mut count) = (fields.0, 0);
        for _ in 0..frame_count {
            let info = FrameInfo::read(fields.0)?;
            fields.bytes(info.size)?;
            count += info.count as u64;
        }
        Ok(Self { code, frames: &start[..start.len() - fields.0.len()], count })
    }

    fn decode(&self) -> Result<Vec<u16>> {
        let (mut frames, mut symbols) = (Fields(self.frames), Vec::new());
        while !frames.is_empty() {
            symbols.extend(frames.frame::<u16>(&self.code, FRAME_SYMBOLS)?);
        }
        Ok(symbols)
    }
}
