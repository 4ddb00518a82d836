//! A reader and a writer that follow docs/cli-format.md line by line, and the golden files.

use std::fs;
use std::path::{Path, PathBuf};

use prefixcode::{Code, FrameInfo, Options};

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

fn block(kind: u8, code: &Code, texts: Option<&[Vec<u8>]>, mut payload: &[u8]) -> Vec<u8> {
    let size = number(&mut payload);
    let checksum = payload.split_off(..4).unwrap();
    let mut literals = string(&mut payload);
    let mut symbols = frame(code, &mut payload).into_iter().map(|id| match (texts, kind) {
        (Some(texts), _) => texts[id as usize].clone(),
        (None, 1) if !(0xdc80..=0xdcff).contains(&id) => {
            char::from_u32(id).unwrap().to_string().into()
        }
        (None, 0 | 1) => vec![id as u8],
        (None, 2) => (id as u16).to_le_bytes().into(),
        (None, _) => id.to_le_bytes().into(),
    });
    let mut pieces = Vec::new();
    while !literals.is_empty() {
        pieces.extend(symbols.by_ref().take(number(&mut literals)));
        pieces.push(string(&mut literals).to_vec());
    }
    pieces.extend(symbols);

    let is_word = |piece: &[u8]| {
        matches!(piece, [b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' | b'_' | 0x80.., ..])
    };
    let mut bytes = Vec::new();
    for (at, piece) in pieces.iter().enumerate() {
        if kind == 4 && at > 0 && is_word(&pieces[at - 1]) && is_word(piece) {
            bytes.push(b' ');
        }
        bytes.extend(piece);
    }
    assert_eq!((bytes.len(), &crc32fast::hash(&bytes).to_le_bytes()[..]), (size, checksum));
    bytes
}

fn decode(file: &[u8]) -> Vec<u8> {
    let (mut kind, mut texts, mut code, mut bytes) = (0, None, None, Vec::new());
    for (tag, payload) in records(file) {
        match tag {
            b'K' => kind = payload[0],
            b'V' => texts = Some(vocabulary(&payload)),
            b'C' => code = Some(Code::deserialize(&payload, &Options::new()).unwrap()),
            b'B' => bytes.extend(block(kind, code.as_ref().unwrap(), texts.as_deref(), &payload)),
            _ => assert_eq!((tag, &payload[..]), (b'E', &(bytes.len() as u64).to_le_bytes()[..])),
        }
    }
    bytes
}

/// 48 bytes, so that they are also whole numbers of either width.
const GOLDEN_TEXT: &[u8] = b"to be, or not to be:  that\nis the caf\xc3\xa9 \xff, to b\n";
const GOLDEN_WEIGHTS: &str = "to,4\nbe,2\nnot,1\ncafé,1\n";
const GOLDEN_FILES: [(&str, &str); 7] = [
    ("labelled.code", "build weights.csv"),
    ("literals.pfx", "encode text --as words --code labelled.code"),
    ("words.pfx", "encode text --as words"),
    ("chars.pfx", "encode text --as chars"),
    ("bytes.pfx", "encode text --as bytes"),
    ("u16.pfx", "encode text --as u16"),
    ("u32.pfx", "encode text --as u32"),
];

fn golden_path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/golden/cli").join(name)
}

/// Each golden file's name, and what today's binary writes in its place.
pub fn fresh_files() -> Vec<(&'static str, Vec<u8>)> {
    let sandbox = Sandbox::with("text", GOLDEN_TEXT);
    sandbox.write("weights.csv", GOLDEN_WEIGHTS);
    let make = |(name, command)| {
        assert!(sandbox.run(&format!("{command} -o {name}"), b"").status.success(), "{name}");
        (name, sandbox.read(name))
    };
    GOLDEN_FILES.map(make).into()
}

#[test]
#[ignore = "writes the golden files that are missing"]
fn write_golden_files() {
    fs::create_dir_all(golden_path("")).unwrap();
    for (name, bytes) in fresh_files().iter().filter(|(name, _)| !golden_path(name).exists()) {
        fs::write(golden_path(name), bytes).unwrap();
    }
}

#[test]
fn golden_files_are_read_for_ever() {
    let sandbox = Sandbox::new();
    for (name, _) in &GOLDEN_FILES[1..] {
        let file = fs::read(golden_path(name)).unwrap();
        assert_eq!(sandbox.pipe("decode - -o -", &file), GOLDEN_TEXT, "{name}");
    }
    sandbox.write("code", fs::read(golden_path("labelled.code")).unwrap());
    let code = sandbox.json("inspect code --json");
    for (id, pair) in
        [["be", "10"], ["café", "110"], ["not", "111"], ["to", "0"]].iter().enumerate()
    {
        assert_eq!([&code["codewords"][id]["label"], &code["codewords"][id]["codeword"]], *pair);
    }
}

#[test]
fn the_specification_is_enough_to_decode() {
    for (name, file) in &fresh_files()[1..] {
        assert_eq!(decode(file), GOLDEN_TEXT, "{name}");
    }
    let text = Random(5).prose(1_200_000);
    assert!(decode(&Sandbox::new().pipe("encode - -o -", &text)) == text);
}
