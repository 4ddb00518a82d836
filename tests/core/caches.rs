//! The caches of the compact schemes: whatever room they have and whatever a call has learned, the
//! bits are those of the naive coder.

use prefixcode::{BitOrder, Code, Options, Scheme};

use crate::naive::{self, Book};
use crate::random::Random;

const COMPACT: [Scheme; 3] =
    [Scheme::CanonicalCompact, Scheme::MatrixCompact, Scheme::AlphabeticCompact];

fn book_of(code: &Code) -> Book {
    let mut lengths = vec![0; code.alphabet() as usize];
    code.lengths(&mut lengths).unwrap();
    naive::book(code.scheme().id() / 10, (0..).zip(lengths))
}

/// Stretches of likely symbols, of repeats from just before, and of symbols that never repeat.
fn varied_text(random: &mut Random, weights: &[u64], count: usize) -> Vec<u32> {
    let mut by_weight: Vec<u32> =
        (0..weights.len() as u32).filter(|&id| weights[id as usize] > 0).collect();
    by_weight.sort_by_key(|&id| !weights[id as usize]);
    let mut text = vec![by_weight[0]];
    while text.len() < count {
        text.push(match text.len() / 6000 % 3 {
            0 => by_weight[random.magnitude(17) % by_weight.len()],
            1 if random.below(4) > 0 => text[text.len() - 1 - random.magnitude(10)],
            _ => by_weight[random.below(by_weight.len())],
        });
    }
    text
}

fn check_streams(code: &Code, book: &Book, text: &[u32], context: &str) {
    let expected = naive::pack(&naive::encode(book, text), BitOrder::MsbFirst);
    let (mut bytes, mut decoded) = (vec![0; code.frame_bound(text.len())], vec![0; text.len()]);
    let bits = code.encode(text, &mut bytes).unwrap();
    assert!(bytes[..bits.div_ceil(8) as usize] == expected, "{context}");
    assert_eq!(code.decode(&expected, &mut decoded), Ok(bits), "{context}");
    assert!(decoded == text, "{context}");
    decoded.fill(0);
    code.encode_frame(text, &mut bytes).unwrap();
    code.decode_frame(&bytes, &mut decoded).unwrap();
    assert!(decoded == text, "{context}, as a frame");
}

#[test]
fn any_room_and_any_length_of_call_give_the_same_bits() {
    let random = &mut Random(31);
    for alphabet in [3, 256, 5000, 8192, 40_000] {
        let weights = random.skewed(alphabet);
        let text = varied_text(random, &weights, 24_000);
        for scheme in COMPACT {
            let book = book_of(&Code::build(&weights, scheme, &Options::new()).unwrap());
            for room in [0, 7, 3000, u32::MAX] {
                let code =
                    Code::build(&weights, scheme, &Options::new().cache_bytes(room)).unwrap();
                for count in [100, 3000, text.len()] {
                    check_streams(
                        &code,
                        &book,
                        &text[..count],
                        &format!("{scheme} of {alphabet}, {room} bytes, {count}"),
                    );
                }
            }
        }
    }
}

#[test]
fn long_calls_take_codewords_of_every_length_that_batches_do() {
    let random = &mut Random(32);
    for longest in [24, 25, 26, 28, 29, 30, 31] {
        // The weights double, so that there is a codeword of every length.
        let steep = (0..longest).map(|symbol| 600 << symbol);
        let weights: Vec<u64> = [1; 600].into_iter().chain(steep).collect();
        let text = varied_text(random, &weights, 14_000);
        for scheme in COMPACT.into_iter().chain([
            Scheme::CanonicalTable,
            Scheme::MatrixTable,
            Scheme::AlphabeticTable,
        ]) {
            let code = Code::build(&weights, scheme, &Options::new().max_length(longest)).unwrap();
            assert_eq!(u32::from(code.longest()), longest);
            check_streams(&code, &book_of(&code), &text, &format!("{scheme} of {longest} bits"));
        }
    }
}

#[test]
fn a_long_call_refuses_a_symbol_without_a_codeword_wherever_it_stands() {
    let random = &mut Random(33);
    let mut weights = random.skewed(20_000);
    weights[12_345] = 0;
    let mut text = varied_text(random, &weights, 20_000);
    text[19_000] = 12_345;
    for scheme in COMPACT {
        let code = Code::build(&weights, scheme, &Options::new()).unwrap();
        let error = code.encode(&text, &mut vec![0; code.encode_bound(text.len())]).unwrap_err();
        assert_eq!(error.to_string(), "symbol 12345 has no codeword");
    }
}

#[test]
fn the_option_bounds_the_caches_in_building_loading_and_converting() {
    let weights = Random(34).skewed(160_000);
    let with_room = |room| Options::new().cache_bytes(room);
    for (scheme, table) in [(COMPACT[0], Scheme::CanonicalTable), (COMPACT[1], Scheme::MatrixTable)]
    {
        let build = |options: &Options| Code::build(&weights, scheme, options).unwrap();
        let (bare, stored) =
            (build(&with_room(0)).memory(), build(&Options::new()).serialize().unwrap());
        // The default is half a bit a symbol. An entry of three bytes may leave two unused.
        for (options, room) in
            [(Options::new(), 10_000), (with_room(100), 100), (with_room(50_000), 50_000)]
        {
            let code = build(&options);
            assert!((room - 2..=room).contains(&(code.memory() - bare)), "{scheme} with {room}");
            assert_eq!(code.serialize().unwrap(), stored);
            assert_eq!(Code::deserialize(&stored, &options).unwrap().memory(), code.memory());
            assert_eq!(
                code.convert(table).unwrap().convert(scheme).unwrap().memory(),
                code.memory()
            );
        }
    }
}
