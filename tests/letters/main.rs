//! Codes over letters of unequal cost: against exact optima, the format's document, and bad input.

mod allocation;
#[allow(dead_code)]
#[path = "../memory/allocator.rs"]
mod allocator;
mod coding;
mod document;
#[path = "../apps/envelope.rs"]
mod envelope;
mod exact;
mod optimality;
mod stored;

use fastrand::Rng;
use prefixcode::{LetterCode, Options};

fn build(weights: &[u64], costs: &[u32]) -> LetterCode {
    LetterCode::build(weights, costs, &Options::new()).unwrap()
}

/// Each symbol's codeword, which is empty if it has none.
fn codewords(code: &LetterCode) -> Vec<Vec<u8>> {
    (0..code.alphabet() as u32).map(|symbol| code.codeword(symbol).unwrap_or_default()).collect()
}

/// The sum of each weight times the cost of its codeword's letters.
fn total_cost(code: &LetterCode, weights: &[u64]) -> u128 {
    let cost = |word: Vec<u8>| -> u128 {
        word.iter().map(|&letter| u128::from(code.costs()[usize::from(letter)])).sum()
    };
    codewords(code)
        .into_iter()
        .zip(weights)
        .map(|(word, &weight)| cost(word) * weight as u128)
        .sum()
}

/// Weights of one of several kinds: even, Zipf's, spread over many powers of two, or full of ties.
fn random_weights(random: &mut Rng, count: usize) -> Vec<u64> {
    let kind = random.u8(..4);
    let weight = |rank: u64| match kind {
        0 => random.u64(1..=1000),
        1 => 1 + 10_000 / rank,
        2 => 1 + (random.u64(..1 << 14) >> random.u32(..14)),
        _ => random.u64(1..=3),
    };
    let mut weights: Vec<u64> = (1..=count as u64).map(weight).collect();
    random.shuffle(&mut weights);
    weights
}
