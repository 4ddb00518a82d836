//! What it costs to cut a job up: short calls, single symbols, resumable pieces, and two threads.

use std::time::Instant;

use prefixcode::{
    BitOrder, BitReader, BitWriter, Code, Decoder, Encoder, Options, Padding, Result, Scheme,
    StreamEnd,
};
use prefixcode_peers::{Corpora, THREE_CORPORA, race};

const SCHEMES: [Scheme; 6] = [
    Scheme::CanonicalTable,
    Scheme::MatrixTable,
    Scheme::AlphabeticTable,
    Scheme::CanonicalCompact,
    Scheme::MatrixCompact,
    Scheme::AlphabeticCompact,
];
/// The symbols in a short call.
const SHORT: usize = 16;
/// The bytes in a piece of a resumable stream.
const PIECE: usize = 64 << 10;
/// How often a thread codes its frame. It is enough to hide the time that the thread takes to
/// start.
const PASSES: usize = 12;

fn main() -> Result<()> {
    let corpora = Corpora::from_arguments();
    for name in corpora.names(&[&THREE_CORPORA[..], &["gcide.txt"]].concat()) {
        let corpus = corpora.corpus(name);
        let sample = &corpus.sample[..corpus.sample.len() / 2 / SHORT * SHORT];
        println!(
            "\n| {name:26} | one call, ns | 16 symbols (x) | 64 KiB pieces (x) | cursor, ns | \
             two threads (x) |"
        );
        println!("|{:-<28}|{:->14}|{:->16}|{:->19}|{:->12}|{:->17}|", "", ":", ":", ":", ":", ":");
        for scheme in SCHEMES {
            let code = Code::build(&corpus.weights, scheme, &Options::new())?;
            let times = [encoding(&code, sample), decoding(&code, sample)?];
            let rows = ["encode", "decode"].iter().zip(times).zip(two_threads(&code, sample)?);
            for ((direction, [whole, short, pieces, cursor]), rate) in rows {
                println!(
                    "| {:26} | {whole:12.1} | {:14.1} | {:17.2} | {cursor:10.1} | {rate:15.2} |",
                    format!("{scheme}, {direction}"),
                    short / whole,
                    pieces / whole,
                );
            }
        }
    }
    Ok(())
}

/// Writes each [`SHORT`] symbols as a stream of their own, one after another.
fn encode_short(code: &Code, sample: &[u32], mut out: &mut [u8]) {
    for symbols in sample.chunks(SHORT) {
        let bits = code.encode(symbols, out).unwrap();
        out = &mut out[bits.div_ceil(8) as usize..];
    }
}

/// The times to encode `sample` in one call, in short calls, in pieces and through a cursor.
fn encoding(code: &Code, sample: &[u32]) -> [f64; 4] {
    let room = code.encode_bound(sample.len()) + sample.len() + PIECE;
    let [mut whole, mut short, mut pieces, mut single] = [(); 4].map(|()| vec![1; room]);
    let mut size = 0;
    let times = race(
        sample.len(),
        [
            &mut || size = code.encode(sample, &mut whole).unwrap() as usize / 8,
            &mut || encode_short(code, sample, &mut short),
            &mut || {
                let (mut encoder, mut rest, mut at) = (Encoder::new(code), sample, 0);
                while !rest.is_empty() {
                    let piece = &rest[..rest.len().min(PIECE / 4)];
                    let done = encoder.encode(piece, &mut pieces[at..at + PIECE]).unwrap();
                    (rest, at) = (&rest[done.consumed..], at + done.produced);
                }
                encoder.finish(Padding::Zeros, &mut pieces[at..]).unwrap();
            },
            &mut || {
                let mut writer = BitWriter::new(&mut single, BitOrder::MsbFirst);
                sample.iter().for_each(|&symbol| writer.symbol(code, symbol).unwrap());
            },
        ],
    );
    assert!(pieces[..size] == whole[..size] && single[..size] == whole[..size]);
    times
}

/// The same four times for decoding.
fn decoding(code: &Code, sample: &[u32]) -> Result<[f64; 4]> {
    let mut stream = vec![0; code.encode_bound(sample.len()) + sample.len()];
    let mut streams = stream.clone();
    code.encode(sample, &mut stream)?;
    encode_short(code, sample, &mut streams);
    let mut outputs = [(); 4].map(|()| vec![u32::MAX; sample.len()]);
    let [whole, short, pieces, single] = &mut outputs;
    let times = race(
        sample.len(),
        [
            &mut || _ = code.decode(&stream, whole).unwrap(),
            &mut || {
                let mut rest = &streams[..];
                for out in short.chunks_mut(SHORT) {
                    rest = &rest[code.decode(rest, out).unwrap().div_ceil(8) as usize..];
                }
            },
            &mut || {
                let end = StreamEnd::Count(sample.len() as u64);
                let (mut decoder, mut filled) = (Decoder::new(code, end).unwrap(), 0);
                for piece in stream.chunks(PIECE) {
                    filled += decoder.decode(piece, &mut pieces[filled..]).unwrap().produced;
                }
            },
            &mut || {
                let mut reader = BitReader::new(&stream, BitOrder::MsbFirst);
                single.fill_with(|| reader.symbol(code).unwrap());
            },
        ],
    );
    assert!(outputs.iter().all(|decoded| decoded == sample));
    Ok(times)
}

/// The rate of two threads over that of one, to encode and to decode. Each has a frame of its own.
fn two_threads(code: &Code, sample: &[u32]) -> Result<[f64; 2]> {
    let mut frame = vec![0; code.frame_bound(sample.len())];
    code.encode_frame(sample, &mut frame)?;
    let mut jobs = [(); 2].map(|()| (frame.clone(), sample.to_vec()));
    Ok([false, true].map(|decodes| {
        let mut seconds =
            |threads: usize| {
                let start = Instant::now();
                std::thread::scope(|scope| {
                    for (frame, symbols) in &mut jobs[..threads] {
                        scope.spawn(move || match decodes {
                            false => (0..PASSES)
                                .for_each(|_| _ = code.encode_frame(symbols, frame).unwrap()),
                            true => (0..PASSES)
                                .for_each(|_| _ = code.decode_frame(frame, symbols).unwrap()),
                        });
                    }
                });
                start.elapsed().as_secs_f64()
            };
        let mut rates = [(); 5].map(|()| 2.0 * seconds(1) / seconds(2));
        rates.sort_by(f64::total_cmp);
        rates[2]
    }))
}
