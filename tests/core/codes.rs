//! Building codes: their codewords, costs and facts, and moving between schemes.

use prefixcode::{Code, ErrorKind, Options, Scheme};

use crate::fixtures::*;
use crate::naive;
use crate::random::Random;

fn cost(sample: &Sample, code: &Code) -> u128 {
    let bits =
        |(symbol, weight)| u128::from(weight) * u128::from(code.codeword(symbol).unwrap().length);
    sample.used().into_iter().map(bits).sum()
}

#[test]
fn every_scheme_holds_its_familys_codewords() {
    for fixture @ Fixture { sample, code, book, .. } in fixtures() {
        let expected = book.iter().map(|(&symbol, &word)| (symbol, word));
        assert!(code.codewords().eq(expected.clone()), "{fixture}");
        for (symbol, word) in expected.step_by(1 + book.len() / 2000) {
            assert_eq!(code.codeword(symbol), Ok(word), "{fixture}");
        }
        for stranger in strangers(book) {
            assert_eq!(failure(code.codeword(stranger)), Some(ErrorKind::Symbol), "{fixture}");
        }
        assert_eq!(code.used(), book.len(), "{fixture}");
        assert_eq!(Some(code.longest()), book.values().map(|word| word.length).max(), "{fixture}");
        assert!(u32::from(code.longest()) <= sample.max_length, "{fixture}");
    }
}

#[test]
fn just_the_weighted_symbols_have_lengths() {
    for fixture @ Fixture { sample, code, book, .. } in small_fixtures() {
        assert!(book.keys().copied().eq(sample.used().iter().map(|used| used.0)), "{fixture}");
        if sample.ids.is_some() {
            assert!(code.alphabet() > u64::from(*book.keys().last().unwrap()), "{fixture}");
            continue;
        }
        assert_eq!(code.alphabet(), sample.weights.len() as u64, "{fixture}");
        let mut lengths = vec![0xff; sample.weights.len()];
        assert_eq!(failure(code.lengths(&mut lengths[1..])), Some(ErrorKind::Capacity));
        code.lengths(&mut lengths).unwrap();
        let rebuilt = Code::from_lengths(&lengths, code.scheme(), &Options::new()).unwrap();
        assert!(book_of(&rebuilt) == **book, "{fixture}");
    }
}

#[test]
fn small_random_codes_are_optimal_and_decode() {
    let random = &mut Random(3);
    for _ in 0..150 {
        let mut weights: Vec<_> =
            (0..random.below(8)).map(|_| random.magnitude(9) as u64).collect();
        weights.extend([1, 1 + random.magnitude(40) as u64]);
        let sample = Sample::new("random", random.shuffled(weights)).with_text(random, 40);
        let positive: Vec<_> = sample.used().iter().map(|used| used.1).collect();
        let (best, best_ordered) =
            (naive::huffman_cost(&positive), naive::alphabetic_cost(&positive));
        for scheme in schemes() {
            let code = sample.build(scheme, Options::new());
            let context = format!("{:?} as {scheme}", sample.weights);
            match family(scheme) {
                2 => assert_eq!(cost(&sample, &code), best_ordered, "{context}"),
                3 => assert!(cost(&sample, &code) >= best_ordered, "{context}"),
                _ => assert_eq!(cost(&sample, &code), best, "{context}"),
            }
            crate::plain::check_round_trip(&code, &book_of(&code), &sample.text);
        }
    }
}

#[test]
fn large_huffman_codes_are_optimal() {
    for fixture @ Fixture { sample, code, .. } in fixtures() {
        let unlimited = u32::from(code.longest()) < sample.max_length && code.used() > 1;
        if unlimited && code.scheme() == Scheme::MatrixCompact {
            assert_eq!(cost(sample, code), naive::huffman_cost(&sample.weights), "{fixture}");
        }
    }
}

