//! What must hold in every later version: old files load, and old weights give the old codewords.
//!
//! The files in tests/golden/core never change. `PREFIXCODE_ADD_GOLDEN=1` writes those that are
//! missing, for a new scheme or format version.

use std::path::Path;

use prefixcode::{BitOrder, Code, Options, Scheme};

use crate::document;
use crate::fixtures::*;
use crate::frames::{frame_of, text_of};
use crate::random::Random;

fn golden(name: &str, make: impl FnOnce() -> Vec<u8>) -> Vec<u8> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/golden/core").join(name);
    if std::env::var_os("PREFIXCODE_ADD_GOLDEN").is_some() && !path.exists() {
        std::fs::write(&path, make()).unwrap();
    }
    std::fs::read(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

fn dense_sample() -> Sample {
    let random = &mut Random(100);
    let weights = [random.skewed(150), vec![0; 30], vec![2; 40], random.skewed(9), vec![0]];
    Sample::new("dense", weights.concat()).with_text(random, 700)
}

fn check_stored(name: &str, code: &Code) {
    let stored = golden(&format!("{name}.code"), || code.serialize().unwrap());
    let loaded = Code::deserialize(&stored, &Options::new()).unwrap();
    let facts = |code: &Code| (code.scheme(), code.bit_order(), code.alphabet(), book_of(code));
    assert_eq!(facts(&loaded), facts(code), "{name}");
    assert_eq!(document::read_code(&stored).unwrap().book, book_of(code), "{name}");
}

#[test]
fn stored_codes_load() {
    let random = &mut Random(101);
    let (dense, sparse) = (dense_sample(), Sample::new("sparse", random.skewed(40)).sparse(random));
    let options = Options::new().bit_order(BitOrder::LsbFirst);
    let options = options.cut_depth(2).jump_bits(3).short_length(4);
    for scheme in schemes() {
        check_stored(scheme.name(), &dense.build(scheme, Options::new()));
        check_stored(&format!("{scheme}-sparse"), &sparse.build(scheme, options.clone()));
    }
    for scheme in [Scheme::AlphabeticTable, Scheme::MatrixTable] {
        let tree = dense.build(scheme, Options::new()).convert(Scheme::Tree).unwrap();
        check_stored(&format!("tree-of-{scheme}"), &tree);
    }
    let listed = Code::from_codewords(&parsed("11 - 010 0001 10110"), &options).unwrap();
    check_stored("tree-listed", &listed);
    check_stored("empty", &Code::build(&[], Scheme::MatrixCompact, &options).unwrap());
}

#[test]
fn frames_decode() {
    let sample = dense_sample();
    for scheme in schemes() {
        let code = sample.build(scheme, Options::new());
        let family = family_name(scheme);
        for text in [&sample.text[..20], &sample.text] {
            let frame = golden(&format!("{family}-{}.frame", text.len()), || frame_of(&code, text));
            assert_eq!(text_of(&code, &frame), Ok(text.to_vec()), "{scheme}");
            assert_eq!(document::read_frame(&book_of(&code), &frame).unwrap(), text);
        }
    }
}

/// Samples full of ties, with and without a limit that binds.
fn tied_samples() -> Vec<Sample> {
    let random = &mut Random(102);
    let mut tied = |count, bits| (0..count).map(|_| random.magnitude(bits) as u64).collect();
    vec![
        Sample::new("equal", vec![5; 11]),
        Sample::new("powers", vec![1, 1, 2, 2, 4, 4, 8, 1, 1, 2]),
        Sample::new("tied", tied(24, 3)),
        Sample::new("limited", tied(24, 20)).within(6),
        Sample::new("largest", vec![u64::MAX, 1, u64::MAX, u64::MAX, 1]),
        Sample::new("fibonacci", fibonacci(90)),
        Sample::new("many-tied", tied(20_000, 6)),
        Sample::new("many-limited", tied(3000, 30)).within(14),
    ]
}

#[test]
fn weights_give_the_codewords_they_always_have() {
    let samples = tied_samples();
    for scheme in schemes() {
        let line = |sample: &Sample| {
            let words = spelled(&sample.build(scheme, Options::new()));
            match sample.weights.len() {
                ..=30 => format!("{}: {words}\n", sample.name),
                _ => {
                    format!("{}: CRC-32 {:02x?}\n", sample.name, document::crc32(words.as_bytes()))
                }
            }
        };
        let listing: String = samples.iter().map(line).collect();
        let name = format!("{}.txt", family_name(scheme));
        let expected = golden(&name, || listing.clone().into_bytes());
        assert_eq!(listing, String::from_utf8(expected).unwrap(), "{scheme}");
    }
}

/// A `tree` that is built from weights is canonical.
fn family_name(scheme: Scheme) -> &'static str {
    ["canonical", "canonical", "alphabetic", "balanced", "matrix"][family(scheme) as usize]
}
