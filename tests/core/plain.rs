//! Plain streams in one call.

use prefixcode::{Code, ErrorKind, Options, Scheme};

use crate::fixtures::*;
use crate::naive::{self, Book, Lookup};
use crate::random::Random;

/// `text` gives `stream`, of `bits` bits, and back, in buffers with no byte to spare.
fn check_stream(code: &Code, text: &[u32], stream: &[u8], bits: usize) {
    let (scheme, order) = (code.scheme(), code.bit_order());
    let context = format!("{} of {} symbols as {scheme}, {order:?}", text.len(), code.used());
    assert!(code.encode_bound(text.len()) >= stream.len(), "{context}");
    let mut encoded = vec![0xa5; stream.len()];
    assert_eq!(code.encode(text, &mut encoded), Ok(bits as u64), "{context}");
    assert!(encoded == stream, "{context}");
    let mut decoded = vec![0xdead; text.len()];
    assert_eq!(code.decode(stream, &mut decoded), Ok(bits as u64), "{context}");
    assert!(decoded == text, "{context}");
}

/// `code` and the naive coder of `book` agree on `text`.
pub fn check_round_trip(code: &Code, book: &Book, text: &[u32]) {
    let bits = naive::encode(book, text);
    check_stream(code, text, &naive::pack(&bits, code.bit_order()), bits.len());
}

#[test]
fn long_texts_give_the_naive_bits() {
    for Fixture { sample, code, bits, stream, .. } in fixtures() {
        check_stream(code, &sample.text, stream, bits.len());
    }
}

#[test]
fn short_texts_give_the_naive_bits() {
    let random = &mut Random(5);
    for Fixture { sample, code, book, .. } in fixtures() {
        for count in [0, 1, 16, random.below(16), random.below(40), random.below(100)] {
            let start = random.below(sample.text.len() - count);
            check_round_trip(code, book, &sample.text[start..][..count]);
        }
    }
}

#[test]
fn spare_room_and_later_bytes_change_nothing() {
    let random = &mut Random(6);
    for fixture @ Fixture { sample, code, book, stream, .. } in fixtures() {
        let text = &sample.text[..random.below(sample.text.len().min(1000))];
        let bits = naive::encode(book, text);
        let mut decoded = vec![0; text.len()];
        assert_eq!(code.decode(stream, &mut decoded), Ok(bits.len() as u64), "{fixture}");
        assert!(decoded == text, "{fixture}");
        let mut roomy = vec![0xff; code.encode_bound(text.len()) + 100];
        assert_eq!(code.encode(text, &mut roomy), Ok(bits.len() as u64), "{fixture}");
        assert!(roomy.starts_with(&naive::pack(&bits, code.bit_order())), "{fixture}");
    }
}

#[test]
fn a_buffer_that_is_too_short_is_reported() {
    let random = &mut Random(7);
    for fixture @ Fixture { sample, code, book, stream, .. } in fixtures() {
        let text = &sample.text[..(1 + random.magnitude(12)).min(sample.text.len())];
        let bits: usize = text.iter().map(|symbol| usize::from(book[symbol].length)).sum();
        for size in [0, random.below(bits.div_ceil(8)), bits.div_ceil(8) - 1] {
            let encoded = code.encode(text, &mut vec![0; size]);
            assert_eq!(failure(encoded), Some(ErrorKind::Capacity), "{fixture}");
            let decoded = code.decode(&stream[..size], &mut vec![0; text.len()]);
            assert_eq!(failure(decoded), Some(ErrorKind::Truncated), "{fixture}");
        }
    }
}

#[test]
fn a_symbol_without_a_codeword_is_found_anywhere() {
    let random = &mut Random(8);
    for fixture @ Fixture { sample, code, book, .. } in fixtures() {
        for stranger in strangers(book) {
            let mut text =
                sample.text[..(1 + random.magnitude(13)).min(sample.text.len())].to_vec();
            let place = [0, random.below(text.len()), text.len() - 1][random.below(3)];
            text[place] = stranger;
            let mut out = vec![0; code.frame_bound(text.len())];
            let error = code.encode(&text, &mut out).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Symbol, "{fixture}");
            assert!(error.to_string().contains(&stranger.to_string()), "{fixture}: {error}");
            assert_eq!(failure(code.encode_frame(&text, &mut out)), Some(ErrorKind::Symbol));
        }
    }
}

#[test]
fn any_bytes_decode_as_the_naive_decoder_has_it() {
    let random = &mut Random(9);
    let complete = small_fixtures().step_by(5).map(|fixture| &fixture.code);
    for code in incomplete_codes().iter().chain(complete) {
        let (book, order) = (book_of(code), code.bit_order());
        let lookup = Lookup::new(&book);
        for count in [0, 3, 600] {
            let valid = any_text(random, &book, count);
            check_round_trip(code, &book, &valid);
            let mut bytes = naive::pack(&naive::encode(&book, &valid), order);
            bytes.extend(random.bytes(200));
            let mut bits = naive::unpack(&bytes, order);
            let expected: Option<Vec<u32>> =
                (0..count + 20).map(|_| lookup.symbol(&mut bits)).collect();
            let mut decoded = vec![0; count + 20];
            let result = code.decode(&bytes, &mut decoded).map(|_| decoded);
            let result = result.map_err(|error| error.kind());
            assert_eq!(result, expected.ok_or(ErrorKind::Corrupt), "{}", code.scheme());
        }
    }
}

#[test]
#[ignore = "takes 2 GB of memory and up to a minute"]
fn a_stream_past_four_gigabits_round_trips() {
    // Codewords of 31 bits still go in batches, and those of 64 one at a time.
    for (scheme, longest) in [(Scheme::MatrixTable, 64), (Scheme::CanonicalTable, 31)] {
        let options = Options::new().max_length(longest);
        let code = Code::build(&fibonacci(90), scheme, &options).unwrap();
        let count = (1 << 32) / longest as usize + 1000;
        let deepest = code.codewords().filter(|(_, word)| u32::from(word.length) == longest);
        let deepest: Vec<u32> = deepest.map(|(symbol, _)| symbol).collect();
        let text = &deepest.repeat(count / deepest.len() + 1)[..count];
        let mut encoded = vec![0; code.frame_bound(count)];
        let mut decoded = vec![0; count];
        let bits = code.encode(text, &mut encoded).unwrap();
        assert_eq!(bits, count as u64 * u64::from(longest));
        assert_eq!(code.decode(&encoded, &mut decoded), Ok(bits));
        assert!(decoded == text);

        decoded.fill(0);
        let size = code.encode_frame(text, &mut encoded).unwrap();
        assert_eq!(code.decode_frame(&encoded, &mut decoded).unwrap().consumed, size);
        assert!(decoded == text);
    }
}

#[test]
#[ignore = "takes a gigabyte"]
fn an_alphabetic_code_too_large_for_lengths_in_its_directory() {
    let mut lengths = vec![28; 1 + (1 << 27)];
    lengths[0] = 1;
    let text: Vec<u32> =
        (0..9000).map(|at| if at % 3 == 0 { (1 << 27) - at * 14_000 } else { 0 }).collect();
    for scheme in [Scheme::AlphabeticCompact, Scheme::AlphabeticTable] {
        let code = Code::from_lengths(&lengths, scheme, &Options::new()).unwrap();
        let (mut bytes, mut decoded) = (vec![0; 12_000], vec![1; text.len()]);
        assert_eq!(code.encode(&text, &mut bytes), Ok(3000 * 28 + 6000));
        assert_eq!(code.decode(&bytes, &mut decoded), Ok(3000 * 28 + 6000));
        assert!(decoded == text);
    }
}
