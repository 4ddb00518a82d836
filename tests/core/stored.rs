//! Stored codes, whole, damaged and forged.

use prefixcode::{Code, ErrorKind, Options, Scheme};

use crate::document::{self, Stored};
use crate::fixtures::*;
use crate::random::Random;

fn load(stored: &[u8]) -> Result<Code, ErrorKind> {
    Code::deserialize(stored, &Options::new()).map_err(|error| error.kind())
}

/// Stores `code`, checks what the library and the document make of that, and returns it.
fn check_round_trip(code: &Code) -> Vec<u8> {
    let stored = code.serialize().unwrap();
    let loaded = load(&stored).unwrap();
    let facts = |code: &Code| (code.scheme(), code.bit_order(), code.alphabet());
    assert_eq!(facts(&loaded), facts(code));
    assert!(loaded.codewords().eq(code.codewords()), "{code:?}");
    assert!(loaded.serialize().unwrap() == stored, "{code:?}");
    let Stored { scheme, order, book, .. } = document::read_code(&stored).unwrap();
    assert_eq!((scheme, order), (code.scheme().id(), code.bit_order()));
    assert!(book.into_iter().eq(code.codewords()), "{code:?}");
    stored
}

/// Small codes that between them use every field.
fn varied_codes() -> Vec<Code> {
    let random = &mut Random(19);
    let options = Options::new().cut_depth(3).jump_bits(3).short_length(3);
    let dense = Sample::new("dense", [random.skewed(20), vec![0; 20], vec![1; 20]].concat());
    let sparse = Sample::new("sparse", random.skewed(12)).sparse(random);
    let mut codes = Vec::new();
    for scheme in schemes() {
        codes.push(dense.build(scheme, Options::new()));
        codes.push(sparse.build(scheme, options.clone()));
        codes.push(codes[codes.len() - 1 - random.below(2)].convert(Scheme::Tree).unwrap());
    }
    codes.push(Code::from_codewords(&parsed("11 - 010 0001 10110"), &options).unwrap());
    codes
}

#[test]
fn every_code_comes_back() {
    // Large codes are slow to check, so only some are. An odd step meets both bit orders.
    let large = fixtures().iter().filter(|fixture| fixture.sample.name == "skewed").step_by(5);
    for fixture in small_fixtures().chain(large) {
        check_round_trip(&fixture.code);
    }
    for code in incomplete_codes().iter().chain(&varied_codes()) {
        check_round_trip(code);
    }
}

#[test]
fn a_large_code_takes_about_the_entropy_of_its_lengths() {
    for fixture in fixtures().iter().filter(|fixture| fixture.sample.name == "skewed") {
        let Fixture { code, book, .. } = fixture;
        let mut counts = [0.0f64; 65];
        book.values().for_each(|word| counts[usize::from(word.length)] += 1.0 / book.len() as f64);
        let entropy: f64 = counts.iter().filter(|&&p| p > 0.0).map(|p| -p * p.log2()).sum();
        // The bare shape of an ordered tree takes 2 bits a leaf.
        let bound = if matches!(family(code.scheme()), 2 | 3) { entropy.min(2.0) } else { entropy };
        let bits = 8.0 * code.serialize().unwrap().len() as f64 / book.len() as f64;
        assert!(bits < bound + 0.06, "{fixture}: {bits} against {bound}");
    }
}

#[test]
fn a_tree_that_follows_a_rule_lists_no_codewords() {
    for fixture in small_fixtures().step_by(3) {
        let tree = check_round_trip(&fixture.code.convert(Scheme::Tree).unwrap());
        // Codewords that follow two rules may be stored under either.
        assert!(tree.len() <= fixture.code.serialize().unwrap().len() * 5 / 4 + 20, "{fixture}");
        assert_ne!(document::body(&tree).unwrap()[1] & 3, 3, "{fixture}");
    }
}

#[test]
fn a_scheme_keeps_its_own_parameter() {
    let sample = Sample::new("parameters", Random(20).skewed(500));
    for scheme in schemes() {
        let options = Options::new().cut_depth(4).jump_bits(5).short_length(6);
        let stored = check_round_trip(&sample.build(scheme, options));
        let expected = match scheme.name() {
            "balanced" => 4,
            "matrix-jump" => 5,
            "alphabetic-bsd-fast" => 6,
            _ => 0,
        };
        assert_eq!(document::read_code(&stored).unwrap().parameter, expected, "{scheme}");
    }
}

