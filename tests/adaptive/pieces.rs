//! Pieces of any size give the same bytes and the same ids, and a flush delivers all so far.

use fastrand::Rng;
use prefixcode::{AdaptiveDecoder, AdaptiveEncoder, ErrorKind, Options, Progress};

use crate::{SMALL, encode, mixed_ids};

#[test]
fn the_bytes_do_not_depend_on_the_pieces() {
    let random = &mut Rng::with_seed(2);
    let ids = mixed_ids(random, 12_000);
    let parts = [&ids[..16], &[], &ids[16..5000], &ids[5000..]];
    for most in [1, 9, 100, 10_000] {
        let (mut encoder, mut stream) = (AdaptiveEncoder::new(&SMALL).unwrap(), Vec::<u8>::new());
        for (index, mut rest) in parts.into_iter().enumerate() {
            while !rest.is_empty() {
                let piece = &rest[..random.usize(..=most.min(rest.len()))];
                let mut out = vec![0; random.usize(..=most)];
                let done = encoder.encode(piece, &mut out).unwrap();
                assert!(done.consumed == piece.len() || done.produced == out.len());
                rest = &rest[done.consumed..];
                stream.extend(&out[..done.produced]);
            }
            let mut out = [0; AdaptiveEncoder::FLUSH_BOUND];
            let size = if index < 3 { encoder.flush(&mut out) } else { encoder.finish(&mut out) };
            stream.extend(&out[..size.unwrap()]);
        }
        assert!(stream == encode(&parts, &SMALL), "pieces of up to {most}");
    }
}

#[test]
fn the_ids_do_not_depend_on_the_pieces_and_no_later_byte_is_consumed() {
    let random = &mut Rng::with_seed(3);
    let ids = mixed_ids(random, 12_000);
    let stream = encode(&ids.chunks(1700).collect::<Vec<_>>(), &SMALL);
    let input = [&stream[..], &[0xAA; 40]].concat();
    for (most_bytes, most_ids) in [(1, 1), (1, 99), (99, 1), (20, 20), (5000, 5000)] {
        let mut decoder = AdaptiveDecoder::new(&SMALL).unwrap();
        let (mut rest, mut decoded) = (&input[..], Vec::<u32>::new());
        while !decoder.is_finished() {
            assert_eq!(decoder.finish().unwrap_err().kind(), ErrorKind::Truncated);
            let piece = &rest[..random.usize(..=most_bytes.min(rest.len()))];
            let mut out = vec![0; random.usize(..=most_ids)];
            let done = decoder.decode(piece, &mut out).unwrap();
            let is_stopped = done.consumed == piece.len() || done.produced == out.len();
            assert!(is_stopped || decoder.is_finished());
            rest = &rest[done.consumed..];
            decoded.extend(&out[..done.produced]);
        }
        assert!(decoded == ids && rest.len() == 40, "{most_bytes} bytes, {most_ids} ids");
        assert_eq!(decoder.decode(rest, &mut [0; 9]), Ok(Progress::default()));
    }
}

#[test]
fn after_a_flush_the_bytes_so_far_give_every_symbol_so_far() {
    let random = &mut Rng::with_seed(4);
    let mut encoder = AdaptiveEncoder::new(&Options::new()).unwrap();
    let mut decoder = AdaptiveDecoder::new(&Options::new()).unwrap();
    let (ids, mut bytes) = (mixed_ids(random, 8000), [0; 400]);
    let mut rest = ids.as_slice();
    while !rest.is_empty() {
        let message = rest.split_off(..random.usize(..=rest.len().min(40))).unwrap();
        let mut size = encoder.encode(message, &mut bytes).unwrap().produced;
        size += encoder.flush(&mut bytes[size..]).unwrap();
        assert_eq!(encoder.flush(&mut []), Ok(0));
        // The output has no spare room, and the decoder must still read the flush after it.
        let mut decoded = vec![0; message.len()];
        let whole = Progress { consumed: size, produced: message.len() };
        assert_eq!(
            (decoder.decode(&bytes[..size], &mut decoded), &decoded[..]),
            (Ok(whole), message)
        );
    }
    assert!(!decoder.is_finished());
}

#[test]
fn too_little_room_changes_nothing_and_a_finished_stream_takes_no_more() {
    let mut encoder = AdaptiveEncoder::new(&SMALL).unwrap();
    let expected = encode(&[&[1 << 30]], &SMALL);
    let mut stream = vec![0; expected.len()];
    assert_eq!(
        encoder.encode(&[1 << 30], &mut stream[..6]),
        Ok(Progress { consumed: 1, produced: 6 })
    );
    assert_eq!(encoder.flush(&mut [0; 3]).unwrap_err().kind(), ErrorKind::Capacity);
    assert_eq!(encoder.finish(&mut stream[7..]).unwrap_err().needed(), Some(expected.len() - 6));
    assert_eq!(encoder.finish(&mut stream[6..]), Ok(expected.len() - 6));
    assert_eq!(stream, expected);

    assert_eq!(encoder.finish(&mut stream), Ok(0));
    assert_eq!(encoder.flush(&mut stream).unwrap_err().kind(), ErrorKind::Argument);
    assert_eq!(encoder.encode(&[1], &mut stream).unwrap_err().kind(), ErrorKind::Argument);
}
