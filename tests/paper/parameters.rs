//! Every value of the cut, the jump and the short length, on small, skewed and 64-bit-deep codes.

use prefixcode::{Code, ErrorKind, Options, Scheme};

use super::{assert_round_trip, codewords};

fn zipf(symbols: u64) -> Vec<u64> {
    (0..symbols).map(|index| 1_000_000 / (1 + index * 7919 % symbols) + 1).collect()
}

/// Lengths that suit both the alphabetic and the wavelet-matrix family.
fn sample_lengths() -> Vec<Vec<u8>> {
    let ladder: Vec<u8> = (1..=64).chain([64]).collect();
    // Thousands of the deepest codewords in one corner crowd the predecessor structure.
    let crowded: Vec<u8> = (1..=51).chain([64; 1 << 13]).collect();
    let code = Code::build(&zipf(700), Scheme::AlphabeticTable, &Options::new()).unwrap();
    let skewed = codewords(&code).iter().map(|word| word.length).collect();
    let mirrored = ladder.iter().rev().copied().collect();
    vec![vec![1, 1], vec![2, 2, 1], vec![8; 256], skewed, ladder, mirrored, crowded]
}

fn assert_same_code(scheme: Scheme, oracle: Scheme, settings: &[Options]) {
    for lengths in sample_lengths() {
        let expected = codewords(&Code::from_lengths(&lengths, oracle, &Options::new()).unwrap());
        for options in settings.iter().chain([&Options::new()]) {
            let code = Code::from_lengths(&lengths, scheme, options).unwrap();
            assert_eq!(codewords(&code), expected, "{scheme} {options:?}");
            assert_round_trip(&code);
            let mut held = vec![0; lengths.len()];
            code.lengths(&mut held).unwrap();
            assert_eq!(held, lengths);
            assert!(code.memory() < 16_384 + 256 * lengths.len(), "{scheme} {options:?}");
        }
    }
}

#[test]
fn every_jump_gives_the_same_code() {
    let settings: Vec<_> = (1..=16).map(|levels| Options::new().jump_bits(levels)).collect();
    assert_same_code(Scheme::MatrixJump, Scheme::MatrixTable, &settings);
}

#[test]
fn every_short_length_gives_the_same_code() {
    let settings: Vec<_> = (1..=24).map(|bits| Options::new().short_length(bits)).collect();
    assert_same_code(Scheme::AlphabeticBsdFast, Scheme::AlphabeticTable, &settings);
}

#[test]
fn the_schemes_without_parameters_hold_deep_codes() {
    assert_same_code(Scheme::AlphabeticBsd, Scheme::AlphabeticTable, &[]);
    assert_same_code(Scheme::AlphabeticSuccinct, Scheme::AlphabeticTable, &[]);
}

#[test]
fn the_parameters_reach_their_schemes() {
    let memory = |scheme, options| Code::build(&zipf(5000), scheme, &options).unwrap().memory();
    for (scheme, set) in [
        (Scheme::MatrixJump, Options::jump_bits as fn(Options, u32) -> Options),
        (Scheme::AlphabeticBsdFast, Options::short_length),
        (Scheme::Balanced, Options::cut_depth),
    ] {
        assert!(memory(scheme, set(Options::new(), 2)) < memory(scheme, set(Options::new(), 12)));
    }
}

#[test]
fn every_cut_gives_an_alphabetic_code_within_the_length_limit() {
    let steep: Vec<u64> = (0..300).map(|index| 1 << (index % 60)).collect();
    for weights in [vec![1, 1], vec![9, 1, 1], zipf(1000), steep] {
        for (cut, limit) in (1..=28).flat_map(|cut| [(cut, 10), (cut, 12), (cut, 64)]) {
            let options = Options::new().cut_depth(cut).max_length(limit);
            let code = Code::build(&weights, Scheme::Balanced, &options).unwrap();
            assert!(u32::from(code.longest()) <= limit);
            assert!(code.memory() < 4096 + 8 * weights.len());
            assert_round_trip(&code);
            let lengths: Vec<u8> = codewords(&code).iter().map(|word| word.length).collect();
            let table = Code::from_lengths(&lengths, Scheme::AlphabeticTable, &options).unwrap();
            assert_eq!(codewords(&code), codewords(&table));
            let loaded = Code::deserialize(&code.serialize().unwrap(), &Options::new()).unwrap();
            assert_eq!(codewords(&loaded), codewords(&code));
            assert_eq!(codewords(&code.convert(Scheme::Balanced).unwrap()), codewords(&code));
        }
    }
}

#[test]
fn lengths_that_are_not_balanced_at_the_cut_are_refused() {
    let at = |lengths: &[u8], cut| {
        let code = Code::from_lengths(lengths, Scheme::Balanced, &Options::new().cut_depth(cut));
        code.err().map(|error| error.kind())
    };
    assert_eq!(at(&[3, 3, 2, 1], 1), None);
    assert_eq!(at(&[2, 3, 3, 1], 1), Some(ErrorKind::NoCode), "the deeper leaves go left");
    assert_eq!(at(&[2, 3, 3, 1], 2), None);
    assert_eq!(at(&[1, 4, 4, 3, 2], 1), Some(ErrorKind::NoCode));
    assert_eq!(at(&[2, 1, 2], 5), Some(ErrorKind::NoCode));
}
