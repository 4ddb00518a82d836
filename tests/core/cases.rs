//! Small inputs of the kinds that break prefix coders.

use prefixcode::{Code, Decoder, ErrorKind, Options, Scheme, StreamEnd};

use crate::fixtures::*;
use crate::plain::check_round_trip;

fn build(weights: &[u64], scheme: Scheme) -> Code {
    Code::build(weights, scheme, &Options::new()).unwrap()
}

#[test]
fn a_lone_symbol_takes_one_zero_bit() {
    for scheme in schemes() {
        let code = build(&[0, 3, 0], scheme);
        assert_eq!(spelled(&code), "0");
        let (mut byte, mut text) = ([0xff], [9; 3]);
        assert_eq!(code.encode(&[1, 1, 1], &mut byte), Ok(3));
        assert_eq!(code.decode(&byte, &mut text), Ok(3));
        assert_eq!((byte, text), ([0], [1; 3]));
    }
}

#[test]
fn an_empty_code_is_valid() {
    for scheme in schemes() {
        let built = [
            build(&[], scheme),
            build(&[0; 70], scheme),
            Code::from_lengths(&[0, 0], scheme, &Options::new()).unwrap(),
            Code::build_sparse(&[], &[], scheme, &Options::new()).unwrap(),
            Code::build_sparse(&[5], &[0], scheme, &Options::new()).unwrap(),
        ];
        for code in built {
            let loaded = Code::deserialize(&code.serialize().unwrap(), &Options::new()).unwrap();
            for code in [code.convert(Scheme::Tree).unwrap(), loaded, code] {
                assert_eq!((code.used(), code.longest()), (0, 0));
                assert_eq!(code.encode(&[], &mut []), Ok(0));
                assert_eq!(code.decode(&[], &mut []), Ok(0));
                assert_eq!(failure(code.encode(&[0], &mut [0; 8])), Some(ErrorKind::Symbol));
                assert_eq!(failure(code.decode(&[0; 8], &mut [0])), Some(ErrorKind::Corrupt));
                let frame = crate::frames::frame_of::<u32>(&code, &[]);
                assert_eq!(code.decode_frame::<u32>(&frame, &mut []).unwrap().produced, 0);
            }
        }
    }
}

#[test]
fn the_largest_weights_do_not_overflow() {
    for scheme in schemes() {
        let mut lengths = [0; 3];
        build(&[u64::MAX, u64::MAX, 1], scheme).lengths(&mut lengths).unwrap();
        lengths.sort();
        assert_eq!(lengths, [1, 2, 2], "{scheme}");
        assert_eq!(build(&[u64::MAX; 64], scheme).longest(), 6, "{scheme}");
    }
}

#[test]
fn fibonacci_weights_give_deep_codes() {
    for (count, longest) in [(40, 39), (90, 64)] {
        for scheme in schemes() {
            let code = build(&fibonacci(count), scheme);
            // `balanced` limits its own height.
            assert_eq!(code.longest() == longest, family(scheme) != 3, "{count} as {scheme}");
            check_round_trip(&code, &book_of(&code), &Vec::from_iter(0..count as u32));
        }
    }
}

#[test]
fn a_limit_is_met_exactly_or_refused() {
    let weights: Vec<u64> = (0..300).map(|symbol| 1 << (symbol / 5)).collect();
    let options = Options::new().max_length(8);
    for scheme in schemes() {
        assert_eq!(failure(Code::build(&weights, scheme, &options)), Some(ErrorKind::NoCode));
        let code = Code::build(&weights[..256], scheme, &options).unwrap();
        assert!(code.codewords().map(|(_, word)| word.length).eq([8; 256]), "{scheme}");
    }
}

#[test]
fn lengths_must_suit_the_family() {
    for scheme in schemes() {
        let refusal =
            |lengths: &[u8]| failure(Code::from_lengths(lengths, scheme, &Options::new()));
        assert_eq!(refusal(&[1, 1, 1]), Some(ErrorKind::NoCode));
        assert_eq!(refusal(&[1, 1, 1, 1]), Some(ErrorKind::NoCode), "a Kraft sum that wraps");
        assert_eq!(refusal(&[1, 1, 64]), Some(ErrorKind::NoCode));
        let ordered = matches!(family(scheme), 2 | 3);
        assert_eq!(refusal(&[2, 1, 2]), ordered.then_some(ErrorKind::NoCode), "{scheme}");
    }
}

#[test]
fn bits_outside_an_incomplete_code_are_corrupt() {
    for scheme in schemes().filter(|&scheme| family(scheme) <= 1) {
        let code = Code::from_lengths(&[2], scheme, &Options::new()).unwrap();
        assert_eq!(failure(code.decode(&[0b1100_0000], &mut [0])), Some(ErrorKind::Corrupt));
    }
}

#[test]
fn padding_never_decodes_as_symbols() {
    for scheme in schemes() {
        let code = build(&[5, 5], scheme);
        let mut decoder = Decoder::new(&code, StreamEnd::Count(2)).unwrap();
        let mut text = [9; 8];
        assert_eq!(decoder.decode(&[0b1000_0000], &mut text).unwrap().produced, 2);
        assert_eq!(text[..2], [1, 0]);
        assert_eq!(decoder.decode(&[], &mut text).unwrap().produced, 0);

        let frame = crate::frames::frame_of(&code, &[1u32, 0]);
        assert_eq!(code.decode_frame(&frame, &mut text).unwrap().produced, 2);
    }
}

#[test]
fn memory_follows_the_symbols_used() {
    for scheme in schemes() {
        let ids = [4_000_000_000, 7, 90_000];
        let code = Code::build_sparse(&ids, &[1, 2, 3], scheme, &Options::new()).unwrap();
        assert!(code.memory() < 1 << 16, "{scheme} takes {} bytes", code.memory());
        assert!(code.serialize().unwrap().len() < 64);
        check_round_trip(&code, &book_of(&code), &ids);
    }
}
