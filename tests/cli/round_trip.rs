//! `encode` then `decode` gives back the very bytes.

use prefixcode::Scheme;

use crate::sandbox::{Random, Sandbox, long_runs, round_trip};

#[test]
fn text_kinds_take_any_file() {
    let long_runs = long_runs();
    let files: [&[u8]; 9] = [
        b"",
        b" ",
        b"xxx",
        b" a b  c \n d ",
        b"\xef\xbb\xbfcaf\xc3\xa9 \xff\xfe \xed\xb2\x80 \xc0\xaf\0\r\n\xf0\x9f\x98",
        &[0x80; 700],
        long_runs.as_bytes(),
        &Random(1).bytes(3000),
        &Random(2).prose(3000),
    ];
    for kind in ["--as words", "--as chars", "--as bytes", ""] {
        for file in files {
            round_trip("in", kind, file);
        }
    }
}

#[test]
fn numbers_may_be_anywhere_in_their_range() {
    let numbers = [0, 7, 7, 7, 70_000, 20_000_000, 4_000_000_000, u32::MAX];
    let bytes: Vec<u8> = numbers.iter().flat_map(|number| number.to_le_bytes()).collect();
    for kind in ["--as u16", "--as u32"] {
        assert!(round_trip("in", kind, &bytes).len() < 300);
        round_trip("in", kind, b"");
    }
}

#[test]
fn a_partial_number_is_refused() {
    let sandbox = Sandbox::with("odd.u32", [1; 7]);
    sandbox.fails("encode odd.u32 -o out", "7 bytes, is not a multiple of 4");
    sandbox.fails("build odd.u32 --as u16 -o out", "not a multiple of 2");
    sandbox.fails("compare odd.u32", "not a multiple of 4");
}

#[test]
fn every_scheme_encodes() {
    let text = Random(3).prose(5000);
    for scheme in Scheme::all() {
        let encoded = round_trip("in", &format!("--scheme {scheme}"), &text);
        let facts = Sandbox::with("out", encoded).json("inspect out --json");
        assert_eq!(facts["scheme"], scheme.name());
    }
}

#[test]
fn threads_and_pipes_change_nothing() {
    let text = Random(4).prose(3_200_000);
    let sandbox = Sandbox::with("in", &text);
    for kind in ["words", "chars"] {
        let encoded = sandbox.ok(&format!("encode in --as {kind} --threads 1 -o -"));
        assert!(encoded == sandbox.pipe(&format!("encode - --as {kind} --threads 3 -o -"), &text));
        assert!(text == sandbox.pipe("decode - --threads 1 -o -", &encoded));
        assert!(encoded.len() < text.len() * 2 / 3);
    }
}

#[test]
fn blocks_may_end_inside_a_run() {
    for unit in ["a ", "語", "-"] {
        round_trip("in", "--as words", unit.repeat(1_100_000 / unit.len()).as_bytes());
    }
}
