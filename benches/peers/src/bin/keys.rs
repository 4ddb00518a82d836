//! Keys beside `alphabetic-table` over the same bytes.
//!
//! A dictionary is trained on every tenth word of a vocabulary, and then codes all of it, sorted
//! and shuffled. `alphabetic-table` codes the same bytes as one stream, in one call.

use prefixcode::{Code, Keys, Options, Result, Scheme};
use prefixcode_peers::{Corpora, race, timed};

/// The most keys that are timed.
const TIMED_KEYS: usize = 500_000;

fn main() -> Result<()> {
    let corpora = Corpora::from_arguments();
    for name in corpora.names(&["gcide-vocabulary", "linux-vocabulary"]) {
        let text = corpora.bytes(&format!("{name}.txt"));
        let mut words: Vec<&[u8]> = text.trim_ascii_end().split(|&byte| byte == b'\n').collect();
        let (keys, seconds) = timed(|| Keys::build(words.iter().step_by(10), Keys::DEFAULT_MEMORY));
        let keys = keys?;

        let (mut plain, mut encoded) = (0, 0);
        let mut room = vec![0; keys.encode_bound(text.len())];
        for word in &words {
            plain += word.len();
            encoded += keys.encode(word, &mut room)?;
        }
        println!(
            "\n{name}: {} keys shrink {:.3} times; the dictionary takes {} bytes ({} stored), \
             and {seconds:.2} s to train\n",
            words.len(),
            plain as f64 / encoded as f64,
            keys.memory(),
            keys.serialize()?.len(),
        );
        println!("| ns a byte        | alphabetic-table | one key | ratio | batch | ratio |");
        println!("|------------------|-----------------:|--------:|------:|------:|------:|");
        fastrand::Rng::with_seed(1).shuffle(&mut words);
        let mut timed_words = words[..words.len().min(TIMED_KEYS)].to_vec();
        compare("shuffled", &keys, &timed_words)?;
        timed_words.sort_unstable();
        compare("sorted", &keys, &timed_words)?;
    }
    Ok(())
}

/// Keys one after another, as the batch calls take them.
struct Packed {
    bytes: Vec<u8>,
    offsets: Vec<usize>,
}

impl Packed {
    fn with_room(bytes: usize, keys: usize) -> Self {
        Self { bytes: vec![0; bytes], offsets: vec![0; keys + 1] }
    }

    /// Fills `self` with each of the keys of `from`, converted by its own call.
    fn fill(&mut self, from: &Self, convert: impl Fn(&[u8], &mut [u8]) -> Result<usize>) {
        let mut size = 0;
        for (key, end) in from.offsets.windows(2).zip(&mut self.offsets[1..]) {
            size += convert(&from.bytes[key[0]..key[1]], &mut self.bytes[size..]).unwrap();
            *end = size;
        }
    }
}

fn compare(order: &str, keys: &Keys, words: &[&[u8]]) -> Result<()> {
    let mut plain = Packed { bytes: words.concat(), offsets: vec![0] };
    for word in words {
        plain.offsets.push(plain.offsets[plain.offsets.len() - 1] + word.len());
    }
    let (size, count) = (plain.bytes.len(), words.len());
    let symbols: Vec<u32> = plain.bytes.iter().map(|&byte| u32::from(byte)).collect();
    let mut weights = [0; 256];
    prefixcode::histogram(&symbols, &mut weights)?;
    let table = Code::build(&weights, Scheme::AlphabeticTable, &Options::new())?;
    let print = |direction: &str, [table, single, batch]: [f64; 3]| {
        let label = format!("{direction}, {order}");
        println!(
            "| {label:16} | {table:16.2} | {single:7.2} | {:5.2} | {batch:5.2} | {:5.2} |",
            single / table,
            batch / table,
        );
    };

    let mut stream = vec![0; table.encode_bound(size)];
    let room = keys.encode_bound(size + count) + count;
    let [mut encoded, mut batch] = [(); 2].map(|()| Packed::with_room(room, count));
    let times = race(
        size,
        [
            &mut || _ = table.encode(&symbols, &mut stream).unwrap(),
            &mut || encoded.fill(&plain, |key, out| keys.encode(key, out)),
            &mut || {
                let Packed { bytes, offsets } = &mut batch;
                keys.encode_batch(&plain.bytes, &plain.offsets, bytes, offsets).unwrap();
            },
        ],
    );
    assert!(encoded.offsets == batch.offsets);
    print("encode", times);

    let mut decoded_symbols = vec![0; size];
    let [mut decoded, mut batch] = [(); 2].map(|()| Packed::with_room(size, count));
    let times = race(
        size,
        [
            &mut || _ = table.decode(&stream, &mut decoded_symbols).unwrap(),
            &mut || decoded.fill(&encoded, |key, out| keys.decode(key, out)),
            &mut || {
                let Packed { bytes, offsets } = &mut batch;
                keys.decode_batch(&encoded.bytes, &encoded.offsets, bytes, offsets).unwrap();
            },
        ],
    );
    assert!(
        decoded_symbols == symbols && decoded.bytes == plain.bytes && batch.bytes == plain.bytes
    );
    print("decode", times);
    Ok(())
}
