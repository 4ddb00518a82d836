//! The stored sequence: a writer made from docs/sequences.md, the golden file, damage and forgery.

use fastrand::Rng;
use prefixcode::{Code, ErrorKind, Options, Scheme, Sequence};

use crate::envelope::{body, check_damage_is_refused, number, seal};
use crate::sequences::{check, skewed};

const GOLDEN: &[u8] = include_bytes!("../golden/apps/v1.sequence");

fn golden_elements() -> Vec<u32> {
    let id = |byte| if byte == b' ' { 4_000_000_000 } else { u32::from(byte) };
    "she sells sea shells by the sea shore, and the shells are surely seashells"
        .bytes()
        .map(id)
        .collect()
}

fn load(stored: &[u8]) -> prefixcode::Result<Sequence> {
    Sequence::deserialize(stored, &Options::new())
}

fn code(lengths: &[u8], scheme: Scheme) -> Code {
    Code::from_lengths(lengths, scheme, &Options::new()).unwrap()
}

fn assemble(len: u64, code: &Code, digit_count: u64, planes: [&[u8]; 2]) -> Vec<u8> {
    let code = code.serialize().unwrap();
    let head = [number(len), number(code.len() as u64), code, number(digit_count)].concat();
    seal(b"\xC5PFS", &[&head, planes[0], planes[1]].concat())
}

/// Stores `elements`, of two or more symbols, under `code` as the page describes it.
fn naive_store(elements: &[u32], code: &Code) -> Vec<u8> {
    let bits = |&symbol| code.codeword(symbol).unwrap().to_string().into_bytes();
    let mut level: Vec<Vec<u8>> = elements.iter().map(bits).collect();
    let mut planes = [vec![], vec![]];
    while !level.is_empty() {
        for (bit, plane) in planes.iter_mut().enumerate() {
            plane.extend(level.iter().map(|rest| rest[bit] - b'0'));
        }
        level.sort_by_key(|rest| (rest[1], rest[0]));
        level.retain_mut(|rest| {
            rest.drain(..2);
            !rest.is_empty()
        });
    }
    let pack = |byte: &[u8]| byte.iter().rev().fold(0, |packed, bit| packed << 1 | bit);
    let packed = planes.each_ref().map(|plane| plane.chunks(8).map(pack).collect::<Vec<_>>());
    assemble(elements.len() as u64, code, planes[0].len() as u64, [&packed[0], &packed[1]])
}

fn code_inside(stored: &[u8]) -> Code {
    let mut rest = body(stored);
    let [_, size] = [(); 2].map(|()| {
        let size = 1 + rest.iter().take_while(|&&byte| byte >= 0x80).count();
        let bytes = rest.split_off(..size).unwrap();
        bytes.iter().rev().fold(0, |value, &byte| value << 7 | usize::from(byte & 0x7F))
    });
    Code::deserialize(&rest[..size], &Options::new()).unwrap()
}

#[test]
fn what_is_stored_follows_the_page_and_loads() {
    let mut random = Rng::with_seed(1);
    for (count, bits) in [(0, 1), (1, 9), (64, 1), (256, 2), (777, 5), (9000, 12), (500, 31)] {
        let elements = skewed(&mut random, count, bits);
        let built = Sequence::build(&elements).unwrap();
        let stored = built.serialize().unwrap();
        if built.distinct() > 1 {
            assert!(stored == naive_store(&elements, &code_inside(&stored)));
        }
        let loaded = load(&stored).unwrap();
        assert!(loaded.serialize().unwrap() == stored);
        assert_eq!(loaded.memory(), built.memory());
        check(&loaded, &elements, &mut random);
    }
}

#[test]
fn the_code_is_an_optimal_one_of_even_lengths() {
    let mut random = Rng::with_seed(2);
    for _ in 0..60 {
        let (count, bits) = (random.usize(50..2000), random.u32(2..9));
        let elements = skewed(&mut random, count, bits);
        let sequence = Sequence::build(&elements).unwrap();
        let counts = sequence.counts(0..sequence.len()).unwrap();
        let mut weights: Vec<u64> = counts.iter().map(|&(_, count)| count).collect();
        while weights.len() % 3 != 1 {
            weights.push(0);
        }
        // The least cost of a 4-ary code comes from merging the four lightest again and again.
        let mut least = 0;
        while weights.len() > 1 {
            weights.sort_unstable();
            let merged = weights.drain(..4).sum();
            weights.push(merged);
            least += 2 * merged;
        }
        let code = code_inside(&sequence.serialize().unwrap());
        let bits = |&symbol| u64::from(code.codeword(symbol).unwrap().length);
        assert_eq!(elements.iter().map(bits).sum::<u64>(), least);
    }
}

#[test]
fn the_golden_file_loads_and_is_still_what_building_gives() {
    check(&load(GOLDEN).unwrap(), &golden_elements(), &mut Rng::with_seed(3));
    assert_eq!(Sequence::build(&golden_elements()).unwrap().serialize().unwrap(), GOLDEN);
}

#[test]
fn codewords_of_64_bits() {
    let lengths: Vec<u8> = (1..=32).flat_map(|depth| [2 * depth; 3]).chain([64]).collect();
    let mut random = Rng::with_seed(4);
    let elements: Vec<u32> = (0..97).chain((0..500).map(|_| random.u32(..97))).collect();
    let stored = naive_store(&elements, &code(&lengths, Scheme::MatrixCompact));
    check(&load(&stored).unwrap(), &elements, &mut random);
}

