//! How cheap the codes are: known optima, an exact search, and the binary matrix family.

use fastrand::Rng;
use prefixcode::{Code, Options, Scheme};

use crate::{build, codewords, exact, random_weights, total_cost};

/// The frequencies of the space and the English letters that Karp used.
const KARP: [u64; 27] = [
    2000, 1050, 720, 654, 630, 590, 550, 540, 520, 470, 350, 290, 230, 225, 225, 210, 175, 120,
    120, 110, 105, 80, 30, 20, 10, 10, 10,
];

#[test]
fn karps_english_weights_reach_their_optima() {
    let optima: [(&[u32], u128); 5] = [
        (&[1, 2], 58599),
        (&[2, 3, 3], 67324),
        (&[1, 1, 1], 26413),
        (&[2, 3, 4, 6], 68204),
        (&[600, 200, 400, 300], 6_820_400),
    ];
    for (costs, optimum) in optima {
        assert_eq!(total_cost(&build(&KARP, costs), &KARP), optimum, "{costs:?}");
    }
}

#[test]
fn small_examples_have_their_optimal_codewords() {
    let examples: [(&[u32], &[u64], u128, &str); 5] = [
        (&[1, 3], &[2, 2, 1, 1], 21, "000 1 01 001"),
        (&[1, 2], &[8, 5, 3, 2, 1], 56, "00 10 010 11 011"),
        (&[1, 1, 2], &[9, 5, 4, 2, 1, 1], 39, "0 10 11 20 21 12"),
        (&[1, 1, 10], &[1; 4], 8, "00 10 01 11"),
        (&[2, 2, 5], &[1; 10], 59, "00 2 100 010 110 101 011 111 02 12"),
    ];
    for (costs, weights, optimum, expected) in examples {
        let code = build(weights, costs);
        let digits = |word: &Vec<u8>| word.iter().map(u8::to_string).collect::<String>();
        let words: Vec<String> = codewords(&code).iter().map(digits).collect();
        assert_eq!((total_cost(&code, weights), words.join(" ").as_str()), (optimum, expected));
    }
}

/// Run with `--nocapture` to see how often the search misses, and by how much. The variable
/// `EXACT_CASES` asks for a longer run.
#[test]
fn unequal_costs_nearly_always_reach_the_exact_optimum() {
    let random = &mut Rng::with_seed(1);
    let cases = std::env::var("EXACT_CASES").map_or(300, |count| count.parse().unwrap());
    let (mut misses, mut worst) = (0, 0f64);
    for _ in 0..cases {
        let letters = random.choice([2, 2, 3, 4, 8, 26]).unwrap();
        let dearest = random.choice([2, 3, 4, 6]).unwrap();
        let mut costs = vec![1; letters];
        while costs.iter().all(|&cost| cost == costs[0]) {
            costs.fill_with(|| random.u32(1..=dearest));
        }
        let count = random.usize(2..=26);
        let weights = random_weights(random, count);
        let found = total_cost(&build(&weights, &costs), &weights) as u64;
        let optimum = exact::optimum(&weights, &costs, found);
        misses += usize::from(found > optimum);
        worst = worst.max(100.0 * (found - optimum) as f64 / optimum as f64);
    }
    println!("{misses} of {cases} cases miss the optimum, the worst by {worst:.4}%");
    assert!(misses <= 1 + cases / 1000 && worst < 0.05);
}

/// Here the best number of leaves on level 1 is far from what the weights alone suggest.
#[test]
fn many_cheap_letters_reach_the_exact_optimum() {
    let costs = [[1; 8].as_slice(), &[2, 2, 3, 3], &[4; 4], &[5; 5], &[6; 5]].concat();
    let weights = [
        1, 72, 85, 200, 213, 234, 244, 259, 271, 301, 313, 435, 445, 458, 518, 566, 589, 621, 632,
        705, 720, 746, 760, 777, 879,
    ];
    assert_eq!(exact::optimum(&weights, &costs, 19_000), 17_502);
    assert_eq!(total_cost(&build(&weights, &costs), &weights), 17_502);
}

#[test]
fn equal_costs_always_reach_the_exact_optimum() {
    let random = &mut Rng::with_seed(2);
    for _ in 0..400 {
        let costs = vec![random.u32(1..=3); random.usize(2..=9)];
        let count = random.usize(2..=30);
        let weights = random_weights(random, count);
        let found = total_cost(&build(&weights, &costs), &weights) as u64;
        assert_eq!(exact::optimum(&weights, &costs, found), found, "{weights:?} {costs:?}");
    }
    // 256 codewords of one byte are one too few, so the two lightest symbols share a first byte.
    assert_eq!(total_cost(&build(&[1; 257], &[1; 256]), &[1; 257]), 255 + 2 * 2);
}

#[test]
fn two_equal_costs_give_the_matrix_family() {
    let random = &mut Rng::with_seed(3);
    for case in 0..100 {
        let count = random.usize(..if case % 10 == 0 { 3000 } else { 40 });
        let mut weights = random_weights(random, count);
        for weight in &mut weights {
            *weight *= [0, 1, 1, 1, u64::MAX >> 15][random.usize(..4 + case % 2)];
        }
        let binary = Code::build(&weights, Scheme::MatrixCompact, &Options::new()).unwrap();
        let mut expected = vec![Vec::new(); count];
        for (symbol, word) in binary.codewords() {
            let bits = (0..word.length).rev().map(|bit| (word.bits >> bit & 1) as u8);
            expected[symbol as usize] = bits.collect();
        }
        assert_eq!(codewords(&build(&weights, &[1, 1])), expected);
    }
}

/// No code beats Shannon's bound, and for many symbols a good one comes close to it.
#[test]
fn large_codes_come_close_to_the_entropy() {
    let weights: Vec<u64> = (1..=20_000).map(|rank| 10_000_000 / (rank + 10)).collect();
    let total = weights.iter().sum::<u64>() as f64;
    let bits: f64 =
        weights.iter().map(|&weight| weight as f64 * (total / weight as f64).log2()).sum();
    // With each list of costs comes the x for which the sum of x^-cost over its letters is 1.
    let channels: [(&[u32], f64); 3] =
        [(&[1, 2], 1.618_034), (&[3, 2], 1.324_718), (&[1, 1, 2], 2.414_214)];
    for (costs, growth) in channels {
        let ratio = total_cost(&build(&weights, costs), &weights) as f64 * growth.log2() / bits;
        assert!((1.0..1.005).contains(&ratio), "{costs:?}: {ratio}");
    }
}
