//! Builds one scheme, times it, and checks that it gives back what it was given.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use anyhow::{Result, ensure};
use prefixcode::{Code, Options, Scheme};

use super::data::Data;
use crate::container::frame_of;
use crate::system::clock;

/// A step is repeated, and its best time kept, until it has run this often or for this long.
const ROUNDS: usize = 5;
const ENOUGH_SECONDS: f64 = 0.1;

pub struct Measured {
    pub scheme: Scheme,
    pub model_bytes: u64,
    /// The model's bits for each distinct symbol.
    pub model_bits: f64,
    /// The size of the whole input, encoded.
    pub encoded_bits: u64,
    pub longest: u8,
    pub build_seconds: f64,
    pub encode_ns: f64,
    pub decode_ns: f64,
    pub frame_decode_ns: f64,
}

/// Schemes of a family give the same bits. The tens digit of a scheme's id names it.
fn family(scheme: Scheme) -> u32 {
    scheme.id() / 10
}

/// What the first scheme of a family gave, and the others must.
struct Reference {
    encoded_bits: u64,
    stream: Vec<u8>,
    frame: Vec<u8>,
}

pub struct Bench<'a> {
    data: &'a Data,
    options: Options,
    families: BTreeMap<u32, Reference>,
}

impl<'a> Bench<'a> {
    pub fn new(data: &'a Data, options: Options) -> Self {
        Self { data, options, families: BTreeMap::new() }
    }

    pub fn measure(&mut self, scheme: Scheme) -> Result<Measured> {
        let Data { tally, sample, .. } = self.data;
        let (code, build_seconds) = time(|| tally.build(scheme, &self.options))?;

        // Buffers start as ones, so that their pages are mapped before the clock starts.
        let mut stream = vec![u8::MAX; code.encode_bound(sample.len())];
        let (bits, encode_seconds) = time(|| code.encode(sample, &mut stream))?;
        stream.truncate(bits.div_ceil(8) as usize);
        let reference = match self.families.entry(family(scheme)) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => new.insert(Reference::new(self.data, &code, stream.clone())?),
        };
        ensure!(stream == reference.stream, "its bits are not those of its family (a bug)");

        let time_decoding = |decode: &dyn Fn(&mut [u32]) -> prefixcode::Result<()>| {
            let mut decoded: Vec<u32> = sample.iter().map(|symbol| !symbol).collect();
            let ((), seconds) = time(|| decode(&mut decoded))?;
            ensure!(decoded == *sample, "it decoded other symbols than it encoded (a bug)");
            Ok(seconds)
        };
        let decode_seconds = time_decoding(&|out| code.decode(&stream, out).map(drop))?;
        // A code's first frame also works out its fingerprint, which is no cost of each symbol.
        frame_of(&code, &sample[..1])?;
        let frame_seconds =
            time_decoding(&|out| code.decode_frame(&reference.frame, out).map(drop))?;

        let per_symbol = 1e9 / sample.len() as f64;
        Ok(Measured {
            scheme,
            model_bytes: code.memory() as u64,
            model_bits: 8.0 * code.memory() as f64 / self.data.distinct() as f64,
            encoded_bits: reference.encoded_bits,
            longest: code.longest(),
            build_seconds,
            encode_ns: encode_seconds * per_symbol,
            decode_ns: decode_seconds * per_symbol,
            frame_decode_ns: frame_seconds * per_symbol,
        })
    }
}

impl Reference {
    fn new(data: &Data, code: &Code, stream: Vec<u8>) -> Result<Self> {
        let lengths = code.codewords().map(|(_, codeword)| u64::from(codeword.length));
        let encoded_bits = lengths.zip(&data.tally.counts).map(|(bits, count)| bits * count).sum();
        Ok(Self { encoded_bits, stream, frame: frame_of(code, &data.sample)? })
    }
}

/// What `step` gives, and the least time that it took, which is above 0.
fn time<T>(mut step: impl FnMut() -> prefixcode::Result<T>) -> Result<(T, f64)> {
    let (mut best, mut spent, mut rounds) = (f64::INFINITY, 0.0, 0);
    loop {
        let start = clock();
        let result = step()?;
        let seconds = clock() - start;
        (best, spent, rounds) = (best.min(seconds), spent + seconds, rounds + 1);
        if rounds == ROUNDS || spent >= ENOUGH_SECONDS {
            return Ok((result, best.max(1e-9)));
        }
    }
}
