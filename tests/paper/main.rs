//! The paper's worked examples, and the schemes one by one: their parameters, their sizes, their
//! maps of ids, and the free codewords of `tree`.

mod examples;
mod ids;
mod parameters;
mod sizes;
mod tree;

use prefixcode::{Code, Codeword};

fn codewords(code: &Code) -> Vec<Codeword> {
    code.codewords().map(|(_, word)| word).collect()
}

/// Encodes and decodes every symbol, forwards and backwards so that different bits follow each.
fn assert_round_trip(code: &Code) {
    let mut symbols: Vec<u32> = code.codewords().map(|(symbol, _)| symbol).collect();
    symbols.extend(symbols.clone().iter().rev());
    let mut stream = vec![0; code.encode_bound(symbols.len())];
    let bits = code.encode(&symbols, &mut stream).unwrap();
    let mut decoded = vec![0; symbols.len()];
    assert_eq!(code.decode(&stream[..bits.div_ceil(8) as usize], &mut decoded).unwrap(), bits);
    assert_eq!(decoded, symbols);
}
