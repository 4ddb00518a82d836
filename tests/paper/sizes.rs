//! Every scheme, and every map of ids, takes the room that docs/schemes.md says it does.
//!
//! A size is checked from both sides, so that a formula cannot become needlessly loose either.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use fastrand::Rng;
use prefixcode::{Code, Options, Scheme};

const MANUAL: &str = include_str!("../../docs/schemes.md");

/// The bytes of the tables that do not grow with the alphabet, at most.
fn fixed_bytes(scheme: Scheme) -> f64 {
    match scheme {
        Scheme::CanonicalCompact | Scheme::MatrixCompact | Scheme::MatrixTable => 16_384.0,
        Scheme::AlphabeticCompact => 12_288.0,
        Scheme::CanonicalTable | Scheme::AlphabeticTable => 8192.0,
        _ => 2048.0,
    }
}

/// Weights by Zipf's law in random order, nearly equal ones, and ones of twelve magnitudes.
fn weights(symbols: u64) -> [Vec<u64>; 3] {
    let mut random = Rng::with_seed(symbols);
    let mut zipf: Vec<u64> = (1..=symbols).map(|rank| 4 * symbols / rank).collect();
    random.shuffle(&mut zipf);
    let even = (0..symbols).map(|_| random.u64(100..150)).collect();
    [zipf, even, (0..symbols).map(|_| 1 << random.u32(..12)).collect()]
}

/// The manual's D: the mean length of a 4-ary Huffman code for the codeword lengths.
fn mean_digits(code: &Code) -> f64 {
    let mut counts = vec![0; 65];
    code.codewords().for_each(|(_, word)| counts[usize::from(word.length)] += 1);
    counts.retain(|&count| count > 0);
    counts.resize((counts.len() - 1).next_multiple_of(3) + 1, 0);
    let mut digits = 0;
    while counts.len() > 1 {
        counts.sort_unstable();
        let merged: usize = counts.drain(..4).sum();
        digits += merged;
        counts.push(merged);
    }
    digits as f64 / code.used() as f64
}

/// The formula in the manual's row for the scheme of `code`, and the bits a symbol that it allows.
fn claim(code: &Code) -> (&'static str, RangeInclusive<f64>) {
    let (n, longest) = (code.used() as f64, f64::from(code.longest()));
    let lg_longest = longest.log2().ceil();
    match code.scheme() {
        Scheme::Tree => {
            ("136, and a first table", 136.0..=136.0 + (64.0 * 65_536.0 / n).min(128.0))
        }
        Scheme::CanonicalTable | Scheme::MatrixTable => ("64", 64.0..=64.0),
        Scheme::CanonicalCompact | Scheme::MatrixCompact => {
            let tree = 2.3 * mean_digits(code);
            ("about 2.3 D + 0.5", 0.95 * tree..=1.05 * tree + 0.5)
        }
        Scheme::AlphabeticTable => ("64 to 87", 64.0..=87.0),
        Scheme::AlphabeticCompact => ("6 to 7", 6.0..=7.0),
        Scheme::AlphabeticSuccinct => ("2 to 3", 2.0..=3.0),
        Scheme::AlphabeticBsd => ("⌈lg L⌉ + 7 to 10", lg_longest + 7.0..=lg_longest + 10.0),
        Scheme::AlphabeticBsdFast => {
            // Both tables have at most an entry for each short string, of lg n + 5 bits or fewer.
            let tables = 2.0 * longest.powf(0.75).ceil().exp2() * (n.log2().ceil() + 5.0) / n;
            let slower = code.convert(Scheme::AlphabeticBsd).unwrap().memory() as f64 * 8.0 / n;
            ("1.25 more, and tables of 2^s entries", slower + 1.25..=slower + 1.25 + tables)
        }
        Scheme::Balanced => {
            let cut = (n.log2() - n.log2().sqrt()).ceil() as u8;
            let node = |(_, word): (u32, prefixcode::Codeword)| {
                (word.bits >> word.length.saturating_sub(cut), word.length.min(cut))
            };
            let nodes = code.codewords().map(node).collect::<HashSet<_>>().len() as f64;
            let prefixes = 1.25 * f64::from(cut).exp2();
            (
                "o(1): (1.25 × 2^k + 12 m to 20 m) / n",
                (prefixes + 12.0 * nodes) / n..=(prefixes + 20.0 * nodes) / n,
            )
        }
        Scheme::MatrixJump => {
            // Each string of t bits takes 64 bits a level going down, and up to 160 going up.
            let strings = ((n.log2() / 2.0).floor() - 2.0).max(4.0).exp2();
            ("4 to 6, and tables of L 2^t entries", 4.0..=6.0 + 224.0 * longest * strings / n)
        }
        scheme => panic!("{scheme} has no formula"),
    }
}

