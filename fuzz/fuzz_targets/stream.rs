//! Plain streams, valid or not: one call, pieces of any size and the cursors must all agree.
#![no_main]

use arbitrary::{Result, Unstructured};
use prefixcode::{BitWriter, Code, Decoder, Encoder, ErrorKind, Padding, StreamEnd};
use prefixcode_fuzz::{code, mutate, read_singly, text};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let _ = run(Unstructured::new(data));
});

fn run(mut input: Unstructured<'_>) -> Result<()> {
    let code = code(&mut input)?;
    let text = text(&mut input, &code)?;
    // Input and output sizes by turns. The first two keep things moving; the others may be 0.
    let sizes = input.arbitrary::<[u8; 6]>()?.map(|size| usize::from(size & 15) << (size >> 5));
    let pieces = [(sizes[0] + 1, sizes[1] + 1), (sizes[2], sizes[3]), (sizes[4], sizes[5])];

    let mut stream = check_encoding(&code, &text, &pieces);
    assert_eq!(read_singly(&code, &stream, text.len()).0, text);
    let (stop, extra): (Option<u16>, u8) = input.arbitrary()?;
    mutate(&mut input, &mut stream)?;
    stream.extend(input.take_rest());

    let count = text.len() + usize::from(extra);
    let (expected, end) = read_singly(&code, &stream, count);
    let mut decoded = vec![0; count];
    assert_eq!(code.decode(&stream, &mut decoded).map_err(|error| error.kind()), end);
    assert!(end.is_err() || decoded == expected);

    let stop = stop.and_then(|place| expected.get(usize::from(place)).copied());
    let (stream_end, count) = match stop {
        Some(stop) => {
            let before = expected.iter().take_while(|&&symbol| symbol != stop).count();
            (StreamEnd::Symbol(stop), before + 1)
        }
        None => (StreamEnd::Count(count as u64), count),
    };
    let (expected, end) = read_singly(&code, &stream, count);
    let size = end.map(|bits| bits.div_ceil(8) as usize);
    assert_eq!(decode_in_pieces(&code, &stream, stream_end, &pieces), (expected, size));
    Ok(())
}

/// The stream of `text`, which all three writers must give.
fn check_encoding(code: &Code, text: &[u32], pieces: &[(usize, usize)]) -> Vec<u8> {
    let mut singly = vec![0; code.encode_bound(text.len())];
    let mut writer = BitWriter::new(&mut singly, code.bit_order());
    text.iter().for_each(|&symbol| writer.symbol(code, symbol).unwrap());
    let bits = writer.position();
    singly.truncate(bits.div_ceil(8) as usize);

    let mut whole = vec![0xff; singly.len()];
    assert_eq!(code.encode(text, &mut whole), Ok(bits));
    assert_eq!(whole, singly);

    let (mut encoder, mut rest, mut pieced) = (Encoder::new(code), text, Vec::new());
    for &(count, room) in pieces.iter().cycle() {
        if rest.is_empty() {
            break;
        }
        let mut out = vec![0xff; room];
        let progress = encoder.encode(&rest[..count.min(rest.len())], &mut out).unwrap();
        rest = &rest[progress.consumed..];
        pieced.extend(&out[..progress.produced]);
    }
    let mut last = [0xff; 9];
    let size = encoder.finish(Padding::Zeros, &mut last).unwrap();
    assert_eq!([&pieced, &last[..size]].concat(), singly);
    singly
}

/// The symbols that a decoder delivers, and the bytes that it took or why it failed.
fn decode_in_pieces(
    code: &Code,
    stream: &[u8],
    end: StreamEnd,
    pieces: &[(usize, usize)],
) -> (Vec<u32>, std::result::Result<usize, ErrorKind>) {
    let (mut decoder, mut rest, mut text) = (Decoder::new(code, end).unwrap(), stream, Vec::new());
    for &(size, room) in pieces.iter().cycle() {
        let mut out = vec![0; room];
        let result = decoder.decode(&rest[..size.min(rest.len())], &mut out);
        let progress = decoder.progress();
        rest = &rest[progress.consumed..];
        text.extend(&out[..progress.produced]);
        if let Err(error) = result {
            return (text, Err(error.kind()));
        }
        if decoder.is_finished() || rest.is_empty() && progress.produced < room {
            break;
        }
    }
    let size = decoder.finish().map(|()| stream.len() - rest.len());
    (text, size.map_err(|error| error.kind()))
}