#[test]
fn max_alphabet_counts_a_dense_alphabet_and_sparse_symbols() {
    for scheme in schemes() {
        let dense = Code::build(&[1, 0, 1, 0, 0], scheme, &Options::new()).unwrap();
        let sparse = Code::build_sparse(&[9, u32::MAX, 70], &[1, 1, 0], scheme, &Options::new());
        for (code, count) in [(dense, 5), (sparse.unwrap(), 2)] {
            let stored = code.serialize().unwrap();
            let within = |most| Options::new().max_alphabet(most).max_length(0);
            assert_eq!(failure(Code::deserialize(&stored, &within(count))), None);
            assert_eq!(
                failure(Code::deserialize(&stored, &within(count - 1))),
                Some(ErrorKind::Limit)
            );
        }
    }
}

#[test]
fn every_flip_and_cut_is_refused() {
    for code in varied_codes() {
        let mut stored = code.serialize().unwrap();
        for byte in 0..stored.len() {
            assert_eq!(load(&stored[..byte]).err(), Some(ErrorKind::Truncated), "{code:?}");
            for bit in 0..8 {
                stored[byte] ^= 1 << bit;
                let kind = load(&stored).unwrap_err();
                match byte {
                    4 if bit > 0 => assert_eq!(kind, ErrorKind::Unsupported),
                    5 | 6 => assert!(matches!(kind, ErrorKind::Corrupt | ErrorKind::Truncated)),
                    _ => assert_eq!(kind, ErrorKind::Corrupt),
                }
                stored[byte] ^= 1 << bit;
            }
        }
        stored.push(0);
        assert_eq!(load(&stored).err(), Some(ErrorKind::Corrupt));
    }
}

#[test]
fn forged_codes_are_read_as_the_document_has_it() {
    let random = &mut Random(21);
    let (mut accepted, mut refused) = (0, 0);
    for code in varied_codes() {
        let stored = code.serialize().unwrap();
        for _ in 0..500 {
            let mut body = document::body(&stored).unwrap().to_vec();
            let start = random.below(body.len() - 2);
            let mut tail = body.split_off(start);
            random.damage(&mut tail);
            let forged = document::seal_code(&[body, tail].concat());
            match (load(&forged), document::read_code(&forged)) {
                (Ok(loaded), Some(Stored { book, .. })) => {
                    accepted += 1;
                    assert_eq!(book_of(&loaded), book, "{forged:02x?}");
                    let text = Vec::from_iter(book.keys().copied());
                    crate::plain::check_round_trip(&loaded, &book, &text);
                }
                // The document's reader does not check the shape of a balanced code.
                (Err(ErrorKind::Corrupt), Some(Stored { scheme: 30, .. })) => {}
                (Err(ErrorKind::Corrupt | ErrorKind::Unsupported), None) => refused += 1,
                (loaded, expected) => panic!("{forged:02x?} gives {loaded:?}, not {expected:?}"),
            }
        }
    }
    assert!(accepted > 500 && refused > 500, "{accepted} accepted, {refused} refused");
}

#[test]
fn the_documents_examples_hold() {
    let page = include_str!("../../docs/formats.md");
    let listing = page.split("### Example").nth(1).unwrap().split("```").nth(1).unwrap();
    let words =
        listing.lines().skip(1).flat_map(|line| line.split("  ").next().unwrap().split(' '));
    let bytes: Vec<u8> = words.map(|word| u8::from_str_radix(word, 16).unwrap()).collect();
    let code = Code::build(&[4, 1, 1, 4, 1, 2, 6, 3], Scheme::MatrixCompact, &Options::new());
    assert_eq!(code.unwrap().serialize().unwrap(), bytes);

    for rule in ["canonical", "alphabetic", "matrix"] {
        let scheme = format!("{rule}-table").parse().unwrap();
        let code = Code::from_lengths(&[2, 2, 3, 3, 2], scheme, &Options::new()).unwrap();
        assert!(page.contains(&format!("| {rule} | `{}` |", spelled(&code))), "{rule}");
    }
    assert_eq!(document::crc32(b"123456789"), 0xCBF43926u32.to_le_bytes());
}

#[test]
fn unused_ids_at_the_end_stay_in_the_alphabet() {
    for (scheme, used, alphabet) in
        Scheme::all().flat_map(|scheme| [(scheme, 0, 60), (scheme, 4, 60), (scheme, 4, 5000)])
    {
        let weights: Vec<u64> = (0..alphabet).map(|id| u64::from(id < used)).collect();
        let stored = Code::build(&weights, scheme, &Options::new()).unwrap().serialize().unwrap();
        let (loaded, mut lengths) =
            (Code::deserialize(&stored, &Options::new()).unwrap(), vec![9; alphabet]);
        loaded.lengths(&mut lengths).unwrap();
        assert_eq!(loaded.alphabet(), alphabet as u64, "{scheme}");
        assert!(
            lengths.iter().zip(&weights).all(|(&length, &weight)| u64::from(length) == 2 * weight),
            "{scheme}"
        );
    }
}
