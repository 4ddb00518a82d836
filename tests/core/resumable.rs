//! The resumable encoder and decoder: any chunking gives the one-shot result.

use prefixcode::{Code, Decoder, Encoder, ErrorKind, Padding, StreamEnd};

use crate::fixtures::*;
use crate::naive;
use crate::random::Random;

/// Chooses the size of each piece.
enum Pieces {
    Single,
    Random(Random),
}

impl Pieces {
    /// The next size, 0 included, but at most `left`.
    fn size(&mut self, left: usize) -> usize {
        match self {
            Self::Single => left.min(1),
            Self::Random(random) => left.min(random.magnitude(13)),
        }
    }
}

fn encode(code: &Code, mut text: &[u32], padding: Padding, pieces: &mut Pieces) -> (Vec<u8>, u64) {
    let mut encoder = Encoder::new(code);
    let mut stream = Vec::new();
    while !text.is_empty() {
        let mut out = vec![0xa5; pieces.size(usize::MAX)];
        let piece = &text[..pieces.size(text.len())];
        let progress = encoder.encode(piece, &mut out).unwrap();
        assert!(progress.consumed == piece.len() || progress.produced == out.len());
        text = &text[progress.consumed..];
        stream.extend(&out[..progress.produced]);
    }
    let bits = encoder.bits();
    let mut out = vec![0; bits.div_ceil(8) as usize - stream.len()];
    assert_eq!(encoder.finish(padding, &mut out), Ok(out.len()));
    stream.extend(out);
    (stream, bits)
}

/// The symbols up to `end` and the bytes that they took.
fn decode(
    code: &Code,
    input: &[u8],
    end: StreamEnd,
    pieces: &mut Pieces,
) -> Result<(Vec<u32>, usize), ErrorKind> {
    let mut decoder = Decoder::new(code, end).unwrap();
    let (mut text, mut consumed) = (Vec::new(), 0);
    while !decoder.is_finished() {
        let mut out = vec![0; pieces.size(usize::MAX)];
        let piece = &input[consumed..][..pieces.size(input.len() - consumed)];
        let progress = decoder.decode(piece, &mut out).map_err(|error| error.kind())?;
        let full = progress.produced == out.len();
        assert!(progress.consumed == piece.len() || full || decoder.is_finished());
        consumed += progress.consumed;
        text.extend(&out[..progress.produced]);
        if consumed == input.len() && !full {
            break;
        }
    }
    decoder.finish().map_err(|error| error.kind())?;
    let after = decoder.decode(&[0; 20], &mut [0; 20]).unwrap();
    assert_eq!((after.consumed, after.produced), (0, 0));
    Ok((text, consumed))
}

#[test]
fn random_pieces_give_the_one_shot_result() {
    let pieces = &mut Pieces::Random(Random(10));
    for fixture @ Fixture { sample, code, bits, stream, .. } in fixtures() {
        let encoded = encode(code, &sample.text, Padding::Zeros, pieces);
        assert!(encoded == (stream.to_vec(), bits.len() as u64), "{fixture}");
        let input = [&stream[..], &[0x5a; 100]].concat();
        let decoded = decode(code, &input, StreamEnd::Count(sample.text.len() as u64), pieces);
        assert!(decoded == Ok((sample.text.clone(), stream.len())), "{fixture}");
    }
}

#[test]
fn single_bytes_and_symbols_give_the_one_shot_result() {
    let random = &mut Random(11);
    for fixture @ Fixture { sample, code, book, .. } in fixtures() {
        let text = &sample.text[random.below(sample.text.len() - 60)..][..random.below(60)];
        let mut bits = naive::encode(book, text);
        let count = bits.len() as u64;
        bits.resize(bits.len().next_multiple_of(8), true);
        let stream = naive::pack(&bits, code.bit_order());
        let encoded = encode(code, text, Padding::Ones, &mut Pieces::Single);
        assert_eq!(encoded, (stream.clone(), count), "{fixture}");

        let end = StreamEnd::Count(text.len() as u64);
        let input = [&stream[..], &[0; 9]].concat();
        let decoded = decode(code, &input, end, &mut Pieces::Single);
        assert_eq!(decoded, Ok((text.to_vec(), stream.len())), "{fixture}");
        if let Some((_, cut)) = stream.split_last() {
            let decoded = decode(code, cut, end, &mut Pieces::Single);
            assert_eq!(decoded, Err(ErrorKind::Truncated), "{fixture}");
        }
    }
}

