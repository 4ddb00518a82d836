//! How small the output is, against the entropy and against itself in other types.

use std::collections::HashMap;

use prefixcode::compress;

use crate::data::{BLOCK, KINDS, Value, array, each_type};

fn size<T: Value>(values: &[T]) -> f64 {
    compress(values).unwrap().len() as f64
}

/// The bytes that an ideal code for the values' frequencies takes, without storing the code.
fn entropy<T: Value>(values: &[T]) -> f64 {
    let mut counts = HashMap::new();
    values.iter().for_each(|value| *counts.entry(value.bits()).or_insert(0.0) += 1.0);
    counts.values().map(|count: &f64| count * (values.len() as f64 / count).log2() / 8.0).sum()
}

#[test]
fn a_million_equal_values_take_under_a_thousand_bytes() {
    fn run<T: Value>() {
        for value in [0, -1, i64::MAX, i64::MIN, 0x1234_5678_9ABC_DEF0] {
            assert!(size(&[T::wrap(value)].repeat(1_000_000)) < 1000.0);
        }
    }
    each_type!(run());
}

#[test]
fn a_wider_type_costs_under_a_percent_more() {
    fn widen<Narrow: Value, Wide: Value + From<Narrow>>() {
        for kind in KINDS {
            for count in [100, 5000, BLOCK + 99] {
                let narrow = array::<Narrow>(kind, count);
                let wide: Vec<Wide> = narrow.iter().map(|&value| value.into()).collect();
                let (narrow, wide) = (size(&narrow), size(&wide));
                assert!(
                    wide < 1.01 * narrow,
                    "{count} {kind}: {narrow} to {wide} as {}",
                    Wide::TYPE
                );
            }
        }
    }
    widen::<u8, u64>();
    widen::<i8, i32>();
    widen::<u16, i32>();
    widen::<i16, i64>();
    widen::<u32, u64>();
    widen::<i32, i64>();
}

#[test]
fn independent_values_come_close_to_their_entropy() {
    for (kind, most) in
        [("text", 1.02), ("errors", 1.04), ("sparse", 1.15), ("ids", 1.03), ("bfloat16", 1.01)]
    {
        let values = array::<i32>(kind, 4 * BLOCK);
        let ratio = size(&values) / entropy(&values);
        assert!(ratio < most, "{kind} takes {ratio} of its entropy");
    }
}

#[test]
fn values_that_depend_on_their_place_take_less_than_their_entropy() {
    for (kind, most) in [("patchy", 0.8), ("sorted", 0.4), ("runs", 0.06)] {
        let values = array::<u32>(kind, 2 * BLOCK);
        let ratio = size(&values) / entropy(&values);
        assert!(ratio < most, "{kind} takes {ratio} of its entropy");
    }
}

#[test]
fn data_that_changes_halfway_costs_what_its_halves_do() {
    for (first, second) in
        [("ids", "noise"), ("errors", "ids"), ("sorted", "gaps"), ("ids", "runs")]
    {
        let halves = [array::<u32>(first, 2 * BLOCK), array(second, 2 * BLOCK)];
        let ratio = size(&halves.concat()) / (size(&halves[0]) + size(&halves[1]));
        assert!(ratio < 1.02, "{first} and then {second} take {ratio} of their own sizes");
    }
}
