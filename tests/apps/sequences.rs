//! Every query of a sequence against a scan of the plain array.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use fastrand::Rng;
use prefixcode::{ErrorKind, Result, Sequence};

/// `count` ids below `2^bits`, each doubling of them as likely as the next.
pub fn skewed(random: &mut Rng, count: usize, bits: u32) -> Vec<u32> {
    (0..count).map(|_| random.u32(..1 << bits) >> random.u32(..bits)).collect()
}

fn naive_counts(elements: &[u32], range: &Range<u64>) -> Vec<(u32, u64)> {
    let mut counts = BTreeMap::new();
    for &symbol in &elements[range.start as usize..range.end as usize] {
        *counts.entry(symbol).or_insert(0) += 1;
    }
    counts.into_iter().collect()
}

#[track_caller]
fn refused<T: std::fmt::Debug>(result: Result<T>) {
    assert_eq!(result.unwrap_err().kind(), ErrorKind::Argument);
}

/// Checks that `sequence` answers everything as `elements` do.
pub fn check(sequence: &Sequence, elements: &[u32], random: &mut Rng) {
    let len = elements.len() as u64;
    assert_eq!((sequence.len(), sequence.is_empty()), (len, len == 0));
    let mut places: BTreeMap<u32, Vec<u64>> = BTreeMap::new();
    let mut own_ranks = vec![];
    for (position, &symbol) in elements.iter().enumerate() {
        let places = places.entry(symbol).or_default();
        own_ranks.push(places.len() as u64);
        places.push(position as u64);
    }
    assert_eq!(sequence.distinct(), places.len());

    let mut positions: Vec<u64> = (0..len).collect();
    random.shuffle(&mut positions);
    positions.truncate(20_000);
    let mut symbols: Vec<u32> = positions.iter().map(|&at| elements[at as usize]).collect();
    let ranks: Vec<u64> = positions.iter().map(|&at| own_ranks[at as usize]).collect();
    for ((&position, &symbol), &rank) in positions.iter().zip(&symbols).zip(&ranks) {
        assert_eq!(sequence.access(position), Ok(symbol));
        assert_eq!(sequence.select(symbol, rank), Ok(position));
    }
    let (mut accessed, mut answers) = (vec![0; symbols.len()], vec![0; symbols.len()]);
    sequence.access_batch(&positions, &mut accessed).unwrap();
    sequence.select_batch(&symbols, &ranks, &mut answers).unwrap();
    assert!(accessed == symbols && answers == positions);

    // The small ids may be those that complete the code's tree without occurring.
    let strangers = [0, 1, 2, 3, 4, places.len() as u32, random.u32(..), u32::MAX];
    let rank_of = |symbol, position| {
        places.get(&symbol).map_or(0, |places| places.partition_point(|&at| at < position) as u64)
    };
    for &symbol in symbols.iter().take(300).chain(&strangers) {
        let count = rank_of(symbol, len);
        assert_eq!((sequence.rank(symbol, 0), sequence.rank(symbol, len)), (Ok(0), Ok(count)));
        for rank in [count, count + 1, random.u64(count..=len), u64::MAX] {
            refused(sequence.select(symbol, rank));
            refused(sequence.select_batch(&[symbol], &[rank], &mut [0]));
        }
    }
    symbols.extend(strangers);
    let positions: Vec<u64> = symbols.iter().map(|_| random.u64(..=len)).collect();
    let mut answers = vec![0; symbols.len()];
    sequence.rank_batch(&symbols, &positions, &mut answers).unwrap();
    for ((&symbol, &position), &answer) in symbols.iter().zip(&positions).zip(&answers) {
        assert_eq!(answer, rank_of(symbol, position));
        assert_eq!(sequence.rank(symbol, position), Ok(answer));
    }
    check_ranges(sequence, elements, random);
}

fn check_ranges(sequence: &Sequence, elements: &[u32], random: &mut Rng) {
    let len = sequence.len();
    let mut ranges = vec![0..len, 0..0, len..len];
    for widest in [1, 3, 40, 700, 5000] {
        let start = random.u64(..=len);
        ranges.push(start..len.min(start + random.u64(1..=widest)));
    }
    for range in ranges {
        let mut extracted = vec![0; (range.end - range.start) as usize];
        sequence.extract(range.start, &mut extracted).unwrap();
        assert!(extracted == elements[range.start as usize..range.end as usize]);

        let mut counts = naive_counts(elements, &range);
        assert_eq!(sequence.counts(range.clone()).unwrap(), counts);
        counts.sort_by_key(|&(_, count)| Reverse(count));
        for k in [0, 1, 2, 10, usize::MAX] {
            let found = sequence.most_frequent(range.clone(), k).unwrap();
            assert_eq!(found, counts[..k.min(counts.len())], "{k} of {range:?}");
        }
    }
}

