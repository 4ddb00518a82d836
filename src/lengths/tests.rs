//! The lengths against dynamic programs and a textbook package-merge.

use super::small::{small_lengths, small_scratch};
use super::{alphabetic, huffman};
use crate::error::ErrorKind;

/// Seeded weights of many kinds: tied, flat, steep, near overflow, with holes.
fn samples(rounds: u64, most: u64) -> impl Iterator<Item = Vec<u64>> {
    let mut state = most;
    let mut next = move || {
        state = state.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(1);
        state ^ state >> 32
    };
    (0..rounds).map(move |round| {
        let count = 3 + next() % most;
        let mut weights: Vec<u64> = (0..count)
            .map(|_| match round % 6 {
                0 => next() % 4,
                1 => next() % 1000,
                2 => 1 << (next() % 12),
                3 => next() >> (next() % 64),
                4 => u64::MAX - next() % 2,
                _ => (next() % 4096) >> (next() % 12),
            })
            .collect();
        weights.extend([1, 2]);
        match round % 7 {
            0 => weights.sort(),
            1 => weights.sort_by(|one, other| other.cmp(one)),
            _ => {}
        }
        weights
    })
}

fn positive(weights: &[u64]) -> Vec<u128> {
    weights.iter().filter(|&&weight| weight > 0).map(|&weight| weight.into()).collect()
}

fn least_limit(weights: &[u64]) -> u8 {
    positive(weights).len().next_power_of_two().ilog2() as u8
}

/// The cost of `lengths`, which must be a complete code within `limit`, and in order if `ordered`.
fn checked_cost(weights: &[u64], lengths: &[u8], limit: u8, ordered: bool) -> u128 {
    assert_eq!(weights.len(), lengths.len());
    let (mut kraft, mut cost) = (0u128, 0);
    for (&weight, &length) in weights.iter().zip(lengths) {
        assert!(length <= limit && (length == 0) == (weight == 0), "{weights:?} {lengths:?}");
        if length > 0 {
            let share = 1 << (127 - length);
            assert!(!ordered || kraft % share == 0, "{weights:?} {lengths:?}");
            kraft += share;
            cost += u128::from(weight) * u128::from(length);
        }
    }
    assert_eq!(kraft, 1 << 127, "{weights:?} {lengths:?}");
    cost
}

/// The cost of the best ordered tree of height at most `limit`, by trying every split.
fn best_ordered_cost(weights: &[u128], limit: u8) -> u128 {
    const NO_TREE: u128 = 1 << 120;
    let count = weights.len();
    let mut costs = vec![vec![NO_TREE; count]; count];
    (0..count).for_each(|leaf| costs[leaf][leaf] = 0);
    for _ in 0..usize::from(limit).min(count) {
        let lower = costs.clone();
        for first in 0..count {
            for last in first + 1..count {
                let splits = (first..last).map(|end| lower[first][end] + lower[end + 1][last]);
                let sum: u128 = weights[first..=last].iter().sum();
                costs[first][last] = NO_TREE.min(splits.min().unwrap() + sum);
            }
        }
    }
    costs[0][count - 1]
}

/// The optimal cost by package-merge with whole lists and exact sums.
fn package_merge_cost(sorted: &[u128], limit: u8) -> u128 {
    let mut list: Vec<u128> = Vec::new();
    for _ in 0..limit {
        list = list.chunks_exact(2).map(|pair| pair[0] + pair[1]).collect();
        list.extend(sorted);
        list.sort();
    }
    list[..2 * sorted.len() - 2].iter().sum()
}

fn fibonacci(count: usize) -> Vec<u64> {
    let pairs = std::iter::successors(Some((1u64, 1u64)), |&(a, b)| Some((b, a.checked_add(b)?)));
    pairs.take(count).map(|pair| pair.0).collect()
}

#[test]
fn huffman_costs_equal_brute_force() {
    for weights in samples(600, 10) {
        let mut sorted = positive(&weights);
        sorted.sort();
        for limit in least_limit(&weights)..12 {
            let cost = checked_cost(&weights, &huffman(&weights, limit).unwrap(), limit, false);
            assert_eq!(cost, best_ordered_cost(&sorted, limit), "{weights:?} within {limit}");
        }
    }
}

#[test]
fn limited_huffman_is_optimal_on_larger_alphabets() {
    // A heavy Fibonacci tail makes the tree deep enough to need several rounds.
    for mut weights in samples(42, 900) {
        weights.extend(fibonacci(90));
        let mut sorted = positive(&weights);
        sorted.sort();
        let least = least_limit(&weights);
        for limit in [least, least + 1, 15, 33, 50, 64] {
            let cost = checked_cost(&weights, &huffman(&weights, limit).unwrap(), limit, false);
            assert_eq!(cost, package_merge_cost(&sorted, limit), "{weights:?} within {limit}");
        }
    }
}

#[test]
fn alphabetic_costs_equal_the_dynamic_program() {
    for weights in samples(1500, 14).chain(samples(42, 60)) {
        let cost = checked_cost(&weights, &alphabetic(&weights, u8::MAX).unwrap(), 127, true);
        assert_eq!(cost, best_ordered_cost(&positive(&weights), 127), "{weights:?}");
    }
}

