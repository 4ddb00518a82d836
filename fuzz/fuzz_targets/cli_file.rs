//! The command line's encoded files: any text round-trips, and a file that is edited and given the
//! right checksums again is refused or decodes to the same text.

#![no_main]
#![allow(dead_code, unused_imports)]

#[path = "../../src/bin/prefixcode/container/mod.rs"]
mod container;
#[path = "../../src/bin/prefixcode/symbols/mod.rs"]
mod symbols;
#[path = "../../src/bin/prefixcode/text/mod.rs"]
mod text;

use anyhow::Result;
use container::{BlockEncoder, Codebook, Limits, Writer};
use prefixcode::{Options, Scheme};
use symbols::{BlockCount, Blocks, Counter, Kind};

/// The magic and the version; a record's tag and size; its checksum.
const FILE_HEADER: usize = 9;
const RECORD_HEADER: usize = 9;
const CHECKSUM: usize = 4;

fn limits() -> Limits {
    Limits::new(1 << 20, Options::new())
}

fn encode(kind: Kind, scheme: Scheme, trained_on: &[u8], text: &[u8]) -> Result<Vec<u8>> {
    let mut counter = Counter::new(limits().max_alphabet);
    counter.add(BlockCount::new(kind, trained_on)?)?;
    let tally = counter.finish(kind);
    let book =
        Codebook { code: tally.build(scheme, &Options::new())?, vocabulary: tally.vocabulary };
    let (encoder, mut file) = (BlockEncoder::new(&book), Vec::new());
    let mut writer = Writer::start(&mut file, Some(kind), &book)?;
    for block in Blocks::new(text, kind) {
        writer.write(&encoder.encode(kind, &block?)?)?;
    }
    writer.finish()?;
    Ok(file)
}

fn decode(file: &[u8]) -> Result<Vec<u8>> {
    let (decoder, payloads) = container::open(file, limits())?;
    Ok(payloads.map(|payload| decoder.decode(&payload?)).collect::<Result<Vec<_>>>()?.concat())
}

fn repair_checksums(file: &mut [u8]) -> Option<()> {
    let mut checksum = crc32fast::Hasher::new();
    let (header, mut rest) = file.split_at_mut_checked(FILE_HEADER)?;
    checksum.update(header);
    loop {
        let size = u64::from_le_bytes(rest.get(1..RECORD_HEADER)?.try_into().ok()?) as usize;
        checksum.update(rest.split_off_mut(..size.checked_add(RECORD_HEADER)?)?);
        rest.split_off_mut(..CHECKSUM)?.copy_from_slice(&checksum.clone().finalize().to_le_bytes());
    }
}

libfuzzer_sys::fuzz_target!(|input: ([u8; 3], Vec<(u16, u8)>, &[u8])| {
    let ([kind, scheme, kernel], edits, text) = input;
    prefixcode_fuzz::choose_kernel(kernel);
    let _ = Codebook::read(text, text, limits());
    let _ = decode(text);

    let kind = [Kind::Words, Kind::Chars, Kind::Bytes, Kind::U16, Kind::U32][usize::from(kind) % 5];
    let scheme = Scheme::all().cycle().nth(scheme.into()).unwrap();
    let text = &text[..text.len() - text.len() % kind.width()];
    // Words that the code has not seen become literals.
    let trained_on = if kind == Kind::Words { &text[..text.len() / 2] } else { text };
    let mut file = encode(kind, scheme, trained_on, text).unwrap();
    assert_eq!(decode(&file).unwrap(), text);

    for (at, byte) in edits {
        let at = usize::from(at) % file.len();
        file[at] = byte;
    }
    repair_checksums(&mut file);
    let _ = Codebook::read(&file, &file[..], limits());
    if let Ok(decoded) = decode(&file) {
        assert_eq!(decoded, text);
    }
});
