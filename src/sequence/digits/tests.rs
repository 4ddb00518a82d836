//! The two indexes of digits against each other: their answers, and their times.

use std::hint::black_box;
use std::time::Instant;

use super::{LongDigits, LongDigitsBuilder};
use crate::bits::cpu::dispatch;
use crate::bits::random::Random;
use crate::bits::{Digits, DigitsBuilder, mix};

/// The same `count` random digits under both indexes.
fn both_indexes(count: u32) -> (LongDigits, Digits) {
    let mut random = Random::new(1);
    let mut long = LongDigitsBuilder::zeros(count.into()).unwrap();
    let mut short = DigitsBuilder::new(count as usize).unwrap();
    for position in 0..count {
        let digit = random.below(4);
        long.set(position.into(), digit as usize);
        short.set(position, digit as u8);
    }
    (LongDigits::index(long).unwrap(), short.finish().unwrap())
}

/// Asks `queries` questions, each of which depends on the answer before. `query` takes a random
/// number. Returns the sum of the answers, and the nanoseconds that one took.
#[inline(always)]
fn chain(queries: u64, query: impl Fn(u64) -> u64) -> (u64, f64) {
    let start = Instant::now();
    let sum = black_box((0..queries).fold(0, |sum, turn| sum + query(mix(sum + turn))));
    (sum, start.elapsed().as_nanos() as f64 / queries as f64)
}

/// Checks that both indexes answer alike on 2^`count_shift` digits. Returns the nanoseconds for an
/// access with its rank and then for a select, each with `LongDigits` first.
fn compare(count_shift: u32, queries: u64) -> [[f64; 2]; 2] {
    let (long, short) = both_indexes(1 << count_shift);
    // Each digit fills about a quarter of the positions, so it has every rank below an eighth.
    let (position_mask, rank_mask) = ((1 << count_shift) - 1, (1 << (count_shift - 3)) - 1);
    let first_numbers = [0, 1, 2, 3].map(|digit| short.rank(digit, 0));
    let long_access = dispatch!(|_cpu| chain(
        queries,
        #[inline(always)]
        |random| {
            let position = random & position_mask;
            long.prefetch_rank(position);
            long.rank(long.get(position), position)
        }
    ));
    let short_access = dispatch!(|_cpu| chain(
        queries,
        #[inline(always)]
        |random| {
            let position = (random & position_mask) as u32;
            let digit = short.get(position);
            (short.rank(digit, position) - first_numbers[usize::from(digit % 4)]).into()
        }
    ));
    let long_select = dispatch!(|cpu| chain(
        queries,
        #[inline(always)]
        |random| long.select(cpu, (random >> 62) as usize, random & rank_mask)
    ));
    let short_select = dispatch!(|cpu| chain(
        queries,
        #[inline(always)]
        |random| {
            let number = first_numbers[(random >> 62) as usize] + (random & rank_mask) as u32;
            short.select(cpu, (random >> 62) as u8, number).into()
        }
    ));
    assert_eq!((long_access.0, long_select.0), (short_access.0, short_select.0));
    [[long_access.1, short_access.1], [long_select.1, short_select.1]]
}

#[test]
fn both_indexes_give_the_same_answers() {
    compare(18, 10_000);
}

#[test]
#[ignore = "a benchmark, for a release build"]
fn time_both_indexes() {
    for count_shift in [20, 29] {
        let times = compare(count_shift, 2_000_000);
        for (query, [long, short]) in ["access", "select"].into_iter().zip(times) {
            println!("{query} in 2^{count_shift}: LongDigits {long:.1} ns, Digits {short:.1} ns");
        }
    }
}
