use std::array::from_fn;

use super::DigitsBuilder;
use crate::bits::cpu::{Block, Kernel, WIDTH, dispatch};
use crate::bits::random::Random;

/// Even digits, a digit too sparse for the look-ahead, and runs longer than a counter can count.
fn sequences() -> [Vec<u8>; 4] {
    let mut random = Random::new(7);
    [
        vec![2],
        (0..1024).map(|_| random.below(4) as u8).collect(),
        (0..100_000)
            .map(|_| if random.below(90) == 0 { 3 } else { random.below(2) as u8 })
            .collect(),
        (0..210_000u32).map(|at| u8::from(at % 70_000 < 69_900) * 2).collect(),
    ]
}

#[test]
fn rank_and_select_agree_with_counting() {
    for sequence in sequences() {
        let mut builder = DigitsBuilder::new(sequence.len()).unwrap();
        let (mut seen, mut ranks) = ([0; 4], Vec::new());
        for (at, &digit) in sequence.iter().enumerate() {
            builder.set(at as u32, digit);
            ranks.push(seen[digit as usize]);
            seen[digit as usize] += 1;
        }
        let digits = builder.finish().unwrap();
        // Each digit's numbers count on from a start of its own.
        sequence.iter().zip(&mut ranks).for_each(|(&digit, rank)| *rank += digits.rank(digit, 0));
        for (at, (&digit, &rank)) in (0..).zip(sequence.iter().zip(&ranks)) {
            assert_eq!((digits.get(at), digits.rank(digit, at)), (digit, rank));
        }
        for kernel in Kernel::supported() {
            kernel.choose();
            for start in (0..sequence.len()).step_by(WIDTH) {
                let at: Block = from_fn(|lane| ((start + lane) % sequence.len()) as u32);
                let wanted = at.map(|at| u32::from(sequence[at as usize]));
                let nths = at.map(|at| ranks[at as usize]);
                dispatch!(|cpu| {
                    let (mut numbers, mut found) = ([at], [[0; WIDTH]]);
                    digits.rank_all(cpu, &mut numbers, &mut found, &mut [[0; WIDTH]]);
                    assert_eq!((found, numbers), ([wanted], [nths]));
                    let mut places = [nths];
                    digits.select_all(cpu, &[wanted], &mut places, &mut [[0; WIDTH]]);
                    assert_eq!(places, [at]);
                    assert_eq!(
                        from_fn(|lane| digits.select(cpu, wanted[lane] as u8, nths[lane])),
                        at
                    );
                });
            }
        }
    }
}
