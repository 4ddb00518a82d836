//! Plain streams beside the Huffman coders of the crates `minimum_redundancy` and `constriction`.
//!
//! `minimum_redundancy` leaves the bit stream to its user, and offers a hash map for encoding. Here
//! it gets a plain array and a word-at-a-time writer, which are faster. A model's size is what both
//! directions keep allocated.

use constriction::symbol::huffman::{DecoderHuffmanTree, EncoderHuffmanTree};
use constriction::symbol::{DefaultQueueEncoder, ReadBitStream, WriteBitStream};
use minimum_redundancy::{BitsPerFragment, Coding, DecodingResult};
use prefixcode::{Code, Options, Result, Scheme};
use prefixcode_peers::{Corpora, Corpus, Meter, THREE_CORPORA, race};

#[global_allocator]
static METER: Meter = Meter;

fn main() -> Result<()> {
    let corpora = Corpora::from_arguments();
    for name in corpora.names(&THREE_CORPORA) {
        let corpus = corpora.corpus(name);
        println!("\n| {name:18} | model bits | encode ns | decode ns |");
        println!("|--------------------|-----------:|----------:|----------:|");
        minimum_redundancy(&corpus);
        constriction(&corpus);
        for scheme in [Scheme::CanonicalTable, Scheme::MatrixCompact] {
            let code = Code::build(&corpus.weights, scheme, &Options::new())?;
            let mut stream = vec![0; code.encode_bound(corpus.sample.len())];
            row(
                (scheme.name(), code.memory(), &corpus),
                &mut stream,
                |stream| _ = code.encode(&corpus.sample, stream).unwrap(),
                |stream, out| _ = code.decode(stream, out).unwrap(),
            );
        }
    }
    Ok(())
}

/// Times a coder with this name and model size, and checks that it round-trips.
fn row<S>(
    (name, bytes, corpus): (&str, usize, &Corpus),
    stream: &mut S,
    encode: impl Fn(&mut S),
    decode: impl Fn(&S, &mut [u32]),
) {
    let mut decoded = vec![u32::MAX; corpus.sample.len()];
    let [encoding] = race(decoded.len(), [&mut || encode(stream)]);
    let [decoding] = race(decoded.len(), [&mut || decode(stream, &mut decoded)]);
    assert!(decoded == corpus.sample, "{name} does not round-trip");
    let bits = 8.0 * bytes as f64 / corpus.weights.len() as f64;
    println!("| {name:18} | {bits:10.1} | {encoding:9.1} | {decoding:9.1} |");
}

fn minimum_redundancy(corpus: &Corpus) {
    let ((coding, codewords), usage) = Meter::measure(|| {
        let ids = (0..corpus.weights.len() as u32).collect();
        let coding = Coding::from_unsorted(BitsPerFragment(1), ids, &mut corpus.weights.clone());
        let mut codewords = vec![(0, 0); corpus.weights.len()];
        for (&id, codeword) in coding.reversed_codes() {
            codewords[id as usize] = (codeword.content, codeword.len);
        }
        (coding, codewords)
    });
    row(
        ("minimum_redundancy", usage.kept, corpus),
        &mut vec![0u8; 4 * corpus.sample.len() + 8],
        |stream| {
            let (mut pending, mut used, mut at) = (0u64, 0, 0);
            for &symbol in &corpus.sample {
                let (bits, length) = codewords[symbol as usize];
                (pending, used) = (pending | u64::from(bits) << used, used + length);
                stream[at..at + 8].copy_from_slice(&pending.to_le_bytes());
                (at, pending, used) = (at + used as usize / 8, pending >> (used & !7), used % 8);
            }
        },
        |stream, out| {
            let mut bits = (0..).map(|at: usize| stream[at / 8] >> (at % 8) & 1);
            let mut decoder = coding.decoder();
            for symbol in out {
                if let DecodingResult::Value(&id) = decoder.decode_next(&mut bits) {
                    *symbol = id;
                }
            }
        },
    );
}

fn constriction(corpus: &Corpus) {
    let ((encoding, decoding), usage) = Meter::measure(|| {
        (
            EncoderHuffmanTree::from_probabilities::<u64, _>(&corpus.weights),
            DecoderHuffmanTree::from_probabilities::<u64, _>(&corpus.weights),
        )
    });
    row(
        ("constriction", usage.kept, corpus),
        &mut Vec::new(),
        |stream| {
            let mut encoder = DefaultQueueEncoder::with_bit_capacity(32 * corpus.sample.len());
            let symbols = corpus.sample.iter().map(|&symbol| symbol as usize);
            encoder.encode_iid_symbols(symbols, &encoding).unwrap();
            *stream = encoder.into_compressed().unwrap();
        },
        |stream, out| {
            let words = constriction::backends::Cursor::new_at_write_beginning(&stream[..]);
            let mut decoder = constriction::symbol::QueueDecoder::<u32, _>::from_compressed(words);
            out.fill_with(|| decoder.decode_symbol(&decoding).unwrap() as u32);
        },
    );
}
