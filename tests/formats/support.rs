//! What the tests of every format use.

use fastrand::Rng;
use prefixcode::{Code, Codeword, ErrorKind, Options, Result};

/// `count` weights, from flat to very skewed and from dense to mostly zero.
pub fn weights(rng: &mut Rng, count: usize) -> Vec<u64> {
    let (skew, gaps) = (rng.u32(1..48), rng.u32(1..5));
    let mut weight = || if rng.u32(0..gaps) == 0 { rng.u64(1..4) << rng.u32(0..skew) } else { 0 };
    (0..count).map(|_| weight()).collect()
}

pub fn fibonacci(count: usize) -> Vec<u64> {
    let pairs = std::iter::successors(Some((1, 1)), |&(low, high)| Some((high, low + high)));
    pairs.map(|pair| pair.0).take(count).collect()
}

/// The code whose codewords are written, by symbol, in `text`. A `-` is an unused symbol.
pub fn code_of(text: &str) -> Code {
    let parse = |word: &str| match u64::from_str_radix(word, 2) {
        Ok(bits) => Codeword { bits, length: word.len() as u8 },
        Err(_) => Codeword::default(),
    };
    let codewords: Vec<_> = text.split_whitespace().map(parse).collect();
    Code::from_codewords(&codewords, &Options::new()).unwrap()
}

/// The used symbols with their codewords.
pub fn listing(code: &Code) -> Vec<(u32, String)> {
    code.codewords().map(|(symbol, codeword)| (symbol, codeword.to_string())).collect()
}

#[track_caller]
pub fn assert_same(first: &Code, second: &Code) {
    assert_eq!(listing(first), listing(second));
}

/// Checks the kind of a failure, and that its message names `fault`.
#[track_caller]
pub fn assert_fails<T>(result: Result<T>, kind: ErrorKind, fault: &str) {
    let Err(error) = result else { panic!("accepted, in spite of: {fault}") };
    assert!(error.kind() == kind && error.to_string().contains(fault), "{error:?}");
}

/// Checks that each part of `table` short of the whole is refused as cut.
#[track_caller]
pub fn assert_cuts_are_truncated<T>(table: &[u8], import: impl Fn(&[u8]) -> Result<T>) {
    for size in 0..table.len() {
        assert_fails(import(&table[..size]), ErrorKind::Truncated, "ends");
    }
}

/// Damages `table` in many ways. `check` must cope with each, and say whether it was accepted;
/// some must be, and some not.
pub fn mutate(table: &[u8], check: impl Fn(&[u8]) -> bool) {
    const ROUNDS: usize = 3000;
    let rng = &mut Rng::with_seed(table.len() as u64);
    let mut accepted = 0;
    for _ in 0..ROUNDS {
        let mut bytes = table.to_vec();
        for _ in 0..rng.u32(1..3) {
            let (at, other) = (rng.usize(..bytes.len()), rng.usize(..bytes.len()));
            match rng.u32(0..5) {
                0 => bytes[at] = rng.u8(..),
                1 => bytes.swap(at, other),
                2 => bytes.insert(at, bytes[other]),
                3 => _ = bytes.remove(at),
                _ => bytes[at] ^= 1 << rng.u32(0..8),
            }
        }
        accepted += usize::from(check(&bytes));
    }
    assert!(0 < accepted && accepted < ROUNDS, "{accepted} accepted");
}