#[test]
fn a_stop_symbol_ends_the_stream() {
    let random = &mut Random(12);
    for fixture @ Fixture { sample, code, book, stream, .. } in fixtures() {
        let stop = sample.text[random.below(sample.text.len().min(6000))];
        let text = sample.text.split_inclusive(|&symbol| symbol == stop).next().unwrap();
        let bits: usize = text.iter().map(|symbol| usize::from(book[symbol].length)).sum();
        let pieces = &mut Pieces::Random(Random(random.next()));
        let decoded = decode(code, stream, StreamEnd::Symbol(stop), pieces);
        assert!(decoded == Ok((text.to_vec(), bits.div_ceil(8))), "{fixture}");
        let never = StreamEnd::Symbol(strangers(book)[0]);
        assert_eq!(failure(Decoder::new(code, never)), Some(ErrorKind::Symbol), "{fixture}");
    }
}

#[test]
fn bad_bits_fail_as_they_do_in_one_call() {
    let random = &mut Random(13);
    for code in incomplete_codes() {
        let book = book_of(&code);
        let text = any_text(random, &book, 150);
        let mut input = naive::pack(&naive::encode(&book, &text), code.bit_order());
        input.extend([0xff; 40]);
        let mut whole = vec![0; 153];
        let expected = code.decode(&input, &mut whole).map_err(|error| error.kind());
        let expected = expected.map(|bits| (whole, bits.div_ceil(8) as usize));
        for pieces in &mut [Pieces::Single, Pieces::Random(Random(random.next()))] {
            assert_eq!(decode(&code, &input, StreamEnd::Count(153), pieces), expected);
        }
    }
}

#[test]
fn bits_after_a_stop_symbol_need_not_be_codewords() {
    for code in incomplete_codes() {
        let book = book_of(&code);
        let stop = *book.keys().last().unwrap();
        let mut bits = naive::encode(&book, &[stop]);
        let size = bits.len().div_ceil(8);
        bits.extend([true; 4000]);
        let mut decoder = Decoder::new(&code, StreamEnd::Symbol(stop)).unwrap();
        let progress =
            decoder.decode(&naive::pack(&bits, code.bit_order()), &mut [0; 500]).unwrap();
        assert_eq!((progress.consumed, progress.produced), (size, 1));
    }
}

#[test]
fn a_failed_call_leaves_the_encoder_as_it_was() {
    let mut random = Random(9);
    for scheme in schemes() {
        let code = Code::build(&fibonacci(25), scheme, &prefixcode::Options::new()).unwrap();
        let text = [vec![0], any_text(&mut random, &book_of(&code), 3000)].concat();
        let (expected, bits) = encode(&code, &text, Padding::Zeros, &mut Pieces::Single);

        // The first codeword is too long for its byte, so the encoder holds the rest of it.
        let (mut encoder, mut stream) = (Encoder::new(&code), vec![0; 4 * text.len()]);
        let mut size = encoder.encode(&text[..1], &mut stream[..1]).unwrap().produced;
        let (before, spoiled) = (encoder.bits(), [&text[1..], &[25]].concat());
        assert_eq!(failure(encoder.encode(&spoiled, &mut stream[size..])), Some(ErrorKind::Symbol));
        assert_eq!(encoder.bits(), before);

        size += encoder.encode(&text[1..], &mut stream[size..]).unwrap().produced;
        size += encoder.finish(Padding::Zeros, &mut stream[size..]).unwrap();
        assert!(stream[..size] == expected && encoder.bits() == bits, "{scheme}");
    }
}
