//! A built sequence answers as its input does, and a forged one that loads as its own elements do.
#![no_main]

use std::collections::BTreeMap;

use libfuzzer_sys::fuzz_target;
use prefixcode::{Options, Sequence};
use prefixcode_fuzz::{body, choose_kernel, seal};

/// A single symbol may stand any number of times in a few bytes, so only a start is checked.
const CHECKED: u64 = 3000;

type Input<'a> = (u8, u32, Vec<(u8, u8)>, Vec<(u16, u8)>, &'a [u8]);

fuzz_target!(|input: Input| {
    let (kernel, spread, runs, edits, raw) = input;
    choose_kernel(kernel);
    let run = |&(id, count): &(u8, u8)| {
        std::iter::repeat_n(u32::from(id).wrapping_mul(spread), usize::from(count))
    };
    let elements: Vec<u32> = runs.iter().flat_map(run).take(CHECKED as usize).collect();
    let built = Sequence::build(&elements).unwrap();
    assert_eq!(checked_elements(&built), elements);

    let mut forged = body(&built.serialize().unwrap()).to_vec();
    let size = forged.len();
    edits.iter().for_each(|&(at, byte)| forged[usize::from(at) % size] = byte);
    let options = Options::new().max_alphabet(1 << 16);
    let loaded = Sequence::deserialize(&seal(b"\xC5PFS", &forged), &options);
    if edits.is_empty() {
        assert_eq!(checked_elements(&loaded.unwrap()), elements);
    } else if let Ok(loaded) = loaded {
        checked_elements(&loaded);
    }
    for stored in [raw, &seal(b"\xC5PFS", raw)] {
        if let Ok(loaded) = Sequence::deserialize(stored, &options) {
            checked_elements(&loaded);
        }
    }
});

/// The first elements of `sequence`, once every query has agreed with them.
fn checked_elements(sequence: &Sequence) -> Vec<u32> {
    let end = sequence.len().min(CHECKED);
    let mut elements = vec![0; end as usize];
    sequence.extract(0, &mut elements).unwrap();
    let positions: Vec<u64> = (0..end).collect();
    let [mut ranks, mut selected] = [(); 2].map(|()| vec![0; elements.len()]);
    sequence.rank_batch(&elements, &positions, &mut ranks).unwrap();
    sequence.select_batch(&elements, &ranks, &mut selected).unwrap();
    assert_eq!(selected, positions);

    let mut counts = BTreeMap::new();
    for ((&symbol, &position), &rank) in elements.iter().zip(&positions).zip(&ranks) {
        let count = counts.entry(symbol).or_insert(0);
        assert_eq!(rank, *count);
        *count += 1;
        assert_eq!(sequence.access(position), Ok(symbol));
        assert_eq!(sequence.rank(symbol, position), Ok(rank));
        assert_eq!(sequence.select(symbol, rank), Ok(position));
    }
    let mut counts: Vec<(u32, u64)> = counts.into_iter().collect();
    assert_eq!(sequence.counts(0..end).unwrap(), counts);
    for &(symbol, _) in &counts {
        assert!(sequence.select(symbol, sequence.rank(symbol, sequence.len()).unwrap()).is_err());
    }
    counts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    counts.truncate(3);
    assert_eq!(sequence.most_frequent(0..end, 3).unwrap(), counts);
    elements
}
