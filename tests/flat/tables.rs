//! The three ways to fill a table agree with each other, and with the ways to make a `Code`.

use fastrand::Rng;
use prefixcode::flat::{DecodingTable, EncodingTable, TableSpec};
use prefixcode::{Code, Options, Scheme};

use crate::support::*;

#[test]
fn lengths_and_their_code_give_one_table_within_the_promised_room() {
    let rng = &mut Rng::with_seed(1);
    for round in 0..1500 {
        let most_symbols = if round % 50 == 0 { 20_000 } else { 2 << (round % 10) };
        let (count, longest) =
            (rng.usize(..most_symbols), rng.choice([7, 11, 15, 18, 19, 64]).unwrap());
        let lengths = lengths(rng, count, longest);
        let code = Code::from_lengths(&lengths, Scheme::CanonicalTable, &Options::new()).unwrap();
        let spec = TableSpec::new(ORDERS[rng.usize(..2)]).lone_takes_no_bits(rng.bool());

        let mut exact = decoding_room(&code, &spec);
        DecodingTable::from_code(&code, &spec, &mut exact).unwrap();
        let mut room = vec![7; DecodingTable::room(code.used(), code.longest().into())];
        assert!(DecodingTable::from_lengths(&lengths, &spec, &mut room).unwrap().words() == exact);

        let mut exact = encoding_room(&code, &spec);
        EncodingTable::from_code(&code, &spec, &mut exact).unwrap();
        let mut room = vec![7; EncodingTable::room(lengths.len())];
        assert!(EncodingTable::from_lengths(&lengths, &spec, &mut room).unwrap().words() == exact);
    }
}

#[test]
fn lengths_get_the_verdicts_of_a_canonical_code() {
    let rng = &mut Rng::with_seed(2);
    let (spec, mut refused) = (TableSpec::new(ORDERS[1]), 0);
    let mut room = vec![0; DecodingTable::room(100, 64)];
    for _ in 0..2000 {
        let mut lengths = lengths(rng, 40, 20);
        lengths.push(if rng.u32(..8) == 0 { rng.u8(60..70) } else { rng.u8(..20) });
        let expected = Code::from_lengths(&lengths, Scheme::CanonicalTable, &Options::new()).err();
        assert_eq!(DecodingTable::from_lengths(&lengths, &spec, &mut room).err(), expected);
        assert_eq!(EncodingTable::from_lengths(&lengths, &spec, &mut room).err(), expected);
        refused += usize::from(expected.is_some());
    }
    assert!((500..1500).contains(&refused), "{refused}");
}

#[test]
fn counts_give_an_optimal_code_or_nearly_so_under_a_limit() {
    let rng = &mut Rng::with_seed(3);
    let (spec, mut limited) = (TableSpec::new(ORDERS[0]), 0);
    for _ in 0..600 {
        let (count, skew) = (rng.choice([0, 1, 2, 19, 286, 1024, 1025]).unwrap(), rng.u32(1..40));
        let counts: Vec<u64> = (0..count).map(|_| rng.u64(..4) << rng.u32(..skew)).collect();
        let limit = rng.choice([8, 11, 15, 24, 25, 64]).unwrap();
        let (mut lengths, mut again) = (vec![9; count], vec![9; count]);
        let [first, second] = &mut [0; 2].map(|_| vec![0; DecodingTable::room(count, 64)]);
        let table = DecodingTable::from_counts(&counts, limit, &mut lengths, &spec, first);
        let code = Code::build(&counts, Scheme::CanonicalTable, &Options::new().max_length(limit));
        assert_eq!(table.as_ref().err(), code.as_ref().err());
        let (Ok(table), Ok(code)) = (table, code) else { continue };
        assert_eq!(
            table.words(),
            DecodingTable::from_lengths(&lengths, &spec, second).unwrap().words()
        );
        EncodingTable::from_counts(&counts, limit, &mut again, &spec, second).unwrap();
        assert_eq!(lengths, again);

        let cost: u64 =
            counts.iter().zip(&lengths).map(|(count, &length)| count * u64::from(length)).sum();
        let best: u64 = code
            .codewords()
            .map(|(symbol, word)| counts[symbol as usize] * u64::from(word.length))
            .sum();
        let binds = lengths.contains(&(limit as u8));
        assert!(lengths.iter().all(|&length| u32::from(length) <= limit));
        assert!(
            best <= cost && cost <= best + if binds { best / 50 } else { 0 },
            "{cost} for {best}"
        );
        limited += usize::from(binds);
    }
    assert!(limited > 50);
}
