//! Short records fetched in random order, against the same symbols as one long plain stream.

use prefixcode::{Code, Options, Result, Scheme};
use prefixcode_peers::{Corpora, race};

const SCHEMES: [Scheme; 5] = [
    Scheme::CanonicalTable,
    Scheme::CanonicalCompact,
    Scheme::MatrixCompact,
    Scheme::AlphabeticCompact,
    Scheme::MatrixTable,
];
const RECORDS: usize = 150_000;
/// A record has from 1 to this many symbols, each length as likely as any other.
const LONGEST_RECORD: usize = 40;
/// The records in each call of the column that makes many calls.
const SMALL_CALL: usize = 100;

/// The offsets of records that have these `lengths`.
fn offsets_of(lengths: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut offsets = vec![0];
    lengths.for_each(|length| offsets.push(offsets[offsets.len() - 1] + length));
    offsets
}

fn main() -> Result<()> {
    let corpora = Corpora::from_arguments();
    for name in corpora.names(&["gcide-words"]) {
        let corpus = corpora.corpus(name);
        let mut random = fastrand::Rng::with_seed(1);
        let mut offsets = offsets_of((0..RECORDS).map(|_| random.usize(1..=LONGEST_RECORD)));
        offsets.retain(|&offset| offset <= corpus.sample.len());
        let symbols = &corpus.sample[..offsets[offsets.len() - 1]];
        let mut order: Vec<usize> = (0..offsets.len() - 1).collect();
        random.shuffle(&mut order);
        println!(
            "\n| {name:18} | long decode, ns | all records (x) | {SMALL_CALL} a call (x) | \
             one a call (x) | long encode, ns | all records (x) |\n|---|--:|--:|--:|--:|--:|--:|"
        );
        for scheme in SCHEMES {
            let code = Code::build(&corpus.weights, scheme, &Options::new())?;
            let (bytes, positions, [long_encode, encode]) = encoding(&code, symbols, &offsets);
            let [long, all, small, single] =
                decoding(&code, symbols, &offsets, &bytes, &positions, &order);
            println!(
                "| {scheme:18} | {long:15.1} | {:15.2} | {:14.2} | {:14.2} | {long_encode:15.1} | \
                 {:15.2} |",
                all / long,
                small / long,
                single / long,
                encode / long_encode,
            );
        }
    }
    Ok(())
}

/// The records' bytes and positions, and the times of one long call and of the records.
fn encoding(code: &Code, symbols: &[u32], offsets: &[usize]) -> (Vec<u8>, Vec<u64>, [f64; 2]) {
    let [mut long, mut bytes] = [(); 2].map(|()| vec![1; code.encode_bound(symbols.len())]);
    let mut positions = vec![0; offsets.len()];
    let times = race(
        symbols.len(),
        [&mut || _ = code.encode(symbols, &mut long).unwrap(), &mut || {
            code.encode_records(symbols, offsets, &mut bytes, &mut positions).unwrap()
        }],
    );
    bytes.truncate(positions[offsets.len() - 1].div_ceil(8) as usize);
    assert!(long.starts_with(&bytes));
    (bytes, positions, times)
}

/// The times of one long call, and of fetching the records in `order` with calls of three sizes.
fn decoding(
    code: &Code,
    symbols: &[u32],
    offsets: &[usize],
    bytes: &[u8],
    positions: &[u64],
    order: &[usize],
) -> [f64; 4] {
    let record = |&index: &usize| &symbols[offsets[index]..offsets[index + 1]];
    let starts: Vec<u64> = order.iter().map(|&index| positions[index]).collect();
    let places = offsets_of(order.iter().map(|index| record(index).len()));
    let fetch = |per_call: usize, out: &mut [u32]| {
        let mut starts = starts.clone();
        for (first, starts) in (0..).step_by(per_call).zip(starts.chunks_mut(per_call)) {
            let places = &places[first..=first + starts.len()];
            code.decode_records(bytes, starts, places, out).unwrap();
        }
    };
    let [mut long, mut all, mut small, mut single] = [(); 4].map(|()| vec![1; symbols.len()]);
    let times = race(
        symbols.len(),
        [
            &mut || _ = code.decode(bytes, &mut long).unwrap(),
            &mut || fetch(order.len(), &mut all),
            &mut || fetch(SMALL_CALL, &mut small),
            &mut || fetch(1, &mut single),
        ],
    );
    let expected: Vec<u32> = order.iter().flat_map(record).copied().collect();
    assert!(long == symbols && all == expected && small == expected && single == expected);
    times
}
