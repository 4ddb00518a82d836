//! The command line's files. Any text comes back from every way of encoding it. A file that is
//! edited, and given the right checksums again, is refused or decodes to the same text.

#![no_main]
#![allow(dead_code, unused_imports)]

#[path = "../../src/bin/prefixcode/container/mod.rs"]
mod container;
#[path = "../../src/bin/prefixcode/symbols/mod.rs"]
mod symbols;
#[path = "../../src/bin/prefixcode/text/mod.rs"]
mod text;

use anyhow::Result;
use container::{
    AdaptiveWriter, AnyCode, ArrayEncoder, BlockDecoder, Codebook, CodedEncoder, Coding,
    FileWriter, LetterBook, Limits,
};
use prefixcode::{Options, Scheme};
use symbols::{BlockCount, Blocks, Counter, Kind, Layout, Tally};

/// The bytes of the magic and the version; of a record's tag and size; and of its checksum.
const FILE_HEADER: usize = 9;
const RECORD_HEADER: usize = 9;
const CHECKSUM: usize = 4;
/// Blocks are small here, so that a short text has several.
const BLOCK_SIZE: usize = 512;

#[derive(Clone, Copy)]
enum Way {
    OwnCode,
    OmittedCode,
    Arrays,
    Adaptive,
}

fn limits() -> Limits {
    Limits::new(1 << 20, Options::new().adaptive_memory(200_000))
}

fn blocks(text: &[u8], kind: Kind) -> Blocks<&[u8]> {
    let mut layout = Layout::from(kind);
    layout.keeps_tail = true;
    Blocks::new(text, layout, BLOCK_SIZE)
}

fn count(text: &[u8], kind: Kind) -> Result<Tally> {
    let mut counter = Counter::new(limits().max_alphabet);
    for block in blocks(text, kind).without_raw() {
        counter.add(BlockCount::new(kind, &block?.bytes)?)?;
    }
    Ok(counter.finish(kind))
}

/// A code for `text`. For words it knows only the first half, so that the rest become literals.
fn codebook(text: &[u8], kind: Kind, scheme: Scheme) -> Result<Codebook> {
    let known = if kind == Kind::Words { &text[..text.len() / 2] } else { text };
    Codebook::build(count(known, kind)?, scheme, &Options::new())
}

fn encode(text: &[u8], kind: Kind, way: Way, book: &Codebook) -> Result<Vec<u8>> {
    let words = count(text, kind)?.vocabulary.filter(|_| kind == Kind::Words);
    let (coded, arrays) = (CodedEncoder::new(book), ArrayEncoder::new(kind, words.as_ref()));
    let mut adaptive = AdaptiveWriter::new(kind, &limits())?;
    let coding = match way {
        Way::OwnCode => Coding::OwnCode(book),
        Way::OmittedCode => Coding::OmittedCode(book),
        Way::Arrays => Coding::Arrays(words.as_ref()),
        Way::Adaptive => Coding::Adaptive,
    };
    let mut file = Vec::new();
    let mut writer = FileWriter::start(&mut file, kind, coding)?;
    for block in blocks(text, kind) {
        writer.write(&match way {
            Way::OwnCode | Way::OmittedCode => coded.encode(kind, &block?)?,
            Way::Arrays => arrays.encode(&block?)?,
            Way::Adaptive => adaptive.encode(&block?)?,
        })?;
    }
    writer.finish()?;
    Ok(file)
}

fn decode(file: &[u8], given: Option<Codebook>) -> Result<Vec<u8>> {
    let (mut decoder, blocks) = container::open(file, given, &limits())?;
    let mut bytes = Vec::new();
    for block in blocks {
        bytes.extend(match &mut decoder {
            BlockDecoder::Independent(decoder) => decoder.decode(&block?)?,
            BlockDecoder::Sequential(decoder) => decoder.decode(&block?)?,
        });
    }
    Ok(bytes)
}

/// `file` with the `edits`, each a place and a byte, and with the right checksums again.
fn forge(mut file: Vec<u8>, edits: &[(u16, u8)]) -> Vec<u8> {
    for &(at, byte) in edits {
        let at = usize::from(at) % file.len();
        file[at] = byte;
    }
    repair_checksums(&mut file);
    file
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

libfuzzer_sys::fuzz_target!(|input: ([u8; 4], Vec<(u16, u8)>, &[u8])| {
    let ([kind, way, scheme, kernel], edits, text) = input;
    prefixcode_fuzz::choose_kernel(kernel);
    let _ = AnyCode::read(text, text, &limits());
    let _ = decode(text, None);
    let _ = Layout::of_npy(text);

    let kind = match Kind::NAMED[usize::from(kind / 2) % Kind::NAMED.len()] {
        Kind::Integers(it) => {
            Kind::of_integers(it.width.into(), it.is_signed, kind % 2 == 1).unwrap()
        }
        other => other,
    };
    let ways = [Way::OwnCode, Way::OmittedCode, Way::Arrays, Way::Adaptive];
    let Some(&way) = ways.get(usize::from(way) % (ways.len() + 1)) else {
        // The one choice beyond the ways of encoding stands for a code in letters.
        let (letters, mut file) = ([(".".to_owned(), 1), ("-".to_owned(), 1)], Vec::new());
        let book = LetterBook::build(count(text, kind).unwrap(), &letters, &Options::new());
        book.unwrap().write(&mut file).unwrap();
        assert!(matches!(AnyCode::read(&file, &file[..], &limits()), Ok(AnyCode::Letters(_))));
        let forged = forge(file, &edits);
        let _ = AnyCode::read(&forged, &forged[..], &limits());
        return;
    };
    let scheme = Scheme::all().cycle().nth(scheme.into()).unwrap();
    let book = || codebook(text, kind, scheme).unwrap();
    let given = || matches!(way, Way::OmittedCode).then(book);
    let file = encode(text, kind, way, &book()).unwrap();
    assert_eq!(decode(&file, given()).unwrap(), text);

    let forged = forge(file, &edits);
    let _ = AnyCode::read(&forged, &forged[..], &limits());
    if let Ok(decoded) = decode(&forged, given()) {
        assert_eq!(decoded, text);
    }
});
