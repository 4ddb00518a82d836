//! HPACK's strings: the examples of RFC 7541, round trips, and bad padding.

use fastrand::Rng;
use prefixcode::ErrorKind::Corrupt;
use prefixcode::Result;
use prefixcode::formats::hpack;

use crate::support::*;

/// Runs `step` with the room that it asks for, which must be exact.
fn run(step: fn(&[u8], &mut [u8]) -> Result<usize>, input: &[u8]) -> Result<Vec<u8>> {
    let size = step(input, &mut []).or_else(|error| error.needed().ok_or(error))?;
    let mut out = vec![0; size];
    assert_eq!(step(input, &mut out)?, size);
    Ok(out)
}

#[test]
fn the_examples_of_the_rfc() {
    let examples: [(&[u8], &[u8]); 4] = [
        (b"www.example.com", b"\xf1\xe3\xc2\xe5\xf2\x3a\x6b\xa0\xab\x90\xf4\xff"),
        (b"custom-key", b"\x25\xa8\x49\xe9\x5b\xa9\x7d\x7f"),
        (b"302", b"\x64\x02"),
        (b"", b""),
    ];
    for (text, packed) in examples {
        assert_eq!(run(hpack::encode, text).unwrap(), packed);
        assert_eq!(run(hpack::decode, packed).unwrap(), text);
    }
    assert_eq!(hpack::fixed().unwrap().codeword(256).unwrap().to_string(), "1".repeat(30));
}

#[test]
fn any_bytes_round_trip() {
    let rng = &mut Rng::with_seed(8);
    for round in 0..1000 {
        let text: Vec<_> = (0..round % 40).map(|_| rng.u8(..)).collect();
        assert_eq!(run(hpack::decode, &run(hpack::encode, &text).unwrap()).unwrap(), text);
    }
}

#[test]
fn bad_padding_and_eos_are_refused() {
    // `0` is 00000, and `&` a whole byte.
    assert_eq!(run(hpack::decode, b"\x07").unwrap(), b"0");
    for padded in [&b"\x00"[..], b"\x06", b"\x03", b"\x07\xff", b"\xf8\xff", b"\xff"] {
        assert_fails(run(hpack::decode, padded), Corrupt, "padding");
    }
    assert_fails(run(hpack::decode, b"\xff\xff\xff\xff"), Corrupt, "EOS");
    assert_fails(run(hpack::decode, b"\xff\xff\xff\xfc\x1f"), Corrupt, "EOS");
}

#[test]
fn a_string_has_just_one_encoding() {
    mutate(&run(hpack::encode, b"text/html; \x80 q=0.9").unwrap(), |bytes| {
        let Ok(text) = run(hpack::decode, bytes) else { return false };
        assert_eq!(run(hpack::encode, &text).unwrap(), bytes);
        true
    });
}