#[test]
fn every_scheme_has_the_size_that_the_manual_gives() {
    for weights in [600, 5000, 40_000, 150_000].into_iter().flat_map(weights) {
        for scheme in Scheme::all() {
            let code = Code::build(&weights, scheme, &Options::new()).unwrap();
            let (formula, bits) = claim(&code);
            let in_row = |row: &str| {
                row.starts_with(&format!("| `{scheme}` |"))
                    && row.contains(&format!("| {formula} |"))
            };
            assert!(MANUAL.lines().any(in_row), "the manual does not give {scheme} as {formula}");
            let n = weights.len() as f64;
            let allowed = *bits.start()..=bits.end() + 8.0 * fixed_bytes(scheme) / n;
            let taken = 8.0 * code.memory() as f64 / n;
            assert!(allowed.contains(&taken), "{code:?} takes {taken} bits, not {allowed:?}");
        }
    }
}

/// The bits a symbol that `scheme` spends on `ids`, over the same code with ids from 0.
fn map_bits(scheme: Scheme, ids: &[u32]) -> f64 {
    let weights: Vec<u64> = (0..ids.len() as u64).map(|slot| 1 + slot % 7).collect();
    let dense = Code::build(&weights, scheme, &Options::new()).unwrap();
    let mapped = Code::build_sparse(ids, &weights, scheme, &Options::new()).unwrap();
    assert!(mapped.codewords().eq(ids.iter().copied().zip(super::codewords(&dense))));
    8.0 * (mapped.memory() - dense.memory()) as f64 / ids.len() as f64
}

#[test]
fn the_map_of_ids_has_the_size_that_the_manual_gives() {
    const SYMBOLS: u32 = 100_000;
    let with_gaps = |gaps: u32, width: u32| -> Vec<u32> {
        (0..SYMBOLS).map(|slot| 7 + slot + slot / (SYMBOLS / gaps) * width).collect()
    };
    let order_preserving =
        |scheme: &Scheme| *scheme == Scheme::Balanced || scheme.name().starts_with("alphabetic");
    for scheme in Scheme::all().filter(order_preserving) {
        let bits = map_bits(scheme, &with_gaps(10, 1));
        assert!(bits < 0.1, "ten holes cost {scheme} {bits} bits a symbol");
    }
    let cases = [
        (Scheme::Balanced, with_gaps(1, 0), 0.0..=0.0),
        (Scheme::Balanced, with_gaps(4, 1), 0.0..=0.0),
        (Scheme::CanonicalTable, with_gaps(4, 1 << 29), 0.0..=0.0),
        (Scheme::Balanced, with_gaps(400, 1_000_000), 96.0 * 0.004..=128.0 * 0.004 + 0.03),
        (Scheme::Balanced, with_gaps(10_000, 1), 1.25 * 1.1..=1.25 * 1.1 + 1.3),
        (Scheme::Balanced, with_gaps(SYMBOLS, 2), 1.25 * 3.0..=1.25 * 3.0 + 1.3),
        (Scheme::CanonicalCompact, with_gaps(SYMBOLS, 1023), 14.0..=16.0),
        (Scheme::AlphabeticTable, with_gaps(10_000, 1), 48.0..=96.0),
        (Scheme::CanonicalTable, with_gaps(SYMBOLS, 1023), 48.0..=96.0),
    ];
    for (scheme, ids, allowed) in cases {
        let bits = map_bits(scheme, &ids);
        assert!(allowed.contains(&bits), "the map of {scheme} takes {bits} bits, not {allowed:?}");
    }
}
