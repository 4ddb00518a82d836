//! What the schemes are measured on: the counts of the whole input, and a sample of it to time.
//!
//! The slowest schemes take about a microsecond a symbol, so a long file is timed on a sample: the
//! same share of each of its blocks.

use anyhow::{Result, ensure};

use super::compress::Compression;
use crate::args::Resources;
use crate::commands::steps::count;
use crate::container::{Array, ArrayEncoder, array_block_size};
use crate::symbols::{BLOCK_SIZE, Blocks, Kind, Layout, Tally, TextIndex};
use crate::system::{Input, terminal};

/// About how many symbols are timed.
const SAMPLE_SIZE: u64 = 1 << 20;

pub struct Data {
    /// The input's name and how it was read, or `None` for the built-in sample.
    pub source: Option<(String, &'static str)>,
    pub tally: Tally,
    /// How many symbols there are in all.
    pub total: u64,
    pub entropy: f64,
    pub sample: Vec<u32>,
    /// The sizes and times of the input as compressed arrays, if those were asked for.
    pub compression: Option<Compression>,
}

impl Data {
    fn new(source: Option<(String, &'static str)>, tally: Tally, sample: Vec<u32>) -> Self {
        Self {
            source,
            total: tally.counts.iter().sum(),
            entropy: tally.entropy(),
            tally,
            sample,
            compression: None,
        }
    }

    pub fn read(
        input: &mut Input,
        layout: Layout,
        with_arrays: bool,
        resources: &Resources,
    ) -> Result<Self> {
        input.rewind()?;
        let tally = count(input, layout, None, resources)?;
        let total: u64 = tally.counts.iter().sum();
        ensure!(total > 0, "{}: is empty, so there is nothing to measure", input.name());
        let sample = take_sample(input, layout, &tally, total)?;
        let mut data = Self::new(Some((input.name().to_owned(), layout.name())), tally, sample);
        if with_arrays {
            input.rewind()?;
            input.announce("compressing");
            let encoder = ArrayEncoder::new(layout.kind, data.tally.vocabulary.as_ref());
            let compression = data.compression.insert(Compression::default());
            for block in
                Blocks::new(&mut *input, layout, array_block_size(layout.kind)).without_raw()
            {
                compression.add(&encoder.array(&block?.bytes)?)?;
            }
        }
        data.tally.vocabulary = None;
        Ok(data)
    }

    /// Four million draws under Zipf's law, which the words of a text follow. The ids are
    /// scrambled, so that they are in no order of frequency.
    pub fn built_in(with_arrays: bool) -> Result<Self> {
        const RANK_BITS: u32 = 20;
        terminal::busy("making the sample");
        let mut state = 0u64;
        let mut draw = || {
            // The random numbers are a counter with a large odd step, scrambled by multiplying it
            // with a changed copy of itself and folding the product's two halves together.
            state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
            let product = u128::from(state) * u128::from(state ^ 0xd1b5_4a32_d192_ed03);
            let random = (product >> 64) as u64 ^ product as u64;
            // If the logarithm of the rank is uniform, rank r has a probability in proportion to
            // 1/r.
            let rank = (random as f64 / u64::MAX as f64 * f64::from(RANK_BITS)).exp2() as u32;
            rank.wrapping_mul(0x9e37_79b1) % (1 << RANK_BITS)
        };
        let symbols: Vec<u32> = (0..4_000_000).map(|_| draw()).collect();
        let mut counts = vec![0; 1 << RANK_BITS];
        prefixcode::histogram(&symbols, &mut counts)?;

        // Number the values that were drawn from 0, as a vocabulary would.
        let (mut ids, mut used) = (Vec::with_capacity(counts.len()), Vec::new());
        for count in counts {
            ids.push(used.len() as u32);
            if count > 0 {
                used.push((used.len() as u32, count));
            }
        }
        let symbols: Vec<u32> = symbols.into_iter().map(|value| ids[value as usize]).collect();
        let mut data =
            Self::new(None, Tally::of_numbers(used), symbols.iter().step_by(4).copied().collect());
        if with_arrays {
            let compression = data.compression.insert(Compression::default());
            for values in symbols.chunks(array_block_size(Kind::U32) / Kind::U32.width()) {
                compression.add(&Array::U32(values.to_vec()))?;
            }
        }
        Ok(data)
    }

    pub fn distinct(&self) -> u64 {
        self.tally.ids.len() as u64
    }

    pub fn is_sampled(&self) -> bool {
        self.sample.len() as u64 != self.total
    }
}

/// About [`SAMPLE_SIZE`] of the `total` symbols of `input`, as the ids that `tally` gives them.
fn take_sample(input: &mut Input, layout: Layout, tally: &Tally, total: u64) -> Result<Vec<u32>> {
    input.rewind()?;
    input.announce("sampling");
    let (kind, mut sample) = (layout.kind, Vec::new());
    let texts = tally.vocabulary.as_ref().map(|texts| (texts, TextIndex::of_all(texts)));
    for block in Blocks::new(&mut *input, layout, BLOCK_SIZE).without_raw() {
        let mut bytes = block?.bytes;
        if total > SAMPLE_SIZE {
            bytes.truncate((bytes.len() as u64 * SAMPLE_SIZE).div_ceil(total) as usize);
            bytes.truncate(kind.cut(&bytes));
        }
        sample.extend(match &texts {
            Some((texts, index)) => index.ids(texts, kind, &bytes, |_, _| ()),
            None => kind.numbers(&bytes),
        });
    }
    ensure!(!sample.is_empty(), "{}: changed while it was being read", input.name());
    Ok(sample)
}
