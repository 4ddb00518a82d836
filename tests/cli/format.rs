//! A reader and a writer that follow docs/cli-format.md line by line.

use prefixcode::{AdaptiveDecoder, Code, FrameInfo, Options};

use crate::sandbox::{Random, Sandbox};

const HEADER: &[u8] = b"\x89PFXF\r\n\x1a\x01";

/// A tag and a payload.
pub type Record = (u8, Vec<u8>);

/// The bytes of each record, unchecked.
pub fn raw_records(file: &[u8]) -> Vec<&[u8]> {
    let mut rest = file.strip_prefix(HEADER).unwrap();
    let mut records = Vec::new();
    while !rest.is_empty() {
        let size = u64::from_le_bytes(rest[1..9].try_into().unwrap()) as usize;
        records.push(rest.split_off(..9 + size + 4).unwrap());
    }
    records
}

pub fn join_raw(records: &[&[u8]]) -> Vec<u8> {
    [HEADER, &records.concat()].concat()
}

/// A file of `records`, with the right checksums.
pub fn seal(records: &[Record]) -> Vec<u8> {
    let (mut file, mut covered) = (HEADER.to_vec(), HEADER.to_vec());
    for (tag, payload) in records {
        let record = [&[*tag][..], &(payload.len() as u64).to_le_bytes(), payload].concat();
        covered.extend(&record);
        file.extend(record);
        file.extend(crc32fast::hash(&covered).to_le_bytes());
    }
    file
}

pub fn records(file: &[u8]) -> Vec<Record> {
    let split = |raw: &&[u8]| (raw[0], raw[9..raw.len() - 4].to_vec());
    let records: Vec<Record> = raw_records(file).iter().map(split).collect();
    assert!(seal(&records) == file);
    records
}

fn number(rest: &mut &[u8]) -> usize {
    match *rest.split_off_first().unwrap() {
        byte @ ..0x80 => byte.into(),
        byte => usize::from(byte - 0x80) + 128 * number(rest),
    }
}

fn string<'a>(rest: &mut &'a [u8]) -> &'a [u8] {
    let size = number(rest);
    rest.split_off(..size).unwrap()
}

fn frame(code: &Code, rest: &mut &[u8]) -> Vec<u32> {
    let info = FrameInfo::read(rest).unwrap();
    let mut symbols = vec![0; info.count];
    code.decode_frame(rest.split_off(..info.size).unwrap(), &mut symbols).unwrap();
    symbols
}

fn stream(rest: &mut &[u8]) -> Vec<u32> {
    let code = Code::deserialize(string(rest), &Options::new()).unwrap();
    (0..number(rest)).flat_map(|_| frame(&code, rest)).collect()
}

fn vocabulary(mut payload: &[u8]) -> Vec<Vec<u8>> {
    let (shared, tails) = (stream(&mut payload), stream(&mut payload));
    let mut text = Vec::new();
    let extend = |(shared, tail): (u32, &[u32])| {
        text.truncate(shared as usize);
        text.extend(tail.iter().map(|&byte| byte as u8));
        text.clone()
    };
    shared.into_iter().zip(tails.split(|&symbol| symbol == 256)).map(extend).collect()
}

/// What a reader knows between one record and the next.
#[derive(Default)]
struct DocumentReader {
    kind: u8,
    method: u8,
    texts: Option<Vec<Vec<u8>>>,
    code: Option<Code>,
    adaptive: Option<AdaptiveDecoder>,
}

const CHARS: u8 = 1;
const WORDS: u8 = 4;

impl DocumentReader {
    /// The width of the kind's integers, and whether they are signed.
    fn integer(&self) -> (usize, bool) {
        match self.kind {
            0 => (1, false),
            2 => (2, false),
            CHARS | 3 | WORDS => (4, false),
            kind => (usize::from(kind & 15), kind & 0x10 != 0),
        }
    }

    fn bytes_of(&self, symbol: u64) -> Vec<u8> {
        match (&self.texts, self.kind) {
            (Some(texts), _) => texts[symbol as usize].clone(),
            (None, CHARS) if (0xdc80..=0xdcff).contains(&symbol) => vec![symbol as u8],
            (None, CHARS) => char::from_u32(symbol as u32).unwrap().to_string().into(),
            (None, kind) if kind & 0x20 != 0 => symbol.to_be_bytes()[8 - self.integer().0..].into(),
            (None, _) => symbol.to_le_bytes()[..self.integer().0].into(),
        }
    }

    fn coded_block(&self, mut rest: &[u8]) -> Vec<Vec<u8>> {
        let mut literals = string(&mut rest);
        let symbols = frame(self.code.as_ref().unwrap(), &mut rest);
        let mut symbols = symbols.into_iter().map(|symbol| self.bytes_of(symbol.into()));
        let mut pieces = Vec::new();
        while !literals.is_empty() {
            pieces.extend(symbols.by_ref().take(number(&mut literals)));
            pieces.push(string(&mut literals).to_vec());
        }
        pieces.extend(symbols);
        pieces
    }

