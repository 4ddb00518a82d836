//! Vorbis codebooks, against the rule as the specification words it.

use fastrand::Rng;
use prefixcode::ErrorKind::{Corrupt, Unsupported};
use prefixcode::formats::vorbis;
use prefixcode::{BitOrder, Code, Options, Scheme};

use crate::support::*;

/// The rule as the specification words it: the lowest codeword that clashes with no earlier one.
fn naive(lengths: &[u8]) -> Vec<(u32, String)> {
    let mut rows: Vec<(u32, String)> = Vec::new();
    for (entry, width) in (0..).zip(lengths.iter().map(|&length| usize::from(length))) {
        let clash = |word: &str, other: &str| word.starts_with(other) || other.starts_with(word);
        let mut words = (0..1u64 << width).map(|bits| format!("{bits:0width$b}"));
        let free = words.find(|word| width > 0 && !rows.iter().any(|row| clash(word, &row.1)));
        rows.extend(free.map(|word| (entry, word)));
    }
    rows
}

#[test]
fn the_example_of_the_specification() {
    let code = vorbis::import(&[2, 4, 4, 4, 4, 2, 3, 3]).unwrap();
    assert_same(&code, &code_of("00 0100 0101 0110 0111 10 110 111"));
    assert_eq!(code.bit_order(), BitOrder::LsbFirst);
}

#[test]
fn a_book_gets_the_table_scheme_whose_rule_it_follows() {
    let books: [(&[u8], _); 4] = [
        (&[1, 2, 2], Scheme::CanonicalTable),
        (&[2, 2, 1], Scheme::AlphabeticTable),
        (&[2, 0, 2, 1], Scheme::AlphabeticTable),
        (&[2, 1, 2], Scheme::Tree),
    ];
    for (lengths, scheme) in books {
        let code = vorbis::import(lengths).unwrap();
        assert_eq!((code.scheme(), listing(&code)), (scheme, naive(lengths)));
    }
}

#[test]
fn unused_entries_and_tiny_books_round_trip() {
    for lengths in [&[][..], &[0, 0], &[1], &[0, 1, 0], &[0, 2, 0, 1, 2, 0, 0]] {
        let code = vorbis::import(lengths).unwrap();
        assert_eq!(listing(&code), naive(lengths));
        assert_eq!(vorbis::export(&code).unwrap(), lengths);
    }
}

#[test]
fn built_codes_follow_the_rule() {
    let rng = &mut Rng::with_seed(7);
    for round in 0..300 {
        let weights: Vec<_> = (0..round % 30).map(|_| rng.u64(0..4) << rng.u32(0..5)).collect();
        let code = vorbis::build(&weights).unwrap();
        let lengths = vorbis::export(&code).unwrap();
        assert!(
            lengths.iter().map(|&length| length > 0).eq(weights.iter().map(|&weight| weight > 0))
        );
        assert_eq!(listing(&code), naive(&lengths));
    }
    let deep = vorbis::build(&fibonacci(60)).unwrap();
    assert_eq!(deep.longest(), 32);
    assert_same(&vorbis::import(&vorbis::export(&deep).unwrap()).unwrap(), &deep);
}

#[test]
fn a_malformed_book_names_its_fault() {
    assert_fails(vorbis::import(&[1, 33]), Corrupt, "entry 1 has length 33");
    assert_fails(vorbis::import(&[1, 0, 1, 5]), Corrupt, "left for entry 3");
    assert_fails(vorbis::import(&[1, 2]), Corrupt, "incomplete");
    assert_fails(vorbis::import(&[0, 2]), Corrupt, "incomplete");
    assert_fails(vorbis::import(&vec![0; 1 << 24]), Corrupt, "16777216 entries");
}

#[test]
fn an_export_never_changes_a_codeword() {
    let (scheme, options) = (Scheme::CanonicalTable, &Options::new());
    assert_fails(vorbis::export(&code_of("10 0 11")), Unsupported, "symbol 0");
    assert_fails(vorbis::export(&code_of("1")), Unsupported, "symbol 0");
    assert_fails(vorbis::export(&code_of("0 10")), Unsupported, "incomplete");
    let deep = Code::build(&fibonacci(34), scheme, options).unwrap();
    assert_fails(vorbis::export(&deep), Unsupported, "33 bits");
    let sparse = Code::build_sparse(&[0, 4_000_000_000], &[1, 1], scheme, options).unwrap();
    assert_fails(vorbis::export(&sparse), Unsupported, "symbol 4000000000");
}

#[test]
fn damaged_books() {
    mutate(&[2, 4, 0, 4, 4, 4, 2, 3, 0, 3], |lengths| {
        let Ok(code) = vorbis::import(lengths) else { return false };
        assert_eq!(listing(&code), naive(lengths));
        true
    });
}
