//! Sequences beside the `qwt` crate's HQWT256, on the same random queries, with equal answers.
//!
//! Positions are uniform, and symbols are drawn from the sequence. Queries are independent, so the
//! CPU may overlap one with the next; in a "chain" each position waits for the answer before it.
//!
//! `qwt` chooses its instructions when it is compiled: give it its best with
//! `RUSTFLAGS="-C target-cpu=native"`.

use std::hint::black_box;

use prefixcode::{Result, Sequence};
use prefixcode_peers::{Corpora, Meter, race, timed};
use qwt::{AccessUnsigned, HQWT256, RankUnsigned, SelectUnsigned};

#[global_allocator]
static METER: Meter = Meter;

const QUERIES: usize = 200_000;

fn main() -> Result<()> {
    let corpora = Corpora::from_arguments();
    for name in corpora.names(&["gcide-words", "linux-words"]) {
        let symbols = corpora.symbols(name);
        let ((ours, our_seconds), our_usage) =
            Meter::measure(|| timed(|| Sequence::build(&symbols)));
        let ((theirs, their_seconds), their_usage) =
            Meter::measure(|| timed(|| HQWT256::from(symbols.clone())));
        let ours = ours?;

        let input = size_of_val(&symbols[..]) as f64;
        let bits = |bytes: usize| 8.0 * bytes as f64 / symbols.len() as f64;
        println!("\n{name}: {} elements, kernel {}\n", ours.len(), prefixcode::kernel());
        println!("|                          | HQWT256 | prefixcode |");
        println!("|--------------------------|--------:|-----------:|");
        // HQWT256 sorts its input in place, so its peak has the input in it already.
        for (label, theirs, ours) in [
            (
                "bits an element",
                bits(their_usage.kept),
                bits(our_usage.kept + size_of::<Sequence>()),
            ),
            ("seconds to build", their_seconds, our_seconds),
            (
                "peak, input included (x)",
                their_usage.peak as f64 / input,
                1.0 + our_usage.peak as f64 / input,
            ),
        ] {
            println!("| {label:24} | {theirs:7.2} | {ours:10.2} |");
        }
        compare(&symbols, &ours, &theirs)?;
    }
    Ok(())
}

fn compare(elements: &[u32], ours: &Sequence, theirs: &HQWT256<u32>) -> Result<()> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut draw = || -> Vec<u64> { (0..QUERIES).map(|_| random.u64(..ours.len())).collect() };
    let (positions, occurrences) = (draw(), draw());
    let symbols: Vec<u32> = occurrences.iter().map(|&at| elements[at as usize]).collect();
    let mut ranks = vec![0; QUERIES];
    ours.rank_batch(&symbols, &occurrences, &mut ranks)?;

    println!("\n| ns a query    | HQWT256 | one query | time (x) | batch | rate (x) |");
    println!("|---------------|--------:|----------:|---------:|------:|---------:|");
    let mut accessed = vec![0; QUERIES];
    row(
        "access",
        &positions,
        |_, position| u64::from(theirs.get(position as usize).unwrap()),
        |_, position| u64::from(ours.access(position).unwrap()),
        |answers| {
            ours.access_batch(&positions, &mut accessed).unwrap();
            answers.iter_mut().zip(&accessed).for_each(|(answer, &symbol)| *answer = symbol.into());
        },
    );
    row(
        "rank",
        &positions,
        |query, position| theirs.rank(symbols[query], position as usize).unwrap() as u64,
        |query, position| ours.rank(symbols[query], position).unwrap(),
        |answers| ours.rank_batch(&symbols, &positions, answers).unwrap(),
    );
    row(
        "select",
        &ranks,
        |query, rank| theirs.select(symbols[query], rank as usize).unwrap() as u64,
        |query, rank| ours.select(symbols[query], rank).unwrap(),
        |answers| ours.select_batch(&symbols, &ranks, answers).unwrap(),
    );
    Ok(())
}

/// Times one kind of query. A single one takes its index and its position or rank.
fn row(
    name: &str,
    numbers: &[u64],
    theirs: impl Fn(usize, u64) -> u64,
    ours: impl Fn(usize, u64) -> u64,
    mut our_batch: impl FnMut(&mut [u64]),
) {
    let [mut expected, mut single, mut batch] = [(); 3].map(|()| vec![0; QUERIES]);
    let [their_time, our_time, batch_time] = race(
        QUERIES,
        [
            &mut || ask::<false>(numbers, &mut expected, &theirs),
            &mut || ask::<false>(numbers, &mut single, &ours),
            &mut || our_batch(&mut batch),
        ],
    );
    assert!(single == expected && batch == expected, "the answers to {name} differ");
    println!(
        "| {name:13} | {their_time:7.0} | {our_time:9.0} | {:8.2} | {batch_time:5.0} | {:8.2} |",
        our_time / their_time,
        their_time / batch_time,
    );
    let [their_time, our_time] = race(
        QUERIES,
        [&mut || ask::<true>(numbers, &mut expected, &theirs), &mut || {
            ask::<true>(numbers, &mut single, &ours)
        }],
    );
    let label = format!("{name}, chain");
    println!(
        "| {label:13} | {their_time:7.0} | {our_time:9.0} | {:8.2} |       |          |",
        our_time / their_time,
    );
}

/// Answers each query. With `CHAIN`, each index depends on the last answer, through a zero that the
/// compiler cannot see.
fn ask<const CHAIN: bool>(numbers: &[u64], answers: &mut [u64], query: impl Fn(usize, u64) -> u64) {
    let (zero, mut last) = (black_box(0), 0);
    for (index, answer) in answers.iter_mut().enumerate() {
        let index = if CHAIN { index + (last & zero) as usize } else { index };
        last = query(index, numbers[index]);
        *answer = last;
    }
}