fn build_and_check(elements: &[u32], random: &mut Rng) -> Sequence {
    let sequence = Sequence::build(elements).unwrap();
    check(&sequence, elements, random);
    sequence
}

#[test]
fn small_sequences_of_every_alphabet_size() {
    let mut random = Rng::with_seed(1);
    for alphabet in 1..=40 {
        for count in [0, 1, alphabet as usize, 255, 256, random.usize(..700)] {
            let first = random.choice([0, 1, 1000, u32::MAX - (alphabet - 1)]).unwrap();
            let elements: Vec<_> = (0..count).map(|_| first + random.u32(..alphabet)).collect();
            build_and_check(&elements, &mut random);
        }
    }
}

#[test]
fn long_sequences_of_many_kinds() {
    let mut random = Rng::with_seed(2);
    let dense = skewed(&mut random, 150_000, 15);
    let hashed = dense.iter().map(|id| id.wrapping_mul(0x9E37_79B1)).collect();
    let mut sorted = dense.clone();
    sorted.sort_unstable();
    let all_different = (0..20_000).rev().collect();
    // Thousands of lines lie between two samples of the rare digits.
    let needles = (0..600_000).map(|_| if random.u32(..300) == 0 { random.u32(..4) } else { 9 });
    let needles = needles.collect();
    // The levels end exactly where the short counts wrap.
    let whole_blocks = (0..1 << 17).map(|at| at >> 16).collect();
    for elements in [dense, hashed, sorted, all_different, needles, whole_blocks] {
        build_and_check(&elements, &mut random);
    }
}

#[test]
fn the_tallest_tree_for_its_size() {
    let (mut elements, mut below, mut merged) = (vec![100], 1, 1);
    for level in 0..14 {
        for symbol in 3 * level..3 * level + 3 {
            elements.extend(std::iter::repeat_n(symbol, below));
        }
        (below, merged) = (merged + 1, merged + 3 * below);
    }
    let mut random = Rng::with_seed(3);
    random.shuffle(&mut elements);
    let sequence = build_and_check(&elements, &mut random);
    assert_eq!(
        sequence.select(100, 0),
        Ok(elements.iter().position(|&id| id == 100).unwrap() as u64)
    );
}

#[test]
fn memory_follows_the_entropy_and_the_symbols_used() {
    assert!(Sequence::build(&[5, 4_000_000_000, 77]).unwrap().memory() < 32 << 10);
    assert!(Sequence::build(&vec![4_000_000_000; 1 << 20]).unwrap().memory() < 32 << 10);

    let elements = skewed(&mut Rng::with_seed(4), 400_000, 12);
    let len = elements.len() as u64;
    let bits = |&(_, count): &(u32, u64)| count as f64 * (len as f64 / count as f64).log2();
    let entropy: f64 = naive_counts(&elements, &(0..len)).iter().map(bits).sum();
    let ratio = 8.0 * Sequence::build(&elements).unwrap().memory() as f64 / entropy;
    assert!((1.0..1.25).contains(&ratio), "{ratio}");
}

#[test]
fn queries_out_of_range_are_refused() {
    for elements in [&[][..], &[8, 8, 8], &[3, 1, 4, 1, 5, 9, 2, 6]] {
        let sequence = Sequence::build(elements).unwrap();
        let len = sequence.len();
        for past in [len + 1, 1 << 32, u64::MAX] {
            refused(sequence.access(past - 1));
            refused(sequence.access_batch(&[0, past - 1], &mut [0; 2]));
            for symbol in [1, 8, 1000] {
                refused(sequence.rank(symbol, past));
                refused(sequence.rank_batch(&[symbol], &[past], &mut [0]));
            }
            refused(sequence.extract(past, &mut []));
            refused(sequence.extract(past - 1, &mut [0]));
            refused(sequence.counts(0..past));
            refused(sequence.counts(past..len));
            refused(sequence.most_frequent(0..past, 0));
        }
        refused(sequence.access_batch(&[], &mut [0]));
        refused(sequence.rank_batch(&[1], &[], &mut [0]));
        refused(sequence.select_batch(&[], &[], &mut [0]));
    }
}

#[test]
fn a_failed_batch_names_its_query() {
    let sequence = Sequence::build(&[3, 1, 4, 1, 5, 9, 2, 6]).unwrap();
    let error = sequence.select_batch(&[1, 9, 3], &[1, 2, 0], &mut [0; 3]).unwrap_err();
    assert_eq!(error.to_string(), "symbol 9 has no occurrence number 2");
}