#[test]
fn alphabetic_costs_equal_huffman_on_sorted_weights() {
    for mut weights in samples(24, 5000) {
        weights.sort();
        let best = checked_cost(&weights, &huffman(&weights, 64).unwrap(), 64, false);
        for _ in 0..2 {
            let lengths = alphabetic(&weights, u8::MAX).unwrap();
            if lengths.iter().all(|&length| length <= 64) {
                assert_eq!(checked_cost(&weights, &lengths, 64, true), best);
            }
            weights.reverse();
        }
    }
}

#[test]
fn large_alphabetic_codes_cost_the_same_from_either_end() {
    for mut weights in samples(12, 30_000) {
        let forward = checked_cost(&weights, &alphabetic(&weights, u8::MAX).unwrap(), 127, true);
        weights.reverse();
        let backward = checked_cost(&weights, &alphabetic(&weights, u8::MAX).unwrap(), 127, true);
        assert_eq!(forward, backward);
    }
}

#[test]
fn limited_alphabetic_codes_are_near_optimal() {
    let mut excesses = Vec::new();
    for weights in samples(600, 24) {
        for limit in least_limit(&weights)..least_limit(&weights) + 3 {
            let cost = checked_cost(&weights, &alphabetic(&weights, limit).unwrap(), limit, true);
            excesses.push(cost as f64 / best_ordered_cost(&positive(&weights), limit) as f64 - 1.0);
        }
    }
    let mean = excesses.iter().sum::<f64>() / excesses.len() as f64;
    let worst = excesses.iter().copied().fold(0.0, f64::max);
    assert!(mean < 0.002 && worst < 0.15, "mean {mean}, worst {worst}");
}

#[test]
fn ties_go_to_the_shallower_tree_and_the_lower_symbol() {
    assert_eq!(huffman(&[1, 1, 2, 2], 64).unwrap(), [2, 2, 2, 2]);
    assert_eq!(alphabetic(&[1, 1, 2, 2], 64).unwrap(), [2, 2, 2, 2]);
    assert_eq!(huffman(&[7, 0, 7, 7, 7, 7], 64).unwrap(), [2, 0, 2, 2, 3, 3]);
    assert_eq!(huffman(&[u64::MAX, u64::MAX, 1], 64).unwrap(), [1, 2, 2]);
}

#[test]
fn edge_cases_hold_for_both_kinds() {
    for lengths in [huffman, alphabetic] {
        assert_eq!(lengths(&[], 1).unwrap(), [0u8; 0]);
        assert_eq!(lengths(&[0, 0], 1).unwrap(), [0, 0]);
        assert_eq!(lengths(&[0, 3, 0], 1).unwrap(), [0, 1, 0]);
        assert_eq!(lengths(&[1; 300], 8).unwrap_err().kind(), ErrorKind::NoCode);
        let steep: Vec<u64> = (0..256).map(|symbol| 1 << (symbol / 4)).collect();
        assert_eq!(lengths(&steep, 8).unwrap(), [8; 256]);
        assert_eq!(lengths(&fibonacci(40), 64).unwrap()[0], 39);
        checked_cost(&fibonacci(90), &lengths(&fibonacci(90), 64).unwrap(), 64, true);
    }
    assert_eq!(alphabetic(&fibonacci(90), u8::MAX).unwrap()[0], 89);
}

#[test]
fn small_codes_are_complete_and_close_to_the_optimum() {
    let (mut excess, mut limited) = (0.0, 0);
    for weights in samples(300, 300) {
        let counts: Vec<u32> = weights.iter().map(|&weight| weight as u32).collect();
        let weights: Vec<u64> = counts.iter().map(|&count| count.into()).collect();
        let mut lengths = vec![9; counts.len()];
        let mut scratch = vec![7; small_scratch(counts.len())];
        let least = least_limit(&weights);
        if least > 1 {
            assert!(
                small_lengths(&counts, (least - 1).into(), &mut lengths, &mut scratch).is_none()
            );
        }
        let depth = huffman(&weights, 64).unwrap().into_iter().max().unwrap();
        for limit in [least, least + 1, 11, 15, 24] {
            let code = small_lengths(&counts, limit.into(), &mut lengths, &mut scratch).unwrap();
            let cost = checked_cost(&weights, &lengths, limit, false);
            assert_eq!(u128::from(code.bits), cost);
            for (length, &count) in (1..).zip(&code.per_length[1..]) {
                assert_eq!(lengths.iter().filter(|&&own| own == length).count(), count as usize);
            }
            let optimal = huffman(&weights, limit).unwrap();
            if depth <= limit {
                assert_eq!(lengths, optimal);
            } else {
                excess += cost as f64 / checked_cost(&weights, &optimal, limit, false) as f64 - 1.0;
                limited += 1;
            }
        }
    }
    assert!(limited > 300 && excess / f64::from(limited) < 0.002, "{excess} in {limited} codes");
}

#[test]
fn small_codes_of_up_to_two_symbols_take_a_bit_each() {
    for counts in [&[][..], &[0, 0], &[0, 5, 0], &[9, 0, 1]] {
        let mut lengths = vec![7; counts.len()];
        small_lengths(counts, 11, &mut lengths, &mut [0; 10]).unwrap();
        assert!(counts.iter().zip(lengths).all(|(&count, length)| length == u8::from(count > 0)));
    }
}
