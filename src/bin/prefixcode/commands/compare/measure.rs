//! Builds one scheme, times it, and checks that it gives back what it was given.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use anyhow::{Result, ensure};
use prefixcode::{Code, Options, Scheme};

use super::data::Data;
use super::timing::best_time;
use crate::container::frame_of;

pub struct Measurement {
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

/// The family of `scheme`, which is the tens digit of its id. Schemes of a family give the same
/// bits.
fn family(scheme: Scheme) -> u32 {
    scheme.id() / 10
}

/// The output of the first scheme of a family, which the family's other schemes must match.
struct FamilyOutput {
    encoded_bits: u64,
    stream: Vec<u8>,
    frame: Vec<u8>,
}

/// Measures one scheme after another on the same data.
pub struct Bench<'a> {
    data: &'a Data,
    options: Options,
    families: BTreeMap<u32, FamilyOutput>,
}

impl<'a> Bench<'a> {
    pub fn new(data: &'a Data, options: Options) -> Self {
        Self { data, options, families: BTreeMap::new() }
    }

    pub fn measure(&mut self, scheme: Scheme) -> Result<Measurement> {
        let Data { tally, sample, .. } = self.data;
        let (code, build_seconds) = best_time(|| tally.build(scheme, &self.options))?;

        // The buffer is filled with ones, since pages of zeros are mapped only when they are first
        // written, which would be on the clock.
        let mut stream = vec![u8::MAX; code.encode_bound(sample.len())];
        let (bits, encode_seconds) = best_time(|| code.encode(sample, &mut stream))?;
        stream.truncate(bits.div_ceil(8) as usize);
        let reference = match self.families.entry(family(scheme)) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => new.insert(FamilyOutput::new(self.data, &code, stream.clone())?),
        };
        ensure!(stream == reference.stream, "its bits are not those of its family (a bug)");

        let time_decoding = |decode: &dyn Fn(&mut [u32]) -> prefixcode::Result<()>| {
            let mut decoded: Vec<u32> = sample.iter().map(|symbol| !symbol).collect();
            let ((), seconds) = best_time(|| decode(&mut decoded))?;
            ensure!(decoded == *sample, "it decoded other symbols than it encoded (a bug)");
            Ok(seconds)
        };
        let decode_seconds = time_decoding(&|out| code.decode(&stream, out).map(drop))?;
        // A code works out its fingerprint when it meets its first frame. That happens only once,
        // so it is done here, off the clock.
        frame_of(&code, &sample[..1])?;
        let frame_seconds =
            time_decoding(&|out| code.decode_frame(&reference.frame, out).map(drop))?;

        let per_symbol = 1e9 / sample.len() as f64;
        Ok(Measurement {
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

impl FamilyOutput {
    fn new(data: &Data, code: &Code, stream: Vec<u8>) -> Result<Self> {
        let lengths = code.codewords().map(|(_, codeword)| u64::from(codeword.length));
        let encoded_bits = lengths.zip(&data.tally.counts).map(|(bits, count)| bits * count).sum();
        Ok(Self { encoded_bits, stream, frame: frame_of(code, &data.sample)? })
    }
}