#[test]
fn a_lone_symbol_at_positions_past_32_bits() {
    for len in [1 << 40, u64::MAX] {
        let sequence =
            load(&assemble(len, &code(&[0, 1], Scheme::MatrixCompact), 0, [&[]; 2])).unwrap();
        assert_eq!(sequence.access(len - 1), Ok(1));
        assert_eq!((sequence.rank(1, len), sequence.select(1, len - 1)), (Ok(len), Ok(len - 1)));
        assert_eq!(sequence.counts(1..len).unwrap(), [(1, len - 1)]);
        let mut last = [0; 3];
        sequence.extract(len - 3, &mut last).unwrap();
        assert_eq!(last, [1; 3]);
    }
}

#[test]
#[ignore = "takes 4 GB of memory"]
fn four_symbols_at_positions_past_32_bits() {
    // Every eight elements are 0 0 0 0 0 1 2 3, so the ranks of symbol 0 pass 2^32 as well.
    let len = 7 << 30;
    let stored = {
        let planes = [0b1100_0000, 0b1010_0000].map(|byte| vec![byte; (len / 8) as usize]);
        assemble(len, &code(&[2; 4], Scheme::MatrixCompact), len, [&planes[1], &planes[0]])
    };
    let sequence = load(&stored).unwrap();
    let mut random = Rng::with_seed(5);
    for position in (0..10_000).map(|_| random.u64(1 << 32..len)).chain([1 << 32, len - 1]) {
        let symbol = (position % 8).saturating_sub(4) as u32;
        let rank = if symbol == 0 { position / 8 * 5 + position % 8 } else { position / 8 };
        assert_eq!(sequence.access(position), Ok(symbol));
        assert_eq!(sequence.rank(symbol, position), Ok(rank));
        assert_eq!(sequence.select(symbol, rank), Ok(position));
        let mut answers = [0; 2];
        sequence.rank_batch(&[symbol], &[position], &mut answers[..1]).unwrap();
        sequence.select_batch(&[symbol], &[rank], &mut answers[1..]).unwrap();
        assert_eq!(answers, [rank, position]);
    }
    assert_eq!(sequence.most_frequent(0..len, 1).unwrap(), [(0, len / 8 * 5)]);
}

#[test]
fn damage_is_refused() {
    check_damage_is_refused(GOLDEN, |stored| load(stored).map(drop));
}

#[test]
fn max_alphabet_limits_the_distinct_symbols() {
    for distinct in 2..9 {
        for spread in [1, 2, 1 << 28] {
            let elements: Vec<u32> = (0..distinct).map(|id| id * spread).collect();
            let stored = Sequence::build(&elements).unwrap().serialize().unwrap();
            let load = |most: u32| {
                Sequence::deserialize(&stored, &Options::new().max_alphabet(most.into()))
            };
            assert_eq!(load(distinct).unwrap().distinct(), elements.len());
            assert_eq!(load(distinct - 1).unwrap_err().kind(), ErrorKind::Limit);
        }
    }
}

#[test]
fn each_rule_of_the_format_is_checked() {
    let matrix = |lengths: &[u8]| code(lengths, Scheme::MatrixCompact);
    let (four, planes): (_, [&[u8]; 2]) = (matrix(&[2; 4]), [&[0b1100], &[0b1010]]);
    assert!(load(&assemble(4, &four, 4, planes)).is_ok());
    for (fault, forged) in [
        ("too few digits", assemble(5, &four, 4, planes)),
        ("too many digits", assemble(4, &four, 5, planes)),
        ("a huge length", assemble(u64::MAX, &four, 4, planes)),
        ("a huge count of digits", assemble(1 << 39, &four, 1 << 39, planes)),
        ("a spare bit", assemble(4, &four, 4, [&[0b1_1100], &[0b1010]])),
        ("a spare byte", assemble(4, &four, 4, [&[0b1100], &[0b1010, 0]])),
        ("three symbols unused", assemble(4, &four, 4, [&[0], &[0]])),
        ("another scheme", assemble(4, &code(&[2; 4], Scheme::CanonicalTable), 4, planes)),
        ("odd lengths", assemble(4, &matrix(&[1, 2, 2]), 4, planes)),
        ("elements without symbols", assemble(4, &matrix(&[]), 0, [&[]; 2])),
        ("a symbol without elements", assemble(0, &matrix(&[1]), 0, [&[]; 2])),
        ("digits for a lone symbol", assemble(4, &matrix(&[1]), 4, planes)),
    ] {
        assert_eq!(load(&forged).expect_err(fault).kind(), ErrorKind::Corrupt, "{fault}");
    }
}

#[test]
fn a_forgery_that_loads_is_a_sound_sequence() {
    let mut random = Rng::with_seed(6);
    let stored = Sequence::build(&skewed(&mut random, 300, 5)).unwrap().serialize().unwrap();
    let mut loaded = 0;
    for _ in 0..600 {
        let mut forged = body(&stored).to_vec();
        for _ in 0..random.usize(1..3) {
            let at = random.usize(..forged.len());
            forged[at] ^= 1 << random.u32(..8);
        }
        let forged = seal(b"\xC5PFS", &forged);
        if let Ok(sequence) = load(&forged) {
            let mut elements = vec![0; sequence.len() as usize];
            sequence.extract(0, &mut elements).unwrap();
            assert!(forged == naive_store(&elements, &code_inside(&forged)));
            check(&sequence, &elements, &mut random);
            loaded += 1;
        }
    }
    assert!(loaded > 20, "{loaded}");
}
