//! Adaptive streams, valid or not: neither the pieces nor the kernel may change bytes or ids.
#![no_main]

use arbitrary::{Result, Unstructured};
use prefixcode::{AdaptiveDecoder, AdaptiveEncoder, ErrorKind, Options};
use prefixcode_fuzz::{choose_kernel, mutate};

/// The least memory, so that a short stream fills the table.
const MEMORY: u32 = 106_496;
const OPTIONS: Options = Options::new().adaptive_memory(MEMORY);

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let _ = run(Unstructured::new(data));
});

fn run(mut input: Unstructured<'_>) -> Result<()> {
    let (kernels, piece, room, flush_every): ([u8; 2], u8, u8, u16) = input.arbitrary()?;
    let (piece, room) = (usize::from(piece) + 1, usize::from(room) + 1);
    let ids = ids(&mut input)?;
    let messages: Vec<&[u32]> = ids.chunks(usize::from(flush_every) + 1).collect();

    choose_kernel(kernels[0]);
    let valid = encode(&messages, usize::MAX, 1 << 16);
    let mut stream = valid.clone();
    mutate(&mut input, &mut stream)?;
    stream.extend(input.take_rest());
    let whole = decode(&stream, usize::MAX, 1 << 16);
    match whole.1 {
        _ if stream.starts_with(&valid) => assert_eq!(whole, (ids.clone(), Ok(valid.len()))),
        Ok(size) => assert_ne!(size, valid.len(), "a damaged stream finished as good"),
        Err(_) => {}
    }

    choose_kernel(kernels[1]);
    assert_eq!(encode(&messages, piece, room), valid);
    assert_eq!(decode(&stream, piece, room), whole);
    Ok(())
}

/// Runs of ids, each of which steps through its own range, so that a few bytes give thousands.
fn ids(input: &mut Unstructured<'_>) -> Result<Vec<u32>> {
    let mut ids = Vec::new();
    for _ in 0..input.int_in_range(0..=12)? {
        let (first, stride, period, count): (u32, u32, u16, u8) = input.arbitrary()?;
        let steps = (0..8 * u32::from(count)).map(|step| step * step % (u32::from(period) + 1));
        ids.extend(steps.map(|step| first.wrapping_add(step.wrapping_mul(stride))));
    }
    Ok(ids)
}

/// Encodes up to `piece` ids a call, into `room` bytes, and flushes after each message.
fn encode(messages: &[&[u32]], piece: usize, room: usize) -> Vec<u8> {
    let (mut encoder, mut stream) = (AdaptiveEncoder::new(&OPTIONS).unwrap(), Vec::new());
    let (mut out, mut marker) = (vec![0; room], [0; AdaptiveEncoder::FLUSH_BOUND]);
    for mut rest in messages.iter().copied() {
        while !rest.is_empty() {
            let done = encoder.encode(&rest[..piece.min(rest.len())], &mut out).unwrap();
            stream.extend_from_slice(&out[..done.produced]);
            rest = &rest[done.consumed..];
        }
        let size = encoder.flush(&mut marker).unwrap();
        stream.extend_from_slice(&marker[..size]);
    }
    let size = encoder.finish(&mut marker).unwrap();
    [&stream, &marker[..size]].concat()
}

/// The ids that a decoder delivers, and the bytes that the stream took or why it failed.
fn decode(
    stream: &[u8],
    piece: usize,
    room: usize,
) -> (Vec<u32>, std::result::Result<usize, ErrorKind>) {
    let mut decoder = AdaptiveDecoder::new(&OPTIONS).unwrap();
    let (mut rest, mut ids, mut out) = (stream, Vec::new(), vec![0; room]);
    loop {
        let failed = decoder.decode(&rest[..piece.min(rest.len())], &mut out).is_err();
        let done = decoder.progress();
        ids.extend_from_slice(&out[..done.produced]);
        rest = &rest[done.consumed..];
        assert!(decoder.memory() <= MEMORY as usize);
        if failed || done.consumed + done.produced == 0 {
            let size = decoder.finish().map(|()| stream.len() - rest.len());
            return (ids, size.map_err(|error| error.kind()));
        }
    }
}
