//! Codes as JSON: the golden file, each accepted spelling, and each fault.

use fastrand::Rng;
use prefixcode::ErrorKind::{Corrupt, NoCode, Unsupported};
use prefixcode::formats::json;
use prefixcode::{BitOrder, Code, Options, Scheme};

use crate::support::*;

const GOLDEN: &str = include_str!("../golden/code-v1.json");

fn assert_round_trips(code: &Code) -> Code {
    let read = json::import(json::export(code).unwrap().as_bytes()).unwrap();
    assert_same(&read, code);
    assert_eq!((read.alphabet(), read.bit_order()), (code.alphabet(), code.bit_order()));
    read
}

#[test]
fn the_golden_file_reads_and_writes() {
    let options = Options::new().bit_order(BitOrder::LsbFirst);
    let (symbols, weights) = ([3, 9, u32::MAX], [1, 5, 1]);
    let code = Code::build_sparse(&symbols, &weights, Scheme::CanonicalTable, &options).unwrap();
    assert_eq!(json::export(&code).unwrap(), GOLDEN);
    assert!(assert_round_trips(&code).memory() < 1 << 16);
}

#[test]
fn every_scheme_round_trips_with_sparse_ids_and_long_codewords() {
    let rng = &mut Rng::with_seed(9);
    let options = &Options::new();
    for scheme in Scheme::all() {
        for weights in [vec![], vec![0, 3, 0], weights(rng, 300), fibonacci(90)] {
            assert_round_trips(&Code::build(&weights, scheme, options).unwrap());
            let symbols: Vec<_> = weights.iter().map(|_| rng.u32(..)).collect();
            assert_round_trips(&Code::build_sparse(&symbols, &weights, scheme, options).unwrap());
        }
    }
    assert_round_trips(&code_of(&format!("{} {}", "1".repeat(64), "0".repeat(64))));
}

#[test]
fn a_family_comes_back_in_its_table_scheme() {
    let weights = weights(&mut Rng::with_seed(10), 200);
    for scheme in [Scheme::CanonicalTable, Scheme::AlphabeticTable, Scheme::MatrixTable] {
        let code = Code::build(&weights, scheme, &Options::new()).unwrap();
        assert_eq!(assert_round_trips(&code).scheme(), scheme);
    }
}

#[test]
fn every_way_to_write_a_code_gives_the_same_one() {
    let text = "\r\n{ \"lengths\" :\t[ 2 , 0,\r\n1, 2 ] }\r\n";
    let utf16 = |unit: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{text}").encode_utf16().flat_map(unit).collect::<Vec<_>>()
    };
    let forms: [&[u8]; 13] = [
        text.as_bytes(),
        &utf16(u16::to_le_bytes),
        &utf16(u16::to_be_bytes),
        b"\xEF\xBB\xBF[2,0,1,2]",
        b"[2.0, 0.0, 1.0, 2.0]",
        b"[2e0, -0, 0.1E+1, 200e-2]",
        b"[2.000000000000000000000000, 0e999999, 100000000000000000000000e-23, 2]",
        br#"["\u00310", "", "\u0030", "1\u0031"]"#,
        br#"{"\u006Cengths": [2, 0, 1, 2], "bit_order": "\u006dsb"}"#,
        br#"["10", null, "0", "11"]"#,
        br#"{"codewords": ["10", "", "0", "11"], "lengths": [2, 0, 1, 2]}"#,
        br#"{"lengths": [2, 2, 1], "symbols": [3, 0, 2]}"#,
        br#"{"symbols": [3, 2, 0], "codewords": ["11", "0", "10"], "version": 1}"#,
    ];
    for form in forms {
        assert_same(&json::import(form).unwrap(), &code_of("10 - 0 11"));
    }
}

#[test]
fn a_malformed_code_names_its_fault() {
    let cases = [
        ("1, 1", Corrupt, "an object or an array"),
        ("[1,\n\n 65]", Corrupt, "line 3: expected a whole number from 0 to 64"),
        ("[1, -1]", Corrupt, "whole number"),
        ("[1.5]", Corrupt, "whole number"),
        ("[1e2]", Corrupt, "whole number"),
        ("[15e-1]", Corrupt, "whole number"),
        ("[1e99999999999]", Corrupt, "whole number"),
        (r#"["\u003"]"#, Corrupt, "four hexadecimal digits"),
        (r#"["\u0130", "\""]"#, Corrupt, "zeros and ones"),
        ("[18446744073709551617]", Corrupt, "whole number"),
        ("[1,]", Corrupt, "whole number"),
        ("[1 1]", Corrupt, "a comma"),
        ("[1] [1]", Corrupt, "more text"),
        ("{}", Corrupt, "neither"),
        (r#"["0", "12"]"#, Corrupt, "zeros and ones"),
        (&format!("[\"{}\"]", "0".repeat(65)), Corrupt, "at most 64"),
        (r#"{"lengths": [1], "codeword": ["1"]}"#, Corrupt, "unknown member"),
        (r#"{"lengths": [1], "lengths": [1]}"#, Corrupt, "given twice"),
        (r#"{"lengths": [1], "bit_order": "big"}"#, Corrupt, "msb or lsb"),
        (r#"{"lengths": [1, 1], "symbols": [7]}"#, Corrupt, "1 and 2"),
        (r#"{"lengths": [1, 1], "symbols": [7, 7]}"#, Corrupt, "symbol 7 twice"),
        (r#"{"lengths": [1], "symbols": [4294967296]}"#, Corrupt, "to 4294967295"),
        (r#"{"lengths": [1, 1], "alphabet": 1}"#, Corrupt, "past its alphabet"),
        (r#"{"lengths": [1, 1], "codewords": ["0", "10"]}"#, Corrupt, "index 1"),
        (r#"{"version": 2, "novelty": true}"#, Unsupported, "version 2"),
        ("[1, 1, 1]", NoCode, "oversubscribed"),
        (r#"["0", "01"]"#, NoCode, "prefix"),
    ];
    for (text, kind, fault) in cases {
        assert_fails(json::import(text.as_bytes()), kind, fault);
    }
}

#[test]
fn cut_and_damaged_text() {
    assert_cuts_are_truncated(GOLDEN.trim_end().as_bytes(), json::import);
    mutate(GOLDEN.as_bytes(), |text| {
        json::import(text).map(|code| assert_round_trips(&code)).is_ok()
    });
}

#[test]
fn unused_symbols_at_the_end_of_any_alphabet_come_back() {
    for (alphabet, used) in [(65_544, 2), (65_545, 2), (70_000, 0), (200_000, 300)] {
        let weights: Vec<u64> = (0..alphabet).map(|id| u64::from(id < used)).collect();
        let code = Code::build(&weights, Scheme::MatrixTable, &Options::new()).unwrap();
        let again = json::import(json::export(&code).unwrap().as_bytes()).unwrap();
        assert_eq!(again.alphabet(), alphabet);
        assert!(again.codewords().eq(code.codewords()));
    }
}
