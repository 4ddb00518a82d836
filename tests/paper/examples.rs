//! The running examples of Fariña et al., bit for bit.

use prefixcode::{Code, Options, Scheme};

use super::{assert_round_trip, codewords};

/// Weights that give the paper's running example, whose own weights it does not print.
const WEIGHTS: [u64; 8] = [4, 1, 1, 4, 1, 2, 6, 3];
const SECOND_WEIGHTS: [u64; 8] = [2, 5, 3, 1, 2, 1, 1, 2];

fn family(prefix: &str) -> impl Iterator<Item = Scheme> {
    Scheme::all().filter(move |scheme| scheme.name().starts_with(prefix))
}

fn total_bits(code: &Code, weights: &[u64]) -> u64 {
    codewords(code).iter().zip(weights).map(|(word, weight)| u64::from(word.length) * weight).sum()
}

fn assert_code(code: &Code, expected: &str) {
    let words: Vec<_> = codewords(code).iter().map(ToString::to_string).collect();
    assert_eq!(words.join(" "), expected, "{}", code.scheme());
    assert_round_trip(code);
}

#[test]
fn the_alphabetic_code() {
    for scheme in family("alphabetic") {
        let code = Code::build(&WEIGHTS, scheme, &Options::new()).unwrap();
        assert_code(&code, "000 0010 0011 010 0110 0111 10 11");
        assert_eq!(total_bits(&code, &WEIGHTS), 62);
    }
}

#[test]
fn the_balanced_codes() {
    for (options, expected) in [
        (Options::new().cut_depth(1), "0000 0001 0010 0011 010 011 10 11"),
        (Options::new().cut_depth(2), "0000 0001 001 0100 0101 011 10 11"),
        (Options::new(), "0000 0001 001 0100 0101 011 10 11"),
    ] {
        let code = Code::build(&WEIGHTS, Scheme::Balanced, &options).unwrap();
        assert_code(&code, expected);
        assert_eq!(total_bits(&code, &WEIGHTS), 67);
    }
}

#[test]
fn the_second_examples_text_has_the_papers_size() {
    let text = b"14765232100214171".map(|digit| u32::from(digit - b'0'));
    let mut weights = [0; 8];
    prefixcode::histogram(&text, &mut weights).unwrap();
    assert_eq!(weights, SECOND_WEIGHTS);
    for scheme in Scheme::all().filter(|&scheme| scheme != Scheme::Balanced) {
        let code = Code::build(&weights, scheme, &Options::new()).unwrap();
        let bits = if scheme.name().starts_with("alphabetic") { 49 } else { 48 };
        assert_eq!(code.encode(&text, &mut [0; 7]), Ok(bits), "{scheme}");
    }
}

#[test]
fn the_wavelet_matrix_codes() {
    for scheme in family("matrix") {
        let code = Code::build(&WEIGHTS, scheme, &Options::new()).unwrap();
        assert_code(&code, "00 0110 1110 010 0111 1111 10 110");
    }
    let examples = [
        (WEIGHTS, [2, 4, 4, 3, 4, 4, 2, 3], "00 0110 1110 010 0111 1111 10 110", 61),
        (SECOND_WEIGHTS, [3, 2, 3, 3, 3, 4, 4, 3], "100 00 010 110 101 1110 1111 011", 48),
    ];
    for (weights, lengths, expected, total) in examples {
        for scheme in family("matrix") {
            assert_code(&Code::from_lengths(&lengths, scheme, &Options::new()).unwrap(), expected);
        }
        for scheme in family("matrix").chain([Scheme::Tree]) {
            let built = Code::build(&weights, scheme, &Options::new()).unwrap();
            assert_eq!(total_bits(&built, &weights), total);
        }
    }
}
