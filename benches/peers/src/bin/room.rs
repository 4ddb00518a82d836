//! What the room for caches does to the size and the speed of `canonical-compact`, in one long call
//! and in calls of 1,000 symbols, which are too short to keep a table of their own.

use prefixcode::{Code, Options, Result, Scheme};
use prefixcode_peers::{Corpora, THREE_CORPORA, race};

const SHORT_CALL: usize = 1000;

/// The times to encode and to decode `sample` in calls of this `length`.
fn times(code: &Code, sample: &[u32], length: usize) -> Result<[f64; 2]> {
    let mut room = vec![0; code.encode_bound(length)];
    let mut streams = Vec::new();
    for call in sample.chunks(length) {
        let bits = code.encode(call, &mut room)?;
        streams.push(room[..bits.div_ceil(8) as usize].to_vec());
    }
    let mut decoded = vec![0; sample.len()];
    let mut encode =
        || sample.chunks(length).for_each(|call| assert!(code.encode(call, &mut room).is_ok()));
    let mut decode = || {
        let calls = streams.iter().zip(decoded.chunks_mut(length));
        calls.for_each(|(stream, out)| assert!(code.decode(stream, out).is_ok()));
    };
    let times = race(sample.len(), [&mut encode, &mut decode]);
    assert!(decoded == sample, "the round trip fails");
    Ok(times)
}

fn main() -> Result<()> {
    let corpora = Corpora::from_arguments();
    println!(
        "corpus room_bits model_bits matrix_bits encode_ns decode_ns short_encode_ns short_decode_ns"
    );
    for name in corpora.names(&THREE_CORPORA) {
        let corpus = corpora.corpus(name);
        let alphabet = corpus.weights.len() as f64;
        for room_bits in [0.0, 0.5, 2.0, 8.0] {
            let options = Options::new().cache_bytes((room_bits * alphabet / 8.0) as u32);
            let code = Code::build(&corpus.weights, Scheme::CanonicalCompact, &options)?;
            let matrix = Code::build(&corpus.weights, Scheme::MatrixCompact, &options)?;
            let [bits, matrix_bits] =
                [&code, &matrix].map(|code| 8.0 * code.memory() as f64 / alphabet);
            let [encode, decode] = times(&code, &corpus.sample, corpus.sample.len())?;
            let [short_encode, short_decode] = times(&code, &corpus.sample, SHORT_CALL)?;
            println!(
                "{name} {room_bits} {bits:.2} {matrix_bits:.2} {encode:.1} {decode:.1} {short_encode:.1} {short_decode:.1}"
            );
        }
    }
    Ok(())
}