#[test]
fn alphabets_around_block_sizes_work() {
    let random = &mut Random(4);
    for count in [15, 31, 63, 127, 255, 511, 1023].into_iter().flat_map(|low| low..low + 3) {
        let mut sample = Sample::new("block edge", random.skewed(count));
        sample.text = (0..count as u32).collect();
        for scheme in schemes() {
            let code = sample.build(scheme, Options::new());
            let lengths = code.codewords().map(|(symbol, word)| (symbol, word.length));
            let book = naive::book(family(scheme), lengths);
            crate::plain::check_round_trip(&code, &book, &sample.text);
        }
    }
}

#[test]
fn a_sparse_code_is_the_dense_code_of_its_ids_in_order() {
    for fixture in small_fixtures().filter(|fixture| fixture.sample.ids.is_some()) {
        let weights: Vec<_> = fixture.sample.used().iter().map(|used| used.1).collect();
        let dense = Code::build(&weights, fixture.code.scheme(), &Options::new()).unwrap();
        assert!(book_of(&dense).values().eq(fixture.book.values()), "{fixture}");
    }
}

#[test]
fn conversion_keeps_every_codeword_or_fails() {
    for fixture @ Fixture { code, book, .. } in small_fixtures().step_by(5) {
        for target in schemes() {
            match code.convert(target) {
                Ok(converted) => {
                    assert!(book_of(&converted) == **book, "{fixture} to {target}");
                    assert_eq!(converted.scheme(), target);
                    assert_eq!(converted.bit_order(), code.bit_order());
                    assert_eq!(converted.alphabet(), code.alphabet());
                }
                Err(error) => {
                    assert_eq!(error.kind(), ErrorKind::NoCode, "{fixture} to {target}");
                    assert!(![0, family(code.scheme())].contains(&family(target)), "{fixture}");
                }
            }
        }
        let back = code.convert(Scheme::Tree).unwrap().convert(code.scheme()).unwrap();
        assert!(book_of(&back) == **book, "{fixture}");
    }
}

#[test]
fn free_codewords_must_be_prefix_free() {
    let build = |words| Code::from_codewords(&parsed(words), &Options::new());
    let vorbis = "00 0100 0101 0110 0111 10 110 111";
    assert_eq!(spelled(&build(vorbis).unwrap()), vorbis);
    assert_eq!(
        failure(build(vorbis).unwrap().convert(Scheme::CanonicalTable)),
        Some(ErrorKind::NoCode)
    );
    for words in ["0 0", "0 01", "011 - 1 01"] {
        assert_eq!(failure(build(words)), Some(ErrorKind::NoCode), "{words}");
    }
}

#[test]
fn wrong_arguments_are_refused() {
    let (argument, no_code) = (Some(ErrorKind::Argument), Some(ErrorKind::NoCode));
    for scheme in schemes() {
        let options = Options::new();
        assert_eq!(failure(Code::build_sparse(&[7, 3, 7], &[1, 1, 1], scheme, &options)), argument);
        assert_eq!(failure(Code::build_sparse(&[7, 3, 7], &[1, 1, 0], scheme, &options)), argument);
        assert_eq!(failure(Code::build_sparse(&[7, 3], &[1], scheme, &options)), argument);
        for limit in [0, 65] {
            let options = Options::new().max_length(limit);
            assert_eq!(failure(Code::build(&[1, 1], scheme, &options)), argument);
        }
        assert!(Code::from_lengths(&[1, 65], scheme, &options).is_err());
        if family(scheme) > 1 {
            for incomplete in [&[2][..], &[1, 2], &[2, 2, 2]] {
                assert_eq!(failure(Code::from_lengths(incomplete, scheme, &options)), no_code);
            }
        }
    }
}

#[test]
fn threads_share_a_code() {
    for Fixture { sample, code, book, .. } in small_fixtures().step_by(29) {
        std::thread::scope(|scope| {
            for part in sample.text.chunks(sample.text.len() / 3) {
                scope.spawn(|| crate::plain::check_round_trip(code, book, part));
            }
        });
    }
}
