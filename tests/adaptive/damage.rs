//! A stream that is cut, damaged or spliced never finishes as good.

use fastrand::Rng;
use prefixcode::{AdaptiveDecoder, ErrorKind, Progress};

use crate::{SMALL, decode, document, encode, mixed_ids};

#[test]
fn every_cut_and_every_flipped_bit_is_refused() {
    let ids = mixed_ids(&mut Rng::with_seed(5), 300);
    let stream = encode(&[&ids[..100], &ids[100..]], &SMALL);
    for at in 0..stream.len() {
        assert_eq!(decode(&stream[..at], &SMALL).unwrap_err().kind(), ErrorKind::Truncated);
        for bit in 0..8 {
            let mut flipped = stream.clone();
            flipped[at] ^= 1 << bit;
            assert!(decode(&flipped, &SMALL).is_err(), "bit {bit} of byte {at}");
        }
    }
}

/// Each checksum covers the stream from its start, so it also notices that a whole part is gone.
#[test]
fn a_lost_or_repeated_part_is_refused() {
    let parts: [&[u32]; 4] = [&[1], &[2], &[3], &[4]];
    let stream = encode(&parts, &SMALL);
    // The header takes 6 bytes, and each of these parts as many with its flush.
    let (head, second, tail) = (&stream[..12], &stream[12..18], &stream[18..]);
    assert_eq!(stream.len(), 30);
    for spliced in [[head, tail].concat(), [head, second, second, tail].concat()] {
        let error = decode(&spliced, &SMALL).unwrap_err();
        assert!(error.to_string().contains("checksum"), "{error}");
    }
}

#[test]
fn a_bad_header_is_named() {
    let cases: [(&[u8], ErrorKind, &str); 6] = [
        (b"x", ErrorKind::Corrupt, "not an adaptive stream"),
        (b"\xC5PFV\x00", ErrorKind::Corrupt, "version 0"),
        (b"\xC5PFV\x02", ErrorKind::Unsupported, "version 2"),
        (b"\xC5PFV\x01\x09", ErrorKind::Corrupt, "9 tiers"),
        (b"\xC5PFV\x01\x19", ErrorKind::Corrupt, "25 tiers"),
        (b"\xC5PFV\x01\x12", ErrorKind::Limit, "adaptive_memory of at least 2195456 bytes"),
    ];
    for (header, kind, cause) in cases {
        let error = decode(header, &SMALL).unwrap_err();
        assert!(error.kind() == kind && error.to_string().contains(cause), "{error:?}");
    }
}

#[test]
fn an_unused_place_is_refused_at_once_and_for_good() {
    // Class 0 says the last new id again, and class 50 is place 1, which no id has in round one.
    let code = document::class_code(&[0; 60]);
    let bits_of = |class| {
        let (&(length, bits), _) = code.iter().find(|&(_, &of)| of == class).unwrap();
        format!("{bits:0width$b}", width = length as usize)
    };
    let bits = format!("{:0<32}", [0, 0, 50].map(bits_of).concat());
    let symbols = u32::from_str_radix(&bits, 2).unwrap().to_be_bytes();
    // A short input is read a byte at a time, and a long one in bulk.
    for spare in [0, 100] {
        let stream = [&b"\xC5PFV\x01\x0A"[..], &symbols, &vec![0; spare]].concat();
        let (mut decoder, mut ids) = (AdaptiveDecoder::new(&SMALL).unwrap(), [9; 20]);
        let error = decoder.decode(&stream, &mut ids).unwrap_err();
        assert!(error.to_string().contains("symbol 2 names the unused place 1"), "{error}");
        assert_eq!((decoder.progress().produced, &ids[..2]), (2, &[0, 0][..]));
        assert_eq!(decoder.decode(&stream, &mut ids), Err(error.clone()));
        assert_eq!((decoder.progress(), decoder.finish()), (Progress::default(), Err(error)));
    }
}
