//! Encoding and decoding against the codewords that the document gives, and every kind of bad
//! input.

use fastrand::Rng;
use prefixcode::{ErrorKind, LetterCode, Options, Progress};

use crate::{build, codewords, document, random_weights};

/// Checks that the code is prefix-free and favours heavy symbols, and that a text which has every
/// symbol, over more than one batch, gives just its codewords and comes back.
fn check_code(random: &mut Rng, weights: &[u64], costs: &[u32]) {
    let code = build(weights, costs);
    let (stored_costs, words) = document::read(&code.serialize().unwrap());
    assert_eq!((stored_costs.as_slice(), code.costs()), (costs, costs));
    let word = |symbol: u32| words[symbol as usize].as_slice();

    let mut used: Vec<u32> = (0..weights.len() as u32).collect();
    used.retain(|&symbol| weights[symbol as usize] > 0);
    assert_eq!((code.alphabet(), code.used()), (weights.len(), used.len()));
    assert_eq!(words.iter().filter(|word| !word.is_empty()).count(), used.len());
    used.sort_by_key(|&symbol| std::cmp::Reverse(weights[symbol as usize]));
    let paid = |&symbol: &u32| {
        let sum = word(symbol).iter().map(|&letter| u64::from(costs[usize::from(letter)])).sum();
        assert_eq!(code.cost(symbol), Ok(sum));
        sum
    };
    assert!(used.iter().map(paid).is_sorted());
    used.sort_by_key(|&symbol| word(symbol));
    assert!(used.windows(2).all(|pair| !word(pair[1]).starts_with(word(pair[0]))));

    let mut text = used.repeat(1 + 2500 / used.len().max(1));
    random.shuffle(&mut text);
    let expected: Vec<u8> = text.iter().flat_map(|&symbol| word(symbol)).copied().collect();
    assert!(expected.len() <= code.encode_bound(text.len()));
    let (mut letters, mut decoded) = (vec![0; expected.len()], vec![0; text.len() + 1]);
    assert_eq!(code.encode(&text, &mut letters), Ok(expected.len()));
    assert!(letters == expected, "{costs:?}");
    let whole = Progress { consumed: letters.len(), produced: text.len() };
    assert_eq!(code.decode(&letters, &mut decoded), Ok(whole));
    assert!(decoded[..text.len()] == text, "{costs:?}");
}

#[test]
fn random_codes_follow_the_document_and_round_trip() {
    let random = &mut Rng::with_seed(4);
    for case in 0..60 {
        let letters = random.choice([2, 2, 3, 5, 40, 256]).unwrap();
        let (dearest, unit) = (random.choice([1, 2, 5, 12]).unwrap(), random.u32(1..=3));
        let costs: Vec<u32> = (0..letters).map(|_| unit * random.u32(1..=dearest)).collect();
        let count = random.usize(..if case % 6 == 0 { 5000 } else { 60 });
        let mut weights = random_weights(random, count);
        weights.iter_mut().for_each(|weight| *weight *= u64::from(random.u8(..5) > 0));
        check_code(random, &weights, &costs);
    }
}

#[test]
fn codes_with_hundreds_of_levels_and_huge_weights_round_trip() {
    let random = &mut Rng::with_seed(5);
    let powers: Vec<u64> = (0..192).map(|symbol| u64::MAX >> (symbol % 64)).collect();
    let fibonacci =
        std::iter::successors(Some((1u64, 1u64)), |&(a, b)| Some((b, a.checked_add(b)?)));
    let fibonacci: Vec<u64> = fibonacci.map(|(weight, _)| weight).collect();
    let zipf: Vec<u64> = (1..=1500).map(|rank| (1 << 40) / (rank * rank)).collect();
    check_code(random, &powers, &[1, 2]);
    check_code(random, &[u64::MAX; 50], &[2, 3]);
    check_code(random, &fibonacci, &[1, 1]);
    check_code(random, &zipf, &[20, 1]);
    check_code(random, &zipf[..12], &[254, 255]);
    check_code(random, &zipf[..12], &[1, 255]);
}

