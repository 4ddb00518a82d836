//! What it costs when ids do not run from 0 without a gap: offsets, holes and sparse ids.
//!
//! Each input is timed as it is, and with its ids renumbered from 0 in the same order.

use prefixcode::{Code, Options, Result, Scheme};
use prefixcode_peers::{Corpora, race};

/// Each family's table, followed by its compact scheme.
const SCHEMES: [Scheme; 7] = [
    Scheme::CanonicalTable,
    Scheme::CanonicalCompact,
    Scheme::MatrixTable,
    Scheme::MatrixCompact,
    Scheme::AlphabeticTable,
    Scheme::AlphabeticCompact,
    Scheme::Balanced,
];
const INPUTS: [&str; 7] =
    ["terrain-medium", "terrain-fine", "bf16", "29-holes", "many-holes", "offset", "sparse"];
/// The most symbols that are timed.
const TIMED: usize = 1 << 19;

fn input(corpora: &Corpora, name: &str) -> Vec<u32> {
    let mut random = fastrand::Rng::with_seed(1);
    // gcide-words, where each id is followed by `gap(id)` unused ones.
    let words_with_gaps = |gap: &mut dyn FnMut(u32) -> u32| {
        let (words, mut next) = (corpora.symbols("gcide-words"), 0);
        let ids = (0..=*words.iter().max().unwrap()).map(|word| {
            let id = next;
            next += 1 + gap(word);
            id
        });
        let ids: Vec<u32> = ids.collect();
        words.into_iter().map(|word| ids[word as usize]).collect()
    };
    match name {
        "29-holes" => words_with_gaps(&mut |word| u32::from(word % 9600 == 9599)),
        "many-holes" => words_with_gaps(&mut |_| u32::from(random.u32(..10) == 0)),
        "sparse" => words_with_gaps(&mut |_| random.u32(..20_000)),
        "offset" => corpora.symbols("gcide-words").iter().map(|word| word + (1 << 31)).collect(),
        "bf16" => {
            // The top halves of normally distributed floats, by the Box-Muller transform.
            let mut normal = || {
                (-2.0 * (1.0 - random.f64()).ln()).sqrt()
                    * (std::f64::consts::TAU * random.f64()).cos()
            };
            (0..1 << 22).map(|_| (normal() as f32).to_bits() >> 16).collect()
        }
        _ => {
            let bytes = corpora.bytes(&format!("{name}.u16"));
            bytes.as_chunks().0.iter().map(|&id| u16::from_le_bytes(id).into()).collect()
        }
    }
}

fn main() -> Result<()> {
    let corpora = Corpora::from_arguments();
    for name in corpora.names(&INPUTS) {
        let mut all = input(&corpora, name);
        let parts = all.chunks(all.len() / 16).take(16);
        let sample: Vec<u32> =
            parts.flat_map(|part| part.iter().take(TIMED / 16)).copied().collect();
        all.sort_unstable();
        let (ids, weights): (Vec<u32>, Vec<u64>) =
            all.chunk_by(u32::eq).map(|same| (same[0], same.len() as u64)).unzip();
        let renumbered: Vec<u32> =
            sample.iter().map(|id| ids.binary_search(id).unwrap() as u32).collect();
        println!(
            "\n| {name:18} | encode, ns | to renumbered (x) | decode, ns | to renumbered (x) | \
             more bits a symbol |\n|---|--:|--:|--:|--:|--:|"
        );
        for scheme in SCHEMES {
            let code = Code::build_sparse(&ids, &weights, scheme, &Options::new())?;
            let dense = Code::build(&weights, scheme, &Options::new())?;
            let [mut bytes, mut dense_bytes] =
                [(); 2].map(|()| vec![1; code.encode_bound(sample.len())]);
            let [encode, dense_encode] = race(
                sample.len(),
                [&mut || _ = code.encode(&sample, &mut bytes).unwrap(), &mut || {
                    _ = dense.encode(&renumbered, &mut dense_bytes).unwrap()
                }],
            );
            let [mut out, mut dense_out] = [(); 2].map(|()| vec![1; sample.len()]);
            let [decode, dense_decode] = race(
                sample.len(),
                [&mut || _ = code.decode(&bytes, &mut out).unwrap(), &mut || {
                    _ = dense.decode(&bytes, &mut dense_out).unwrap()
                }],
            );
            assert!(out == sample && dense_out == renumbered);
            println!(
                "| {scheme:18} | {encode:10.1} | {:17.2} | {decode:10.1} | {:17.2} | {:18.2} |",
                encode / dense_encode,
                decode / dense_decode,
                8.0 * (code.memory() as f64 - dense.memory() as f64) / ids.len() as f64,
            );
        }
    }
    Ok(())
}