    fn array_block(&self, rest: &[u8]) -> Vec<Vec<u8>> {
        macro_rules! pieces {
            ($type:ty) => {
                array::<$type>(rest).into_iter().map(|value| self.bytes_of(value as u64)).collect()
            };
        }
        match self.integer() {
            (1, false) => pieces!(u8),
            (2, false) => pieces!(u16),
            (4, false) => pieces!(u32),
            (_, false) => array(rest).into_iter().map(|value| self.bytes_of(value)).collect(),
            (1, true) => pieces!(i8),
            (2, true) => pieces!(i16),
            (4, true) => pieces!(i32),
            (_, true) => pieces!(i64),
        }
    }

    fn adaptive_block(&mut self, mut rest: &[u8]) -> Vec<Vec<u8>> {
        if self.kind == WORDS || self.integer().0 == 8 {
            let texts = self.texts.get_or_insert_default();
            if texts.len() >= 1 << 20 || texts.iter().map(Vec::len).sum::<usize>() >= 1 << 24 {
                texts.clear();
            }
            let (sizes, bytes) = (array::<u8>(string(&mut rest)), array::<u8>(string(&mut rest)));
            let mut bytes = &bytes[..];
            texts
                .extend(sizes.iter().map(|&size| bytes.split_off(..size.into()).unwrap().to_vec()));
        }
        let count = number(&mut rest);
        let mut symbols = vec![0; count + 1];
        let decoder =
            self.adaptive.get_or_insert_with(|| AdaptiveDecoder::new(&Options::new()).unwrap());
        let progress = decoder.decode(rest, &mut symbols).unwrap();
        assert_eq!((progress.consumed, progress.produced), (rest.len(), count));
        symbols[..count].iter().map(|&symbol| self.bytes_of(symbol.into())).collect()
    }

    fn block(&mut self, tag: u8, mut rest: &[u8]) -> Vec<u8> {
        let size = number(&mut rest);
        let checksum = rest.split_off(..4).unwrap();
        let pieces = match (tag, self.method) {
            (b'R', _) => vec![rest.to_vec()],
            (_, 0 | 1) => self.coded_block(rest),
            (_, 2) => self.array_block(rest),
            _ => self.adaptive_block(rest),
        };
        let is_word = |piece: &[u8]| {
            matches!(piece, [b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' | b'_' | 0x80.., ..])
        };
        let mut bytes = Vec::new();
        for (at, piece) in pieces.iter().enumerate() {
            if self.kind == WORDS && at > 0 && is_word(&pieces[at - 1]) && is_word(piece) {
                bytes.push(b' ');
            }
            bytes.extend(piece);
        }
        assert_eq!((bytes.len(), &crc32fast::hash(&bytes).to_le_bytes()[..]), (size, checksum));
        bytes
    }

    /// The payload of an `F` record for the labelled code that has been read. Its texts must be
    /// shorter than 128 bytes, so that each size takes one byte.
    fn fingerprint(&self) -> Vec<u8> {
        let mut entries: Vec<u8> = Vec::new();
        for (symbol, codeword) in self.code.as_ref().unwrap().codewords() {
            let text = self.bytes_of(symbol.into());
            entries.extend(symbol.to_le_bytes().into_iter().chain([codeword.length]));
            entries.extend(codeword.bits.to_le_bytes().into_iter().chain([text.len() as u8]));
            entries.extend(text);
        }
        [&[1][..], &crc32fast::hash(&entries).to_le_bytes()].concat()
    }

    fn read(&mut self, file: &[u8], given_code: Option<&[u8]>) -> Vec<u8> {
        let mut bytes = Vec::new();
        for (tag, payload) in records(file) {
            match tag {
                b'K' => (self.kind, self.method) = (payload[0], *payload.get(1).unwrap_or(&0)),
                b'V' => self.texts = Some(vocabulary(&payload)),
                b'C' => self.code = Some(Code::deserialize(&payload, &Options::new()).unwrap()),
                b'F' => {
                    self.read(given_code.unwrap(), None);
                    assert_eq!(payload, self.fingerprint());
                }
                b'B' | b'R' => bytes.extend(self.block(tag, &payload)),
                _ => {
                    assert_eq!((tag, &payload[..]), (b'E', &(bytes.len() as u64).to_le_bytes()[..]))
                }
            }
        }
        bytes
    }
}

fn array<T: prefixcode::Element>(compressed: &[u8]) -> Vec<T> {
    prefixcode::decompress(compressed).unwrap()
}

/// The bytes that `file` holds. If it left its code out, `given_code` is that labelled code's file.
pub fn decode_by_the_document(file: &[u8], given_code: Option<&[u8]>) -> Vec<u8> {
    DocumentReader::default().read(file, given_code)
}

#[test]
fn the_document_is_enough_for_a_file_of_several_blocks() {
    let text = Random(5).prose(1_200_000);
    assert!(decode_by_the_document(&Sandbox::new().pipe("encode - -o -", &text), None) == text);
}