#[test]
fn no_symbols_one_symbol_and_an_unused_letter_all_work() {
    let kind =
        |code: &LetterCode, letters: &[u8]| code.decode(letters, &mut [0]).unwrap_err().kind();
    for weights in [&[][..], &[0, 0]] {
        let empty = build(weights, &[1, 2]);
        assert_eq!((empty.used(), empty.encode_bound(9)), (0, 0));
        assert_eq!(empty.encode(&[], &mut []), Ok(0));
        assert_eq!(empty.encode(&[0], &mut [0; 9]).unwrap_err().kind(), ErrorKind::Symbol);
        assert_eq!(empty.decode(&[], &mut [0]), Ok(Progress::default()));
        assert_eq!(kind(&empty, &[0]), ErrorKind::Corrupt);
    }
    let lone = build(&[0, 7], &[5, 3, 3]);
    assert_eq!((codewords(&lone), lone.cost(1)), (vec![vec![], vec![1]], Ok(3)));
    assert_eq!([kind(&lone, &[0]), kind(&lone, &[2])], [ErrorKind::Corrupt; 2]);

    let dear = build(&[1; 4], &[10, 1, 1]);
    assert_eq!(codewords(&dear), [[1, 1], [2, 1], [1, 2], [2, 2]]);
    assert_eq!(kind(&dear, &[0]), ErrorKind::Corrupt);
}

#[test]
fn bad_costs_are_refused_by_name() {
    let cases: [(&[u32], ErrorKind, &str); 6] = [
        (&[], ErrorKind::Argument, "not 0"),
        (&[1], ErrorKind::Argument, "not 1"),
        (&[1; 257], ErrorKind::Argument, "not 257"),
        (&[1, 0], ErrorKind::Argument, "letter 1 costs 0"),
        (&[512, 2], ErrorKind::Limit, "letter 0 costs 512"),
        (&[1, u32::MAX], ErrorKind::Limit, "255 times"),
    ];
    for (costs, kind, cause) in cases {
        let error = LetterCode::build(&[1, 2, 3], costs, &Options::new()).unwrap_err();
        assert!(error.kind() == kind && error.to_string().contains(cause), "{error:?}");
    }
    assert_eq!(build(&[1, 1, 1], &[u32::MAX; 2]).cost(2), Ok(2 * u64::from(u32::MAX)));
}

#[test]
fn encoding_names_the_first_bad_symbol_and_the_room_needed() {
    let code = build(&[8, 5, 0, 3, 2, 1], &[1, 2]);
    for (tail, bad) in [([1, 2, 6], 2), ([1, 6, 2], 6), ([1, 1, u32::MAX], u32::MAX)] {
        let error = code.encode(&[&[0; 3000][..], &tail].concat(), &mut [0; 9000]).unwrap_err();
        assert_eq!(error.to_string(), format!("symbol {bad} has no codeword"));
        assert_eq!(code.cost(bad), Err(error));
    }
    let text = [0, 5, 3].repeat(1000);
    for room in [0, 1, 17, 5000, 7999] {
        assert_eq!(code.encode(&text, &mut vec![0; room]).unwrap_err().needed(), Some(8000));
    }
}

#[test]
fn decoding_stops_at_a_full_output_and_keeps_what_came_before_a_fault() {
    // The codewords are 00, 10, 010, 11 and 011.
    let code = build(&[8, 5, 3, 2, 1], &[1, 2]);
    let (good, mut symbols) = ([0, 1, 1].repeat(2500), vec![0; 3000]);
    assert_eq!(code.decode(&good, &mut symbols[..2]), Ok(Progress { consumed: 6, produced: 2 }));
    assert_eq!(code.decode(&good, &mut []), Ok(Progress::default()));

    let faults = [
        (&[0, 1][..], ErrorKind::Truncated, "starts at offset 7500"),
        (&[0, 2, 0], ErrorKind::Corrupt, "offset 7501 is 2, but the code has only 2 letters"),
    ];
    for (tail, kind, cause) in faults {
        symbols.fill(0);
        let (done, outcome) = code.decode_prefix(&[&good, tail].concat(), &mut symbols);
        let error = outcome.unwrap_err();
        assert!(error.kind() == kind && error.to_string().contains(cause), "{error:?}");
        assert_eq!(done, Progress { consumed: 7500, produced: 2500 });
        assert_eq!(symbols[..2500], [4; 2500]);
    }
}
