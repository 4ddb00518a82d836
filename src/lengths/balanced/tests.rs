//! Theorem 3's construction against its formulas and bounds.

use super::{balance, cut_depth, height_limit, restructure};
use crate::bits::ceil_log2;
use crate::bits::random::Random;
use crate::lengths::alphabetic;

fn assert_complete_and_ordered(lengths: &[u8]) {
    let total = lengths.iter().fold(0u128, |before, &length| {
        let share = 1 << (64 - length);
        assert_eq!(before % share, 0, "{lengths:?}");
        before + share
    });
    assert_eq!(total, 1 << 64, "{lengths:?}");
}

/// The most that restructuring a whole tree drops any leaf.
fn restructured_drop(before: &[u8]) -> u8 {
    let mut after = before.to_vec();
    restructure(&mut after, 0).unwrap();
    assert_complete_and_ordered(&after);
    assert!(after.iter().all(|&length| u32::from(length) <= ceil_log2(before.len()) + 1));
    after.iter().zip(before).map(|(after, &before)| after.saturating_sub(before)).max().unwrap()
}

#[test]
fn the_cut_and_the_height_limit_follow_the_papers_formulas() {
    let edges = super::LARGEST_ALPHABET.iter().flat_map(|&edge| [edge as usize, edge as usize + 1]);
    for symbols in (2..3000).chain(edges) {
        let lg = (symbols as f64).log2();
        assert_eq!(f64::from(cut_depth(symbols, None)), (lg - lg.sqrt()).ceil().max(1.0));
        assert_eq!(f64::from(height_limit(symbols)), lg.sqrt().ceil() + lg.ceil() + 1.0);
    }
}

#[test]
fn the_papers_example_is_balanced_from_either_level() {
    for (cut, expected) in [(Some(1), [4, 4, 4, 4, 3, 3, 2, 2]), (None, [4, 4, 3, 4, 4, 3, 2, 2])] {
        let mut lengths = [3, 4, 4, 3, 4, 4, 2, 2];
        balance(&mut lengths, cut).unwrap();
        assert_eq!(lengths, expected);
    }
}

#[test]
fn the_tree_that_needs_a_drop_of_two_gets_it() {
    let head = [6, 7, 7, 5, 4, 3, 2, 6, 7, 7, 5, 4, 3, 3, 4, 5, 6, 7];
    assert_eq!(restructured_drop(&[&head[..], &[13; 18], &[12; 23]].concat()), 2);
}

#[test]
fn restructuring_drops_a_leaf_by_two_at_most_and_by_one_in_small_trees() {
    let mut random = Random::new(1);
    for round in 0..1000 {
        let mut lengths = vec![1, 1];
        let mut leaf = 0;
        for _ in 0..round % 250 {
            let stride = random.next() as usize % [2, 4, 1000][round % 3];
            leaf = (leaf + stride) % lengths.len();
            if lengths[leaf] < 64 {
                lengths[leaf] += 1;
                lengths.insert(leaf, lengths[leaf]);
            }
        }
        assert!(restructured_drop(&lengths) <= if lengths.len() < 59 { 1 } else { 2 });
    }
}

#[test]
fn skewed_weights_meet_the_bounds_on_height_and_excess() {
    let mut random = Random::new(2);
    for (symbols, kind) in
        [2, 3, 40, 90, 1000, 20_000].into_iter().flat_map(|n| (0..5).map(move |kind| (n, kind)))
    {
        let weights: Vec<u64> = (0..symbols)
            .map(|index| match kind {
                0 => 1 << 40u64.saturating_sub(index),
                1 => 1 << (index % 45),
                2 => (1 << 44) / (index + 1).pow(3),
                3 => 1 << (random.next() % 40),
                _ => (1 << 40) / (1 + random.next() % symbols),
            })
            .collect();
        let cost = |lengths: &[u8]| -> u128 {
            weights.iter().zip(lengths).map(|(&w, &l)| u128::from(w) * u128::from(l)).sum()
        };
        let optimal = alphabetic(&weights, 64).unwrap();
        let mut lengths = optimal.clone();
        balance(&mut lengths, None).unwrap();
        assert_complete_and_ordered(&lengths);

        let (height, cut) = (height_limit(weights.len()), cut_depth(weights.len(), None));
        assert!(lengths.iter().all(|&length| u32::from(length) <= height));
        assert!(lengths.iter().max() <= optimal.iter().max());
        // The first step costs a factor of (depth + 2) / depth at most, the second height / cut.
        let depth = super::rebuild_depth(weights.len());
        let (above, below) = (u128::from((depth + 2) * height), u128::from(depth * cut));
        assert!(cost(&lengths) * below <= cost(&optimal) * above);
        // The same holds leaf by leaf, and more sharply.
        for (&after, &before) in lengths.iter().zip(&optimal) {
            let (after, before) = (u32::from(after), u32::from(before));
            assert!(before > depth || before > cut || after == before);
            assert!(before + 2 > cut || after <= before + 2);
        }
    }
}
