//! Records, against a coder that goes a bit at a time.

mod faults;
mod round_trips;

use fastrand::Rng;
use prefixcode::{BitOrder, Code, Options, Scheme};

const ORDERS: [BitOrder; 2] = [BitOrder::MsbFirst, BitOrder::LsbFirst];

/// A skewed code with some unused ids.
fn words(scheme: Scheme, order: BitOrder) -> Code {
    let weight = |id: u64| if id % 97 == 5 { 0 } else { 1_000_000 / (1 + id * 7919 % 3000) };
    let weights: Vec<u64> = (0..3000).map(weight).collect();
    Code::build(&weights, scheme, &Options::new().bit_order(order)).unwrap()
}

/// Records, and what a naive coder makes of them.
struct Sample {
    symbols: Vec<u32>,
    offsets: Vec<usize>,
    bytes: Vec<u8>,
    positions: Vec<u64>,
}

impl Sample {
    /// Records of these `lengths`, which start after `start` one bits and three unused symbols.
    fn new(code: &Code, lengths: &[usize], start: usize, random: &mut Rng) -> Self {
        let codewords: Vec<_> = code.codewords().collect();
        let (mut symbols, mut bits) = (vec![u32::MAX; 3], vec![true; start]);
        let (mut offsets, mut positions) = (vec![symbols.len()], vec![start as u64]);
        for &length in lengths {
            for _ in 0..length {
                // The shortest of a few draws, so that likely symbols are met as well as rare ones.
                let draws = random.usize(1..4);
                let drawn = (0..draws).map(|_| codewords[random.usize(..codewords.len())]);
                let (symbol, word) = drawn.min_by_key(|(_, word)| word.length).unwrap();
                symbols.push(symbol);
                bits.extend((0..word.length).rev().map(|bit| word.bits >> bit & 1 == 1));
            }
            offsets.push(symbols.len());
            positions.push(bits.len() as u64);
        }
        let mut bytes = vec![0; bits.len().div_ceil(8)];
        for (at, bit) in bits.into_iter().enumerate() {
            let shift = if code.bit_order() == BitOrder::MsbFirst { 7 - at % 8 } else { at % 8 };
            bytes[at / 8] |= u8::from(bit) << shift;
        }
        Self { symbols, offsets, bytes, positions }
    }

    fn record(&self, index: usize) -> &[u32] {
        &self.symbols[self.offsets[index]..self.offsets[index + 1]]
    }
}
